//! Players, blends, layers, turns and attachments.

use nds_gx::animation::{Player, Pose};
use nds_gx::math::Quat;
use nds_gx::prelude::*;
use nds_gx_assets::mesh::Options;

use crate::glb::Glb;
use crate::oracle::Oracle;
use crate::surface::{Surface, distance, to_point};
use crate::{convert, load, rigs};

/// A tentacle, and clips that hold its four joints at these angles about z.
fn bent(clips: &[(&str, [f32; 4])]) -> Glb {
    let mut glb = rigs::tentacle(4);
    for (name, angles) in clips {
        for (joint, &angle) in angles.iter().enumerate() {
            glb.swing(name, joint, 2, 1., &[angle; 2]);
        }
    }
    glb
}

#[test]
fn a_player_loops_stops_and_runs_backwards() {
    let file = convert(&rigs::tentacle(2), &Options::new());
    let clip = file.animated_data().unwrap().clip("sway");
    assert_eq!(clip.duration(), fx!(30));
    let after = |mut player: Player, frames: u16| {
        let mut at_once = player;
        at_once.advance_by(frames);
        (0..frames).for_each(|_| player.advance());
        assert_eq!(player, at_once);
        (player.time(), player.is_finished())
    };
    let (looping, once) = (Player::new(clip), Player::new(clip.once()));
    assert_eq!(after(looping, 67), (fx!(7), false));
    assert_eq!(after(looping.with_speed(fx!(1.5)), 21), (fx!(1.5), false));
    assert_eq!(after(looping.with_speed(fx!(-1)), 34), (fx!(26), false));
    assert_eq!(after(once, 29), (fx!(29), false));
    assert_eq!(after(once, 30), (fx!(30), true));
    assert_eq!(after(once.with_speed(fx!(-2)), 99), (fx!(0), true));
}

#[test]
fn blends_layers_and_turns_give_the_angles_between() {
    let glb = bent(&[
        ("left", [30., 20., 30., 20.]),
        ("right", [-10., 0., -30., -20.]),
        ("quarter", [20., 15., 15., 10.]),
        ("upper", [30., 20., -30., -20.]),
        ("nod", [30., 65., 30., 20.]),
    ]);
    let file = convert(&glb, &Options::new());
    let (mesh, data) = (load(&file), file.animated_data().unwrap());
    let held = |name: &str| Pose::at(data.clip(name), fx!(5));
    let nod = Quat::from_rotation_z(Angle::from_degrees(45));
    let cases = [
        (
            held("left").with_blend(&held("right"), fx!(0.25)),
            "quarter",
        ),
        (held("left").with_blend(&held("right"), fx!(0)), "left"),
        (held("left").with_blend(&held("right"), fx!(1)), "right"),
        (
            held("left").with_layer(data.joint("j2"), &held("right"), fx!(1)),
            "upper",
        ),
        (held("left").with_turn(data.joint("j1"), nod), "nod"),
    ];
    for (pose, expected) in cases {
        let gap = Surface::of(&mesh, &pose).gap(&Surface::of(&mesh, &held(expected)));
        assert!(gap < 0.02, "{expected}: {gap}");
    }
}

#[test]
fn a_fade_never_jumps_even_when_it_is_interrupted() {
    let glb = bent(&[("left", [20.; 4]), ("right", [-20.; 4])]);
    let file = convert(&glb, &Options::new());
    let (mesh, data) = (load(&file), file.animated_data().unwrap());
    let [left, right] = ["left", "right"].map(|name| data.clip(name));
    let [start, end] = [left, right].map(|clip| Surface::of(&mesh, &Pose::at(clip, fx!(0))));
    let (mut player, whole_way) = (Player::new(left), start.gap(&end));
    let mut last = start;
    for frame in 0..40 {
        player.fade_to(
            if (6..10).contains(&frame) {
                left
            } else {
                right
            },
            12,
        );
        player.advance();
        let now = Surface::of(&mesh, &player.pose());
        assert!(now.gap(&last) < whole_way / 5., "frame {frame}");
        assert_eq!(player.is_fading(), frame < 21);
        last = now;
    }
    assert_eq!(last.gap(&end), 0.);
}

#[test]
fn what_is_attached_to_a_joint_sits_as_its_child_would() {
    let place = Transform::at(vec3!(5, -1, 2))
        .with_yaw(Angle::QUARTER_TURN)
        .with_scale(Vec3::splat(fx!(2)));
    let cases = [
        (rigs::tentacle(4), "tip", "curl"),
        (rigs::crane(), "hook", "spin"),
    ];
    for (mut glb, node, clip) in cases {
        glb.json["nodes"][2]
            .as_object_mut()
            .unwrap()
            .remove("scale");
        let (file, oracle) = (convert(&glb, &Options::new()), Oracle::new(&glb.to_bytes()));
        let data = file.animated_data().unwrap();
        let held = data.joint_transform(
            data.joint(node),
            &Pose::at(data.clip(clip), fx!(15)),
            &place,
        );
        for point in [Vec3::ZERO, Vec3::X, Vec3::Y, Vec3::Z] {
            let [x, y, z] = oracle.in_node(node, to_point(point), clip, 0.25);
            let gap = distance(
                to_point(held.transform_point(point)),
                [5. + 2. * z, 2. * y - 1., 2. - 2. * x],
            );
            assert!(gap < 0.04, "{node} at {point:?}: {gap}");
        }
    }
}

//! Models that each have something hard in them.

use serde_json::json;

use crate::glb::{Glb, Quad, Ring, tube, turn};

/// A chain of joints `j0`, `j1` and so on, 4 units tall, in a skin with two weights a vertex. It has
/// the clips `curl` and `sway`, and the empty node `tip`.
pub fn tentacle(joints: usize) -> Glb {
    let (mut glb, step) = (Glb::new(), 4. / joints as f32);
    for joint in 0..joints {
        let height = if joint == 0 { 0. } else { step };
        glb.node(&format!("j{joint}"), joint.checked_sub(1), [0., height, 0.]);
        let angle = 120. / joints as f32;
        glb.swing("curl", joint, 2, 1., &[0., angle, 0.]);
        glb.swing("sway", joint, 0, 0.5, &[-angle, angle / 2., -angle]);
    }
    let tip = glb.node("tip", Some(joints - 1), [0., step, 0.]);
    glb.json["nodes"][tip]["rotation"] = json!(turn(1, 40.));
    let ring = |index: usize| {
        let joint = (index / 3).min(joints - 1);
        Ring {
            centre: [0., index as f32 * step / 3., 0.],
            radius: 0.4,
            joints: (
                [joint.saturating_sub(1) as u16, joint as u16],
                [0.5, 0.85, 1.][index % 3],
            ),
        }
    };
    let rings: Vec<_> = (0..3 * joints).map(ring).collect();
    let (node, skin) = (
        glb.node("skin", None, [0.; 3]),
        glb.skin(&Vec::from_iter(0..joints)),
    );
    glb.mesh(node, Some(skin), &tube(4, &rings));
    glb
}

fn post() -> Vec<Quad> {
    tube(4, &[0., 1.].map(|y| Ring::new([0., y, 0.], 0.3, 0)))
}

/// The rigid nodes `base`, `arm` and `hook`, one on another and not square to each other. Its clips
/// have every kind of key on every channel.
pub fn crane() -> Glb {
    let mut glb = Glb::new();
    let base = glb.node("base", None, [0.5, 0., 0.]);
    let arm = glb.node("arm", Some(base), [0., 1., 0.]);
    let hook = glb.node("hook", Some(arm), [0., 1., 0.2]);
    glb.json["nodes"][arm]["rotation"] = json!(turn(2, 30.));
    glb.json["nodes"][hook]["scale"] = json!([0.5, 1., 0.8]);
    [base, arm, hook]
        .into_iter()
        .for_each(|node| glb.mesh(node, None, &post()));

    let times = [0.1, 0.43, 1.];
    let moves = [[0., 0., 0.], [0.6, 0.3, -1.], [-0.4, 0., 0.5]];
    let turns = [turn(0, 10.), turn(1, 170.), turn(2, -80.).map(|part| -part)];
    let sizes = [[1., 1., 1.], [0.4, 1.6, 1.], [1.3, 0.7, 0.5]];
    for kind in ["STEP", "LINEAR"] {
        glb.track(kind, (base, "translation"), kind, &times, &moves);
        glb.track(kind, (arm, "rotation"), kind, &times, &turns);
        glb.track(kind, (arm, "scale"), kind, &times, &sizes);
        glb.track(kind, (hook, "rotation"), kind, &times, &turns);
    }
    let cubic = "CUBICSPLINE";
    glb.track(
        cubic,
        (base, "translation"),
        cubic,
        &times,
        &sloped(moves, [3., -2., 1.]),
    );
    glb.track(
        cubic,
        (arm, "rotation"),
        cubic,
        &times,
        &sloped(turns, [0.5, 0., 1., 0.]),
    );
    glb.track(
        cubic,
        (hook, "scale"),
        cubic,
        &times,
        &sloped(sizes, [1., -1., 0.5]),
    );
    glb.swing("spin", base, 1, 0.3, &[0., 120., 240., 360.]);
    glb
}

fn sloped<const N: usize>(values: [[f32; N]; 3], slope: [f32; N]) -> Vec<[f32; N]> {
    values
        .into_iter()
        .flat_map(|value| [slope, value, slope.map(|part| -part)])
        .collect()
}

/// A tentacle that rests bent, away from its bind pose, under a turned and mirrored root.
pub fn crooked() -> Glb {
    let mut glb = tentacle(4);
    glb.json["nodes"][2]["rotation"] = json!(turn(0, 50.));
    let root = glb.node("root", None, [3., 0., -2.]);
    glb.json["nodes"][root]["children"] = json!([0]);
    glb.json["nodes"][root]["rotation"] = json!(turn(0, -90.));
    glb.json["nodes"][root]["scale"] = json!([-0.5, 0.5, 0.5]);
    glb.json["scenes"][0]["nodes"]
        .as_array_mut()
        .unwrap()
        .remove(0);
    glb
}

/// Two tubes whose seam has no area until `open` pulls them apart.
pub fn telescope() -> Glb {
    let mut glb = Glb::new();
    let joints = ["outer", "inner"].map(|name| glb.node(name, None, [0.; 3]));
    let rings =
        [(0., 0), (1., 0), (1., 1), (2., 1)].map(|(y, joint)| Ring::new([0., y, 0.], 0.3, joint));
    let (node, skin) = (glb.node("skin", None, [0.; 3]), glb.skin(&joints));
    glb.mesh(node, Some(skin), &tube(4, &rings));
    glb.track(
        "open",
        (joints[1], "translation"),
        "LINEAR",
        &[0., 1.],
        &[[0.; 3], [0., 1., 0.]],
    );
    glb
}

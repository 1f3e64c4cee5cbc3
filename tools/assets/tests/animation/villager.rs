//! The character of the `crowd` example and of the benchmarks. `NDSGX_ACCEPT=1` writes its file.

use nds_gx::animation::AnimatedData;
use nds_gx_assets::mesh::Options;

use crate::convert;
use crate::glb::{Glb, Quad, Ring, Vertex, tube};

/// The columns of the example's texture, in which each row is an outfit.
#[derive(Clone, Copy)]
enum Paint {
    Skin,
    Hair,
    Tunic,
    Trousers,
    Dark,
    Hat,
}

/// Each joint's name, its parent, and its place within that.
const JOINTS: [(&str, Option<usize>, [f32; 3]); 7] = [
    ("Hips", None, [0., 0.62, 0.]),
    ("Chest", Some(0), [0., 0.2, 0.]),
    ("Head", Some(1), [0., 0.38, 0.]),
    ("Arm.L", Some(1), [0.3, 0.3, 0.]),
    ("Arm.R", Some(1), [-0.3, 0.3, 0.]),
    ("Leg.L", Some(0), [0.12, 0., 0.]),
    ("Leg.R", Some(0), [-0.12, 0., 0.]),
];
const HIPS: u16 = 0;
const CHEST: u16 = 1;
const HEAD: u16 = 2;
const ARMS: [u16; 2] = [3, 4];
const LEGS: [u16; 2] = [5, 6];

fn painted(paint: Paint, quads: Vec<Quad>) -> Vec<Quad> {
    let uv = [(paint as u8 as f32 + 0.5) / 8., 0.5 / 8.];
    quads
        .into_iter()
        .map(|quad| quad.map(|vertex| Vertex { uv, ..vertex }))
        .collect()
}

/// Closes a ring of 4 or 6 sides, facing up or else down.
fn cap(sides: usize, ring: Ring, up: f32) -> Vec<Quad> {
    let order = if up > 0. { [0, 1, 2, 3] } else { [3, 2, 1, 0] };
    let corner = |index: usize| Vertex {
        normal: [0., up, 0.],
        ..ring.corner(index, sides)
    };
    (0..sides / 2 - 1)
        .map(|half| order.map(|index| corner(3 * half + index)))
        .collect()
}

fn body(is_near: bool) -> Vec<Quad> {
    let sides = if is_near { 6 } else { 4 };
    let trunk = |y: f32, radius: f32, joint: u16| Ring::new([0., y, 0.], radius, joint);
    let (shoulders, crown) = (trunk(1.2, 0.24, CHEST), trunk(1.7, 0.22, HEAD));
    let mut parts = vec![
        (
            Paint::Tunic,
            tube(sides, &[trunk(0.52, 0.31, HIPS), shoulders]),
        ),
        (
            Paint::Skin,
            tube(sides, &[trunk(1.18, 0.2, HEAD), trunk(1.52, 0.28, HEAD)]),
        ),
        (Paint::Hair, tube(sides, &[trunk(1.52, 0.28, HEAD), crown])),
        (Paint::Hair, cap(sides, crown, 1.)),
    ];
    for (index, side) in [1., -1.].into_iter().enumerate() {
        let arm = |y: f32, radius: f32| Ring::new([0.33 * side, y, 0.], radius, ARMS[index]);
        let leg = |y: f32, radius: f32| Ring::new([0.12 * side, y, 0.], radius, LEGS[index]);
        if !is_near {
            parts.push((Paint::Tunic, tube(3, &[arm(0.58, 0.09), arm(1.17, 0.11)])));
            parts.push((Paint::Trousers, tube(3, &[leg(0., 0.12), leg(0.6, 0.13)])));
            continue;
        }
        let eye = [(-1., 1.36), (1., 1.36), (1., 1.46), (-1., 1.46)].map(|(edge, y)| Vertex {
            position: [0.075 * side + 0.028 * edge, y, 0.245],
            normal: [0., 0., 1.],
            joints: ([HEAD, 0], 0.),
            ..Vertex::default()
        });
        parts.extend([
            (Paint::Dark, vec![eye]),
            (Paint::Tunic, cap(4, arm(1.17, 0.11), 1.)),
            (Paint::Tunic, tube(4, &[arm(0.74, 0.1), arm(1.17, 0.11)])),
            (Paint::Skin, tube(4, &[arm(0.58, 0.08), arm(0.74, 0.1)])),
            (Paint::Skin, cap(4, arm(0.58, 0.08), -1.)),
            (Paint::Trousers, tube(4, &[leg(0.14, 0.11), leg(0.6, 0.14)])),
            (Paint::Dark, tube(4, &[leg(0., 0.15), leg(0.14, 0.11)])),
            (Paint::Dark, cap(4, leg(0., 0.15), -1.)),
        ]);
    }
    parts.push((Paint::Tunic, cap(sides, shoulders, 1.)));
    parts
        .into_iter()
        .flat_map(|(paint, quads)| painted(paint, quads))
        .collect()
}

fn hat() -> Vec<Quad> {
    let [brim, top] =
        [(0.38, 0.44), (0.66, 0.1)].map(|(y, radius)| Ring::new([0., y, 0.], radius, 0));
    painted(
        Paint::Hat,
        [tube(6, &[brim, top]), cap(6, top, 1.)].concat(),
    )
}

fn add_clips(glb: &mut Glb) {
    let mut swing =
        |clip: &str, joint: u16, axis: usize, seconds: f32, [middle, reach]: [f32; 2]| {
            let angle = |key: u8| middle + reach * (f32::from(key) * 30.).to_radians().sin();
            glb.swing(
                clip,
                joint.into(),
                axis,
                seconds,
                &Vec::from_iter((0..=12).map(angle)),
            );
        };
    swing("Walk", CHEST, 1, 0.8, [0., 10.]);
    swing("Idle", CHEST, 2, 2., [0., 3.]);
    swing("Idle", HEAD, 1, 2., [0., 20.]);
    swing("Dance", CHEST, 2, 1., [0., 14.]);
    swing("Dance", HIPS, 1, 1., [0., 25.]);
    swing("Wave", ARMS[1], 2, 0.5, [-145., 20.]);
    for (index, side) in [1., -1.].into_iter().enumerate() {
        swing("Walk", LEGS[index], 0, 0.8, [0., 32. * side]);
        swing("Walk", ARMS[index], 0, 0.8, [0., -35. * side]);
        swing("Idle", ARMS[index], 2, 2., [7. * side, 3. * side]);
        swing("Dance", ARMS[index], 2, 1., [105. * side, 45.]);
        swing("Dance", LEGS[index], 2, 1., [12. * side, 10.]);
    }
    for (clip, seconds, heights) in [("Walk", 0.8, [0.62, 0.56]), ("Dance", 1., [0.62, 0.8])] {
        let times = [0., 0.25, 0.5, 0.75, 1.].map(|share| share * seconds);
        let places = [0, 1, 0, 1, 0].map(|key| [0., heights[key], 0.]);
        glb.track(
            clip,
            (HIPS.into(), "translation"),
            "LINEAR",
            &times,
            &places,
        );
    }
}

fn villager() -> Glb {
    let mut glb = Glb::new();
    let joints = JOINTS.map(|(name, parent, place)| glb.node(name, parent, place));
    let skin = glb.skin(&joints);
    glb.node("Hand.L", Some(ARMS[0].into()), [0.03, -0.5, 0.]);
    for (name, is_near) in [("Body", true), ("Body_LOD1", false)] {
        let node = glb.node(name, None, [0.; 3]);
        glb.mesh(node, Some(skin), &body(is_near));
    }
    let node = glb.node("Hat", Some(HEAD.into()), [0.; 3]);
    glb.mesh(node, None, &hat());
    add_clips(&mut glb);
    glb
}

/// Sines differ between systems in their last bit, so this compares less than the bytes.
#[test]
fn the_example_has_the_current_villager() {
    let path = concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/../../examples/crowd/villager.ndsmesh"
    );
    let file = convert(&villager(), &Options::new().with_texture_size(8, 8));
    if std::env::var_os("NDSGX_ACCEPT").is_some() {
        nds_gx_assets::output::write(path, &file.to_bytes()).unwrap();
        println!("{}", file.report());
    }
    let bytes = std::fs::read(path).unwrap();
    let words = Vec::from_iter(bytes.as_chunks().0.iter().copied().map(u32::from_le_bytes));
    let outline = |data: AnimatedData| {
        let levels = (0..3).map(|level| data.mesh().level(level).map(|mesh| mesh.polygon_count()));
        format!(
            "{:?}",
            (
                Vec::from_iter(levels),
                Vec::from_iter(data.clips()),
                data.joint_names(),
                data.node_names()
            )
        )
    };
    assert_eq!(
        AnimatedData::parse(&words).map(outline),
        Ok(outline(file.animated_data().unwrap())),
        "{path} is out of date: run again with NDSGX_ACCEPT=1"
    );
}

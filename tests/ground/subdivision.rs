//! Splitting one quad.

use nds_gx::ground::{Midpoint, subdivide};
use nds_gx::prelude::*;
use nds_gx::reference::Reference;

use crate::common::Rng;
use crate::scenario::{cases, vector};

fn looking_down_from(eye: Vec3) -> Mat4 {
    let lens = Camera::perspective(Angle::QUARTER_TURN, fx!(0.25), fx!(30)).projection;
    Mat4x3::view_from(eye, &Mat3::from_rotation_x(-Angle::QUARTER_TURN)) * lens
}

const FLOOR: [(TexCoord, Position); 4] = [
    (tex_coord!(0, 0), position!(-4, 0, -4)),
    (tex_coord!(0, 64), position!(-4, 0, 4)),
    (tex_coord!(64, 64), position!(4, 0, 4)),
    (tex_coord!(64, 0), position!(4, 0, -4)),
];

#[test]
fn parts_keep_their_winding_and_their_texture() {
    let count = subdivide(FLOOR, 3, &looking_down_from(vec3!(0, 9, 0)), |part| {
        let first = part[0].1.to_vec3();
        let offsets = part.map(|(_, at)| at.to_vec3() - first);
        assert_eq!(offsets, [Vec3::ZERO, Vec3::Z, vec3!(1, 0, 1), Vec3::X]);
        for (tex_coord, at) in part {
            let expected = [at.to_vec3().x, at.to_vec3().z].map(|along| (along + fx!(4)) * 8);
            assert_eq!(tex_coord.components().map(Fixed::from), expected);
        }
    });
    assert_eq!(count, 64);
}

#[test]
fn it_stops_at_parts_that_are_off_screen() {
    #[derive(Clone, Copy)]
    struct Counted<'a>(&'a std::cell::Cell<u32>);
    impl Midpoint for Counted<'_> {
        fn midpoint(self, _: Self) -> Self {
            self.0.set(self.0.get() + 1);
            self
        }
    }
    let midpoints = std::cell::Cell::new(0);
    let floor = FLOOR.map(|(_, at)| (Counted(&midpoints), at));
    // The screen shows x in 1.6..2.4 and z in 1.7..2.3: four by four quarters of a unit.
    assert_eq!(
        subdivide(floor, 5, &looking_down_from(vec3!(2, 0.3, 2)), |_| {}),
        16
    );
    assert_eq!(midpoints.get(), 5 * (1 + 1 + 4 + 4 + 4));
    assert_eq!(
        subdivide(floor, 12, &looking_down_from(vec3!(9, 1, 0)), |_| {}),
        0
    );
}

#[test]
fn midpoints_do_not_depend_on_the_order() {
    let mut rng = Rng::new(1);
    let mut corner = || {
        let position = Position::from_bits([0; 3].map(|_| rng.u32() as i16));
        let color = Rgb15::from_bits(rng.u32() as u16);
        (
            color,
            Normal::from_bits(rng.u32()),
            TexCoord::from_bits(rng.u32()),
            position,
        )
    };
    for _ in 0..5000 {
        let (a, b) = (corner(), corner());
        assert_eq!(a.midpoint(b), b.midpoint(a));
    }
}

#[test]
fn the_parts_visited_are_just_those_that_the_hardware_stores() {
    let (mut rng, mut stored) = (Rng::new(2), 0);
    let sees_all = Mat4::from(Mat4x3::from_scale(Vec3::splat(fx!(0.1))));
    for _ in cases(400) {
        let mut point = |reach: f64| vector([0; 3].map(|_| rng.float(-reach, reach)));
        let (middle, across, along) = (point(1.0), point(3.0), point(3.0));
        let corners = [
            -across - along,
            -across + along,
            across + along,
            across - along,
        ];
        let quad = corners.map(|corner| Position::saturating_from_vec3(middle + corner));
        let camera = Camera::perspective(Angle::from_degrees(50), fx!(0.5), fx!(6));
        let camera = camera.looking_at(point(4.0), point(2.0));
        let [(_, expected), (visited, found)] = [sees_all, camera.clip_matrix()].map(|clip| {
            let mut gpu = Reference::new();
            let visited = gpu.draw(|frame| {
                frame.set_camera(&camera);
                frame.quads(PolygonAttr::OPAQUE.with_faces(Faces::Both), |quads| {
                    subdivide(quad, 4, &clip, |part| quads.push(part))
                })
            });
            let polygons = gpu.last_frame().polygons().iter();
            (
                visited,
                polygons
                    .map(|part| part.vertices().to_vec())
                    .collect::<Vec<_>>(),
            )
        });
        assert!(found == expected);
        assert_eq!(visited as usize, found.len());
        stored += visited;
    }
    assert!(stored > 5000);
}

use nds_gx::cull::{Clipper, Facing, NormalCone, Viewpoint};
use nds_gx::prelude::*;
use nds_gx::reference::Reference;

use crate::cases::{View, count, vector};
use crate::common::Rng;

/// Triangles, slivers among them, on a patch that may be curved. Half the patches are within a
/// hair of edge-on.
fn cluster(rng: &mut Rng, viewpoint: &Viewpoint) -> Vec<[Position; 3]> {
    let centre = vector(rng, 3.0);
    let mut along = vector(rng, 1.0).normalize();
    if let (true, Some(sight)) = (rng.one_in(2), viewpoint.direction_to(centre)) {
        let tilt = rng.pick(&[0.001, 0.01, 0.1]);
        along = sight.normalize() + vector(rng, tilt);
    }
    let across = along.cross(vector(rng, 1.0)).normalize();
    let (size, bend) = (
        rng.pick(&[0.01, 0.2, 1.5]),
        rng.pick(&[0.0, 0.0, 0.1, -0.1, 0.3]),
    );
    let point = |u: f64, v: f64| {
        let lift = along.cross(across) * Fixed::new(bend * (u * u + v * v));
        Position::saturating_from_vec3(
            centre + along * Fixed::new(u) + across * Fixed::new(v) + lift,
        )
    };
    (0..rng.pick(&[1, 1, 6]))
        .map(|_| {
            let [u, v] = [(); 2].map(|()| rng.float(-size, size));
            let height = size * rng.pick(&[1.0, 1.0, 0.5, 0.05]);
            [
                point(u, v),
                point(u + size, v),
                point(u + rng.float(0.0, size), v + height),
            ]
        })
        .collect()
}

#[test]
fn a_cluster_that_faces_away_has_no_polygon_stored() {
    let (mut rng, mut gpu) = (Rng::new(1), Reference::new());
    let (mut all_back, mut culled) = (0, 0);
    for _ in 0..count(40_000) {
        let view = View::random(&mut rng);
        let viewpoint = Viewpoint::from_clip_matrix(&view.clip_matrix());
        let triangles = cluster(&mut rng, &viewpoint);
        let cone = NormalCone::from_triangles(triangles.iter().copied());
        assert_eq!(NormalCone::from_bits(cone.to_bits()), cone);

        gpu.draw(|frame| {
            view.draw(frame, |frame| {
                frame.triangles(PolygonAttr::OPAQUE, |sink| {
                    triangles.iter().for_each(|&triangle| sink.push(triangle))
                });
            });
        });
        let dropped = gpu.last_frame().budget().dropped_by_facing == triangles.len() as u64;
        assert!(
            dropped || !cone.faces_away(&viewpoint),
            "{triangles:?} under {:?}",
            view.clip_matrix()
        );
        all_back += usize::from(dropped);
        culled += usize::from(cone.faces_away(&viewpoint));
    }
    println!("{culled} of {all_back} clusters that face away were culled");
    assert!(culled > all_back / 5);
}

#[test]
fn a_wall_is_culled_until_a_degree_from_edge_on() {
    let wall = [
        position!(-2, -2, 0),
        position!(2, -2, 0),
        position!(2, 2, 0),
    ];
    let cone = NormalCone::from_triangles([wall]);
    for degrees in 0..360 {
        let (sin, cos) = Angle::from_degrees(degrees).sin_cos();
        let eye = Vec3::new(sin, Fixed::ZERO, cos) * 9;
        let clip = Camera::perspective(Angle::from_degrees(60), fx!(1), fx!(50))
            .looking_at(eye, Vec3::ZERO)
            .clip_matrix();
        let viewpoint = Viewpoint::from_clip_matrix(&clip);
        assert!((viewpoint.eye().unwrap() - eye).length() < fx!(0.01));
        assert_eq!(
            cone.faces_away(&viewpoint),
            (91..=269).contains(&degrees),
            "at {degrees}°"
        );
        if degrees % 180 != 90 {
            let sight = viewpoint.direction_to(Vec3::ZERO).unwrap();
            assert_eq!(
                Facing::of_normal(Vec3::Z, sight),
                Clipper::new(&clip).facing(wall)
            );
        }
    }
}

#[test]
fn a_parallel_view_culls_too() {
    let wall = [position!(0, 0, 0), position!(1, 0, 0), position!(0, 1, 0)];
    // The screen's projection turns y over, and so the winding.
    assert_eq!(Clipper::new(&Mat4::SCREEN).facing(wall), Facing::Back);
    assert!(
        NormalCone::from_triangles([wall]).faces_away(&Viewpoint::from_clip_matrix(&Mat4::SCREEN))
    );
}

#[test]
fn lines_and_opposite_faces_have_no_cone() {
    let [a, b, c] = [position!(0, 0, 0), position!(1, 0, 0), position!(0, 1, 0)];
    for triangles in [&[][..], &[[a, b, c], [a, b, b]], &[[a, b, c], [a, c, b]]] {
        assert_eq!(
            NormalCone::from_triangles(triangles.iter().copied()),
            NormalCone::ANY
        );
    }
}

#[test]
fn no_cone_or_matrix_overflows() {
    let mut rng = Rng::new(2);
    for _ in 0..100_000 {
        let shift = rng.below(31);
        let clip = Mat4::from_bits(std::array::from_fn(|_| {
            rng.u32() as i32 >> (shift + rng.below(32 - shift))
        }));
        let viewpoint = Viewpoint::from_clip_matrix(&clip);
        NormalCone::from_bits([(); 6].map(|()| rng.u32())).faces_away(&viewpoint);

        let triangle = [(); 3].map(|()| Position::from_bits([(); 3].map(|()| rng.u32() as i16)));
        if NormalCone::from_triangles([triangle]).faces_away(&viewpoint) {
            assert_eq!(
                Clipper::new(&clip).facing(triangle),
                Facing::Back,
                "{triangle:?} under {clip:?}"
            );
        }
        assert!(!NormalCone::ANY.faces_away(&viewpoint));
    }
}

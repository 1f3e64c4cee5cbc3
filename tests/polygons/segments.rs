use std::cmp::Ordering;

use nds_gx::cull::{Hierarchy, Hit, Node, Plane, Quad, RangeCube, Segment, Triangle};
use nds_gx::prelude::*;

use crate::common::Rng;

type Lattice = [i32; 3];

/// On a 3×3×3 lattice, most cases touch or are degenerate.
fn lattice<const N: usize>(rng: &mut Rng) -> [Lattice; N] {
    let flat = rng.one_in(3);
    [(); N].map(|()| {
        [
            rng.range(-1..=1),
            rng.range(-1..=1),
            if flat { 0 } else { rng.range(-1..=1) },
        ]
    })
}

/// Whether two convex hulls meet, by trying every direction that could part them.
fn hulls_meet(a: &[Lattice], b: &[Lattice]) -> bool {
    let span = || -8..=8;
    let mut directions =
        span().flat_map(|x| span().flat_map(move |y| span().map(move |z| [x, y, z])));
    !directions.any(|[x, y, z]| {
        let along = |point: &Lattice| point[0] * x + point[1] * y + point[2] * z;
        a.iter().map(along).max() < b.iter().map(along).min()
    })
}

fn scaled<const N: usize>(points: [Lattice; N], scale: i32) -> [Vec3; N] {
    points.map(|point| Vec3::from_bits(point) * scale)
}

/// Checks a shape against the oracle at the smallest and the largest scale, and that the hit is
/// the first point on it.
fn check(ends: [Lattice; 2], hull: &[Lattice], hit: impl Fn(Segment, i32) -> Option<Hit>) -> bool {
    let at = |scale| {
        let [start, end] = scaled(ends, scale);
        hit(Segment::new(start, end), scale)
    };
    let expected = hulls_meet(&ends, hull);
    let fraction = at(1).map(Hit::fraction);
    assert_eq!(fraction.is_some(), expected, "{ends:?} and {hull:?}");
    assert_eq!(
        at(i32::MAX).map(Hit::fraction),
        fraction,
        "{ends:?} and {hull:?}"
    );

    if let Some(fraction) = fraction {
        let [start, end] = scaled(ends, 4096);
        let reaches =
            |fraction| hit(Segment::new(start, start.lerp(end, fraction)), 4096).is_some();
        assert!(
            fraction == Fixed::ZERO || !reaches(fraction - Fixed::EPSILON),
            "{ends:?} and {hull:?}"
        );
        assert!(reaches(fraction + Fixed::EPSILON), "{ends:?} and {hull:?}");
        assert!(
            (at(4096).unwrap().point() - start.lerp(end, fraction)).length() <= Fixed::from_bits(4)
        );
    }
    expected
}

#[test]
fn segments_meet_triangles_exactly() {
    let mut rng = Rng::new(1);
    let hits = (0..6_000).filter(|_| {
        let [start, end, a, b, c] = lattice(&mut rng);
        let [point] = scaled([start], 77);
        assert_eq!(
            Triangle(scaled([a, b, c], 77)).contains(point),
            hulls_meet(&[start], &[a, b, c])
        );
        check([start, end], &[a, b, c], |segment, scale| {
            segment.hit(&Triangle(scaled([a, b, c], scale)))
        })
    });
    assert!((1_000..5_000).contains(&hits.count()));
}

#[test]
fn segments_meet_cubes_exactly() {
    let mut rng = Rng::new(2);
    let hits = (0..4_000).filter(|_| {
        let [start, end, a, b] = lattice(&mut rng);
        let cube = |scale| {
            let [a, b] = scaled([a, b], scale);
            RangeCube::new(a, b)
        };
        check(
            [start, end],
            &cube(1).corners().map(Vec3::to_bits),
            |segment, scale| segment.hit(&cube(scale)),
        )
    });
    assert!((1_000..3_500).contains(&hits.count()));
}

#[test]
fn planes_have_sides_and_touching_counts() {
    let floor = Plane::through([Vec3::ZERO, Vec3::Z, Vec3::X]).unwrap();
    let hair = Vec3::from_bits([i32::MAX, 1, i32::MIN]);
    assert_eq!(
        [hair, Vec3::X, -Vec3::Y].map(|point| floor.side(point)),
        [Ordering::Greater, Ordering::Equal, Ordering::Less]
    );

    let point = |start, end| Segment::new(start, end).hit(&floor).map(Hit::point);
    assert_eq!(point(vec3!(0, 3, 0), vec3!(4, -1, 0)), Some(vec3!(3, 0, 0)));
    assert_eq!(point(Vec3::Y, Vec3::X), Some(Vec3::X));
    assert_eq!(point(Vec3::Z, Vec3::X), Some(Vec3::Z));
    assert_eq!(point(Vec3::Y, hair), None);
    assert_eq!(point(Vec3::Y, Vec3::ONE), None);
    assert!(Plane::new(Vec3::X, Vec3::ZERO).is_none() && Plane::through([Vec3::X; 3]).is_none());
}

#[test]
fn a_concave_quad_keeps_its_notch_from_every_first_corner() {
    let mut corners = [
        vec3!(0, 0, 4),
        vec3!(-4, 0, -4),
        vec3!(0, 0, 0),
        vec3!(4, 0, -4),
    ];
    for _ in 0..4 {
        let dart = Quad(corners);
        for (point, inside) in [
            (vec3!(0, 0, 1), true),
            (vec3!(2, 0, -2), true),
            (vec3!(0, 0, -1), false),
        ] {
            assert_eq!(dart.contains(point), inside);
            assert!(!dart.contains(point + Vec3::Y));
            assert_eq!(dart.covers(point + Vec3::Y, Vec3::Y), inside);
            assert_eq!(
                Segment::new(point + Vec3::Y, point - Vec3::Y)
                    .hit(&dart)
                    .is_some(),
                inside
            );
            assert!(!dart.covers(point, Vec3::X));
        }
        corners.rotate_left(1);
    }
}

#[test]
fn a_hierarchy_picks_what_a_plain_search_does() {
    let mut rng = Rng::new(3);
    let mut point = || Vec3::from_bits([(); 3].map(|()| rng.range(-100_000..=100_000)));
    let triangles: Vec<_> = (0..300)
        .map(|_| {
            let corner = point();
            Triangle([corner, corner + point() / 4, corner + point() / 4])
        })
        .collect();
    let cubes: Vec<_> = triangles
        .iter()
        .map(|triangle| RangeCube::from_points(triangle.0).unwrap())
        .collect();
    let mut nodes = vec![Node::EMPTY; Hierarchy::nodes_needed(cubes.len())];
    let world = Hierarchy::build(&cubes, &mut nodes).unwrap();

    let mut hits = 0;
    for _ in 0..500 {
        let segment = Segment::new(point(), point());
        let hit_of = |(_, hit): (usize, Hit)| hit;
        assert_eq!(
            world.pick(&segment).map(hit_of),
            segment.pick(&cubes).map(hit_of)
        );
        let picked = world.pick_by(&segment, |index| segment.hit(&triangles[index]));
        assert_eq!(picked, segment.pick(&triangles));
        hits += usize::from(picked.is_some());
    }
    assert!(hits > 50);
}

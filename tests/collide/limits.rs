//! Degenerate shapes, and the ends of the range. Tests are built with overflow checks, so a wrap
//! on the way to an answer is a panic here.

use nds_gx::collide::{Body, Capsule, Collider, Contact, MAX_SIZE};
use nds_gx::cull::{Segment, Sphere, Triangle};
use nds_gx::prelude::*;

use crate::common::Rng;
use crate::scenery::*;

#[test]
fn a_triangle_without_area_is_a_line_or_a_point() {
    let line = Triangle([vec3!(-2, 0, 0), vec3!(2, 0, 0), vec3!(1, 0, 0)]);
    for triangle in [line, Triangle([Vec3::ZERO; 3])] {
        let ball = Sphere::new(vec3!(0, 0.75, 0), fx!(1));
        let contact = triangle.overlap(ball).unwrap();
        assert_eq!(
            (contact.point, contact.normal, contact.distance),
            (Vec3::ZERO, Vec3::Y, fx!(0.25))
        );
        let contact = triangle
            .sweep(ball.translated(vec3!(0, 3, 0)), vec3!(0, -9, 0))
            .unwrap();
        assert_eq!((contact.normal, contact.distance), (Vec3::Y, fx!(2.75)));
        let contact = triangle
            .overlap_box(&block([-3.0, -0.25, -3.0], [3.0, 3.0, 3.0]))
            .unwrap();
        assert_eq!((contact.normal, contact.distance), (Vec3::Y, fx!(0.25)));
        assert_eq!(triangle.floor_under(Vec3::Y, fx!(2)), None);
    }
}

#[test]
fn a_shape_without_size_still_stops() {
    let dot = Sphere::new(vec3!(0, 1, 0), Fixed::ZERO);
    assert_near(
        floor().sweep(dot, vec3!(0, -500, 0)).unwrap().offset,
        [0.0, -1.0, 0.0],
        0.001,
    );
    assert_eq!(
        floor().cast_ray(&Segment::new(Vec3::ZERO, Vec3::ZERO)),
        None
    );
    assert_eq!(dot.floor_under(vec3!(0, 2, 0), fx!(0.5)), None);
}

#[test]
fn a_ray_or_a_sweep_may_cross_the_whole_range() {
    let (start, end) = (Vec3::splat(Fixed::MIN), Vec3::splat(Fixed::MAX));
    let far = sheet([-50.0, 0.0], [50.0, 0.0])
        .0
        .map(|corner| corner + Vec3::splat(fx!(400_000)));
    let contact = nds_gx::cull::Quad(far)
        .cast_ray(&Segment::new(start, end))
        .unwrap();
    assert_near(contact.point, [400_000.0; 3], 0.05);
    assert_eq!((contact.distance, contact.offset), (Fixed::MAX, end));

    let ball = Sphere::new(vec3!(0, 500_000, 0), fx!(1));
    let contact = floor().sweep(ball, Vec3::ZERO.with_y(Fixed::MIN)).unwrap();
    assert_near(contact.offset, [0.0, -499_999.0, 0.0], 0.01);
    assert_eq!(floor().sweep(ball, end), None);
}

#[test]
#[should_panic = "at most 16,384 units"]
fn a_shape_that_is_too_large_is_refused() {
    floor().overlap(Sphere::new(Vec3::ZERO, MAX_SIZE / 2 + Fixed::EPSILON));
}

#[test]
#[should_panic = "at most 16,384 units"]
fn a_collider_that_is_too_large_is_refused() {
    RangeCube::new(Vec3::splat(Fixed::MIN), Vec3::splat(Fixed::MAX))
        .floor_under(Vec3::ZERO, fx!(1));
}

/// Every query against every shape, with all coordinates within `2^bits` steps of `origin`.
fn answers(seed: u64, bits: u32, origin: Vec3) -> Vec<Option<Contact>> {
    let mut rng = Rng::new(seed);
    let reach = 1 << bits;
    let mut coordinate = || match rng.below(5) {
        0 => rng.pick(&[-reach, 0, reach]),
        _ => rng.range(-reach..=reach),
    };
    let [a, b, c, d, e, f] =
        [(); 6].map(|()| origin + Vec3::from_bits([(); 3].map(|()| coordinate())));
    let radius = f.x - origin.x;
    let capsule = |start: Vec3, end: Vec3| {
        Capsule::new(
            start.lerp(origin, fx!(0.51)),
            end.lerp(origin, fx!(0.51)),
            radius.abs() / 2,
        )
    };
    let ask = |world: &dyn Fn(usize) -> Option<Contact>| (0..6).map(world).collect::<Vec<_>>();
    macro_rules! ask {
        ($world:expr) => {
            ask(&|query| match query {
                0 => $world.cast_ray(&Segment::new(d, e)),
                1 => $world.overlap(capsule(d, d)),
                2 => $world.overlap(capsule(d, e)),
                3 => $world.overlap_box(&RangeCube::new(d, e)),
                4 => $world.sweep(capsule(d, d), (e - d) / 4),
                _ => $world.sweep(capsule(d, e), (f - d) / 4),
            })
        };
    }
    let all = [
        ask!(Triangle([a, b, c])),
        ask!(capsule(a, b)),
        ask!(RangeCube::new(a, b)),
    ];
    let from_origin = |mut contact: Contact| {
        contact.point -= origin;
        contact
    };
    all.concat()
        .into_iter()
        .map(|found| found.map(from_origin))
        .collect()
}

#[test]
fn every_size_gives_the_same_answers_at_the_ends_of_the_range() {
    let mut found = [0; 18];
    for seed in 0..4000 {
        let bits = [0, 2, 5, 12, 18, 25, 25][seed as usize % 7];
        let end = Fixed::MAX - Fixed::from_bits(1 << bits);
        let here = answers(seed, bits, Vec3::ZERO);
        assert_eq!(
            here,
            answers(seed, bits, Vec3::new(end, -end, end)),
            "seed {seed}"
        );
        for (count, contact) in found.iter_mut().zip(here) {
            *count += usize::from(contact.is_some());
            assert!(contact.is_none_or(|contact| (contact.normal.length() - Fixed::ONE).abs() < fx!(0.001)), "seed {seed}: {contact:?}");
        }
    }
    assert!(found.iter().all(|&count| count > 50), "{found:?}");
}

#[test]
fn a_body_takes_any_place_and_any_motion() {
    let mut rng = Rng::new(3);
    for (radius, height) in [
        (fx!(0.0079), fx!(0.016)),
        (fx!(0.4), fx!(1.8)),
        (fx!(512), fx!(1024)),
    ] {
        for _ in 0..40 {
            let mut extreme =
                || {
                    Vec3::from([(); 3].map(|()| {
                        rng.pick(&[Fixed::MIN, fx!(-1), Fixed::ZERO, fx!(3), Fixed::MAX])
                    }))
                };
            let mut body =
                Body::new(extreme(), radius, height).with_max_slope(Angle::from_degrees(80));
            for _ in 0..6 {
                body.walk(&floor(), extreme());
                body.jump(extreme().x);
                assert!(
                    body.position().abs().max_element() < fx!(510_000),
                    "{body:?}"
                );
            }
        }
    }
}

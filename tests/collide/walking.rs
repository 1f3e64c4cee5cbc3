//! What a body does at walls, steps, slopes and ceilings.

use nds_gx::collide::{Body, Collider};
use nds_gx::cull::Quad;
use nds_gx::prelude::*;

use crate::common::Rng;
use crate::scenery::*;

const EAST: Vec3 = vec3!(0.125, 0, 0);

fn heading(degrees: f64, speed: f64) -> Vec3 {
    let (sin, cos) = degrees.to_radians().sin_cos();
    at(speed * cos, 0.0, speed * sin)
}

/// A slope that starts at x = 0 and is 40 long.
fn slope(degrees: f64) -> Quad {
    let (sin, cos) = degrees.to_radians().sin_cos();
    sheet([0.0, 0.0], [40.0 * cos, 40.0 * sin])
}

#[test]
fn it_slides_along_a_wall() {
    let world = (floor(), wall([2.0, -50.0], [2.0, 50.0]));
    let mut body = standing(&world, Vec3::ZERO);
    walk(&mut body, &world, vec3!(0.125, 0, 0.0625), 80);
    assert_near(body.position(), [2.0 - RADIUS, 0.0, 5.0], NEAR);
    let contact = body.wall().unwrap();
    assert_eq!((contact.normal, contact.object), (-Vec3::X, 1));
    assert_eq!(body.floor().unwrap().normal, Vec3::Y);
}

#[test]
fn it_does_not_catch_on_seams() {
    for degrees in [0.0, 17.0, 45.0, 123.0] {
        let (along, across) = (heading(degrees, 1.0), heading(degrees + 90.0, 1.0));
        let corner = |a: i32, b: i32| along * a + across * b;
        let tile = |n| {
            Quad([
                corner(n, -2),
                corner(n, 2),
                corner(n + 1, 2),
                corner(n + 1, -2),
            ])
        };
        let panel = |n| {
            Quad([
                corner(n, 1),
                corner(n + 1, 1),
                corner(n + 1, 1) + Vec3::Y * 3,
                corner(n, 1) + Vec3::Y * 3,
            ])
        };
        let world: Vec<_> = (-2..30).flat_map(|n| [tile(n), panel(n)]).collect();
        let mut body = standing(&world[..], across * fx!(0.59));
        for frame in 0..300 {
            let before = body.position();
            body.walk(&world[..], along * fx!(0.07) + across * fx!(0.1));
            let gain = (body.position() - before).dot(along).to_f64();
            assert!(
                (gain - 0.07).abs() < 0.002 && body.on_ground(),
                "{degrees}°, frame {frame}: {gain}"
            );
            assert!(body.position().y.to_f64().abs() < NEAR);
        }
    }
}

#[test]
fn it_does_not_catch_on_a_floor_and_a_wall_of_boxes() {
    let row = |x: f64| {
        [
            block([x, -1.0, -1.0], [x + 1.0, 0.0, 1.0]),
            block([x, 0.0, 1.0], [x + 1.0, 1.0, 2.0]),
        ]
    };
    let world: Vec<_> = (-1..20).flat_map(|x| row(x.into())).collect();
    let mut body = standing(&world[..], Vec3::ZERO);
    walk(&mut body, &world[..], vec3!(0.125, 0, 0.25), 128);
    assert_near(body.position(), [16.0, 0.0, 1.0 - RADIUS], NEAR);
}

#[test]
fn it_comes_to_rest_in_any_corner() {
    let mut rng = Rng::new(4);
    for _ in 0..300 {
        let (turn, half): (f64, f64) = (rng.float(0.0, 360.0), rng.float(10.0, 80.0));
        let lean = rng.pick(&[0.0, 0.0, 1.5, -1.5]);
        let side = |degrees: f64| {
            let (end, top) = (
                heading(turn + degrees, 20.0),
                vec3!(0, 6, 0) + heading(turn, lean),
            );
            Quad([Vec3::ZERO, end, end + top, top])
        };
        let world = (floor(), side(half), side(-half));
        let mut body = standing(&world, heading(turn, 6.0));
        let push = heading(
            turn + 180.0 + rng.float(-0.5, 0.5) * (90.0 - half),
            rng.pick(&[0.05, 0.2, 3.0]),
        );
        let path: Vec<_> = (0..600)
            .map(|_| (body.walk(&world, push), body.position()).1)
            .collect();
        assert!(
            path[500..].iter().all(|&feet| feet == path[599]),
            "{turn} {half} {lean} {push:?}: {:?}",
            &path[595..]
        );
        assert!(
            body.on_ground() && body.position().y < fx!(0.01),
            "{turn} {half} {lean}: {body:?}"
        );
        assert!(
            body.position().length() < fx!(4),
            "{turn} {half} {lean}: {body:?}"
        );
    }
}

#[test]
fn it_climbs_a_step_up_to_its_limit_and_no_higher() {
    for limit in [0.1, 0.3, 0.45, 0.9] {
        for (speed, degrees) in [
            (0.01, 0.0),
            (0.1, 0.0),
            (0.1, 60.0),
            (0.7, 20.0),
            (8.0, 0.0),
        ] {
            for (height, climbs) in [(limit / 2.0, true), (limit, true), (limit + 0.02, false)] {
                let world = [floor(), block([1.0, 0.0, -99.0], [99.0, height, 99.0])];
                let mut body = standing(&world, Vec3::ZERO).with_step_height(Fixed::new(limit));
                for _ in 0..(5.0f64 / speed).ceil() as usize {
                    body.walk(&world, heading(degrees, speed));
                    assert!(
                        body.on_ground(),
                        "{limit} {speed} {degrees} {height}: {body:?}"
                    );
                }
                let [x, y, _] = floats(body.position());
                let is_right = if climbs {
                    x > 1.5 && (y - height).abs() < NEAR
                } else {
                    x < 1.0 && y < NEAR
                };
                assert!(
                    is_right,
                    "limit {limit}, speed {speed} at {degrees}°, step {height}: at {x}, {y}"
                );
            }
        }
    }
}

#[test]
fn it_stays_on_stairs_both_ways() {
    let stair = |n: f64| block([1.0 + 0.35 * n, 0.0, -9.0], [99.0, 0.25 * (n + 1.0), 9.0]);
    let world: Vec<_> = (0..12).map(|n| stair(n.into())).chain([floor()]).collect();
    for speed in [0.03, 0.1, 0.3] {
        let mut body = standing(&world[..], Vec3::ZERO);
        for (degrees, height) in [(0.0, 3.0), (180.0, 0.0)] {
            for _ in 0..(9.0 / speed) as usize {
                body.walk(&world[..], heading(degrees, speed));
                assert!(body.on_ground(), "{speed} {degrees}: {body:?}");
            }
            assert!(
                (body.position().y.to_f64() - height).abs() < NEAR,
                "{speed} {degrees}: {body:?}"
            );
        }
    }
}

#[test]
fn it_does_not_step_up_where_it_has_no_headroom() {
    let world = [
        floor(),
        block([1.0, 0.0, -9.0], [9.0, 0.4, 9.0]),
        block([-9.0, 1.9, -9.0], [9.0, 3.0, 9.0]),
    ];
    let mut body = standing(&world, Vec3::ZERO);
    walk(&mut body, &world, EAST, 60);
    assert!(
        body.position().x < fx!(0.7) && body.position().y < fx!(0.11) && body.on_ground(),
        "{body:?}"
    );
}

#[test]
fn it_climbs_a_slope_up_to_its_limit_and_no_steeper() {
    for limit in [20, 45, 60] {
        for (degrees, climbs) in [(10, true), (limit, true), (limit + 2, false), (85, false)] {
            for speed in [0.02, 0.125, 2.0] {
                let world = (floor(), slope(degrees.into()));
                let mut body =
                    standing(&world, vec3!(-1, 0, 0)).with_max_slope(Angle::from_degrees(limit));
                walk(
                    &mut body,
                    &world,
                    heading(0.0, speed),
                    (8.0 / speed) as usize,
                );
                let [x, y, _] = floats(body.position());
                let is_right = if climbs {
                    (x - 7.0).abs() < 0.05
                } else {
                    x < 0.0 && y < 0.01
                };
                assert!(
                    is_right && body.on_ground(),
                    "limit {limit}°, slope {degrees}°, speed {speed}: at {x}, {y}"
                );
            }
        }
    }
}

#[test]
fn jumping_does_not_take_it_up_a_steep_slope() {
    let world = (floor(), slope(55.0));
    let mut body = standing(&world, vec3!(-1, 0, 0));
    for _ in 0..600 {
        body.jump(fx!(1));
        body.walk(&world, EAST);
        assert!(body.position().y < fx!(1.1), "{body:?}");
    }
}

#[test]
fn it_stays_on_the_floor_going_down() {
    let world = (
        floor(),
        sheet([0.0, 0.0], [10.0, 9.5]),
        sheet([10.0, 9.5], [30.0, 9.5]),
    );
    for speed in [0.05, 0.5, 8.0] {
        let mut body = standing(&world, vec3!(14, 10, 0));
        while body.position().x > fx!(-2) {
            body.walk(&world, heading(180.0, speed));
            assert!(body.on_ground(), "{speed}: {body:?}");
        }
        assert!(body.position().y.to_f64() < NEAR);
    }
}

#[test]
fn it_does_not_creep_on_a_slope_and_slides_down_a_steep_one() {
    for degrees in [1.0, 13.0, 30.0, 45.0] {
        let world = slope(degrees);
        let mut body = standing(&world, vec3!(5, 7, 1));
        let rest = body.position();
        assert_eq!((rest.x, rest.z), (fx!(5), fx!(1)));
        walk(&mut body, &world, Vec3::ZERO, 1000);
        assert_eq!(body.position(), rest);
    }
    let body = standing(&(floor(), slope(50.0)), vec3!(2, 3, 0));
    assert!(
        body.position().x < Fixed::ZERO && body.position().y < fx!(0.01),
        "{body:?}"
    );
}

#[test]
fn it_falls_off_a_ledge() {
    let world = [floor(), block([-9.0, 0.0, -9.0], [1.0, 3.0, 9.0])];
    let mut body = standing(&world, vec3!(0, 3, 0));
    walk(&mut body, &world, EAST, 14);
    assert!(!body.on_ground() && !body.jump(fx!(1)) && body.vertical_speed() < Fixed::ZERO);
    walk(&mut body, &world, Vec3::ZERO, 60);
    assert_near(body.position(), [1.75, 0.0, 0.0], NEAR);
}

#[test]
fn a_jump_rises_as_asked_unless_a_ceiling_ends_it() {
    for (ceiling, peak, tolerance) in [(9.0, 1.25, 0.02), (2.5, 2.5 - HEIGHT, NEAR)] {
        let world = (floor(), sheet([-9.0, ceiling], [9.0, ceiling]));
        let mut body = standing(&world, Vec3::ZERO);
        assert!(body.jump(fx!(1.25)));
        let (mut highest, mut bumps) = (0.0, Vec::new());
        while !body.on_ground() {
            body.walk(&world, Vec3::ZERO);
            highest = body.position().y.to_f64().max(highest);
            bumps.extend(
                body.ceiling()
                    .map(|contact| (contact.normal, contact.object, body.vertical_speed())),
            );
        }
        assert!((highest - peak).abs() < tolerance, "{highest}");
        assert_eq!(
            bumps,
            if ceiling < 9.0 {
                vec![(-Vec3::Y, 1, Fixed::ZERO)]
            } else {
                vec![]
            }
        );
    }
}

#[test]
fn no_speed_takes_it_through_a_sheet() {
    let world = (
        sheet([-50.0, 0.0], [50.0, 0.0]),
        wall([2.0, -50.0], [2.0, 50.0]),
    );
    for speed in [fx!(8), fx!(1000), Fixed::MAX] {
        let mut body = Body::new(vec3!(0, 3, 0), fx!(0.4), fx!(1.8));
        body.set_vertical_speed(-speed);
        body.walk(&world, Vec3::X * speed);
        assert_near(body.position(), [1.6, 0.0, 0.0], NEAR);
    }
}

#[test]
fn started_inside_something_it_gets_out() {
    let world = [
        floor(),
        block([-3.0, 0.0, -3.0], [3.0, 4.0, 3.0]),
        block([6.0, 0.0, -9.0], [6.1, 4.0, 9.0]),
    ];
    let mut rng = Rng::new(5);
    for _ in 0..300 {
        let start = at(
            rng.float(-3.5, 6.5),
            rng.float(-1.0, 3.0),
            rng.float(-3.5, 3.5),
        );
        let mut body = Body::new(start, Fixed::new(RADIUS), Fixed::new(HEIGHT));
        body.walk(&world, Vec3::ZERO);
        let depth = world
            .overlap(body.capsule())
            .map_or(0.0, |contact| contact.distance.to_f64());
        assert!(
            depth < NEAR && (body.position() - start).length() < fx!(6),
            "from {start:?}: {body:?}"
        );
        walk(&mut body, &world, Vec3::ZERO, 90);
        assert!(
            body.on_ground() && body.position().y > fx!(-0.01),
            "from {start:?}: {body:?}"
        );
    }
}

#[test]
fn it_stays_in_a_room_whose_faces_look_outwards() {
    let world = (
        sheet([-5.0, 0.0], [5.0, 0.0]),
        sheet([-5.0, 4.0], [5.0, 4.0]),
    );
    let flipped = |Quad([a, b, c, d]): Quad| Quad([d, c, b, a]);
    let sides = [
        wall([-5.0, -5.0], [-5.0, 5.0]),
        wall([-5.0, 5.0], [5.0, 5.0]),
        wall([5.0, 5.0], [5.0, -5.0]),
        wall([5.0, -5.0], [-5.0, -5.0]),
    ];
    let small = |Quad(corners): Quad| Quad(corners.map(|corner| corner.with_z(corner.z / 10)));
    let room = (small(flipped(world.0)), small(world.1), sides);
    assert_near(
        standing(&room, vec3!(1, 0.5, 1)).position(),
        [1.0, 0.0, 1.0],
        NEAR,
    );
}

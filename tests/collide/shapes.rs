//! Each query against each plain shape, with answers that can be worked out by hand.

use nds_gx::collide::{Capsule, Collider, Contact, Objects};
use nds_gx::cull::{Hierarchy, Node, Segment, Sphere, Triangle};
use nds_gx::input::Touch;
use nds_gx::prelude::*;

use crate::common::Rng;
use crate::scenery::*;

const TRIANGLE: Triangle = Triangle([vec3!(0, 0, 0), vec3!(0, 0, 4), vec3!(4, 0, 0)]);
const CUBE: RangeCube = RangeCube::new(vec3!(-1, -1, -1), vec3!(1, 1, 1));
const BALL: Sphere = Sphere::new(Vec3::ZERO, fx!(1));
const POST: Capsule = Capsule::new(vec3!(0, -2, 0), vec3!(0, 2, 0), fx!(1));

#[track_caller]
fn assert_contact(found: Option<Contact>, point: [f64; 3], normal: [f64; 3], distance: f64) {
    let found = found.expect("they meet");
    assert_near(found.point, point, 0.001);
    assert_near(found.normal, normal, 0.001);
    assert!(
        (found.distance.to_f64() - distance).abs() < 0.001,
        "{found:?}"
    );
    assert!(
        (found.offset.length() - found.distance).abs() < fx!(0.001),
        "{found:?}"
    );
}

fn ball(center: Vec3) -> Sphere {
    BALL.translated(center)
}

#[test]
fn a_ray_meets_either_side_of_a_triangle() {
    let cast = |start, end| TRIANGLE.cast_ray(&Segment::new(start, end));
    assert_contact(
        cast(vec3!(1, 3, 1), vec3!(1, -1, 1)),
        [1.0, 0.0, 1.0],
        [0.0, 1.0, 0.0],
        3.0,
    );
    assert_contact(
        cast(vec3!(1, -4, -2), vec3!(1, 4, 4)),
        [1.0, 0.0, 1.0],
        [0.0, -1.0, 0.0],
        5.0,
    );
    assert_eq!(cast(vec3!(3, 3, 3), vec3!(3, -1, 3)), None);
    assert_eq!(cast(vec3!(1, 3, 1), vec3!(1, 0.001, 1)), None);
    assert_eq!(cast(vec3!(-1, 0, 1), vec3!(9, 0, 1)), None);
}

#[test]
fn a_ray_meets_round_shapes_and_boxes() {
    let across = Segment::new(vec3!(-5, 0.6, 0), vec3!(5, 0.6, 0));
    assert_contact(
        BALL.cast_ray(&across),
        [-0.8, 0.6, 0.0],
        [-0.8, 0.6, 0.0],
        4.2,
    );
    assert_contact(
        POST.cast_ray(&across),
        [-1.0, 0.6, 0.0],
        [-1.0, 0.0, 0.0],
        4.0,
    );
    assert_contact(
        CUBE.cast_ray(&across),
        [-1.0, 0.6, 0.0],
        [-1.0, 0.0, 0.0],
        4.0,
    );
    assert_contact(
        POST.floor_under(vec3!(0, 9, 0), fx!(9)),
        [0.0, 3.0, 0.0],
        [0.0, 1.0, 0.0],
        6.0,
    );
    assert_eq!(POST.floor_under(vec3!(0, 9, 0), fx!(5)), None);
    assert_eq!(
        BALL.cast_ray(&Segment::new(Vec3::ZERO, vec3!(5, 0, 0))),
        None
    );
}

#[test]
fn no_ray_slips_between_triangles_that_share_an_edge() {
    let mut rng = Rng::new(1);
    for _ in 0..20_000 {
        // Seen from above, the ring goes round the hub, and the ray is aimed at a spoke.
        let hub = random_vector(&mut rng, 100.0);
        let ring = [(3, 0), (0, 3), (-3, 0), (0, -3)]
            .map(|(x, z)| hub + Vec3::from_ints(x, 0, z) + random_vector(&mut rng, 0.5));
        let fan = [0, 1, 2, 3].map(|side| Triangle([hub, ring[side], ring[(side + 1) % 4]]));
        let aim = hub.lerp(ring[0], Fixed::new(rng.pick(&[0.0, 0.25, 0.7])));
        let way = vec3!(0, 9, 0) + random_vector(&mut rng, 2.0);
        assert!(
            fan.cast_ray(&Segment::new(aim + way, aim - way)).is_some(),
            "{fan:?} {aim:?} {way:?}"
        );
    }
}

#[test]
fn a_sphere_overlaps_a_face_an_edge_and_a_corner() {
    let overlap = |center| TRIANGLE.overlap(ball(center));
    assert_contact(
        overlap(vec3!(1, 0.25, 1)),
        [1.0, 0.0, 1.0],
        [0.0, 1.0, 0.0],
        0.75,
    );
    assert_contact(
        overlap(vec3!(1, -1, 1)),
        [1.0, 0.0, 1.0],
        [0.0, -1.0, 0.0],
        0.0,
    );
    assert_contact(
        overlap(vec3!(-0.3, 0.4, 1)),
        [0.0, 0.0, 1.0],
        [-0.6, 0.8, 0.0],
        0.5,
    );
    assert_contact(
        overlap(vec3!(4.4, 0, -0.3)),
        [4.0, 0.0, 0.0],
        [0.8, 0.0, -0.6],
        0.5,
    );
    assert_eq!(overlap(vec3!(-0.61, 0.81, 1)), None);
}

#[test]
fn plain_shapes_overlap_each_other() {
    let beam = Capsule::new(vec3!(1.5, 1, -3), vec3!(1.5, 1, 3), fx!(1));
    assert_contact(
        BALL.overlap(ball(vec3!(0.9, 1.2, 0))),
        [0.6, 0.8, 0.0],
        [0.6, 0.8, 0.0],
        0.5,
    );
    assert_contact(
        POST.overlap(ball(vec3!(0, 1, 1.5))),
        [0.0, 1.0, 1.0],
        [0.0, 0.0, 1.0],
        0.5,
    );
    assert_contact(POST.overlap(beam), [1.0, 1.0, 0.0], [1.0, 0.0, 0.0], 0.5);
    assert_contact(beam.overlap(POST), [0.5, 1.0, 0.0], [-1.0, 0.0, 0.0], 0.5);
    assert_contact(
        CUBE.overlap(ball(vec3!(1.3, 1.4, 0))),
        [1.0, 1.0, 0.0],
        [0.6, 0.8, 0.0],
        0.5,
    );

    let other = CUBE.translated(vec3!(1.75, 1, 0));
    assert_contact(
        CUBE.overlap_box(&other),
        [1.0, 0.5, 0.0],
        [1.0, 0.0, 0.0],
        0.25,
    );
    assert_contact(
        BALL.overlap_box(&other),
        [1.0, 0.0, 0.0],
        [1.0, 0.0, 0.0],
        0.25,
    );
    assert_eq!(BALL.overlap_box(&CUBE.translated(vec3!(1.8, 1.8, 0))), None);
    assert_eq!(CUBE.overlap_box(&CUBE.translated(vec3!(0, 0, 2.001))), None);
}

#[test]
fn a_plain_shape_is_solid_inside() {
    let pebble = Sphere::new(vec3!(0, 0, 0.5), fx!(0.25));
    assert_contact(CUBE.overlap(pebble), [0.0, 0.0, 1.0], [0.0, 0.0, 1.0], 0.75);
    assert_contact(BALL.overlap(pebble), [0.0, 0.0, 1.0], [0.0, 0.0, 1.0], 0.75);
    assert_eq!(BALL.overlap(BALL).unwrap().distance, fx!(2));
}

#[test]
fn a_sweep_stops_at_a_face_an_edge_and_a_corner() {
    let drop = |x, z| TRIANGLE.sweep(ball(at(x, 5.0, z)), vec3!(0, -10, 0));
    assert_contact(drop(1.0, 1.0), [1.0, 0.0, 1.0], [0.0, 1.0, 0.0], 4.0);
    assert_contact(drop(-0.6, 1.0), [0.0, 0.0, 1.0], [-0.6, 0.8, 0.0], 4.2);
    assert_contact(drop(4.8, 0.0), [4.0, 0.0, 0.0], [0.8, 0.6, 0.0], 4.4);
    assert_eq!(drop(-1.01, 1.0), None);

    let post = POST.translated(vec3!(-5, 1, 1));
    assert_contact(
        TRIANGLE.sweep(post, vec3!(100, 0, 0)),
        [0.0, 0.0, 1.0],
        [-1.0, 0.0, 0.0],
        4.0,
    );
    assert_contact(
        POST.sweep(ball(vec3!(0, 0, 9)), vec3!(0, 0, -9)),
        [0.0, 0.0, 1.0],
        [0.0, 0.0, 1.0],
        7.0,
    );
}

#[test]
fn a_shape_that_overlaps_may_leave_but_not_go_deeper() {
    let sunk = ball(vec3!(1, 0.5, 1));
    assert_contact(
        TRIANGLE.sweep(sunk, vec3!(0, -1, 0)),
        [1.0, 0.0, 1.0],
        [0.0, 1.0, 0.0],
        0.0,
    );
    for motion in [vec3!(0, 1, 0), vec3!(0.5, 0, 0), Vec3::ZERO] {
        assert_eq!(TRIANGLE.sweep(sunk, motion), None);
    }
}

#[test]
fn a_group_numbers_its_members_objects_in_turn() {
    let row = [0, 4, 8].map(|x| ball(Vec3::from_ints(x, 0, 0)));
    let world = (
        CUBE.translated(vec3!(-4, 0, 0)),
        &row,
        POST.translated(vec3!(12, 0, 0)),
    );
    assert_eq!(world.object_count(), 5);
    let under = [-4, 0, 4, 8, 12].map(|x| {
        world
            .floor_under(Vec3::from_ints(x, 9, 0), fx!(9))
            .unwrap()
            .object
    });
    assert_eq!(under, [0, 1, 2, 3, 4]);

    let mut touched = Vec::new();
    world.for_each_overlap(
        Capsule::new(vec3!(3, 0, 0), vec3!(11, 0, 0), fx!(0.5)),
        |contact| touched.push(contact.object),
    );
    touched.sort_unstable();
    assert_eq!(touched, [2, 3, 4]);
}

#[test]
fn a_hierarchy_gives_what_its_objects_give() {
    let mut rng = Rng::new(2);
    let rocks: Vec<_> = (0..203)
        .map(|_| ball(random_vector(&mut rng, 12.0)))
        .collect();
    let cubes: Vec<_> = rocks.iter().map(Sphere::range_cube).collect();
    let mut nodes = vec![Node::EMPTY; Hierarchy::nodes_needed(cubes.len())];
    let world = Objects::new(Hierarchy::build(&cubes, &mut nodes).unwrap(), |index| {
        Some(rocks[index])
    });
    let mut hits = 0;
    for _ in 0..1000 {
        let (shape, motion) = (
            ball(random_vector(&mut rng, 12.0)),
            random_vector(&mut rng, 5.0),
        );
        assert_eq!(world.overlap(shape), rocks.overlap(shape));
        assert_eq!(world.sweep(shape, motion), rocks.sweep(shape, motion));
        hits += usize::from(world.sweep(shape, motion).is_some());
    }
    assert!(hits > 300, "{hits}");
}

#[test]
fn the_stylus_picks_the_surface_and_not_its_box() {
    let camera = Camera::perspective(Angle::from_degrees(60), fx!(1), fx!(40))
        .looking_at(vec3!(0, 0, 5), Vec3::ZERO);
    let pick = |x, y| BALL.pick(&camera, Touch { x, y });
    assert_near(pick(128, 96).unwrap().point, [0.0, 0.0, 1.0], 0.02);
    assert!(CUBE.pick(&camera, Touch { x: 160, y: 64 }).is_some());
    assert_eq!(pick(160, 64), None);
}

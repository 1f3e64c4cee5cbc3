//! A mesh's collision: its queries, its error and its tags.

use nds_gx::collide::{Body, Collider};
use nds_gx::input::Touch;
use nds_gx::prelude::*;
use nds_gx_assets::mesh::{self, CollisionOptions, Model, Options};
use parry3d::math::Vector;
use parry3d::shape::Triangle;

use crate::common::{Rng, shared};
use crate::models::{Gltf, Triangles, block, ring, surface};
use crate::surface::Surface;
use crate::{EXACT, mesh_of, mesh_with, oracle};

#[test]
fn queries_agree_with_every_triangle_and_with_parry_under_any_transform() {
    let converted = mesh_of(&Gltf::of(ring()), EXACT);
    let mesh = converted.data().collision().unwrap();
    let faces: Vec<_> = mesh
        .triangles()
        .map(|(triangle, tag)| (triangle, 0, tag))
        .collect();
    oracle::check(&mesh, &faces, 0.3, 1000);

    let turned = Transform::IDENTITY.with_rotation(Mat3::from_axis_angle(
        vec3!(1, 2, 3),
        Angle::from_degrees(50),
    ));
    let cases = [
        (vec3!(9, -3, 7), vec3!(1, 1, 1), 0.3),
        (vec3!(-500_000, 500_000, 0), vec3!(3, -1, 0.5), 0.3),
        (Vec3::ZERO, vec3!(0.1, 0.1, 0.1), 0.03),
        (Vec3::ZERO, vec3!(12, 12, 12), 1.0),
        (Vec3::ZERO, vec3!(1, 0, 1), 0.2),
    ];
    for (position, scale, size) in cases {
        let transform = Transform {
            position,
            scale,
            ..turned
        };
        let placed = mesh.at(&transform);
        let faces: Vec<_> = placed
            .triangles()
            .map(|(triangle, tag)| (triangle, 0, tag))
            .collect();
        for ((here, ..), (there, _)) in faces.iter().zip(mesh.triangles()) {
            let drawn = transform.transform_point(there.0[0]);
            assert!(
                (here.0[0] - drawn).length() < fx!(0.001) + scale.length() / 2000,
                "{here:?} {drawn:?}"
            );
        }
        oracle::check(&placed, &faces, size, 400);
    }
}

#[test]
fn queries_agree_on_the_teapot() {
    let Some(path) = shared("models/nitro-engine/teapot.obj") else {
        return;
    };
    let converted = mesh::convert(
        &Model::open(path).unwrap(),
        &Options::new().with_collision(EXACT),
    )
    .unwrap();
    let mesh = converted.data().collision().unwrap();
    let faces: Vec<_> = mesh
        .triangles()
        .map(|(triangle, tag)| (triangle, 0, tag))
        .collect();
    assert_eq!(faces.len(), 992);
    oracle::check(&mesh, &faces, 0.5, 1000);
}

#[test]
fn a_placed_mesh_past_the_range_is_refused() {
    let converted = mesh_of(&Gltf::of(block([-1.0; 3], [1.0; 3])), EXACT);
    let mesh = converted.data().collision().unwrap();
    let scaled = |scale| mesh.checked_at(&Transform::IDENTITY.with_scale(Vec3::splat(scale)));
    assert_eq!(
        scaled(fx!(8000))
            .unwrap()
            .floor_under(vec3!(0, 500_000, 0), Fixed::MAX)
            .unwrap()
            .point
            .y,
        fx!(8000)
    );
    assert!(
        scaled(fx!(8200)).is_none() && scaled(Fixed::MAX).is_none() && scaled(Fixed::MIN).is_none()
    );
    assert!(
        mesh.checked_at(&Transform::at(Vec3::splat(Fixed::MAX)))
            .is_none()
    );
    assert!(
        mesh.checked_at(&Transform::at(Vec3::splat(Fixed::MAX - fx!(1))))
            .is_some()
    );
}

fn hills() -> Triangles {
    surface(24, 24, |x, z| {
        [
            x as f32 / 4.0,
            (x as f32 / 5.0).sin() * (z as f32 / 7.0).cos() / 2.0,
            z as f32 / 4.0,
        ]
    })
}

fn studded_wall() -> Triangles {
    let stud = |n: u8| {
        let [x, y] = [n % 4, n / 4].map(|place| f32::from(place) + 0.3);
        block([x, y, 0.49], [x + 0.3, y + 0.2, 0.53])
    };
    (0..12)
        .flat_map(stud)
        .chain(block([0.0, 0.0, 0.0], [4.0, 3.0, 0.5]))
        .chain(block([0.0, 3.0, 0.0], [4.0, 3.5, 1.0]))
        .collect()
}

#[test]
fn each_surface_is_within_the_stated_error_of_the_other() {
    for (model, error, most) in [
        (ring(), 0.1, 600),
        (hills(), 0.02, 500),
        (hills(), 0.2, 200),
        (studded_wall(), 0.05, 24),
    ] {
        let converted = mesh_of(
            &Gltf::of(model.clone()),
            CollisionOptions::new().with_error(error),
        );
        let mesh = converted.data().collision().unwrap();
        assert!(
            mesh.triangles().count() <= most,
            "{} at {error}",
            mesh.triangles().count()
        );
        assert!((mesh.error().to_f64() - error).abs() < 0.001);
        let surface = |corners: Vec<[Vector; 3]>| {
            Surface::new(corners.into_iter().map(Triangle::from).collect(), 0.5)
        };
        let original = surface(
            model
                .iter()
                .map(|corners| corners.map(Vector::from_array))
                .collect(),
        );
        let simplified = surface(
            mesh.triangles()
                .map(|(triangle, _)| triangle.0.map(oracle::vector))
                .collect(),
        );
        let error = mesh.error().to_f64() as f32 + 0.0003;
        original.assert_near(&simplified, error, 20_000);
        simplified.assert_near(&original, error, 20_000);
    }
}

#[test]
fn a_flat_floor_becomes_two_triangles_for_each_material() {
    let half = |left: f32| surface(8, 8, |x, z| [left + x as f32 / 2.0, 0.0, z as f32 / 2.0]);
    let mut model = Gltf::default();
    model.add("bank", "grass", half(0.0));
    model.add("pond", "ice", half(4.0));
    let converted = mesh_of(&model, CollisionOptions::new());
    let mesh = converted.data().collision().unwrap();
    assert_eq!(mesh.triangles().count(), 4);
    let [grass, ice] = ["grass", "ice"].map(|name| mesh.tags().find(name).unwrap());
    assert!(grass != ice && mesh.tags().find("gras").is_none());
    let mut rng = Rng::new(1);
    for _ in 0..1000 {
        let (x, z) = (rng.float(0.0, 8.0), rng.float(0.0, 4.0));
        let contact = mesh
            .floor_under([x, 1.0, z].map(Fixed::new).into(), fx!(2))
            .unwrap();
        assert_eq!(
            (contact.tag, contact.point.y),
            (if x < 4.0 { grass } else { ice }, Fixed::ZERO)
        );
    }
}

#[test]
fn a_body_rides_a_placed_mesh_and_the_stylus_finds_its_hole() {
    let converted = mesh_of(&Gltf::of(ring()), CollisionOptions::new());
    let mesh = converted.data().collision().unwrap();
    let mut body = Body::new(vec3!(2, 1, 0), fx!(0.2), fx!(1));
    (0..60).for_each(|_| body.walk(&mesh.at(&Transform::IDENTITY), Vec3::ZERO));
    let start = body.position();
    (1..=60).for_each(|frame| {
        body.walk(
            &mesh.at(&Transform::at(vec3!(0.5, 0.25, 0) * frame)),
            Vec3::ZERO,
        )
    });
    assert_eq!(body.position(), start + vec3!(30, 15, 0));

    let camera = Camera::perspective(Angle::from_degrees(60), fx!(1), fx!(40))
        .looking_at(vec3!(0, 9, 0.5), Vec3::ZERO);
    assert_eq!(mesh.pick(&camera, Touch { x: 128, y: 96 }), None);
    assert!(
        (mesh.pick(&camera, Touch { x: 167, y: 96 }).unwrap().point.x - fx!(2)).abs() < fx!(0.1)
    );
}

#[test]
fn collision_comes_only_on_request_and_follows_the_scale() {
    let model = Gltf::of(block([0.0; 3], [1.0; 3]));
    assert!(
        mesh_with(&model, &Options::new())
            .unwrap()
            .data()
            .collision()
            .is_none()
    );
    let scaled = mesh_with(
        &model,
        &Options::new().with_scale(3.0).with_collision(EXACT),
    )
    .unwrap();
    assert_eq!(
        scaled.data().collision().unwrap().range_cube(),
        RangeCube::new(Vec3::ZERO, vec3!(3, 3, 3))
    );
}

#[test]
fn what_cannot_be_done_is_explained() {
    let model = Gltf::of(block([0.0; 3], [1.0; 3]));
    let refusal = |options: Options| mesh_with(&model, &options).unwrap_err().to_string();
    for error in [-1.0, f64::NAN, f64::INFINITY] {
        let message =
            refusal(Options::new().with_collision(CollisionOptions::new().with_error(error)));
        assert!(
            message.contains("the collision error must be from 0 to 1024"),
            "{message}"
        );
    }
    let message = refusal(Options::new().with_scale(20_000.0).with_collision(EXACT));
    assert!(message.contains("20000 units across"), "{message}");

    let coarse = Options::new()
        .with_scale(1000.0)
        .with_collision(CollisionOptions::new().with_error(0.001));
    let converted = mesh_with(&model, &coarse).unwrap();
    assert!(
        converted
            .report()
            .warnings()
            .concat()
            .contains("more than was asked for")
    );
}

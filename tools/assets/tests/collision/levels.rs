//! A level's collision: instances, and the game's changes to them.

use nds_gx::collide::{Body, Collider};
use nds_gx::prelude::*;
use nds_gx_assets::level::{CollisionOptions, Options};
use serde_json::json;

use crate::common::Rng;
use crate::models::{Gltf, block, halls, ring};
use crate::{faces_of, level_of, level_with, load, oracle};

#[test]
fn queries_agree_with_every_triangle_and_with_parry() {
    let (mut model, mut rng) = (halls(2), Rng::new(1));
    for index in 0..30 {
        let mut float = |low, high| rng.float(low, high) as f32;
        let rotation = [(); 4].map(|()| float(-1.0, 1.0));
        let length = rotation.iter().map(|part| part * part).sum::<f32>().sqrt();
        let node = model.place(
            "debris",
            index % 4,
            [float(0.0, 24.0), float(0.0, 3.0), float(0.0, 24.0)],
        );
        node["rotation"] = json!(rotation.map(|part| part / length));
        node["scale"] = json!([float(-2.0, -0.2), float(0.2, 2.0), float(0.2, 2.0)]);
        node["extras"] = json!({ "moving": index < 4 });
    }
    let converted = level_of(&model);
    let mut level = load(converted.data());
    oracle::check(&level.collision(), &faces_of(&level), 0.7, 1000);

    let mover = level
        .data()
        .objects()
        .find(|object| object.is_moving())
        .unwrap();
    level
        .set_transform(
            mover,
            Transform::at(vec3!(9, 1, 9)).with_yaw(Angle::from_degrees(30)),
        )
        .unwrap();
    for object in converted
        .data()
        .objects()
        .step_by(3)
        .filter(|object| !object.is_moving())
    {
        level.hide(object).unwrap();
    }
    oracle::check(&level.collision(), &faces_of(&level), 0.7, 500);
}

#[test]
fn an_instance_is_solid_where_the_model_has_it() {
    let mut model = Gltf::of(block([0.0; 3], [1.0, 2.0, 3.0]));
    let copy = model.place("copy", 0, [10.0, 1.0, 0.0]);
    copy["rotation"] = json!([0.0, 1.0, 0.0, 0.0]);
    copy["scale"] = json!([-4.0, 0.5, 1.0]);
    let converted = level_with(
        &model,
        &Options::new()
            .with_scale(2.0)
            .with_collision(CollisionOptions::new()),
    );
    let faces = faces_of(&load(converted.data()));
    let corners = faces
        .iter()
        .filter(|face| face.1 == 1)
        .flat_map(|face| face.0.0);
    assert_eq!(
        RangeCube::from_points(corners),
        Some(RangeCube::new(vec3!(20, 2, -6), vec3!(28, 4, 0)))
    );
    for (triangle, ..) in faces.iter().filter(|face| face.1 == 1) {
        let [a, b, c] = triangle.0;
        assert!(
            (b - a).cross(c - a).dot(a - vec3!(24, 3, -3)) > Fixed::ZERO,
            "a mirrored face looks inwards"
        );
    }
}

#[test]
fn copies_share_their_triangles_even_with_their_transforms_applied() {
    let mut model = Gltf::of(ring());
    model.place("linked", 0, [9.0, 0.0, 0.0]);
    let baked = ring()
        .into_iter()
        .map(|corners| corners.map(|[x, y, z]| [z + 20.0, y, -x]))
        .collect();
    model.meshes.push(("stone", baked));
    model.place("baked", 1, [0.0; 3]);
    let converted = level_of(&model);
    let report = converted.report().collision().unwrap();
    assert_eq!(
        (report.meshes, report.instances, report.source_triangles),
        (1, 3, 1024)
    );
    assert_eq!(
        load(converted.data())
            .collision()
            .floor_under(vec3!(20, 9, -2), fx!(20))
            .unwrap()
            .object,
        2
    );
}

#[test]
fn a_hidden_door_lets_a_body_through_and_a_lift_carries_it() {
    let mut model = Gltf::default();
    model.add("floor", "stone", block([-9.0, -1.0, -9.0], [9.0, 0.0, 9.0]));
    model.add("door", "oak", block([2.0, 0.0, -9.0], [2.25, 3.0, 9.0]));
    model.add(
        "lift_moving",
        "iron",
        block([-1.0, 0.0, -1.0], [1.0, 0.25, 1.0]),
    )["translation"] = json!([5, 0, 0]);
    let converted = level_of(&model);
    let mut level = load(converted.data());
    let [door, lift] = ["door", "lift_moving"].map(|name| level.object(name).unwrap());

    let mut body = Body::new(Vec3::ZERO, fx!(0.5), fx!(1.8));
    (0..40).for_each(|_| body.walk(&level.collision(), vec3!(0.125, 0, 0)));
    let wall = body.wall().unwrap();
    assert_eq!(level.collision().object(&wall).unwrap().name(), "door");
    assert_eq!(level.collision().tags().find("oak"), Some(wall.tag));

    level.hide(door).unwrap();
    (0..28).for_each(|_| body.walk(&level.collision(), vec3!(0.125, 0, 0)));
    for frame in 1..=80 {
        level
            .set_transform(
                lift,
                Transform::at(lift.position() + vec3!(0, 0.5, 0.25) * frame),
            )
            .unwrap();
        body.walk(&level.collision(), Vec3::ZERO);
    }
    assert!(
        (body.position() - vec3!(5, 40.25, 20)).length() < fx!(0.1),
        "{body:?}"
    );
}

#[test]
#[should_panic = "convert it `with_collision`"]
fn a_level_without_collision_says_how_to_get_it() {
    let converted = level_with(&halls(1), &Options::new());
    let level = load(converted.data());
    assert!(level.checked_collision().is_none());
    level.collision();
}

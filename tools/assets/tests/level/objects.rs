//! What the game learns of a level, and changes in it.

use nds_gx::level::{LevelError, Property};
use nds_gx::prelude::*;
use serde_json::json;

use crate::document::{Document, block, paint};
use crate::studio::{Studio, camera_at, convert};

fn yard(door_at: [f32; 3], door_yaw: f32) -> Document {
    let mut level = Document::default();
    let slab = level.mesh(
        &block([0.0, 0.0, -0.125], [2.0, 3.0, 0.125]),
        paint([0.8, 0.4, 0.1]),
    );
    level.place("door_moving", slab, door_at, door_yaw);
    level.place("post", slab, [-4.0, 0.0, 0.0], 0.0);
    level.node("start", [1.0, 2.0, 3.0], 0.0)["extras"] =
        json!({ "lives": 3, "speed": 1.5, "next": "cave", "wind": [1, 0.5, 2], "dark": true });
    level.node("trigger", [5.0, 0.0, 0.0], 0.0)["scale"] = json!([2, 1, 3]);
    level.node("eye", [0.0, 2.0, 9.0], 0.0)["camera"] = 0.into();
    level
}

#[test]
fn names_properties_and_cameras_reach_the_game() {
    let level = convert(&yard([1.0, 0.0, 0.0], 0.0));
    let (data, start) = (level.data(), level.data().object("start").unwrap());
    assert_eq!(start.position(), vec3!(1, 2, 3));
    assert_eq!(start.property("lives"), Some(Property::Integer(3)));
    assert_eq!(
        start.property("speed").and_then(Property::as_fixed),
        Some(fx!(1.5))
    );
    assert_eq!(
        start.property("next").and_then(Property::as_str),
        Some("cave")
    );
    assert_eq!(
        start.property("wind").and_then(Property::as_vec3),
        Some(vec3!(1, 0.5, 2))
    );
    assert_eq!(
        start.property("dark").and_then(Property::as_bool),
        Some(true)
    );
    assert!(start.property("mood").is_none() && data.object("star").is_none());
    let trigger = data.object("trigger").unwrap().range_cube();
    assert!(
        (trigger.max() - vec3!(7, 1, 3)).length() < fx!(0.02),
        "{trigger:?}"
    );
    assert_eq!(data.camera("eye").unwrap().eye(), vec3!(0, 2, 9));
}

#[test]
fn a_moved_object_is_drawn_as_if_the_artist_had_put_it_there() {
    let camera = camera_at(vec3!(0, 2, 9), vec3!(0, 2, 0));
    // It starts out of view.
    let (before, after) = (
        convert(&yard([30.0, 0.0, 0.0], 0.0)),
        convert(&yard([2.0, 1.0, 2.0], 90.0)),
    );
    let mut studio = Studio::new(before.data());
    let (at_rest, drawn) = studio.picture(&camera);
    assert_eq!(drawn.objects, 1);
    let [door, post] = ["door_moving", "post"].map(|name| studio.level.object(name).unwrap());
    let place = Transform::at(vec3!(2, 1, 2)).with_yaw(Angle::from_degrees(90));
    studio.level.set_transform(door, place).unwrap();
    assert_eq!(studio.level.transform(door), place);
    let (expected, _) = Studio::new(after.data()).picture(&camera);
    assert_eq!(studio.picture(&camera).0.differences(&expected).count(), 0);

    assert_eq!(
        studio.level.set_transform(post, place),
        Err(LevelError::NotMoving)
    );
    studio.level.hide(door).unwrap();
    assert_eq!(studio.picture(&camera).0.differences(&at_rest).count(), 0);
    studio.level.hide(post).unwrap();
    assert_eq!(studio.picture(&camera).1.objects, 0);
    studio.level.reset();
    assert_eq!(studio.picture(&camera).0.differences(&at_rest).count(), 0);
}

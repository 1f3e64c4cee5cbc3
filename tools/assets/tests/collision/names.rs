//! An artist's collision shapes, and objects that are left out.

use nds_gx::collide::Collider;
use nds_gx::prelude::*;
use serde_json::{Value, json};

use crate::models::{Gltf, block};
use crate::{EXACT, level_of, load, mesh_of, mesh_with};

/// A box for each name: the first is 1 high and lies at x = 0, the next 2 high at x = 2, and so on.
fn boxes(names: &[&str]) -> Gltf {
    let mut model = Gltf::default();
    for (place, name) in (0u8..).map(f32::from).zip(names) {
        model.add(
            name,
            "stone",
            block(
                [2.0 * place, 0.0, 0.0],
                [2.0 * place + 1.0, place + 1.0, 1.0],
            ),
        );
    }
    model
}

/// Checks which boxes are solid, in a mesh and in a level.
#[track_caller]
fn assert_solid(model: &Gltf, expected: &[usize]) {
    fn solid(world: &impl Collider) -> Vec<usize> {
        (0..8)
            .filter(|&index| {
                world
                    .floor_under(vec3!(0.5, 9, 0.5) + Vec3::X * (2 * index as i32), fx!(20))
                    .is_some()
            })
            .collect()
    }
    assert_eq!(
        solid(&mesh_of(model, EXACT).data().collision().unwrap()),
        expected,
        "as a mesh"
    );
    assert_eq!(
        solid(&load(level_of(model).data()).collision()),
        expected,
        "as a level"
    );
}

#[test]
fn a_shape_stands_for_the_object_that_it_names() {
    for shape in [
        "table_collision",
        "table-Collision",
        "table_collision.001",
        "UCX_table",
        "UCX_table_01",
    ] {
        assert_solid(&boxes(&["table", shape, "chair"]), &[1, 2]);
    }
    assert_solid(
        &boxes(&["table", "table.001", "table_collision.001"]),
        &[0, 2],
    );
    assert_solid(&boxes(&["table", "fence_collision"]), &[0, 1]);
    assert_solid(&boxes(&["table", "chair", "collision"]), &[2]);
    assert_solid(&boxes(&["table", "precollision"]), &[0, 1]);
}

#[test]
fn a_shape_stands_for_its_parent() {
    let mut model = boxes(&["table", "collision", "chair"]);
    model.nodes[0]["children"] = json!([1]);
    assert_solid(&model, &[1, 2]);
}

#[test]
fn an_object_is_left_out_by_name_or_property_with_its_children() {
    assert_solid(
        &boxes(&["floor", "grass_nocollision", "fern_no_collision.002"]),
        &[0],
    );
    assert_solid(&boxes(&["tree_LOD0", "tree_LOD1", "rock"]), &[0, 2]);
    for off in [json!(false), json!(0)] {
        let mut model = boxes(&["floor", "bush", "berry", "rock"]);
        model.nodes[1]["extras"] = Value::from_iter([("collision", off)]);
        model.nodes[1]["children"] = json!([2]);
        assert_solid(&model, &[0, 3]);
    }
    let converted = mesh_of(&boxes(&["grass_nocollision"]), EXACT);
    assert!(
        converted
            .report()
            .warnings()
            .concat()
            .contains("every object is left out")
    );
    assert_solid(&boxes(&["grass_nocollision"]), &[]);
}

#[test]
fn a_shape_is_not_drawn_and_its_contacts_name_its_object() {
    let model = boxes(&["table", "table_collision"]);
    assert_eq!(mesh_of(&model, EXACT).report().polygons(), 6);
    let converted = level_of(&model);
    let level = load(converted.data());
    assert!(level.data().range_cube().max().x < fx!(1.5));
    let contact = level
        .collision()
        .floor_under(vec3!(2.5, 9, 0.5), fx!(20))
        .unwrap();
    assert_eq!(level.collision().object(&contact).unwrap().name(), "table");

    let options = nds_gx_assets::mesh::Options::new().with_collision(EXACT);
    let message = mesh_with(&boxes(&["collision"]), &options)
        .unwrap_err()
        .to_string();
    assert!(message.contains("nothing to draw"), "{message}");
}

//! Custom properties, which glTF keeps in `extras`.

use serde_json::Value;

use crate::mesh::scene::{Properties, Property};

/// The properties of a node, a mesh or a material.
pub(super) fn properties(owner: &Value) -> Properties {
    let mut properties = Properties::new();
    for (name, value) in owner["extras"].as_object().into_iter().flatten() {
        add(&mut properties, name.clone(), value);
    }
    properties
}

fn add(properties: &mut Properties, name: String, value: &Value) {
    let property = match value {
        Value::Null => return,
        Value::Bool(flag) => Property::Flag(*flag),
        Value::String(text) => Property::Text(text.clone()),
        Value::Number(number) => number.as_i64().map_or_else(
            || Property::Number(number.as_f64().unwrap_or_default()),
            Property::Integer,
        ),
        Value::Array(elements) => match elements.iter().map(Value::as_f64).collect() {
            Some(numbers) => Property::Numbers(numbers),
            None => {
                for (index, element) in elements.iter().enumerate() {
                    add(properties, format!("{name}.{index}"), element);
                }
                return;
            }
        },
        Value::Object(members) => {
            for (inner, member) in members {
                add(properties, format!("{name}.{inner}"), member);
            }
            return;
        }
    };
    properties.insert(name, property);
}

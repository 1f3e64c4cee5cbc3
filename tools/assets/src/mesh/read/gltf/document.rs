//! From JSON text to the `gltf` crate's document, with a place for every fault.
//!
//! The crate takes only what the specification allows, and its accessors panic on an index that
//! validation has not seen. So the JSON is first relaxed, then parsed, then validated.

use std::fmt::Display;
use std::path::Path;

use gltf::json::validation::{Checked, Error as Invalid, Validate};
use gltf::json::{self, Root};
use serde_json::{Map, Value};

use crate::mesh::error::{Error, Place, Warnings};
use crate::mesh::read::text::{self, excerpt};

/// The extensions that a file may require. Lights are the game's business, and change no mesh.
const EXTENSIONS: [&str; 5] = [
    "KHR_lights_punctual",
    "KHR_materials_pbrSpecularGlossiness",
    "KHR_materials_unlit",
    "KHR_mesh_quantization",
    "KHR_texture_transform",
];

/// Members that the crate need not see, so that a fault in one refuses no file.
const UNUSED: [&str; 12] = [
    "extensionsRequired",
    "extras",
    "magFilter",
    "max",
    "metallicRoughnessTexture",
    "min",
    "minFilter",
    "normalTexture",
    "occlusionTexture",
    "skeleton",
    "targets",
    "weights",
];

/// A fault in one of these arrays costs the array, and not the model.
const OPTIONAL: [&str; 2] = ["animations", "cameras"];

pub(super) struct Document<'a> {
    pub file: &'a Path,
    pub gltf: gltf::Document,
    /// As it was written.
    pub json: Value,
}

/// A place in the document, and what is wrong there.
type Fault = (String, String);

impl<'a> Document<'a> {
    pub fn parse(file: &'a Path, bytes: &[u8], warnings: &mut Warnings) -> Result<Self, Error> {
        let text = text::decode(bytes);
        let text = text.trim_end_matches(text::is_blank);
        let json: Value = serde_json::from_str(text)
            .map_err(|error| Error::new(file, Place::Line(error.line()), syntax(&error, text)))?;
        let located = |(place, cause): Fault| error_at(file, place, cause);
        check_support(&json).map_err(located)?;
        let mut relaxed = relax(&json);
        fill_gaps(&mut relaxed);
        let root = loop {
            let (place, cause) = match typed(&relaxed) {
                Ok(root) => break root,
                Err(fault) => fault,
            };
            let optional = OPTIONAL.iter().find(|array| place.starts_with(*array));
            match optional.and_then(|array| relaxed.as_object_mut()?.remove_entry(*array)) {
                Some((array, _)) => {
                    warnings.push(located((place, format!("{cause}: {array} are left out"))));
                }
                None => return Err(located((place, cause))),
            }
        };
        let gltf = gltf::Document::from_json_without_validation(root);
        Ok(Self { file, gltf, json })
    }

    pub fn error(&self, place: impl Display, cause: impl Display) -> Error {
        error_at(self.file, place.to_string(), cause)
    }
}

fn error_at(file: &Path, place: String, cause: impl Display) -> Error {
    if place.is_empty() {
        Error::in_file(file, cause)
    } else {
        Error::new(file, Place::Json(place), cause)
    }
}

fn syntax(error: &serde_json::Error, text: &str) -> String {
    let line = text.lines().nth(error.line().saturating_sub(1));
    let rest = line.and_then(|line| line.get(error.column().saturating_sub(1)..));
    if rest.is_some_and(|rest| rest.starts_with("NaN") || rest.starts_with("Infinity")) {
        let column = error.column();
        format!("column {column}: a NaN or an infinity stands where a number should")
    } else {
        format!("not valid JSON: {error}")
    }
}

fn check_support(json: &Value) -> Result<(), Fault> {
    let version = json["asset"]["version"].as_str();
    if version.is_some_and(|version| !version.starts_with("2.")) {
        let cause = "only glTF 2 is supported: export it as glTF 2.0";
        return Err(("asset.version".into(), cause.into()));
    }
    let required = json["extensionsRequired"].as_array().into_iter().flatten();
    for (index, name) in required.enumerate() {
        let name = name.as_str().unwrap_or_default();
        if !EXTENSIONS.contains(&name) {
            let name = excerpt(name);
            return Err((
                format!("extensionsRequired[{index}]"),
                format!("the required extension {name} is not supported: export without it"),
            ));
        }
    }
    Ok(())
}

/// A copy without nulls and unused members, and with `4` for `4.0`.
fn relax(value: &Value) -> Value {
    match value {
        Value::Object(members) => {
            let is_needed = |(key, value): &(&String, &Value)| match key.as_str() {
                "name" => value.is_string(),
                "target" => value.is_object(),
                key => !value.is_null() && !UNUSED.contains(&key),
            };
            let needed = members.iter().filter(is_needed);
            let relaxed = needed.map(|(key, value)| (key.clone(), relax(value)));
            relaxed.collect::<Map<_, _>>().into()
        }
        Value::Array(elements) => elements.iter().map(relax).collect(),
        Value::Number(number) => match number.as_f64().unwrap_or_default() {
            number if f64::from(number as u32) == number => (number as u32).into(),
            // The crate would wrap a large index, and take a huge number for infinity. In these
            // forms, it refuses them.
            number if number.abs() <= f32::MAX.into() => number.into(),
            _ => number.to_string().into(),
        },
        other => other.clone(),
    }
}

/// Allows for an empty scene, and for channels that animate something other than a node.
fn fill_gaps(json: &mut Value) {
    fn objects<'a>(json: &'a mut Value, key: &str) -> Vec<&'a mut Map<String, Value>> {
        let array = json.get_mut(key).and_then(Value::as_array_mut);
        let elements = array.into_iter().flatten();
        elements.filter_map(Value::as_object_mut).collect()
    }
    for scene in objects(json, "scenes") {
        scene.entry("nodes").or_insert(Value::Array(Vec::new()));
    }
    for animation in objects(json, "animations") {
        if let Some(Value::Array(channels)) = animation.get_mut("channels") {
            for channel in channels.iter_mut() {
                if channel["target"].is_object() && channel["target"]["node"].is_null() {
                    channel["target"] = serde_json::json!({"node": 0, "path": "pointer"});
                }
            }
        }
    }
}

fn typed(json: &Value) -> Result<Root, Fault> {
    // With a line for each value, the line of an error tells its place.
    let mut root = Root::from_str(&format!("{json:#}")).map_err(|error| {
        let place = place_of_line(json, &mut error.line()).unwrap_or_default();
        (place.trim_start_matches('.').to_owned(), reword(&error))
    })?;
    for accessor in &mut root.accessors {
        accessor.sparse.take_if(|sparse| sparse.count.0 == 0);
    }
    if root.cameras.is_empty() {
        root.nodes.iter_mut().for_each(|node| node.camera = None);
    }
    for (mesh_index, mesh) in root.meshes.iter_mut().enumerate() {
        for (index, primitive) in mesh.primitives.iter_mut().enumerate() {
            primitive.attributes.remove(&Checked::Invalid);
            // Validation itself would panic on this one.
            let positions = Checked::Valid(gltf::Semantic::Positions);
            if let Some(accessor) = primitive.attributes.get(&positions)
                && accessor.value() >= root.accessors.len()
            {
                let place = format!("meshes[{mesh_index}].primitives[{index}].attributes.POSITION");
                return Err(explain(json, place, Invalid::IndexOutOfBounds));
            }
        }
    }
    let mut fault = None;
    root.validate(&root, json::Path::new, &mut |path, error| {
        let place = path().as_str().replace("[\"", ".").replace("\"]", "");
        // What is missing gets its own message, where it is needed.
        if fault.is_none() && error != Invalid::Missing && !place.ends_with("byteStride") {
            fault = Some(explain(json, place, error));
        }
    });
    fault.map_or(Ok(root), Err)
}

/// The place of the value that the pretty form prints `line` lines down, counted from 1.
fn place_of_line(value: &Value, line: &mut usize) -> Option<String> {
    let is_next = |line: &mut usize| {
        *line = line.saturating_sub(1);
        *line == 0
    };
    if is_next(line) {
        return Some(String::new());
    }
    let inside = match value {
        Value::Array(elements) if !elements.is_empty() => (0..)
            .zip(elements)
            .find_map(|(index, value)| Some(format!("[{index}]{}", place_of_line(value, line)?))),
        Value::Object(members) if !members.is_empty() => members
            .iter()
            .find_map(|(key, value)| Some(format!(".{key}{}", place_of_line(value, line)?))),
        _ => return None,
    };
    inside.or_else(|| is_next(line).then(String::new))
}

/// Serde's message in an artist's words, and without a line that the file does not have.
fn reword(error: &serde_json::Error) -> String {
    let message = error.to_string();
    let (message, _) = message.rsplit_once(" at line ").unwrap_or((&message, ""));
    if let Some(field) = message.strip_prefix("missing field ") {
        return format!("{field} is missing");
    }
    let Some((_, expected)) = message.rsplit_once(", expected ") else {
        return excerpt(message);
    };
    let expected = match expected {
        "f32" => "a number that fits a 32-bit float",
        "u32" | "u64" | "usize" | "index into child of root" => {
            "a whole number from 0 to 4294967295"
        }
        "a boolean" => "true or false",
        "a sequence" => "an array",
        other if other.starts_with("struct ") => "an object",
        other => other,
    };
    format!("expected {expected}")
}

fn explain(json: &Value, place: String, error: Invalid) -> Fault {
    let pointer = format!("/{place}")
        .replace(['.', '['], "/")
        .replace(']', "");
    let value = json.pointer(&pointer).unwrap_or(&Value::Null);
    let mut keys = place.rsplit('.').filter_map(|step| step.split('[').next());
    let key = keys.next().unwrap_or_default();
    let cause = match (error, key) {
        (Invalid::IndexOutOfBounds, "sampler") if place.starts_with("animations") => {
            format!("index {value} is out of range: the animation has no such sampler")
        }
        (Invalid::IndexOutOfBounds, _) => {
            let array = match key {
                "mesh" => "meshes".into(),
                "children" | "joints" | "nodes" => "nodes".into(),
                "index" => "textures".into(),
                "source" => "images".into(),
                "buffer" | "bufferView" | "camera" | "material" | "sampler" | "scene" | "skin" => {
                    format!("{key}s")
                }
                _ => "accessors".into(),
            };
            let count = json[&array].as_array().map_or(0, Vec::len);
            format!("index {value} is out of range: `{array}` has {count}")
        }
        (_, "alphaMode") => "expected OPAQUE, MASK or BLEND".into(),
        (_, "mode") => format!("{value} is not a primitive mode"),
        (_, "componentType") => format!("{value} is not a component type"),
        (_, "wrapS" | "wrapT") => format!("{value} is not a wrapping mode"),
        _ => format!("{} is not allowed here", excerpt(&value.to_string())),
    };
    (place, cause)
}

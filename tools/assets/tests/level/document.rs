//! Writes small glTF files.

use std::f32::consts::{PI, TAU};
use std::path::{Path, PathBuf};

use base64::prelude::*;
use serde_json::{Value, json};

pub type Point = [f32; 3];

/// Anticlockwise from the front.
pub type Triangle = [Point; 3];

#[derive(Default)]
pub struct Document {
    pub nodes: Vec<Value>,
    pub materials: Vec<Value>,
    pub images: Vec<Value>,
    meshes: Vec<Value>,
    views: Vec<Value>,
    accessors: Vec<Value>,
    bytes: Vec<u8>,
}

impl Document {
    /// A mesh with a material of its own. Its texture coordinates are its x and y.
    pub fn mesh(&mut self, triangles: &[Triangle], material: Value) -> usize {
        let points = triangles.as_flattened();
        let uvs: Vec<f32> = points.iter().flat_map(|&[x, y, _]| [x, y]).collect();
        let positions = self.accessor(points.as_flattened(), 3);
        let along = |axis: usize| points.iter().map(move |point| point[axis]);
        self.accessors[positions]["min"] =
            json!([0, 1, 2].map(|axis| along(axis).fold(f32::MAX, f32::min)));
        self.accessors[positions]["max"] =
            json!([0, 1, 2].map(|axis| along(axis).fold(f32::MIN, f32::max)));
        let mut attributes = json!({ "POSITION": positions });
        if material["pbrMetallicRoughness"]
            .get("baseColorTexture")
            .is_some()
        {
            attributes["TEXCOORD_0"] = self.accessor(&uvs, 2).into();
        }
        if !self.materials.contains(&material) {
            self.materials.push(material.clone());
        }
        let material = self.materials.iter().position(|known| *known == material);
        self.meshes
            .push(json!({ "primitives": [{ "attributes": attributes, "material": material }] }));
        self.meshes.len() - 1
    }

    /// Returns the node, for more fields to be set.
    pub fn place(&mut self, name: &str, mesh: usize, at: Point, yaw_degrees: f32) -> &mut Value {
        let node = self.node(name, at, yaw_degrees);
        node["mesh"] = mesh.into();
        node
    }

    pub fn node(&mut self, name: &str, at: Point, yaw_degrees: f32) -> &mut Value {
        let (sine, cosine) = (f64::from(yaw_degrees) / 2.0).to_radians().sin_cos();
        self.nodes
            .push(json!({ "name": name, "translation": at, "rotation": [0, sine, 0, cosine] }));
        self.nodes.last_mut().unwrap()
    }

    /// Writes `level.gltf` in `folder`. Its one kind of camera has the index 0.
    pub fn write(&self, folder: &Path) -> PathBuf {
        let uri = format!(
            "data:application/octet-stream;base64,{}",
            BASE64_STANDARD.encode(&self.bytes)
        );
        let textures: Vec<_> = (0..self.images.len())
            .map(|image| json!({ "source": image }))
            .collect();
        let document = json!({
            "asset": { "version": "2.0" },
            "scenes": [{ "nodes": Vec::from_iter(0..self.nodes.len()) }],
            "nodes": self.nodes,
            "cameras": [{ "type": "perspective", "perspective": { "yfov": PI / 3.0, "znear": 0.25, "zfar": 100 } }],
            "meshes": self.meshes,
            "materials": self.materials,
            "textures": textures,
            "images": self.images,
            "accessors": self.accessors,
            "bufferViews": self.views,
            "buffers": [{ "byteLength": self.bytes.len(), "uri": uri }],
        });
        let path = folder.join("level.gltf");
        std::fs::write(&path, document.to_string()).unwrap();
        path
    }

    fn accessor(&mut self, values: &[f32], width: usize) -> usize {
        let (index, kind) = (self.accessors.len(), format!("VEC{width}"));
        self.views.push(
            json!({ "buffer": 0, "byteOffset": self.bytes.len(), "byteLength": 4 * values.len() }),
        );
        self.bytes
            .extend(values.iter().flat_map(|value| value.to_le_bytes()));
        self.accessors.push(json!({ "bufferView": index, "componentType": 5126, "count": values.len() / width, "type": kind }));
        index
    }
}

pub fn paint([red, green, blue]: Point) -> Value {
    json!({ "pbrMetallicRoughness": { "baseColorFactor": [red, green, blue, 1] } })
}

pub fn quad([a, b, c, d]: [Point; 4]) -> [Triangle; 2] {
    [[a, b, c], [a, c, d]]
}

pub fn block(low: Point, high: Point) -> Vec<Triangle> {
    let corner = |bits: usize| [0, 1, 2].map(|axis| [low, high][bits >> axis & 1][axis]);
    let sides = [
        [0, 4, 6, 2],
        [1, 3, 7, 5],
        [0, 1, 5, 4],
        [2, 6, 7, 3],
        [0, 2, 3, 1],
        [4, 5, 7, 6],
    ];
    sides
        .into_iter()
        .flat_map(|side| quad(side.map(corner)))
        .collect()
}

/// A closed ball that stands on the origin, with twice as many segments as rings.
pub fn ball(radius: f32, rings: usize) -> Vec<Triangle> {
    let point = |ring: usize, segment: usize| {
        let (down, round) = (
            PI * ring as f32 / rings as f32,
            TAU * (segment % (2 * rings)) as f32 / (2 * rings) as f32,
        );
        let width = if ring.is_multiple_of(rings) {
            0.0
        } else {
            radius * down.sin()
        };
        [
            width * round.sin(),
            radius * (1.0 + down.cos()),
            width * round.cos(),
        ]
    };
    let cells = (0..rings).flat_map(|ring| (0..2 * rings).map(move |segment| (ring, segment)));
    let corners = |(ring, segment)| {
        [(0, 0), (1, 0), (1, 1), (0, 1)].map(|(down, on)| point(ring + down, segment + on))
    };
    let triangles = cells.map(corners).flat_map(quad);
    triangles
        .filter(|[a, b, c]| a != b && b != c && c != a)
        .collect()
}

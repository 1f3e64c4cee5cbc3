//! Models of our own, as glTF files. ndsgx's tests use this file too.

use std::f32::consts::{FRAC_1_SQRT_2, TAU};
use std::path::{Path, PathBuf};

use serde_json::{Value, json};

pub type Triangles = Vec<[[f32; 3]; 3]>;

#[derive(Default)]
pub struct Gltf {
    /// Each with the name of its material.
    pub meshes: Vec<(&'static str, Triangles)>,
    pub nodes: Vec<Value>,
}

impl Gltf {
    pub fn of(triangles: Triangles) -> Self {
        let mut model = Self::default();
        model.add("shape", "stone", triangles);
        model
    }

    /// Adds a mesh and a node that shows it, and returns the node.
    pub fn add(&mut self, name: &str, material: &'static str, triangles: Triangles) -> &mut Value {
        self.meshes.push((material, triangles));
        self.place(name, self.meshes.len() - 1, [0.0; 3])
    }

    pub fn place(&mut self, name: &str, mesh: usize, translation: [f32; 3]) -> &mut Value {
        self.nodes
            .push(json!({ "name": name, "mesh": mesh, "translation": translation }));
        self.nodes.last_mut().unwrap()
    }

    /// Writes it into a folder, and returns its path.
    pub fn write(&self, folder: &Path) -> PathBuf {
        let (mut bytes, mut accessors, mut meshes, mut materials) =
            (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for (index, (material, triangles)) in self.meshes.iter().enumerate() {
            let points = triangles.as_flattened();
            let end = |pick: fn(f32, f32) -> f32| {
                [0, 1, 2].map(|axis| points.iter().map(|point| point[axis]).reduce(pick))
            };
            accessors.push(json!({
                "bufferView": 0, "byteOffset": bytes.len(), "componentType": 5126, "type": "VEC3",
                "count": points.len(), "min": end(f32::min), "max": end(f32::max),
            }));
            bytes.extend(
                points
                    .as_flattened()
                    .iter()
                    .flat_map(|part| part.to_le_bytes()),
            );
            let material = json!({ "name": material });
            if !materials.contains(&material) {
                materials.push(material.clone());
            }
            let material = materials.iter().position(|other| *other == material);
            meshes.push(json!({ "primitives": [{ "attributes": { "POSITION": index }, "material": material }] }));
        }
        let children: Vec<_> = self
            .nodes
            .iter()
            .filter_map(|node| node["children"].as_array())
            .flatten()
            .collect();
        let roots: Vec<_> = (0..self.nodes.len())
            .filter(|&node| !children.contains(&&json!(node)))
            .collect();
        let document = json!({
            "asset": { "version": "2.0" }, "scene": 0, "scenes": [{ "nodes": roots }],
            "nodes": self.nodes, "meshes": meshes, "materials": materials, "accessors": accessors,
            "bufferViews": [{ "buffer": 0, "byteLength": bytes.len(), "byteStride": 12 }],
            "buffers": [{ "uri": "model.bin", "byteLength": bytes.len() }],
        });
        let path = folder.join("model.gltf");
        std::fs::write(folder.join("model.bin"), bytes).unwrap();
        std::fs::write(&path, document.to_string()).unwrap();
        path
    }
}

/// A surface of `columns` by `rows` quads, facing the way that `point` turns from row to column.
pub fn surface(columns: usize, rows: usize, point: impl Fn(usize, usize) -> [f32; 3]) -> Triangles {
    let quad = |index: usize| {
        let [a, b, c, d] = [(0, 0), (0, 1), (1, 1), (1, 0)]
            .map(|(across, down)| point(index % columns + across, index / columns + down));
        [[a, b, c], [a, c, d]]
    };
    (0..columns * rows).flat_map(quad).collect()
}

/// The benchmark's mesh: a closed tube of 1,024 triangles, bent into a ring with three waves.
pub fn ring() -> Triangles {
    surface(64, 8, |along, round| {
        let (along, round) = (
            TAU * (along % 64) as f32 / 64.0,
            TAU * (round % 8) as f32 / 8.0,
        );
        let (out, up) = (
            2.0 + 0.45 * round.cos(),
            0.45 * round.sin() + 0.3 * (3.0 * along).sin(),
        );
        // Rounded, so that every machine's sine gives the same file.
        [out * along.cos(), up, out * along.sin()].map(|part| (part * 256.0).round() / 256.0)
    })
}

/// An upright solid on an outline that runs clockwise, seen from above.
fn prism(outline: &[[f32; 2]], [low, high]: [f32; 2]) -> Triangles {
    let point = |corner: usize, y: f32| {
        [
            outline[corner % outline.len()][0],
            y,
            outline[corner % outline.len()][1],
        ]
    };
    let sides = surface(outline.len(), 1, |corner, level| {
        point(corner, [low, high][level])
    });
    let caps = (2..outline.len()).flat_map(|last| {
        [
            [0, last, last - 1].map(|corner| point(corner, high)),
            [0, last - 1, last].map(|corner| point(corner, low)),
        ]
    });
    sides.into_iter().chain(caps).collect()
}

pub fn block([x, y, z]: [f32; 3], [to_x, to_y, to_z]: [f32; 3]) -> Triangles {
    prism(&[[x, z], [to_x, z], [to_x, to_z], [x, to_z]], [y, to_y])
}

/// The benchmark's level: `side` by `side` rooms of nine floor slabs, between walls with skirting
/// boards, with doorways and pillars. Eight make 1,089 objects.
pub fn halls(side: usize) -> Gltf {
    let wall = |from, to| {
        [
            block([from, 0.0, -0.4], [to, 4.0, 0.4]),
            block([from, 0.0, -0.5], [to, 0.75, 0.5]),
        ]
        .concat()
    };
    let octagon = [
        [-0.3, -0.75],
        [0.3, -0.75],
        [0.75, -0.3],
        [0.75, 0.3],
        [0.3, 0.75],
        [-0.3, 0.75],
        [-0.75, 0.3],
        [-0.75, -0.3],
    ];
    let meshes = vec![
        ("floor", block([-2.0, -0.25, -2.0], [2.0, 0.0, 2.0])),
        ("wall", wall(-2.0, 2.0)),
        (
            "doorway",
            [
                wall(-2.0, -1.0),
                wall(1.0, 2.0),
                block([-1.0, 2.75, -0.4], [1.0, 4.0, 0.4]),
            ]
            .concat(),
        ),
        ("pillar", prism(&octagon, [0.0, 4.25])),
    ];
    let mut level = Gltf {
        meshes,
        nodes: Vec::new(),
    };
    let tiles = 3 * side;
    for (column, row) in (0..=tiles).flat_map(|row| (0..=tiles).map(move |column| (column, row))) {
        let (x, z) = (4.0 * column as f32, 4.0 * row as f32);
        let kind = |along: usize, across: usize| {
            1 + usize::from(along % 3 == 1 && !across.is_multiple_of(tiles))
        };
        if column < tiles && row < tiles {
            level.place("floor", 0, [x + 2.0, 0.0, z + 2.0]);
        }
        if column < tiles && row % 3 == 0 {
            level.place("wall", kind(column, row), [x + 2.0, 0.0, z]);
        }
        if row < tiles && column % 3 == 0 {
            level.place("wall", kind(row, column), [x, 0.0, z + 2.0])["rotation"] =
                json!([0.0, FRAC_1_SQRT_2, 0.0, FRAC_1_SQRT_2]);
        }
        if column % 3 == 0 && row % 3 == 0 {
            level.place("pillar", 3, [x, 0.0, z]);
        }
    }
    level
}

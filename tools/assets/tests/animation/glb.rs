//! Builds small glTF files.

use serde_json::{Value, json};

#[derive(Clone)]
pub struct Glb {
    pub json: Value,
    buffer: Vec<u8>,
}

#[derive(Clone, Copy, Default)]
pub struct Vertex {
    pub position: [f32; 3],
    pub normal: [f32; 3],
    pub uv: [f32; 2],
    /// Two joints of the skin, and the second one's weight.
    pub joints: ([u16; 2], f32),
}

/// Anticlockwise.
pub type Quad = [Vertex; 4];

impl Glb {
    pub fn new() -> Self {
        Self {
            json: json!({ "asset": { "version": "2.0" }, "scene": 0, "scenes": [{ "nodes": [] }] }),
            buffer: Vec::new(),
        }
    }

    pub fn node(&mut self, name: &str, parent: Option<usize>, translation: [f32; 3]) -> usize {
        let node = json!({ "name": name, "translation": translation });
        let index = push(&mut self.json["nodes"], node);
        let siblings = match parent {
            Some(parent) => &mut self.json["nodes"][parent]["children"],
            None => &mut self.json["scenes"][0]["nodes"],
        };
        push(siblings, index.into());
        index
    }

    /// Binds the joints where their translations put them.
    pub fn skin(&mut self, joints: &[usize]) -> usize {
        let matrix = |&joint: &usize| {
            let [x, y, z] = self.origin(joint);
            [
                1., 0., 0., 0., 0., 1., 0., 0., 0., 0., 1., 0., -x, -y, -z, 1.,
            ]
        };
        let matrices: Vec<_> = joints.iter().map(matrix).collect();
        let skin = json!({ "joints": joints, "inverseBindMatrices": self.floats(&matrices) });
        push(&mut self.json["skins"], skin)
    }

    pub fn mesh(&mut self, node: usize, skin: Option<usize>, quads: &[Quad]) {
        let vertices = || {
            quads
                .iter()
                .flat_map(|quad| [0, 1, 2, 0, 2, 3].map(|i| quad[i]))
        };
        let mut attributes = json!({
            "POSITION": self.floats(&Vec::from_iter(vertices().map(|vertex| vertex.position))),
            "NORMAL": self.floats(&Vec::from_iter(vertices().map(|vertex| vertex.normal))),
            "TEXCOORD_0": self.floats(&Vec::from_iter(vertices().map(|vertex| vertex.uv))),
        });
        if let Some(skin) = skin {
            let joints = vertices().flat_map(
                |Vertex {
                     joints: ([a, b], _),
                     ..
                 }| [a, b, 0, 0],
            );
            let joints: Vec<_> = joints.flat_map(u16::to_le_bytes).collect();
            let accessor =
                json!({ "componentType": 5123, "type": "VEC4", "count": 6 * quads.len() });
            attributes["JOINTS_0"] = self.accessor(&joints, accessor).into();
            let weights = vertices().map(
                |Vertex {
                     joints: (_, share), ..
                 }| [1. - share, share, 0., 0.],
            );
            attributes["WEIGHTS_0"] = self.floats(&Vec::from_iter(weights)).into();
            self.json["nodes"][node]["skin"] = skin.into();
        }
        let mesh = json!({ "primitives": [{ "attributes": attributes }] });
        self.json["nodes"][node]["mesh"] = push(&mut self.json["meshes"], mesh).into();
    }

    /// Adds a track to the clip of this name. A cubic has three values to each time.
    pub fn track<const N: usize>(
        &mut self,
        clip: &str,
        (node, path): (usize, &str),
        interpolation: &str,
        times: &[f32],
        values: &[[f32; N]],
    ) {
        let (input, output) = (self.floats(times.as_chunks::<1>().0), self.floats(values));
        let clips = &mut self.json["animations"];
        let known = clips
            .as_array()
            .and_then(|all| all.iter().position(|known| known["name"] == clip));
        let index = known.unwrap_or_else(|| push(clips, json!({ "name": clip })));
        let sampler = json!({ "input": input, "output": output, "interpolation": interpolation });
        let sampler = push(&mut clips[index]["samplers"], sampler);
        let channel = json!({ "sampler": sampler, "target": { "node": node, "path": path } });
        push(&mut clips[index]["channels"], channel);
    }

    /// Turns a node about one axis through evenly spaced angles.
    pub fn swing(&mut self, clip: &str, node: usize, axis: usize, seconds: f32, degrees: &[f32]) {
        let time = |key: usize| seconds * key as f32 / (degrees.len() - 1) as f32;
        let times: Vec<_> = (0..degrees.len()).map(time).collect();
        let values: Vec<_> = degrees.iter().map(|&angle| turn(axis, angle)).collect();
        self.track(clip, (node, "rotation"), "LINEAR", &times, &values);
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        let mut json = self.json.clone();
        json["buffers"] = json!([{ "byteLength": self.buffer.len() }]);
        let mut text = json.to_string().into_bytes();
        text.resize(text.len().next_multiple_of(4), b' ');
        let word = |value: usize| (value as u32).to_le_bytes();
        let (total, buffer) = (28 + text.len() + self.buffer.len(), &self.buffer);
        let header = [*b"glTF", word(2), word(total), word(text.len()), *b"JSON"];
        [
            header.as_flattened(),
            &text,
            &word(buffer.len()),
            b"BIN\0",
            buffer,
        ]
        .concat()
    }

    fn origin(&self, node: usize) -> [f32; 3] {
        let nodes = self.json["nodes"].as_array().unwrap();
        let is_parent = |other: &Value| {
            other["children"]
                .as_array()
                .is_some_and(|all| all.contains(&node.into()))
        };
        let above = nodes
            .iter()
            .position(is_parent)
            .map_or([0.; 3], |parent| self.origin(parent));
        [0, 1, 2]
            .map(|axis| above[axis] + nodes[node]["translation"][axis].as_f64().unwrap() as f32)
    }

    fn floats<const N: usize>(&mut self, items: &[[f32; N]]) -> usize {
        let kind = match N {
            1 => "SCALAR".to_owned(),
            16 => "MAT4".to_owned(),
            _ => format!("VEC{N}"),
        };
        let extreme = |pick: fn(f32, f32) -> f32| {
            Vec::from_iter((0..N).map(|lane| items.iter().map(|item| item[lane]).reduce(pick)))
        };
        let accessor = json!({
            "componentType": 5126, "type": kind, "count": items.len(),
            "min": extreme(f32::min), "max": extreme(f32::max),
        });
        let bytes = items
            .as_flattened()
            .iter()
            .flat_map(|value| value.to_le_bytes());
        self.accessor(&Vec::from_iter(bytes), accessor)
    }

    fn accessor(&mut self, bytes: &[u8], mut accessor: Value) -> usize {
        let view =
            json!({ "buffer": 0, "byteOffset": self.buffer.len(), "byteLength": bytes.len() });
        self.buffer.extend(bytes);
        accessor["bufferView"] = push(&mut self.json["bufferViews"], view).into();
        push(&mut self.json["accessors"], accessor)
    }
}

/// The quaternion of a turn about the x, y or z axis.
pub fn turn(axis: usize, degrees: f32) -> [f32; 4] {
    let mut quaternion = [0.; 4];
    (quaternion[axis], quaternion[3]) = (degrees.to_radians() / 2.).sin_cos();
    quaternion
}

/// A level cross-section of a [`tube`].
#[derive(Clone, Copy)]
pub struct Ring {
    pub centre: [f32; 3],
    pub radius: f32,
    pub joints: ([u16; 2], f32),
}

impl Ring {
    /// One that follows a single joint.
    pub fn new(centre: [f32; 3], radius: f32, joint: u16) -> Self {
        Self {
            centre,
            radius,
            joints: ([joint, 0], 0.),
        }
    }

    /// A face, not an edge, looks along z.
    pub fn corner(&self, index: usize, sides: usize) -> Vertex {
        let angle = ((index % sides) as f32 + 0.5) / sides as f32 * std::f32::consts::TAU;
        let ((sin, cos), [x, y, z]) = (angle.sin_cos(), self.centre);
        Vertex {
            position: [x + sin * self.radius, y, z + cos * self.radius],
            normal: [sin, 0., cos],
            uv: [0.; 2],
            joints: self.joints,
        }
    }
}

/// The smooth, open surface through some rings, from the lowest up.
pub fn tube(sides: usize, rings: &[Ring]) -> Vec<Quad> {
    let quad = |pair: &[Ring], side: usize| {
        [(0, side), (0, side + 1), (1, side + 1), (1, side)]
            .map(|(ring, index)| pair[ring].corner(index, sides))
    };
    rings
        .windows(2)
        .flat_map(|pair| (0..sides).map(move |side| quad(pair, side)))
        .collect()
}

/// Appends to an array, which need not exist yet, and gives the index.
fn push(array: &mut Value, item: Value) -> usize {
    if array.is_null() {
        *array = json!([]);
    }
    let items = array.as_array_mut().unwrap();
    items.push(item);
    items.len() - 1
}

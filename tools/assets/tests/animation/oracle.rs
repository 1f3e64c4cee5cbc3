//! Where glTF's specification puts each vertex. It shares no code with the converter, and not even
//! the parser.

use serde_json::Value;

pub type Point = [f64; 3];

/// Rows of a 3×4 matrix, for column vectors.
type Matrix = [[f64; 4]; 3];

const IDENTITY: Matrix = [[1., 0., 0., 0.], [0., 1., 0., 0.], [0., 0., 1., 0.]];

pub struct Oracle {
    json: Value,
    /// Each accessor's items.
    accessors: Vec<Vec<Vec<f64>>>,
}

impl Oracle {
    pub fn new(glb: &[u8]) -> Self {
        let length = u32::from_le_bytes(glb[12..16].try_into().unwrap()) as usize;
        let json: Value = serde_json::from_slice(&glb[20..20 + length]).unwrap();
        let read = |accessor| read(&json, accessor, &glb[28 + length..]);
        let accessors = list(&json["accessors"]).iter().map(read).collect();
        Self { json, accessors }
    }

    /// The name and the length in seconds of each clip.
    pub fn clips(&self) -> Vec<(&str, f64)> {
        let end = |sampler: &Value| self.items(&sampler["input"]).last().unwrap()[0];
        let clips = list(&self.json["animations"]).iter();
        let seconds = |clip: &Value| list(&clip["samplers"]).iter().map(end).fold(0., f64::max);
        clips
            .map(|clip| (clip["name"].as_str().unwrap(), seconds(clip)))
            .collect()
    }

    /// Every vertex of the scene. A clip that the file lacks gives the rest pose.
    pub fn vertices(&self, clip: &str, seconds: f64) -> Vec<Point> {
        let (world, mut points) = (self.world(clip, seconds), Vec::new());
        for (node, own) in list(&self.json["nodes"]).iter().zip(&world) {
            let Some(mesh) = node["mesh"].as_u64() else {
                continue;
            };
            let skin = node["skin"]
                .as_u64()
                .map(|skin| self.skin(skin as usize, &world));
            for primitive in list(&self.json["meshes"][mesh as usize]["primitives"]) {
                let attribute = |name: &str| self.items(&primitive["attributes"][name]);
                let skin = skin
                    .as_ref()
                    .map(|skin| (skin, attribute("JOINTS_0"), attribute("WEIGHTS_0")));
                for (vertex, position) in attribute("POSITION").iter().enumerate() {
                    let Some((skin, joints, weights)) = skin else {
                        points.push(apply(own, position));
                        continue;
                    };
                    let mut sum = [0.; 3];
                    for (&joint, weight) in joints[vertex].iter().zip(&weights[vertex]) {
                        let moved = apply(&skin[joint as usize], position);
                        sum = [0, 1, 2].map(|axis| sum[axis] + weight * moved[axis]);
                    }
                    points.push(sum);
                }
            }
        }
        points
    }

    /// Where a point of a node's own space is.
    pub fn in_node(&self, name: &str, point: Point, clip: &str, seconds: f64) -> Point {
        let node = list(&self.json["nodes"])
            .iter()
            .position(|node| node["name"] == name);
        apply(&self.world(clip, seconds)[node.unwrap()], &point)
    }

    fn items(&self, accessor: &Value) -> &[Vec<f64>] {
        &self.accessors[index(accessor)]
    }

    fn skin(&self, skin: usize, world: &[Matrix]) -> Vec<Matrix> {
        let skin = &self.json["skins"][skin];
        let joints = list(&skin["joints"])
            .iter()
            .zip(self.items(&skin["inverseBindMatrices"]));
        let matrix =
            |columns: &[f64]| [0, 1, 2].map(|row| [0, 4, 8, 12].map(|start| columns[start + row]));
        joints
            .map(|(joint, bind)| product(&world[index(joint)], &matrix(bind)))
            .collect()
    }

    fn world(&self, clip: &str, seconds: f64) -> Vec<Matrix> {
        let nodes = list(&self.json["nodes"]);
        let channels = ["translation", "rotation", "scale"];
        let defaults: [&[f64]; 3] = [&[0.; 3], &[0., 0., 0., 1.], &[1.; 3]];
        let rest = |node: &Value| {
            assert!(node["matrix"].is_null());
            [0, 1, 2].map(|channel| match node[channels[channel]].as_array() {
                Some(numbers) => numbers.iter().filter_map(Value::as_f64).collect(),
                None => defaults[channel].to_vec(),
            })
        };
        let mut locals: Vec<_> = nodes.iter().map(rest).collect();
        for clip in list(&self.json["animations"])
            .iter()
            .filter(|known| known["name"] == clip)
        {
            for channel in list(&clip["channels"]) {
                let (target, sampler) = (
                    &channel["target"],
                    &clip["samplers"][index(&channel["sampler"])],
                );
                let path = channels.iter().position(|&path| target["path"] == path);
                locals[index(&target["node"])][path.unwrap()] = self.sample(sampler, seconds);
            }
        }
        let mut world = vec![IDENTITY; nodes.len()];
        let mut waiting = Vec::from_iter(
            list(&self.json["scenes"][0]["nodes"])
                .iter()
                .map(|root| (index(root), IDENTITY)),
        );
        while let Some((node, parent)) = waiting.pop() {
            world[node] = product(&parent, &compose(&locals[node]));
            waiting.extend(
                list(&nodes[node]["children"])
                    .iter()
                    .map(|child| (index(child), world[node])),
            );
        }
        world
    }

    fn sample(&self, sampler: &Value, seconds: f64) -> Vec<f64> {
        let (times, values) = (
            self.items(&sampler["input"]),
            self.items(&sampler["output"]),
        );
        let is_cubic = sampler["interpolation"] == "CUBICSPLINE";
        let value = |key: usize| &values[if is_cubic { 3 * key + 1 } else { key }];
        let key = times.iter().rposition(|time| time[0] <= seconds);
        let Some(key) =
            key.filter(|key| key + 1 < times.len() && sampler["interpolation"] != "STEP")
        else {
            return value(key.unwrap_or(0)).clone();
        };
        let (from, to, span) = (
            value(key),
            value(key + 1),
            times[key + 1][0] - times[key][0],
        );
        let t = (seconds - times[key][0]) / span;
        let terms = if is_cubic {
            let (t2, t3) = (t * t, t * t * t);
            vec![
                (2. * t3 - 3. * t2 + 1., from),
                (span * (t3 - 2. * t2 + t), &values[3 * key + 2]),
                (3. * t2 - 2. * t3, to),
                (span * (t3 - t2), &values[3 * key + 3]),
            ]
        } else if from.len() == 4 {
            let dot: f64 = from.iter().zip(to).map(|(a, b)| a * b).sum();
            let angle = dot.abs().min(1.).acos().max(1e-9);
            vec![
                ((angle * (1. - t)).sin() / angle.sin(), from),
                (dot.signum() * (angle * t).sin() / angle.sin(), to),
            ]
        } else {
            vec![(1. - t, from), (t, to)]
        };
        (0..from.len())
            .map(|lane| terms.iter().map(|(share, value)| share * value[lane]).sum())
            .collect()
    }
}

fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

fn index(value: &Value) -> usize {
    value.as_u64().unwrap_or(0) as usize
}

fn read(json: &Value, accessor: &Value, buffer: &[u8]) -> Vec<Vec<f64>> {
    let view = &json["bufferViews"][index(&accessor["bufferView"])];
    let lanes = match accessor["type"].as_str().unwrap() {
        "SCALAR" => 1,
        "MAT4" => 16,
        vector => vector[3..].parse().unwrap(),
    };
    assert!(
        accessor["normalized"] != true || lanes == 4,
        "only colours are expected to be normalized"
    );
    let (size, number): (usize, fn(&[u8]) -> f64) = match index(&accessor["componentType"]) {
        5121 => (1, |bytes| bytes[0].into()),
        5123 => (2, |bytes| {
            u16::from_le_bytes(bytes.try_into().unwrap()).into()
        }),
        5125 => (4, |bytes| {
            u32::from_le_bytes(bytes.try_into().unwrap()).into()
        }),
        5126 => (4, |bytes| {
            f32::from_le_bytes(bytes.try_into().unwrap()).into()
        }),
        other => panic!("component type {other}"),
    };
    let start = index(&view["byteOffset"]) + index(&accessor["byteOffset"]);
    let items = buffer[start..].chunks(index(&view["byteStride"]).max(size * lanes));
    let items = items.take(index(&accessor["count"]));
    items
        .map(|item| item.chunks(size).take(lanes).map(number).collect())
        .collect()
}

fn compose([translation, rotation, scale]: &[Vec<f64>; 3]) -> Matrix {
    let length = rotation.iter().map(|part| part * part).sum::<f64>().sqrt();
    let [x, y, z, w] = [0, 1, 2, 3].map(|lane| rotation[lane] / length);
    let rows = [
        [
            1. - 2. * (y * y + z * z),
            2. * (x * y - z * w),
            2. * (x * z + y * w),
        ],
        [
            2. * (x * y + z * w),
            1. - 2. * (x * x + z * z),
            2. * (y * z - x * w),
        ],
        [
            2. * (x * z - y * w),
            2. * (y * z + x * w),
            1. - 2. * (x * x + y * y),
        ],
    ];
    [0, 1, 2].map(|row| {
        let [a, b, c] = rows[row];
        [a * scale[0], b * scale[1], c * scale[2], translation[row]]
    })
}

fn product(outer: &Matrix, inner: &Matrix) -> Matrix {
    outer.map(|row| {
        [0, 1, 2, 3].map(|column| {
            let linear: f64 = (0..3).map(|step| row[step] * inner[step][column]).sum();
            linear + if column == 3 { row[3] } else { 0. }
        })
    })
}

fn apply(matrix: &Matrix, point: &[f64]) -> Point {
    matrix.map(|[a, b, c, d]| a * point[0] + b * point[1] + c * point[2] + d)
}

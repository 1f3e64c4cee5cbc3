//! glTF's skins, clips, cameras and custom properties, good and bad.

use serde_json::{Value, json};

use super::error_of;
use super::gltf::{assert_near, changed, data_uri, open};
use crate::mesh::scene::{Camera, Channel, Property};
use crate::mesh::{Model, Place};

/// A triangle on two joints, as exports by way of FBX have it: tiny, lying down, and stood up by
/// the armature.
#[derive(Clone, Copy)]
struct Post {
    /// Those of the top corner. The others follow joint 0.
    joints: [u8; 4],
    weights: [f32; 4],
    times: [f32; 3],
    /// Of joint 1 at those times, along x.
    slides: [f32; 3],
}

const POST: Post = Post {
    joints: [0, 1, 0, 0],
    weights: [0.5, 0.5, 0.0, 0.0],
    times: [0.0, 1.0, 2.0],
    slides: [10.0, 11.0, 12.0],
};

impl Post {
    fn document(self) -> Value {
        let floats =
            |numbers: &[f32]| Vec::from_iter(numbers.iter().flat_map(|it| it.to_le_bytes()));
        let first = [1.0, 0.0, 0.0, 0.0];
        let arrays = [
            (
                floats(&[0.0, 0.0, 0.0, 0.01, 0.0, 0.0, 0.0, 0.0, 0.02]),
                5126,
                "VEC3",
            ),
            ([[0; 4], [0; 4], self.joints].concat(), 5121, "VEC4"),
            (floats(&[first, first, self.weights].concat()), 5126, "VEC4"),
            (floats(&self.times), 5126, "SCALAR"),
            (
                floats(&self.slides.map(|x| [x, 0.0, 0.0]).concat()),
                5126,
                "VEC3",
            ),
        ];
        let each = |make: &dyn Fn(usize) -> Value| Value::from_iter((0..arrays.len()).map(make));
        json!({
            "asset": {"version": "2.0"},
            "scenes": [{"nodes": [0, 3]}],
            "nodes": [
                {"name": "armature", "rotation": [-0.5, 0, 0, 0.5], "scale": [100, 100, 100], "children": [1]},
                {"name": "foot", "children": [2]},
                {"name": "top", "translation": [0.01, 0, 0]},
                {"mesh": 0, "skin": 0, "translation": [7, 7, 7]},
            ],
            "skins": [{"joints": [1, 2]}],
            "meshes": [{"primitives": [{"attributes": {"POSITION": 0, "JOINTS_0": 1, "WEIGHTS_0": 2}}]}],
            "animations": [{
                "name": "slide",
                "channels": [{"sampler": 0, "target": {"node": 2, "path": "translation"}}],
                "samplers": [{"input": 3, "output": 4}],
            }],
            "accessors": each(&|at| json!({"bufferView": at, "componentType": arrays[at].1, "count": 3, "type": arrays[at].2})),
            "bufferViews": each(&|at| json!({"buffer": at, "byteLength": arrays[at].0.len()})),
            "buffers": each(&|at| json!({"byteLength": arrays[at].0.len(), "uri": data_uri(&arrays[at].0)})),
        })
    }
}

#[track_caller]
fn open_warning(document: &Value, expected: &str) -> Model {
    let model = open(document);
    assert!(
        matches!(model.warnings(), [only] if only.contains(expected)),
        "{:?}",
        model.warnings()
    );
    model
}

#[test]
fn joints_give_the_rest_pose_and_the_node_of_the_mesh_does_not() {
    let model = open(&POST.document());
    assert_eq!(model.warnings(), [""; 0]);
    let [a, b, c] = model.triangles[0].positions();
    assert_near(a, [0.0; 3]);
    assert_near(b, [1.0, 0.0, 0.0]);
    assert_near(c, [0.5, 2.0, 0.0]);
    assert_near(model.triangles[0].corners[0].normal, [0.0, 0.0, 1.0]);
}

#[test]
fn bad_weights_are_repaired_with_a_warning() {
    for (joints, weights, x, warning) in [
        ([1, 0, 0, 0], [0.0; 4], 1.0, "sum to 0"),
        (
            [9, 1, 0, 0],
            POST.weights,
            1.0,
            "joint index 9 is out of range: the skin has 2",
        ),
        (
            POST.joints,
            [f32::NAN, 0.2, 0.0, 0.0],
            1.0,
            "negative or not finite",
        ),
        (
            POST.joints,
            [3.0, -1.0, 0.0, 0.0],
            0.0,
            "negative or not finite",
        ),
    ] {
        let model = open_warning(
            &Post {
                joints,
                weights,
                ..POST
            }
            .document(),
            warning,
        );
        assert!(model.warnings()[0].contains("meshes[0].primitives[0]: "));
        assert_near(model.triangles[0].corners[2].position, [x, 2.0, 0.0]);
    }
}

#[test]
fn a_bad_skeleton_is_an_error_with_its_place() {
    let cycle = ("/nodes/2/children", json!([1]));
    for (changes, place) in [
        (
            [cycle.clone(), ("/scene", json!(0))],
            "nodes[2].children[0]",
        ),
        ([cycle, ("/scenes/0/nodes", json!([3]))], "nodes["),
        (
            [("/skins/0/joints", json!([1, 9])), ("/scene", json!(0))],
            "skins[0].joints[1]",
        ),
    ] {
        let document = changed(POST.document(), changes);
        let error = error_of("bad.gltf", document.to_string());
        assert!(
            matches!(error.place(), Place::Json(path) if path.starts_with(place)),
            "{error}"
        );
    }
}

#[test]
fn bad_keys_are_repaired_with_a_warning() {
    let keys = |model: Model| {
        let track = &model.scene.clips[0].tracks[0];
        assert_eq!((track.node, track.channel), (2, Channel::Translation));
        let slides = track.values.iter().map(|value| value[0]);
        Vec::from_iter(track.times.iter().copied().zip(slides))
    };
    let with = |times, slides, warning| {
        keys(open_warning(
            &Post {
                times,
                slides,
                ..POST
            }
            .document(),
            warning,
        ))
    };
    assert_eq!(
        keys(open(&POST.document())),
        [(0.0, 10.0), (1.0, 11.0), (2.0, 12.0)]
    );
    assert_eq!(
        with(
            [2.0, 0.0, 1.0],
            POST.slides,
            "channels[0]: its keys are out of order"
        ),
        [(0.0, 11.0), (1.0, 12.0), (2.0, 10.0)]
    );
    let ends = [(0.0, 10.0), (2.0, 12.0)];
    assert_eq!(
        with(
            [0.0, f32::NAN, 2.0],
            POST.slides,
            "accessors[3]: element 1 holds NaN"
        ),
        ends
    );
    assert_eq!(
        with(
            POST.times,
            [10.0, f32::INFINITY, 12.0],
            "accessors[4]: element 1 holds inf"
        ),
        ends
    );
}

#[test]
fn a_broken_clip_or_a_morph_target_costs_only_itself() {
    for (pointer, value, warning) in [
        (
            "/animations/0/samplers/0/input",
            json!(99),
            "animations[0].samplers[0].input: index 99",
        ),
        (
            "/animations/0/channels/0/target/node",
            json!(99),
            "target.node: index 99",
        ),
        ("/accessors/4/count", json!(2), "2 values for 3 times"),
        (
            "/meshes/0/primitives/0/targets",
            json!([{"POSITION": 0}]),
            "morph targets",
        ),
    ] {
        let model = open_warning(&changed(POST.document(), [(pointer, value)]), warning);
        assert_eq!(model.triangles.len(), 1);
    }
}

#[test]
fn nodes_keep_their_cameras_and_custom_properties() {
    let model = open(&changed(
        POST.document(),
        [
            (
                "/cameras",
                json!([{"type": "perspective", "perspective": {"yfov": 1, "znear": 0.5}}]),
            ),
            ("/nodes/1/camera", json!(0)),
            (
                "/nodes/1/extras",
                json!({"coins": 3, "door": {"to": "cellar", "at": [1, 2.5]}}),
            ),
        ],
    ));
    let foot = &model.scene.nodes[1];
    assert_eq!(
        foot.camera,
        Some(Camera::Perspective {
            fov_y: 1.0,
            near: 0.5,
            far: None
        })
    );
    assert_eq!(foot.properties["coins"], Property::Integer(3));
    assert_eq!(foot.properties["door.to"], Property::Text("cellar".into()));
    assert_eq!(
        foot.properties["door.at"],
        Property::Numbers(vec![1.0, 2.5])
    );
}

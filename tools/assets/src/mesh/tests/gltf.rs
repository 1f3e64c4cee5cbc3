//! glTF in its three containers, its nodes, accessors and materials.

use base64::prelude::*;
use serde_json::{Value, json};

use nds_gx::gx::{TextureFormat, Wrap};

use super::{Folder, Rng, area, error_of};
use crate::mesh::scene::ImageSource;
use crate::mesh::vector::{Vector, area_normal};
use crate::mesh::{Model, Options, Place, convert};

/// Four corners of a square, a slanted normal, then the indices 0 1 2 and 2 1 3.
fn buffer() -> Vec<u8> {
    let floats = [0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0]
        .into_iter()
        .chain([3, 0, 4].repeat(4));
    let floats = floats.flat_map(|value: u8| f32::from(value).to_le_bytes());
    floats.chain([0, 1, 2, 2, 1, 3, 0, 0]).collect()
}

pub(super) fn data_uri(bytes: &[u8]) -> String {
    format!(
        "data:application/octet-stream;base64,{}",
        BASE64_STANDARD.encode(bytes)
    )
}

fn square() -> Value {
    json!({
        "asset": {"version": "2.0"},
        "scenes": [{"nodes": [0]}],
        "nodes": [{"mesh": 0}],
        "meshes": [{"primitives": [{
            "attributes": {"POSITION": 0, "NORMAL": 1, "TEXCOORD_0": 3},
            "indices": 2,
            "material": 0,
        }]}],
        "materials": [{}],
        "accessors": [
            {"bufferView": 0, "componentType": 5126, "count": 4, "type": "VEC3"},
            {"bufferView": 0, "byteOffset": 48, "componentType": 5126, "count": 4, "type": "VEC3"},
            {"bufferView": 1, "componentType": 5121, "count": 6, "type": "SCALAR"},
            {"bufferView": 0, "componentType": 5126, "count": 4, "type": "VEC2"},
        ],
        "bufferViews": [
            {"buffer": 0, "byteLength": 96, "byteStride": 12},
            {"buffer": 0, "byteOffset": 96, "byteLength": 8},
        ],
        "buffers": [{"byteLength": 104, "uri": data_uri(&buffer())}],
    })
}

/// The square, with the values at some JSON pointers set.
pub(super) fn square_with<const N: usize>(changes: [(&str, Value); N]) -> Value {
    changed(square(), changes)
}

pub(super) fn changed<const N: usize>(mut document: Value, changes: [(&str, Value); N]) -> Value {
    for (pointer, value) in changes {
        let (parent, key) = pointer.rsplit_once('/').unwrap();
        document.pointer_mut(parent).unwrap()[key] = value;
    }
    document
}

pub(super) fn open(document: &Value) -> Model {
    Model::open(Folder::new().write("model.gltf", document.to_string())).unwrap()
}

fn glb() -> Vec<u8> {
    let mut text = square_with([("/buffers/0/uri", Value::Null)]).to_string();
    text += &" ".repeat(text.len().next_multiple_of(4) - text.len());
    let length = |bytes: usize| u32::try_from(bytes).unwrap().to_le_bytes();
    let total = length(28 + text.len() + buffer().len());
    let (text_length, buffer_length) = (length(text.len()), length(buffer().len()));
    [
        b"glTF\x02\0\0\0",
        &total[..],
        &text_length,
        b"JSON",
        text.as_bytes(),
        &buffer_length,
        b"BIN\0",
        &buffer(),
    ]
    .concat()
}

#[track_caller]
pub(super) fn assert_near(actual: Vector, expected: [f64; 3]) {
    assert!((actual - Vector(expected)).length() < 1e-3, "{actual:?}");
}

#[test]
fn every_container_gives_the_same_model() {
    let expected = open(&square()).triangles;
    assert_eq!(expected[1].corners[2].position, Vector([1.0, 1.0, 0.0]));

    let folder = Folder::new();
    folder.write("data/my square.bin", buffer());
    let external = square_with([("/buffers/0/uri", json!(r"Data\My%20Square.bin"))]);
    let utf16 = format!("\u{FEFF}{external:#}")
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    for (name, bytes) in [
        ("a.GLB", glb()),
        ("b.gltf", external.to_string().into()),
        ("c.gltf", utf16),
    ] {
        assert_eq!(
            Model::open(folder.write(name, bytes)).unwrap().triangles,
            expected,
            "{name}"
        );
    }
}

#[test]
fn nodes_place_their_children() {
    let quarter_turn = [0.0, 0.0, 0.5f64.sqrt(), 0.5f64.sqrt()];
    let model = open(&square_with([(
        "/nodes",
        json!([
            {"children": [1], "matrix": [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 10, 20, 30, 1]},
            {"mesh": 0, "translation": [1, 0, 0], "rotation": quarter_turn, "scale": [3, 1, 4]},
        ]),
    )]));
    let corner = model.triangles[0].corners[1];
    assert_near(corner.position, [11.0, 23.0, 30.0]);
    assert_near(corner.normal, [0.0, 0.5f64.sqrt(), 0.5f64.sqrt()]);
}

#[test]
fn a_mirrored_node_keeps_its_faces_outwards() {
    let model = open(&square_with([("/nodes/0/scale", json!([-1, 1, 1]))]));
    assert_near(area_normal(model.triangles[0].positions()), [0.0, 0.0, 1.0]);
    assert_near(model.triangles[0].corners[0].normal, [-0.6, 0.0, 0.8]);
}

#[test]
fn strips_need_no_indices_or_normals() {
    let primitives = json!([{"attributes": {"POSITION": 0}, "mode": 5}, {"attributes": {"POSITION": 0}, "mode": 1}]);
    let model = open(&square_with([("/meshes/0/primitives", primitives)]));
    assert_eq!(area(&model), 1.0);
    model
        .triangles
        .iter()
        .for_each(|triangle| assert_near(triangle.corners[0].normal, [0.0, 0.0, 1.0]));
    assert!(model.warnings()[0].contains("primitives[1]: points and lines are left out"));
}

#[test]
fn sparse_elements_replace_dense_ones() {
    let model = open(&square_with([(
        "/accessors/0/sparse",
        json!({
            "count": 1,
            "indices": {"bufferView": 1, "byteOffset": 5, "componentType": 5121},
            "values": {"bufferView": 0, "byteOffset": 48},
        }),
    )]));
    assert_eq!(
        model.triangles[1].positions().map(|position| position.0),
        [[0.0, 1.0, 0.0], [1.0, 0.0, 0.0], [3.0, 0.0, 4.0]]
    );
}

#[test]
fn materials_keep_what_the_ds_can_show() {
    let transform =
        json!({"offset": [0.5, 0], "scale": [2, 2], "rotation": std::f64::consts::FRAC_PI_2});
    let material = json!({
        "pbrMetallicRoughness": {
            "baseColorFactor": [1, 0.214, 0, 0.25],
            "baseColorTexture": {"index": 0, "extensions": {"KHR_texture_transform": transform}},
        },
        "alphaMode": "BLEND",
        "doubleSided": true,
    });
    let textured = |uri: String| {
        square_with([
            ("/materials", json!([material])),
            ("/textures", json!([{"source": 0, "sampler": 0}])),
            ("/samplers", json!([{"wrapS": 33071, "wrapT": 33648}])),
            ("/images", json!([{"uri": uri}])),
        ])
    };
    let model = open(&textured(data_uri(b"picture")));
    let material = &model.materials[0];
    assert_near(material.color, [1.0, 0.5, 0.0]);
    assert_eq!((material.alpha, material.double_sided), (0.25, true));
    assert_eq!(material.texture.unwrap().wrap, [Wrap::Clamp, Wrap::Mirror]);
    assert!(
        matches!(&model.images[..], [ImageSource::Embedded { bytes, .. }] if **bytes == *b"picture")
    );
    let [u, v] = model.triangles[0].corners[1].uv.unwrap();
    assert_near(Vector([u, v, 0.0]), [0.5, -2.0, 0.0]);

    let model = open(&textured("old%20wall.png".into()));
    assert!(model.warnings()[0].contains("images[0]: texture `old wall.png` is missing"));
}

#[test]
fn the_alpha_mode_decides_what_a_texture_keeps_of_its_alpha() {
    let pixels = [[255, 0, 0, 80], [255, 0, 0, 180]].repeat(32);
    let image = crate::texture::Image::from_pixels(8, 8, pixels)
        .unwrap()
        .to_png();
    let kept = |mode: &str| {
        let material =
            json!({"pbrMetallicRoughness": {"baseColorTexture": {"index": 0}}, "alphaMode": mode});
        let model = open(&square_with([
            ("/materials", json!([material])),
            ("/textures", json!([{"source": 0}])),
            ("/images", json!([{"uri": data_uri(&image)}])),
        ]));
        let params = convert(&model, &Options::new())
            .unwrap()
            .data()
            .texture(0)
            .unwrap()
            .params();
        (params.format(), params.transparent_zero())
    };
    assert_eq!(kept("OPAQUE"), (TextureFormat::Palette4, false));
    assert_eq!(kept("MASK"), (TextureFormat::Palette4, true));
    assert!(matches!(
        kept("BLEND").0,
        TextureFormat::A3I5 | TextureFormat::A5I3
    ));
}

#[test]
fn faults_are_errors_with_their_place() {
    let mut with_nan = buffer();
    with_nan[20..24].copy_from_slice(&f32::NAN.to_le_bytes());
    let cases = [
        (
            "/extensionsRequired",
            json!(["KHR_draco_mesh_compression"]),
            "extensionsRequired[0]",
            "KHR_draco_mesh_compression is not supported",
        ),
        (
            "/asset/version",
            json!("1.0"),
            "asset.version",
            "only glTF 2",
        ),
        (
            "/buffers/0/uri",
            json!(data_uri(&with_nan)),
            "accessors[0]",
            "element 1 holds NaN",
        ),
        (
            "/buffers/0/uri",
            json!("lost.bin"),
            "buffers[0]",
            "`lost.bin` is missing",
        ),
        (
            "/buffers/0/uri",
            json!(data_uri(&[0; 50])),
            "bufferViews[0]",
            "its buffer has only 50",
        ),
        (
            "/accessors/0/count",
            json!(3),
            "accessors[2]",
            "element 5: index 3 is out of range",
        ),
        (
            "/accessors/1/count",
            json!(5),
            "accessors[1]",
            "its buffer view has only 96",
        ),
        (
            "/accessors/2/count",
            json!(3_000_000),
            "meshes[0].primitives[0]",
            "more than 500000 triangles",
        ),
        (
            "/meshes/0/primitives/0/material",
            json!(1),
            "meshes[0].primitives[0].material",
            "`materials` has 1",
        ),
        (
            "/nodes/0/children",
            json!([0]),
            "nodes[0].children[0]",
            "must form a tree",
        ),
        (
            "/nodes/0/scale",
            json!([1, "1,5", 1]),
            "nodes[0].scale[1]",
            "expected a number",
        ),
    ];
    for (pointer, value, place, cause) in cases {
        let error = error_of("bad.gltf", square_with([(pointer, value)]).to_string());
        assert_eq!(error.place(), &Place::Json(place.into()), "{error}");
        assert!(error.to_string().contains(cause), "{error}");
    }
    let error = error_of("bad.gltf", "{\n\"nodes\": [{\"scale\": [NaN, 1, 1]}]}");
    assert!(
        error.to_string().contains("bad.gltf:2: column 22: a NaN"),
        "{error}"
    );
}

#[test]
fn every_cut_of_a_glb_file_is_refused() {
    let whole = glb();
    for length in (4..whole.len()).step_by(7) {
        assert!(
            error_of("cut.glb", &whole[..length])
                .to_string()
                .contains("cut short")
        );
    }
}

#[test]
fn damaged_files_convert_or_are_refused_by_name() {
    let (folder, mut rng) = (Folder::new(), Rng::new(5));
    let mut converted = 0;
    for _ in 0..1500 {
        let mut bytes = glb();
        let digits: Vec<usize> = (0..bytes.len())
            .filter(|&at| bytes[at].is_ascii_digit())
            .collect();
        bytes[digits[rng.below(digits.len())]] = b"0123456789-"[rng.below(11)];
        let in_buffer = bytes.len() - 1 - rng.below(buffer().len());
        bytes[in_buffer] = rng.below(256) as u8;
        let path = folder.write("damaged.glb", bytes);
        match Model::open(&path).and_then(|model| convert(&model, &Options::new())) {
            Ok(_) => converted += 1,
            Err(error) => assert_eq!(error.file(), path),
        }
    }
    assert!((100..1400).contains(&converted), "{converted}");
}

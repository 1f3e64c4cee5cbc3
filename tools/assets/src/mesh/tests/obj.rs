//! OBJ and MTL, clean and as people save them.

use nds_gx::gx::Wrap;

use super::{Folder, area, error_of, open_obj};
use crate::mesh::scene::ImageSource;
use crate::mesh::vector::{Vector, area_normal};
use crate::mesh::{MAX_FACE_CORNERS, MAX_MODEL_BYTES, MAX_TRIANGLES, Model, Place};

const OBJ: &str = "\
mtllib roof.mtl
v 0 0 0
v 1.5 0 0
v 1.5 2 0
v 0 2 0.25
vt 0 0
vt 0.5 1
vn 0 0 1
usemtl tuile rosée
f 1/1/1 2/2/1 3/2/1
usemtl glass
f 1/1/1 3/2/1 4/1/1
";

const MTL: &str = "\
newmtl tuile rosée
Kd 1 0.5 0.25
map_Kd maps/red tile.png
newmtl glass
Kd 0 0 1
d 0.5
";

fn roof(obj: &[u8], mtl: &[u8]) -> (Folder, Model) {
    let folder = Folder::new();
    folder.write("roof.mtl", mtl);
    folder.write("maps/red tile.png", "");
    let model = Model::open(folder.write("roof.obj", obj)).unwrap();
    (folder, model)
}

#[track_caller]
fn assert_same_as_clean(obj: impl AsRef<[u8]>, mtl: impl AsRef<[u8]>) {
    let (_, clean) = roof(OBJ.as_bytes(), MTL.as_bytes());
    let (folder, model) = roof(obj.as_ref(), mtl.as_ref());
    assert_eq!(model.warnings(), [""; 0]);
    assert_eq!(model.triangles, clean.triangles);
    assert_eq!(model.materials, clean.materials);
    assert_eq!(
        model.images,
        [ImageSource::File(folder.path("maps/red tile.png"))]
    );
}

#[test]
fn reads_corners_and_materials() {
    let (_, model) = roof(OBJ.as_bytes(), MTL.as_bytes());
    let corner = model.triangles[0].corners[1];
    assert_eq!(corner.position, Vector([1.5, 0.0, 0.0]));
    assert_eq!(corner.uv, Some([0.5, 0.0]), "v = 1 is the image's top row");
    let [tile, glass] = [0, 1].map(|index| &model.materials[model.triangles[index].material]);
    assert_eq!((tile.color, tile.alpha), (Vector([1.0, 0.5, 0.25]), 1.0));
    assert_eq!((glass.texture, glass.alpha), (None, 0.5));
}

#[test]
fn layout_changes_nothing() {
    let changes = [
        ("\n", "\r\n"),
        ("\n", "\r"),
        ("\n", "\r\r\n"),
        ("\n", "  \n\n\t"),
        ("\n", " # a comment\n"),
        ("\n", " #a comment\n"),
        ("\n", "\n# C:\\models\\\n"),
        ("v ", "v\t"),
        ("f ", "F  "),
        (" 0 ", " \\\n 0 "),
        (" 0 ", "\\ \r\n0\u{A0}"),
        ("1.5", "+15.0E-1"),
        ("0.5", ".5"),
        ("f 1/1/1 2/2/1 3/2/1", "f -4/-2/-1 -3/-1/-1 -2/-1/-1"),
    ];
    for (from, to) in changes {
        assert_same_as_clean(OBJ.replace(from, to), MTL.replace(from, to));
    }
    assert_same_as_clean(OBJ.trim_end(), MTL.trim_end());
}

#[test]
fn encoding_changes_nothing() {
    let encodings: [fn(&str) -> Vec<u8>; 6] = [
        |text| format!("\u{FEFF}{text}").into(),
        |text| {
            format!("\u{FEFF}{text}")
                .encode_utf16()
                .flat_map(u16::to_le_bytes)
                .collect()
        },
        |text| {
            format!("\u{FEFF}{text}")
                .encode_utf16()
                .flat_map(u16::to_be_bytes)
                .collect()
        },
        |text| text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| {
            text.chars()
                .flat_map(|letter| u32::from(letter).to_le_bytes())
                .collect()
        },
        |text| {
            text.chars()
                .map(|letter| u8::try_from(letter).unwrap())
                .collect()
        },
    ];
    for encode in encodings {
        assert_same_as_clean(encode(OBJ), encode(MTL));
        assert_same_as_clean(encode(OBJ), MTL);
    }
}

#[test]
fn textures_are_found_however_they_are_named() {
    let names = [
        r"maps\red tile.png",
        r"MAPS/Red Tile.PNG",
        r#""maps\\red tile.png""#,
        r"C:\Users\artist\My Models\maps\red tile.png",
        r"-bm 1.0 -s 1 1 1 -blendu on maps/red tile.png",
    ];
    for name in names {
        assert_same_as_clean(
            OBJ.replace("roof.mtl", "Roof.MTL"),
            MTL.replace("maps/red tile.png", name),
        );
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_file_name_need_not_be_utf8() {
    use std::os::unix::ffi::OsStrExt;

    let folder = Folder::new();
    let image = folder.write(std::ffi::OsStr::from_bytes(b"\xE9t\xE9.png"), "");
    folder.write("roof.mtl", b"newmtl glass\nmap_Kd \xE9t\xE9.png");
    let model = Model::open(folder.write("roof.obj", OBJ)).unwrap();
    assert_eq!(model.images, [ImageSource::File(image)]);
}

#[test]
fn numbered_materials_stay_apart() {
    let rename = |text: &str| {
        text.replace("tuile rosée", "Material #1")
            .replace("glass", "Material #2")
    };
    let (_, model) = roof(rename(OBJ).as_bytes(), rename(MTL).as_bytes());
    assert_eq!(
        model
            .materials
            .iter()
            .map(|material| material.alpha)
            .collect::<Vec<_>>(),
        [1.0, 0.5]
    );
}

#[test]
fn map_options_move_and_clamp_the_texture() {
    let mtl = MTL.replace(
        "map_Kd",
        "map_Kd -s 2 4 -colorspace sRGB -o 0.25 0.5 0 -clamp on",
    );
    let (_, model) = roof(OBJ.as_bytes(), mtl.as_bytes());
    assert_eq!(model.triangles[0].corners[1].uv, Some([1.25, -3.5]));
    assert_eq!(model.materials[0].texture.unwrap().wrap, [Wrap::Clamp; 2]);
}

#[test]
fn what_is_missing_is_named_in_a_warning() {
    let cases = [
        (
            OBJ.replace("roof.mtl", "my roof.mtl"),
            MTL.into(),
            "roof.obj:1: MTL file `my roof.mtl` is missing",
        ),
        (
            OBJ.into(),
            MTL.replace("red tile", "slate"),
            "roof.mtl:3: texture `maps/slate.png` is missing",
        ),
        (
            OBJ.replace("glass", "lead"),
            MTL.into(),
            "roof.obj:11: material `lead` is in no MTL file",
        ),
        (
            OBJ.into(),
            MTL.replace("d 0.5", "Tr 1"),
            "material `glass` is fully transparent",
        ),
        (
            format!("{OBJ}l 1 2\nl 2 3"),
            MTL.into(),
            "roof.obj:13: `l` statements are left out",
        ),
    ];
    for (obj, mtl, expected) in cases {
        let (_, model) = roof(obj.as_bytes(), mtl.as_bytes());
        assert!(
            matches!(model.warnings(), [only] if only.contains(expected)),
            "{:?}",
            model.warnings()
        );
        assert_eq!(model.triangles.len(), 2);
    }
}

#[test]
fn faults_are_errors_with_their_line() {
    let cases = [
        ("v 1.5 0 0", "v 1,5 0 0", 3, "`1,5` has a decimal comma"),
        ("v 1.5 0 0", "v NaN 0 0", 3, "`NaN` is not a finite number"),
        ("v 1.5 0 0", "v 1e999 0 0", 3, "not a finite number"),
        (
            "v 1.5 0 0",
            "v 0 0 -1.#IND00",
            3,
            "`-1.#IND00` is not a number",
        ),
        ("v 1.5 0 0", "v 1.5 0", 3, "2 of the 3 numbers"),
        ("v 1.5 0 0", "v1.5 0 0", 3, "`v1.5` is not an OBJ statement"),
        ("vt 0.5 1", "vt \\\n nan 1", 7, "not a finite number"),
        (
            "4/1/1",
            "5/1/1",
            12,
            "vertex index 5 is out of range: the file has 4",
        ),
        (
            "4/1/1",
            "4/3/1",
            12,
            "texture coordinate index 3 is out of range",
        ),
        ("4/1/1", "4/1/-2", 12, "normal index -2 is out of range"),
        ("4/1/1", "0/1/1", 12, "they count from 1"),
        ("4/1/1", "4/1/1/1", 12, "not a corner"),
        (" 4/1/1", "", 12, "corners, not 2"),
    ];
    for (from, to, line, cause) in cases {
        let error = error_of("bad.obj", OBJ.replace(from, to));
        assert_eq!(error.place(), &Place::Line(line), "{error}");
        assert!(
            error.to_string().contains(&format!("bad.obj:{line}: ")),
            "{error}"
        );
        assert!(error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn a_fault_in_an_mtl_file_names_that_file() {
    let folder = Folder::new();
    let mtl = folder.write("roof.mtl", MTL.replace("d 0.5", "d 0,5"));
    let error = Model::open(folder.write("roof.obj", OBJ)).unwrap_err();
    assert_eq!((error.file(), error.place()), (&*mtl, &Place::Line(6)));
}

#[test]
fn files_that_hold_no_model_are_refused() {
    assert!(error_of("empty.obj", "").to_string().contains("is empty"));
    assert!(
        error_of("points.obj", "v 0 0 0")
            .to_string()
            .contains("no faces")
    );
    let wire = error_of("wire.obj", "v 0 0 0\nv 1 0 0\nl 1 2").to_string();
    assert!(wire.contains("wire.obj:3: `l` statements are left out"));
    assert!(
        error_of("ship.fbx", OBJ)
            .to_string()
            .contains("export it as .obj, .gltf or .glb")
    );
    assert!(
        error_of("image.obj", b"\x89PNG\r\n")
            .to_string()
            .contains("not an OBJ statement")
    );
}

#[test]
fn size_limits_are_enforced() {
    let face = |corners: usize| format!("f{}\n", " 1".repeat(corners));
    let error = error_of("wide.obj", face(MAX_FACE_CORNERS + 1));
    assert!(error.to_string().contains("not 4097"), "{error}");

    let error = error_of("many.obj", face(1002).repeat(MAX_TRIANGLES / 1000 + 9));
    assert_eq!(
        error.place(),
        &Place::Line(MAX_TRIANGLES / 1000 + 1),
        "{error}"
    );

    let folder = Folder::new();
    let file = std::fs::File::create(folder.path("huge.obj")).unwrap();
    file.set_len(MAX_MODEL_BYTES + 1).unwrap();
    assert!(
        Model::open(folder.path("huge.obj"))
            .unwrap_err()
            .to_string()
            .contains("128 MiB")
    );
}

#[test]
fn a_concave_face_keeps_its_outline_and_winding() {
    let points = "v 0 0 0\nv 0 3 0\nv 0 3 1\nv 0 1 1\nv 0 1 2\nv 0 3 2\nv 0 3 3\nv 0 0 3\n";
    for (face, facing) in [("f 1 2 3 4 5 6 7 8", 1.0), ("f 5 4 3 2 1 8 7 6", -1.0)] {
        let model = open_obj(&format!("{points}{face}"));
        assert_eq!(area(&model), 7.0);
        for triangle in &model.triangles {
            assert!(area_normal(triangle.positions()).0[0] * facing > 0.0);
            assert_eq!(triangle.corners[0].normal, Vector([facing, 0.0, 0.0]));
        }
    }
}

#[test]
fn missing_normals_follow_the_smoothing_groups() {
    let ridge = |groups: [&str; 2]| {
        let [first, second] = groups;
        let points = "v 0 1 0\nv 0 1 1\nv 1 0 0\nv -1 0 0\n";
        open_obj(&format!("{points}s {first}\nf 1 2 3\ns {second}\nf 2 1 4")).triangles[0].corners
            [0]
        .normal
    };
    let slope = Vector([1.0, 1.0, 0.0]).normalized().unwrap();
    assert_eq!(ridge(["1", "1"]), Vector([0.0, 1.0, 0.0]));
    assert!((ridge(["1", "2"]) - slope).length() < 1e-12);
    assert!((ridge(["off", "off"]) - slope).length() < 1e-12);
}

#[test]
fn vertex_colors_may_be_fractions_or_bytes() {
    for color in ["1 0.2 0", "255 51 0"] {
        let model = open_obj(&format!(
            "v 0 0 0 {color}\nv 1 0 0 {color}\nv 0 1 0\nf 1 2 3"
        ));
        let colors = model.triangles[0].corners.map(|corner| corner.color);
        assert_eq!(colors[1..], [Vector([1.0, 0.2, 0.0]), Vector::ONE]);
    }
}

//! Models as editors and kits really save them, and the pictures that they should give.

use std::path::Path;

use nds_gx::mesh::Textures;
use nds_gx::prelude::*;
use nds_gx::reference::Reference;
use serde_json::{Value, json};

use super::gltf::{data_uri, open, square_with};
use super::{Folder, error_of, open_obj};
use crate::mesh::vector::Vector;
use crate::mesh::{ColorSpace, Converted, Model, Options, Sides, convert};
use crate::texture::Image;

const CORNERS: &str = "v -1 -1 0\nv 1 -1 0\nv 1 1 0\nv -1 1 0\n";
const WHOLE_IMAGE: &str = "vt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\n";
const RED: [u8; 4] = [255, 0, 0, 255];
const GREEN: [u8; 4] = [0, 255, 0, 255];
const BLUE: [u8; 4] = [0, 0, 255, 255];

fn png(width: u32, height: u32, pixel: impl Fn(u32, u32) -> [u8; 4]) -> Vec<u8> {
    let pixels = (0..width * height).map(|index| pixel(index % width, index / width));
    let image = Image::from_pixels(width, height, pixels.collect());
    image.unwrap().to_png()
}

/// An unlit square, whose material ends with `mtl`. Anything before a blank line opens the file.
fn square(folder: &Folder, at: &str, uvs: &str, mtl: &str, options: &Options) -> Converted {
    let obj = format!("mtllib a.mtl\nusemtl m\n{CORNERS}{uvs}f 1/1 2/2 3/3 4/4");
    let (comment, mtl) = mtl.split_once("\n\n").unwrap_or(("", mtl));
    let mtl = format!("{comment}\nnewmtl m\nillum 0\n{mtl}");
    folder.write(Path::new(at).join("a.mtl"), mtl);
    let model = Model::open_with(folder.write(Path::new(at).join("a.obj"), obj), options);
    convert(&model.unwrap(), options).unwrap()
}

fn plain_square(folder: &Folder, mtl: &str) -> Converted {
    square(folder, "", WHOLE_IMAGE, mtl, &Options::new())
}

fn drawn_from(mesh: &Converted, eye: Vec3) -> Reference {
    let camera = Camera::perspective(Angle::from_degrees(60), fx!(0.25), fx!(40));
    let camera = camera.looking_at(eye, Vec3::ZERO);
    let (mut gpu, vram) = (Reference::new(), Vram::<256>::with_capacity());
    let textures = Textures::<48>::load(&mesh.data(), &vram, &mut gpu).unwrap();
    let mesh = mesh.data().with_borrowed_textures(&textures).unwrap();
    gpu.draw(|frame| {
        frame.set_camera(&camera);
        frame.set_light(LightId::L0, normal!(0, 0, -1), Rgb15::WHITE);
        mesh.draw(frame, &camera, &Transform::IDENTITY);
    });
    gpu
}

/// The background is black.
fn picture(mesh: &Converted, eye: Vec3) -> Vec<[u8; 3]> {
    let bytes = drawn_from(mesh, eye).render().to_rgba8();
    let pixels = bytes.as_chunks().0.iter();
    pixels.map(|&[color @ .., _]: &[u8; 4]| color).collect()
}

/// The middle of the square, and a point near its edge.
fn middle_and_rim(mesh: &Converted) -> [[u8; 3]; 2] {
    let picture = picture(mesh, vec3!(0, 0, 2));
    [128, 55].map(|x| picture[96 * 256 + x])
}

#[track_caller]
fn assert_warns(mesh: &Converted, expected: &[&str]) {
    let warnings = mesh.report().warnings();
    assert_eq!(warnings.len(), expected.len(), "{warnings:?}");
    for (warning, expected) in warnings.iter().zip(expected) {
        assert!(warning.contains(expected), "{warning}");
    }
}

#[test]
fn indices_mean_nothing_where_a_file_has_none_of_their_kind() {
    for face in ["f 1/1/1 2/2/1 3/3/1 4/4/1", "f 1//0 2//0 3//-1 4//7"] {
        let model = open_obj(&format!("{CORNERS}{face}"));
        let corner = model.triangles[0].corners[0];
        assert_eq!((corner.normal, corner.uv), (Vector([0.0, 0.0, 1.0]), None));
        let mesh = convert(&model, &Options::new()).unwrap();
        assert_eq!(mesh.report().polygons(), 1);
    }
    let error = error_of("a.obj", format!("{CORNERS}vn 0 0 1\nf 1//2 2//2 3//2"));
    assert!(error.to_string().contains("normal index 2 is out of range"));
}

#[test]
fn a_normal_that_is_no_number_counts_as_missing() {
    for word in ["nan", "-NaN", "-nan(ind)", "inf", "-1.#IND00", "1.#QNAN0"] {
        let model = open_obj(&format!("{CORNERS}vn 0 {word} 0\nf 1//1 2//1 3//1"));
        assert_eq!(model.triangles[0].corners[0].normal.0, [0.0, 0.0, 1.0]);
        assert!(model.warnings()[0].contains(":5: this normal"), "{word}");
        let error = error_of("a.obj", format!("{CORNERS}v 0 {word} 0\nf 1 2 5"));
        assert!(error.to_string().contains("a.obj:5: "), "{error}");
    }
}

#[test]
fn a_face_shows_only_its_own_cell_of_an_atlas() {
    let folder = Folder::new();
    let cell = |x, y| if (x / 8, y / 8) == (1, 1) { GREEN } else { RED };
    folder.write("atlas.png", png(32, 32, cell));
    // The middle of three cells, where the image has to be enlarged.
    folder.write("odd.png", png(24, 24, cell));
    for (image, [left, right, bottom, top]) in [
        ("atlas", [0.25, 0.5, 0.5, 0.75]),
        ("atlas", [0.5, 0.25, 0.75, 0.5]),
        ("atlas", [-0.75, -0.5, 2.5, 2.75]),
        ("odd", [0.333_334, 0.666_666, 0.666_667, 0.333_333]),
    ] {
        let uvs =
            format!("vt {left} {bottom}\nvt {right} {bottom}\nvt {right} {top}\nvt {left} {top}\n");
        let mesh = square(
            &folder,
            "",
            &uvs,
            &format!("map_Kd {image}.png"),
            &Options::new(),
        );
        for eye in [
            vec3!(0, 0, 3),
            vec3!(2, 1, 2),
            vec3!(-1, -2, 3),
            vec3!(-3, 2, 1),
        ] {
            let picture = picture(&mesh, eye);
            assert!(picture.contains(&[0, 255, 0]));
            assert!(picture.iter().all(|pixel| pixel[0] == 0), "{image}: {uvs}");
        }
    }
}

#[test]
fn a_repeating_texture_still_tiles() {
    let folder = Folder::new();
    folder.write("a.png", png(8, 8, |x, _| if x < 4 { RED } else { BLUE }));
    let uvs = "vt 0 0\nvt 4 0\nvt 4 4\nvt 0 4\n";
    let mesh = square(&folder, "", uvs, "map_Kd a.png", &Options::new());
    let picture = picture(&mesh, vec3!(0, 0, 2));
    let stripes = picture[96 * 256..][..256].chunk_by(PartialEq::eq);
    let stripes = stripes.filter(|run| run[0] != [0; 3]);
    let widths: Vec<_> = stripes.map(<[_]>::len).collect();
    assert_eq!(widths.len(), 8);
    assert!(
        widths.iter().all(|width| (20..=22).contains(width)),
        "{widths:?}"
    );
}

#[test]
fn blender_writes_its_colors_in_linear_light() {
    let grey = |comment: &str, space| {
        let (mtl, options) = (
            format!("{comment}\n\nKd 0.215861"),
            Options::new().with_mtl_colors(space),
        );
        middle_and_rim(&square(&Folder::new(), "", WHOLE_IMAGE, &mtl, &options))[0][0]
    };
    assert_eq!(
        grey("# Blender 4.2.0 MTL File: 'None'", ColorSpace::Auto),
        134
    );
    assert_eq!(grey("# Blender MTL File: 'a.blend'", ColorSpace::Srgb), 60);
    assert_eq!(grey("# Wings 3D", ColorSpace::Auto), 60);
    assert_eq!(grey("# Wings 3D", ColorSpace::Linear), 134);
}

#[test]
fn a_separate_mask_cuts_holes() {
    let folder = Folder::new();
    let is_hole = |x: u32, y: u32| (4..12).contains(&x) && (4..12).contains(&y);
    let mask = |hole| {
        png(
            16,
            16,
            move |x, y| if is_hole(x, y) { hole } else { [255; 4] },
        )
    };
    folder.write("leaf.png", png(8, 8, |_, _| GREEN));
    folder.write("dark.png", mask([0, 0, 0, 255]));
    folder.write("clear.png", mask([255, 255, 255, 0]));
    folder.write("blue.png", mask([255, 255, 0, 255]));
    for mtl in [
        "map_Kd leaf.png\nmap_d dark.png",
        "map_d clear.png\nmap_Kd leaf.png",
        "map_Kd leaf.png\nmap_d -imfchan b blue.png",
        "Kd 0 1 0\nmap_d dark.png",
        "Kd 0 1 0\nmap_Kd clear.png\nmap_d clear.png",
    ] {
        let mesh = plain_square(&folder, mtl);
        assert_eq!(middle_and_rim(&mesh), [[0; 3], [0, 255, 0]], "{mtl}");
        assert_warns(&mesh, &[]);
    }
    assert_warns(
        &plain_square(&folder, "map_d lost.png"),
        &["mask `lost.png` is missing"],
    );
    assert_warns(&plain_square(&folder, "map_Tr dark.png"), &["`map_Tr`"]);
}

#[test]
fn a_color_key_cuts_holes_in_the_textures_of_a_model() {
    let folder = Folder::new();
    folder.write(
        "a.png",
        png(8, 8, |x, _| if x < 2 { GREEN } else { [255, 0, 255, 255] }),
    );
    let keyed = Options::DEFAULT_TEXTURE_OPTIONS.with_transparent([255, 0, 255]);
    let options = Options::new().with_texture_options(keyed);
    let mesh = square(&folder, "", WHOLE_IMAGE, "map_Kd a.png", &options);
    assert_eq!(middle_and_rim(&mesh), [[0; 3], [0, 255, 0]]);
}

#[test]
fn textures_are_found_from_the_root_of_a_project_and_in_folders_to_search() {
    let folder = Folder::new();
    folder.write("textures/stone/floor.png", png(8, 8, |_, _| GREEN));
    folder.write("library/moss.png", png(8, 8, |_, _| BLUE));
    let color = |name: &str, options: &Options| {
        let mesh = square(
            &folder,
            "maps/one",
            WHOLE_IMAGE,
            &format!("map_Kd {name}"),
            options,
        );
        middle_and_rim(&mesh)[0]
    };
    let searching = Options::new().with_search_folder(folder.path("library"));
    assert_eq!(
        color("textures/stone/floor.png", &Options::new()),
        [0, 255, 0]
    );
    assert_eq!(color(r"Stone\Floor.png", &Options::new()), [0, 255, 0]);
    assert_eq!(color("moss.png", &Options::new()), [255; 3]);
    assert_eq!(color(r"C:\art\moss.png", &searching), [0, 0, 255]);
    let lost = Options::new().with_search_folder(folder.path("lost"));
    let error = Model::open_with(folder.path("maps/one/a.obj"), &lost).unwrap_err();
    assert!(error.to_string().contains("lost` to search"), "{error}");
}

#[test]
fn a_grey_beside_a_texture_is_a_warning_and_a_tint_is_not() {
    let folder = Folder::new();
    folder.write("a.png", png(8, 8, |_, _| GREEN));
    let with = |color: &str| plain_square(&folder, &format!("Kd {color}\nmap_Kd a.png"));
    assert_warns(&with("0.6 0.6 0.6"), &["darkens its texture to 60%"]);
    assert_warns(&with("1 1 1"), &[]);
    assert_warns(&with("1 0.5 0"), &[]);
}

#[test]
fn an_image_that_the_game_or_an_option_replaces_is_not_missed() {
    let folder = Folder::new();
    let given = folder.write("given.png", png(8, 8, |_, _| GREEN));
    let with = |options| square(&folder, "", WHOLE_IMAGE, "map_Kd lost.png", &options);
    assert_warns(&with(Options::new()), &["`lost.png` is missing"]);
    assert_warns(&with(Options::new().with_texture(given)), &[]);
    let supplied = with(Options::new().with_texture_size(8, 8));
    assert_warns(&supplied, &[]);
    folder.write("lost.png", png(8, 8, |_, _| GREEN));
    assert_eq!(
        supplied.words(),
        with(Options::new().with_texture_size(8, 8)).words()
    );
}

#[test]
fn only_vram_limits_the_number_of_textures() {
    let folder = Folder::new();
    let (mut obj, mut mtl) = (format!("mtllib a.mtl\n{WHOLE_IMAGE}"), String::new());
    for index in 0..44 {
        let color = [8 * (index % 8 + 9), 8 * (index / 8 + 9), 0, 255];
        folder.write(format!("{index}.png"), png(8, 8, |_, _| color));
        mtl += &format!("newmtl m{index}\nillum 0\nmap_Kd {index}.png\n");
        for (x, y) in [(0, 0), (1, 0), (1, 1), (0, 1)] {
            obj += &format!(
                "v {} {} 0\n",
                i32::from(index % 8) - 4 + x,
                i32::from(index / 8) - 3 + y
            );
        }
        obj += &format!("usemtl m{index}\nf -4/1 -3/2 -2/3 -1/4\n");
    }
    folder.write("a.mtl", mtl);
    let mesh = convert(
        &Model::open(folder.write("a.obj", obj)).unwrap(),
        &Options::new(),
    )
    .unwrap();
    let colors = std::collections::HashSet::<_>::from_iter(picture(&mesh, vec3!(0, 0, 7)));
    assert_eq!((mesh.report().polygons(), colors.len()), (44, 45));
}

#[test]
fn a_mask_takes_the_alpha_of_the_base_color_into_account() {
    let masked = |alpha: f64| json!({"alphaMode": "MASK", "pbrMetallicRoughness": {"baseColorFactor": [1, 1, 1, alpha]}});
    let shows = |document: Value| {
        let mesh = convert(&open(&document), &Options::new()).unwrap();
        let picture = picture(&mesh, vec3!(0, 0, 2));
        (
            mesh.report().polygons(),
            picture.iter().any(|pixel| *pixel != [0; 3]),
        )
    };
    assert_eq!(
        shows(square_with([("/materials", json!([masked(0.6)]))])),
        (1, true)
    );
    assert_eq!(
        shows(square_with([("/materials", json!([masked(0.4)]))])),
        (1, false)
    );
    let part =
        |material| json!({"attributes": {"POSITION": 0}, "indices": 2, "material": material});
    let two = [
        ("/materials", json!([masked(0.4), {}])),
        ("/meshes/0/primitives", json!([part(0), part(1)])),
    ];
    assert_eq!(shows(square_with(two)), (1, true));
    // Alone, either alpha would pass.
    let mut textured = masked(0.6);
    textured["pbrMetallicRoughness"]["baseColorTexture"] = json!({"index": 0});
    let faint = square_with([
        ("/materials", json!([textured])),
        ("/textures", json!([{"source": 0}])),
        (
            "/images",
            json!([{"uri": data_uri(&png(8, 8, |_, _| [255, 0, 0, 180]))}]),
        ),
    ]);
    assert_eq!(shows(faint), (1, false));
}

#[test]
fn only_closed_opaque_surfaces_lose_their_backs() {
    let corners = "v 1 0 0\nv 0 1 0\nv 0 0 1\nv -1 0 0\nv 0 -1 0\nv 0 0 -1\n";
    let faces = [
        "1 2 3", "2 4 3", "4 5 3", "5 1 3", "2 1 6", "4 2 6", "5 4 6", "1 5 6",
    ];
    let gem = |faces: &[&str], alpha, sides| {
        let mut model = open_obj(&format!("{corners}f {}", faces.join("\nf ")));
        (model.materials[0].double_sided, model.materials[0].alpha) = (true, alpha);
        let mut scene = (*model.scene).clone();
        scene.materials = model.materials;
        let model = Model::from_scene(scene.into()).unwrap();
        convert(&model, &Options::new().with_sides(sides)).unwrap()
    };
    let stored = |mesh: &Converted| {
        drawn_from(mesh, vec3!(0, 0, 4))
            .last_frame()
            .polygons()
            .len()
    };
    let as_exported = gem(&faces, 1.0, Sides::Auto);
    assert_eq!(stored(&as_exported), 8);
    assert_warns(
        &as_exported,
        &[
            "`--sides auto` (`Sides::Visible`) leaves out the backs of closed surfaces and saves about 4",
        ],
    );
    let closed = gem(&faces, 1.0, Sides::Visible);
    assert_eq!(stored(&closed), 4);
    assert_warns(&closed, &[]);
    assert_eq!(stored(&gem(&faces[1..], 1.0, Sides::Visible)), 7);
    assert_eq!(stored(&gem(&faces, 0.5, Sides::Visible)), 8);
}

//! Converted meshes, loaded and drawn by the library on the reference.

use nds_gx::cull::RamCounter;
use nds_gx::mesh::MeshError;
use nds_gx::prelude::*;
use nds_gx::reference::Reference;

use super::{Folder, Rng, open_obj, shared_models};
use crate::mesh::{Converted, Model, Options, Shading, Sides, convert, convert_to_list};
use crate::texture::{self, Image};

const CORNERS: &str = "v -1 -1 0\nv 1 -1 0\nv 1 1 0\nv -1 1 0\nvt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\n";
const SQUARE: &str = "f 1/1 2/2 3/3 4/4\n";

fn camera() -> Camera {
    Camera::perspective(Angle::from_degrees(60), fx!(0.25), fx!(40))
        .looking_at(vec3!(0, 0, 2), Vec3::ZERO)
}

fn stage(gpu: &mut Reference, camera: &Camera, draw: impl FnOnce(&mut Frame<Reference>)) {
    gpu.draw(|frame| {
        frame.set_camera(camera);
        frame.set_light(LightId::L0, normal!(0, 0, -1), Rgb15::WHITE);
        draw(frame);
    });
}

fn draw(mesh: &Converted, camera: &Camera) -> Reference {
    let (mut gpu, vram) = (Reference::new(), Vram::new());
    let mesh = mesh.data().load(&vram, &mut gpu).unwrap();
    stage(&mut gpu, camera, |frame| {
        mesh.draw(frame, camera, &Transform::IDENTITY)
    });
    gpu.assert_no_findings();
    gpu
}

/// The colours of the picture's top and bottom halves, in 8 bits.
fn colors(gpu: &Reference) -> [[u8; 3]; 2] {
    let bytes = gpu.render().to_rgba8();
    [40, 150].map(|row| *bytes[4 * (256 * row + 128)..].first_chunk().unwrap())
}

/// Red above and blue below.
fn flag(side: u32) -> Image {
    let pixel = |index| {
        if index < side * side / 2 {
            [255, 0, 0, 255]
        } else {
            [0, 0, 255, 255]
        }
    };
    Image::from_pixels(side, side, (0..side * side).map(pixel).collect()).unwrap()
}

fn with_materials(faces: &str, mtl: &str, image: &[u8]) -> Converted {
    let folder = Folder::new();
    folder.write("a.mtl", mtl);
    folder.write("flag.png", image);
    let model =
        Model::open(folder.write("a.obj", format!("mtllib a.mtl\n{CORNERS}{faces}"))).unwrap();
    convert(&model, &Options::new()).unwrap()
}

fn flagged(image: &[u8]) -> Converted {
    with_materials(
        &format!("usemtl m\n{SQUARE}"),
        "newmtl m\nmap_Kd flag.png",
        image,
    )
}

#[test]
fn a_texture_is_fitted_and_drawn_upright() {
    let mesh = flagged(&flag(30).to_png());
    assert_eq!(colors(&draw(&mesh, &camera())), [[255, 0, 0], [0, 0, 255]]);
    assert!(mesh.report().warnings()[0].contains("`flag.png` was resized from 30x30 to 32x32"));
}

#[test]
fn an_unreadable_texture_is_a_warning() {
    let mesh = flagged(b"BM not a picture");
    assert_eq!(colors(&draw(&mesh, &camera())), [[255; 3]; 2]);
    assert!(
        mesh.report().warnings()[0].contains("flag.png"),
        "{:?}",
        mesh.report().warnings()
    );
}

#[test]
fn each_material_keeps_its_color_and_glass_blends_with_glass() {
    let panes = "v -1 0 0.1\nv 1 0 0.1\nv 0 2 0.1\nv -1 0 0.2\nv 1 0 0.2\nv 0 2 0.2\nusemtl red\nf 5 6 7\nusemtl blue\nf 8 9 10\n";
    let mtl = "newmtl red\nKd 1 0 0\nd 0.5\nnewmtl blue\nKd 0 0 1\nd 0.5\nnewmtl wall\nKd 0 0 0\nKe 0 1 0";
    let [glass, wall] = colors(&draw(
        &with_materials(&format!("{panes}usemtl wall\n{SQUARE}"), mtl, &[]),
        &camera(),
    ));
    assert_eq!(wall, [0, 255, 0]);
    assert!(
        glass.iter().all(|channel| (50..150).contains(channel)),
        "{glass:?}"
    );
}

#[test]
fn vertex_colors_are_lit_only_on_request() {
    let model = open_obj(
        "v -1 -1 0 0 0 1\nv 1 -1 0 0 0 1\nv 1 1 0 1 0 0\nv -1 1 0 1 0 0\nvn 1 0 0\nf 1//1 2//1 3//1 4//1",
    );
    let red = |shading| {
        colors(&draw(
            &convert(&model, &Options::new().with_shading(shading)).unwrap(),
            &camera(),
        ))
        .map(|color| color[0])
    };
    let ([top, bottom], [lit_top, _]) = (red(Shading::Auto), red(Shading::Lit));
    assert!(top > 200 && bottom < 55, "{top} {bottom}");
    assert!(
        (35..64).contains(&lit_top),
        "only the ambient quarter is left: {lit_top}"
    );
}

#[test]
fn backs_are_drawn_only_if_asked_for() {
    let model = open_obj(&format!("{CORNERS}f 4 3 2 1"));
    let stored = |sides| {
        draw(
            &convert(&model, &Options::new().with_sides(sides)).unwrap(),
            &camera(),
        )
        .last_frame()
        .polygons()
        .len()
    };
    assert_eq!([Sides::Auto, Sides::Both].map(stored), [0, 1]);
}

#[test]
fn lighting_is_the_same_at_every_size_and_in_a_plain_list() {
    let model = open_obj(&format!("{CORNERS}vn 0 0.8 0.6\nf 1//1 2//1 3//1 4//1"));
    let expected = colors(&draw(&convert(&model, &Options::new()).unwrap(), &camera()));
    assert!((150..230).contains(&expected[0][0]), "{expected:?}");
    for scale in [0.25, 100.0] {
        let size = Fixed::new(scale);
        let camera = Camera::perspective(Angle::from_degrees(60), size, size * 4)
            .looking_at(vec3!(0, 0, 2) * size, Vec3::ZERO);
        let options = Options::new().with_scale(scale);
        assert_eq!(
            colors(&draw(&convert(&model, &options).unwrap(), &camera)),
            expected
        );

        let (list, mut gpu) = (convert_to_list(&model, &options).unwrap(), Reference::new());
        stage(&mut gpu, &camera, |frame| {
            frame.set_polygon_attr(PolygonAttr::LIT);
            frame.set_material(Material::matte(Rgb15::WHITE));
            frame.call(list.list().expect_balanced());
        });
        gpu.assert_no_findings();
        assert_eq!(colors(&gpu), expected);
    }
}

#[test]
fn meshes_share_textures_of_the_size_that_they_record() {
    let (mut gpu, vram) = (Reference::new(), Vram::new());
    let free = || vram.free_bytes(nds_gx::gx::Memory::Texture);
    let (first, empty) = (flagged(&flag(16).to_png()), free());
    let second = convert(
        &open_obj(&format!("{CORNERS}{SQUARE}")),
        &Options::new().with_texture_size(16, 16),
    )
    .unwrap();
    assert_eq!(
        second.data().load(&vram, &mut gpu).unwrap_err(),
        MeshError::TextureNotIncluded { index: 0 }
    );
    assert_eq!(
        second.data().with_textures(&[]).unwrap_err(),
        MeshError::TextureCount {
            expected: 1,
            given: 0
        }
    );
    let small = vram
        .load(
            &mut gpu,
            texture::convert(&flag(8), &texture::Options::new())
                .unwrap()
                .data(),
        )
        .unwrap();
    assert_eq!(
        second.data().with_textures(&[small]).unwrap_err(),
        MeshError::TextureSize {
            index: 0,
            expected: [16, 16],
            given: [8, 8]
        }
    );

    let owner = first.data().load(&vram, &mut gpu).unwrap();
    let sharer = second.data().with_textures(owner.textures()).unwrap();
    drop(owner);
    stage(&mut gpu, &camera(), |frame| {
        sharer.draw(frame, &camera(), &Transform::IDENTITY)
    });
    assert_eq!(
        (colors(&gpu), empty - free()),
        ([[255, 0, 0], [0, 0, 255]], 64)
    );
    drop(sharer);
    assert_eq!(free(), empty);
}

#[test]
fn a_queued_mesh_is_plain_until_its_texture_arrives() {
    let (mut gpu, vram, file) = (Reference::new(), Vram::new(), flagged(&flag(16).to_png()));
    let mut uploads = Uploads::new(&vram);
    let mesh = file.data().queue(&mut uploads).unwrap();
    for (is_ready, top) in [(false, [255; 3]), (true, [255, 0, 0])] {
        stage(&mut gpu, &camera(), |frame| {
            mesh.draw(frame, &camera(), &Transform::IDENTITY)
        });
        assert_eq!((mesh.is_ready(), colors(&gpu)[0]), (is_ready, top));
        uploads.draw(&mut gpu, |_| {}).unwrap();
    }
}

#[test]
fn a_damaged_file_is_refused_or_draws_whole_polygons() {
    let words = flagged(&flag(8).to_png()).words().to_vec();
    assert_eq!(
        MeshData::parse(&words[1..]).unwrap_err(),
        MeshError::NotAMesh
    );
    assert_eq!(
        MeshData::parse(&[words[0], 3]).unwrap_err(),
        MeshError::Version { found: 3 }
    );
    assert!((1..words.len()).all(|end| matches!(
        MeshData::parse(&words[..end]),
        Err(MeshError::Length { .. })
    )));

    let (mut refused, mut gpu) = (0, Reference::new());
    for (index, bit) in (0..words.len()).flat_map(|index| (0..32).map(move |bit| (index, bit))) {
        let (mut words, vram) = (words.clone(), Vram::new());
        words[index] ^= 1 << bit;
        let Ok(mesh) = MeshData::parse(&words).and_then(|data| data.load(&vram, &mut gpu)) else {
            refused += 1;
            continue;
        };
        let mut recorder = nds_gx::gx::Recorder::new(Vec::new());
        mesh.draw(
            &mut Frame::new(&mut recorder),
            &camera(),
            &Transform::IDENTITY,
        );
        BalancedList::new(recorder.list().unwrap()).unwrap();
    }
    assert!(refused > 16 * 32, "{refused}");
}

fn random_scene(rng: &mut Rng, cube: &RangeCube) -> (Camera, Transform) {
    let mut vector =
        |low, high| Vec3::from_bits([(); 3].map(|()| Fixed::new(rng.float(low, high)).to_bits()));
    let (radius, scale, position) = (
        (cube.max() - cube.center()).length(),
        vector(0.5, 3.0),
        vector(-50.0, 50.0),
    );
    let (axis, eye, aim) = (vector(-1.0, 1.0), vector(-5.0, 5.0), vector(-3.0, 3.0));
    let scale = if rng.one_in(8) { -scale } else { scale };
    let transform = Transform::at(position)
        .with_rotation(Mat3::from_axis_angle(
            axis,
            Angle::from_bits(rng.u32() as u16),
        ))
        .with_scale(scale);
    let center = transform.matrix().transform_point(cube.center());
    let camera = Camera::perspective(
        Angle::from_degrees(rng.range(20..=90)),
        radius / 4,
        radius * rng.range(3..=20),
    );
    (
        camera.looking_at(center + eye * radius, center + aim * radius),
        transform,
    )
}

/// Draws from 100 random views, and returns the percentage of the polygons that were sent.
fn assert_culling_changes_nothing(file: &Converted) -> u64 {
    let (mut rng, mut gpu, vram) = (Rng::new(3), Reference::new(), Vram::new());
    let mesh = file.data().load(&vram, &mut gpu).unwrap();
    let mut sent = 0;
    for _ in 0..100 {
        let (camera, transform) = random_scene(&mut rng, &mesh.data().range_cube());
        stage(&mut gpu, &camera, |frame| {
            mesh.draw_unculled(frame, PolygonAttr::LIT, &transform)
        });
        let (whole, stored) = (
            gpu.last_frame().polygons().to_vec(),
            gpu.last_frame().budget().stored,
        );
        stage(&mut gpu, &camera, |frame| {
            mesh.draw(frame, &camera, &transform)
        });
        assert!(
            gpu.last_frame().polygons() == whole,
            "{camera:?} {transform:?}"
        );
        assert_eq!(predict(&mesh, &camera, &transform), stored);
        let cube = mesh.data().range_cube_at(&transform);
        assert!(whole.is_empty() || ViewVolume::from_camera(&camera).is_visible(&cube));
        sent += gpu.last_frame().budget().polygons_sent;
    }
    gpu.assert_no_findings();
    sent / file.report().polygons() as u64
}

#[test]
fn real_models_cull_exactly_and_give_no_findings() {
    let Some(models) = shared_models() else {
        return;
    };
    let small_textures = Options::DEFAULT_TEXTURE_OPTIONS.with_size(32, 32);
    for path in models {
        for sides in [Sides::Auto, Sides::Front] {
            let options = Options::new()
                .with_sides(sides)
                .with_texture_options(small_textures);
            assert_culling_changes_nothing(
                &convert(&Model::open(&path).unwrap(), &options).unwrap(),
            );
        }
    }
}

/// 16 by 16 blocks without floors, round a crossroads at the origin.
fn town() -> Model {
    let mut obj = String::new();
    for block in 0..256 {
        let (x, z, height) = (block % 16 * 3 - 24, block / 16 * 3 - 24, 1 + block * 7 % 5);
        for corner in 0..8 {
            let [right, up, front] = [0, 1, 2].map(|bit| corner >> bit & 1);
            obj += &format!(
                "v {} {} {}\n",
                f64::from(x + 2 * right) + 0.5,
                height * up,
                f64::from(z + 2 * front) + 0.5
            );
        }
        obj += "f -4 -3 -1 -2\nf -7 -8 -6 -5\nf -3 -7 -5 -1\nf -8 -4 -2 -6\nf -2 -1 -5 -6\n";
    }
    open_obj(&obj)
}

#[test]
fn cubes_and_cones_each_cull_within_a_large_mesh() {
    let sent =
        |options: Options| assert_culling_changes_nothing(&convert(&town(), &options).unwrap());
    let whole_mesh = sent(
        Options::new()
            .with_sides(Sides::Both)
            .with_cluster_polygons(usize::MAX),
    );
    let cubes = sent(
        Options::new()
            .with_sides(Sides::Both)
            .with_cluster_polygons(8),
    );
    let cones = sent(Options::new().with_cluster_polygons(usize::MAX));
    assert!(
        cubes < whole_mesh * 9 / 10 && cones < whole_mesh * 7 / 10,
        "{whole_mesh} {cubes} {cones}"
    );
    assert!(sent(Options::new().with_cluster_polygons(32)) < cubes.min(cones));
}

#[test]
fn the_benchmark_draws_the_current_town() {
    let path = concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/../../roms/src/bin/bench/town.ndsmesh"
    );
    let bytes = convert(&town(), &Options::new()).unwrap().to_bytes();
    if std::env::var_os("NDSGX_ACCEPT").is_some() {
        crate::output::write(path, &bytes).unwrap();
    }
    assert!(
        std::fs::read(path).unwrap() == bytes,
        "{path} is out of date: run again with NDSGX_ACCEPT=1"
    );
}

fn predict(mesh: &Mesh, camera: &Camera, transform: &Transform) -> nds_gx::gx::RamCount {
    let mut counter = RamCounter::new();
    let mut frame = Frame::new(&mut counter);
    frame.set_camera(camera);
    mesh.draw(&mut frame, camera, transform);
    counter.count()
}

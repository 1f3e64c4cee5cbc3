//! The `console` model against pixels recorded on consoles.

use std::fs::{self, File};
use std::io::BufReader;
use std::path::Path;

use nds_gx::gx::{Commands, PolygonAttr, PolygonId, Primitive, RenderSettings, Rgb15};
use nds_gx::reference::{Image, Model, Pixel, Reference, Scene};

use crate::common::shared;
use crate::draw::{SOLID, flat_screen, list, point, swap};
use crate::scenes::{bundled, folders};

fn is_lit(pixel: Pixel) -> bool {
    (pixel.red | pixel.green | pixel.blue) >> 1 != 0
}

fn matches_recording(folder: &Path, model: Model) -> bool {
    let image = Scene::load(folder).unwrap().play(model).render();
    let mut recorded_pixels = 0;
    for line in fs::read_to_string(folder.join("recorded.txt"))
        .unwrap()
        .lines()
    {
        let mut fields = line.split_whitespace();
        let [y, first, last] = [(); 3].map(|()| fields.next().unwrap().parse::<usize>().unwrap());
        for pixel in (first..=last).map(|x| image.pixel(x, y)) {
            let color = u16::from(pixel.red >> 1) | u16::from(pixel.green >> 1) << 5;
            let recorded = fields
                .next()
                .map(|field| u16::from_str_radix(field, 16).unwrap());
            if !is_lit(pixel) || recorded.is_some_and(|recorded| recorded != color) {
                return false;
            }
            recorded_pixels += 1;
        }
    }
    image
        .pixels()
        .iter()
        .filter(|pixel| is_lit(**pixel))
        .count()
        == recorded_pixels
}

#[test]
fn recorded_polygons() {
    let Some(parent) = shared("console/polygons") else {
        return;
    };
    let scenes = folders(&parent);
    let failures = |model| -> Vec<_> {
        let failed = scenes
            .iter()
            .filter(|folder| !matches_recording(folder, model));
        failed
            .map(|folder| folder.file_name().unwrap().to_str().unwrap())
            .collect()
    };
    assert_eq!(scenes.len(), 77);
    assert_eq!(failures(Model::Console), [""; 0]);
    assert_eq!(
        failures(Model::MelonDs),
        ["26", "38", "39", "43", "62", "63", "64"]
    );
}

fn draw_line(gpu: &mut Reference, from: (i16, i16), to: (i16, i16)) -> Image {
    gpu.polygon_attr(PolygonAttr::from_bits(0xC0));
    gpu.begin(Primitive::Triangles);
    for (x, y) in [from, from, to] {
        gpu.vertex(point(x, y, 0));
    }
    swap(gpu);
    gpu.render()
}

/// The first and last column of a row's first run of lit pixels, in the recordings' form.
fn first_run(image: &Image, y: usize, left: usize, right: usize) -> [u8; 2] {
    let row = &image.pixels()[y * Image::WIDTH..][left..=right];
    let Some(start) = row.iter().position(|pixel| is_lit(*pixel)) else {
        return [1, 0];
    };
    let len = row[start..]
        .iter()
        .take_while(|pixel| is_lit(**pixel))
        .count();
    [left + start, left + start + len - 1].map(|x| x as u8)
}

/// Draws every `stride`th line from each corner. Returns how many match, and how many there were.
fn matching_lines(folder: &Path, model: Model, stride: usize) -> (usize, usize) {
    let corners = [
        ("top-left", (0, 0)),
        ("top-right", (256, 0)),
        ("bottom-left", (0, 192)),
        ("bottom-right", (256, 192)),
    ];
    let mut gpu = flat_screen(model, &RenderSettings::DEFAULT.with_texturing(false));
    let (mut matching, mut drawn) = (0, 0);
    for (name, corner) in corners {
        let mut data = Vec::new();
        let mut file = BufReader::new(File::open(folder.join(name).with_extension("xz")).unwrap());
        lzma_rs::xz_decompress(&mut file, &mut data).unwrap();
        let mut records = data.as_chunks::<2>().0;

        for (index, end) in (0..=192)
            .flat_map(|y| (0..=256).map(move |x| (x, y)))
            .enumerate()
        {
            let (x, y) = (end.0.min(255) as usize, end.1.min(191) as usize);
            let (left, right) = if corner.0 == 0 { (0, x) } else { (x, 255) };
            let rows = if corner.1 == 0 { 0..y + 1 } else { y..192 };
            let recorded = records.split_off(..rows.len()).unwrap();
            if index % stride == 0 {
                let image = draw_line(&mut gpu, corner, end);
                let runs = rows.map(|y| first_run(&image, y, left, right));
                matching += usize::from(runs.eq(recorded.iter().copied()));
                drawn += 1;
            }
        }
        assert!(records.is_empty());
    }
    (matching, drawn)
}

#[test]
fn a_sample_of_the_recorded_lines() {
    let Some(folder) = shared("console/lines") else {
        return;
    };
    assert_eq!(matching_lines(&folder, Model::Console, 61), (3256, 3256));
}

#[test]
#[ignore = "draws 396,808 frames: run `cargo gx test`"]
fn all_recorded_lines() {
    let Some(folder) = shared("console/lines") else {
        return;
    };
    std::thread::scope(|scope| {
        scope.spawn(|| {
            assert_eq!(
                matching_lines(&folder, Model::MelonDs, 1),
                (193_124, 198_404)
            )
        });
        assert_eq!(
            matching_lines(&folder, Model::Console, 1),
            (198_404, 198_404)
        );
    });
}

#[test]
fn only_a_console_leaves_a_gap_in_a_line_and_only_in_a_wireframe() {
    let [console, melonds] =
        [Model::Console, Model::MelonDs].map(|model| flat_screen(model, &RenderSettings::DEFAULT));
    let lit = |mut gpu| {
        draw_line(&mut gpu, (0, 0), (69, 49))
            .pixels()
            .iter()
            .filter(|p| is_lit(**p))
            .count()
    };
    assert_eq!((lit(console.clone()), lit(melonds.clone())), (68, 69));

    let filled = |mut gpu| {
        list(
            &mut gpu,
            SOLID,
            Primitive::Triangles,
            &[(0, 0), (0, 49), (69, 49)],
            0,
        );
        swap(&mut gpu);
        gpu.render()
    };
    assert_eq!(filled(console), filled(melonds));
}

/// What `draw` gives on a console, and in melonDS.
fn both_pictures(settings: &RenderSettings, draw: impl Fn(&mut Reference)) -> [Image; 2] {
    [Model::Console, Model::MelonDs].map(|model| {
        let mut gpu = flat_screen(model, settings);
        draw(&mut gpu);
        swap(&mut gpu);
        gpu.render()
    })
}

fn count_lit(image: Image) -> usize {
    image.pixels().iter().filter(|p| is_lit(**p)).count()
}

#[test]
fn a_console_fills_a_flat_triangle_as_a_line_only_if_two_corners_meet() {
    let lit = |middle| {
        let corners = [(100, 100), middle, (132, 108)];
        let draw = |gpu: &mut _| list(gpu, SOLID, Primitive::Triangles, &corners, 0);
        both_pictures(&RenderSettings::DEFAULT, draw).map(count_lit)
    };
    assert_eq!(lit((100, 100)), [32, 32]);
    assert_eq!(lit((116, 104)), [0, 32]);
}

#[test]
fn on_a_console_a_marked_outline_overwrites_a_nearer_one_of_its_id() {
    let red = |id| {
        let mut settings = RenderSettings::DEFAULT.with_edge_marking([Rgb15::BLUE; 8]);
        // With their ID in the background, marking leaves the outlines their own colours.
        settings.clear.id = PolygonId::new(0);
        let corners = [(40, 40), (120, 60), (40, 60)];
        let pictures = both_pictures(&settings, |gpu| {
            list(gpu, SOLID, Primitive::Triangles, &corners, 0);
            gpu.color(Rgb15::RED);
            let attr = SOLID.with_id(PolygonId::new(id));
            list(gpu, attr, Primitive::Triangles, &corners, 1000);
        });
        let is_red = |pixel: &&Pixel| **pixel == Rgb15::RED.into();
        pictures.map(|image| image.pixels().iter().filter(is_red).count())
    };
    assert_eq!(red(0), [79, 0]);
    assert_eq!(red(1), [0, 0]);
}

#[test]
fn a_console_takes_other_ends_for_a_clipped_quad_one_row_high() {
    let lit = |first| {
        let corners = [(first, 50), (20, 50), (60, 50), (90, 50)];
        let draw = |gpu: &mut _| list(gpu, SOLID, Primitive::Quads, &corners, 0);
        both_pictures(&RenderSettings::DEFAULT, draw).map(count_lit)
    };
    assert_eq!(lit(0), [90, 90]);
    assert_eq!(lit(-30), [20, 90]);
}

#[test]
fn both_models_store_the_same() {
    for folder in bundled() {
        let scene = Scene::load(&folder).unwrap();
        let [console, melonds] = [Model::Console, Model::MelonDs].map(|model| scene.play(model));
        assert_eq!(
            console.last_frame().polygons(),
            melonds.last_frame().polygons()
        );
        assert_eq!(
            console.last_frame().to_json(),
            melonds.last_frame().to_json()
        );
    }
}

//! `ndsgx texture`, and streaming in melonDS.

#[path = "../../../../examples/streaming/art.rs"]
mod art;
#[path = "../../../../examples/streaming/landscape.rs"]
mod landscape;

use std::fs;
use std::path::Path;
use std::process::Command;

use nds_gx::prelude::*;
use nds_gx::reference::{Model, Reference};
use nds_gx_assets::texture::Image;
use tempfile::TempDir;

use self::landscape::Landscape;
use crate::harness::{Rom, fail, ndsgx, succeed, words};

/// The example's frames with A held, each drawn with nothing left to upload.
fn intact_frames(count: usize) -> Vec<Vec<[u8; 3]>> {
    let mut gpu = Reference::with_model(Model::MelonDs);
    let mut art = Box::new(art::Art::blank());
    let vram = Vram::new();
    let mut landscape = Landscape::load(art.paint(), &vram, &mut gpu).unwrap();
    let mut uploads = Uploads::new(&vram);
    let frames = (0..count).map(|_| {
        landscape.scroll(8, &mut uploads).unwrap();
        uploads.draw(&mut gpu, |_| {}).unwrap();
        assert!(uploads.is_empty());
        gpu.draw(|frame| landscape.draw(frame));
        gpu.assert_no_findings();
        let image = gpu.render();
        let pixels = image.pixels().iter().map(|pixel| pixel.to_rgba8());
        pixels
            .map(|[red, green, blue, _]| [red, green, blue])
            .collect()
    });
    frames.collect()
}

#[test]
#[ignore = "needs the DS toolchain: run `cargo gx test`"]
fn streaming_shows_no_corrupt_frame_and_drops_none() {
    // By then every tile has been loaded into memory that another has just left.
    const FRAMES: u32 = 260;
    const LAST: u32 = FRAMES - 1;
    let run = Rom::build("streaming").run(&format!(
        "--frames {FRAMES} --input 0-{LAST}:a --capture 0-{LAST}"
    ));
    let is_blank = |screen: &Vec<[u8; 3]>| screen.iter().all(|&pixel| pixel == screen[0]);
    let frames: Vec<_> = (0..FRAMES)
        .map(|number| run.frame(number).top)
        .skip_while(is_blank)
        .collect();
    assert!(
        frames.len() > 210,
        "loading left only {} frames",
        frames.len()
    );
    for (number, (shown, intact)) in frames.iter().zip(intact_frames(frames.len())).enumerate() {
        let wrong = shown.iter().zip(&intact).filter(|(a, b)| a != b).count();
        assert_eq!(wrong, 0, "wrong pixels in frame {number} after loading");
    }
}

/// A folder with a red `wall.v2.png`, and the command that converts it.
fn conversion(width: u32) -> (TempDir, impl Fn(&str) -> Command) {
    let folder = TempDir::new().unwrap();
    let image = Image::from_pixels(width, 8, vec![[255, 0, 0, 255]; 8 * width as usize]).unwrap();
    let path = folder.path().to_owned();
    fs::write(path.join("wall.v2.png"), image.to_png()).unwrap();
    let command = move |options: &str| {
        let mut command = ndsgx();
        command
            .current_dir(&path)
            .args(["texture", "wall.v2.png"])
            .args(options.split_whitespace());
        command
    };
    (folder, command)
}

fn names(folder: &Path) -> Vec<String> {
    let entries = fs::read_dir(folder).unwrap();
    let mut names: Vec<_> = entries
        .map(|entry| entry.unwrap().file_name().into_string().unwrap())
        .collect();
    names.sort();
    names
}

#[test]
fn the_command_writes_a_texture_a_preview_and_a_report() {
    let (folder, command) = conversion(16);
    let path = |name| folder.path().join(name);
    assert_eq!(
        succeed(&mut command("")),
        "16x8 palette4, 32 bytes + 4 of palette, lossless\n"
    );
    assert_eq!(
        Image::open(path("wall.v2.preview.png")),
        Image::open(path("wall.v2.png"))
    );
    let file = words(&fs::read(path("wall.v2.ndstex")).unwrap());
    assert_eq!(TextureData::parse(&file).unwrap().palette(), [0x1F]);

    succeed(&mut command(
        "--format 4X4 --size 8 --raw --out c/wall.ndstex",
    ));
    let expected = [
        "wall.ndstex",
        "wall.preview.png",
        "wall_idx.bin",
        "wall_pal.bin",
        "wall_tex.bin",
    ];
    assert_eq!(names(&path("c")), expected);
    assert_eq!(
        fs::read(path("c/wall_idx.bin")).unwrap(),
        [0, 0x40].repeat(4)
    );
}

#[test]
fn the_command_writes_nothing_when_it_refuses() {
    let (folder, command) = conversion(20);
    for (options, cause) in [
        ("", "wall.v2.png: the image is 20x8"),
        ("--size big", "256x128"),
        ("--format rgb", "palette256"),
        ("--fit --preview wall.v2.png", "would replace the input"),
        ("--fit --out x --preview ./x", "two outputs"),
    ] {
        let message = fail(&mut command(options));
        assert!(message.contains(cause), "{message}");
        assert_eq!(names(folder.path()), ["wall.v2.png"]);
    }
}

//! Scene folders, PNG files and the assertions.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use nds_gx::gx::{Commands, Primitive, Rgb15};
use nds_gx::reference::{Image, Model, Reference, Scene};

use crate::draw::{SOLID, list, screen, swap, triangle};
use crate::scenes::bundled;

const REGISTERS: &str = "04000060 00000009\n04000350 3F1F7C0A\n04000354 00007FFF\n";

/// An empty folder of the test's own.
fn scratch(name: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR"))
        .join("reference")
        .join(name);
    let _ = fs::remove_dir_all(&folder);
    fs::create_dir_all(&folder).unwrap();
    folder
}

/// Loads a small scene in which the file `name` has other contents.
fn load_with(folder: &Path, name: &str, contents: impl AsRef<[u8]>) -> Result<Scene, String> {
    fs::write(folder.join("commands.dl"), [0; 4]).unwrap();
    fs::write(folder.join("registers.txt"), REGISTERS).unwrap();
    fs::write(folder.join(name), contents).unwrap();
    Scene::load(folder).map_err(|error| error.to_string())
}

fn one_triangle(color: Rgb15) -> Reference {
    let mut gpu = screen();
    gpu.color(color);
    triangle(&mut gpu, SOLID);
    swap(&mut gpu);
    gpu
}

fn panic_message(test: impl FnOnce()) -> String {
    *catch_unwind(AssertUnwindSafe(test))
        .unwrap_err()
        .downcast()
        .unwrap()
}

#[test]
fn a_saved_frame_draws_the_same_again() {
    // One folder for all, so that each scene must also replace the one before.
    let saved = scratch("saved");
    for folder in bundled() {
        let gpu = Scene::load(&folder).unwrap().play(Model::MelonDs);
        gpu.save_scene(&saved).unwrap();
        let expected = Image::load_png(folder.join("expected.png")).unwrap();
        assert_eq!(
            Scene::load(&saved).unwrap().play(Model::MelonDs).render(),
            expected,
            "{folder:?}"
        );
        assert_eq!(
            Image::load_png(saved.join("expected.png")).unwrap(),
            expected
        );
        assert_eq!(
            fs::read_to_string(saved.join("expected.json")).unwrap(),
            gpu.last_frame().to_json()
        );
    }
}

#[test]
fn registers_may_be_written_in_many_ways() {
    let folder = scratch("forms");
    let clean = load_with(&folder, "registers.txt", REGISTERS).unwrap();
    assert_eq!(clean.settings().clear.color, Rgb15::new(10, 0, 31));

    let utf16 = |order: fn(u16) -> [u8; 2]| {
        format!("\u{FEFF}{REGISTERS}")
            .encode_utf16()
            .flat_map(order)
            .collect()
    };
    let forms: [Vec<u8>; 8] = [
        REGISTERS.replace('\n', "\r\n").into(),
        REGISTERS.replace('\n', "\r").into(),
        format!("\u{FEFF}{REGISTERS}").into(),
        REGISTERS.replace('\n', " \n\n\t").to_lowercase().into(),
        "0x4000060\t0X9\n0x04000350  0x3f1f7c0a\n4000354 7fff".into(),
        format!("04000060 FFFF\n{REGISTERS}").into(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
    ];
    for form in forms {
        assert_eq!(
            load_with(&folder, "registers.txt", &form).as_ref(),
            Ok(&clean),
            "{form:?}"
        );
    }
}

#[test]
fn bad_registers_are_refused_with_their_line() {
    let folder = scratch("bad-registers");
    for (line, cause) in [
        (
            "04000060",
            "expected `address value` in hexadecimal, found \"04000060\"",
        ),
        (
            "04000060 1 2",
            "expected `address value` in hexadecimal, found \"04000060 1 2\"",
        ),
        ("04000060 12G4", "\"12G4\" is not a hexadecimal number"),
        ("04000060 +1", "\"+1\" is not a hexadecimal number"),
        ("04000060 0x", "\"0x\" is not a hexadecimal number"),
        (
            "04000060 100000000",
            "\"100000000\" does not fit in 32 bits",
        ),
        ("04000356 1", "04000356 is not the address"),
    ] {
        let error = load_with(
            &folder,
            "registers.txt",
            format!("04000060 1\r\n\r\n{line}\r\n"),
        )
        .unwrap_err();
        assert!(
            error.contains(&format!("registers.txt, line 3: {cause}")),
            "{error}"
        );
    }
}

#[test]
fn bad_lists_and_large_files_are_refused_with_the_place() {
    let folder = scratch("bad-lists");
    let bytes = |words: &[u32]| {
        words
            .iter()
            .flat_map(|word| word.to_le_bytes())
            .collect::<Vec<_>>()
    };
    for (name, contents, cause) in [
        ("commands.dl", vec![], "empty"),
        ("commands.dl", vec![1, 0, 0, 0, 9], "inside word 1"),
        (
            "commands.dl",
            bytes(&[5, 0x20, 0]),
            "5 words follow, but 2 do",
        ),
        (
            "commands.dl",
            bytes(&[2, 0x23, 0]),
            "inside VTX_16 at word 2",
        ),
        (
            "commands.dl",
            vec![0; Scene::MAX_LIST_BYTES + 4],
            "limit of 16777216 bytes",
        ),
        (
            "palette.bin",
            vec![0; 96 * 1024 + 1],
            "limit of 98304 bytes",
        ),
        (
            "texture.bin",
            vec![0; 512 * 1024 + 1],
            "limit of 524288 bytes",
        ),
    ] {
        let error = load_with(&folder, name, contents).unwrap_err();
        assert!(error.contains(name) && error.contains(cause), "{error}");
    }
}

#[test]
fn a_failed_save_replaces_nothing() {
    let folder = scratch("failed-save");
    fs::write(folder.join("commands.dl"), "old").unwrap();
    fs::create_dir(folder.join("expected.json")).unwrap();
    let error = one_triangle(Rgb15::RED).save_scene(&folder).unwrap_err();
    assert_eq!(error.path(), folder.join("expected.json"));
    assert_eq!(fs::read(folder.join("commands.dl")).unwrap(), b"old");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 2);
}

#[test]
fn findings_fail_an_assertion() {
    let mut gpu = one_triangle(Rgb15::RED);
    gpu.assert_no_findings();
    list(&mut gpu, SOLID, Primitive::Quads, &[(0, 0)], 0);
    swap(&mut gpu);
    assert!(
        panic_message(|| gpu.assert_no_findings()).contains("frame 1, command 4 (SWAP_BUFFERS)")
    );
}

/// The next test also runs this as a process, to set its environment.
#[test]
fn red_triangle_matches_its_picture() {
    let path = env::var_os("PICTURE").unwrap_or("tests/reference/red-triangle.png".into());
    one_triangle(Rgb15::RED).assert_matches_png(path);
}

#[test]
fn a_picture_is_compared_shown_and_accepted() {
    let folder = scratch("pictures");
    let [picture, actual, diff] =
        ["a.png", "a.actual.png", "a.diff.png"].map(|name| folder.join(name));
    let run = |accept: &str| {
        let mut test = Command::new(env::current_exe().unwrap());
        test.arg("red_triangle_matches")
            .env("PICTURE", &picture)
            .env("NDSGX_ACCEPT", accept);
        let output = test.output().unwrap();
        (
            output.status.success(),
            String::from_utf8(output.stdout).unwrap(),
        )
    };
    let (passed, text) = run("");
    assert!(
        !passed && text.contains("does not exist yet") && text.contains("NDSGX_ACCEPT=1"),
        "{text}"
    );

    let (red, blue) = (
        one_triangle(Rgb15::RED).render(),
        one_triangle(Rgb15::BLUE).render(),
    );
    blue.save_png(&picture).unwrap();
    let (passed, text) = run("0");
    assert!(
        !passed && text.contains("is [255, 0, 0, 255] instead of [0, 0, 255, 255]"),
        "{text}"
    );
    assert_eq!(
        [&picture, &actual].map(|path| Image::load_png(path).unwrap()),
        [blue, red.clone()]
    );
    let marks = Image::load_png(&diff).unwrap();
    assert_eq!(
        [marks.pixel(12, 45), marks.pixel(100, 100)],
        [Rgb15::new(31, 0, 31).into(), Rgb15::BLACK.into()]
    );

    assert!(run("1").0 && run("").0);
    assert_eq!(Image::load_png(&picture).unwrap(), red);
    assert!(!actual.exists() && !diff.exists());
}

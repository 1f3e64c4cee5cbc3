//! `ndsgx render` and `ndsgx inspect`, which need no DS toolchain.

use std::fs;
use std::path::{Path, PathBuf};

use nds_gx::gx::{Commands, Position, Primitive, Recorder};
use nds_gx::reference::Image;
use nds_gx::{normal, vec3};
use tempfile::TempDir;

use crate::harness::{fail, ndsgx, root, succeed};

fn scene(name: &str) -> PathBuf {
    root().join("tests/reference/scenes").join(name)
}

fn save_list(path: &Path, record: impl FnOnce(&mut Recorder<Vec<u32>>)) {
    let mut recorder = Recorder::new(Vec::new());
    record(&mut recorder);
    let bytes: Vec<u8> = recorder
        .list()
        .unwrap()
        .words()
        .flat_map(u32::to_le_bytes)
        .collect();
    fs::write(path, bytes).unwrap();
}

#[test]
fn a_scene_renders_to_its_expected_files_in_the_chosen_model() {
    let (scratch, scene) = (TempDir::new().unwrap(), scene("edge-marking"));
    let [png, json] = ["out.png", "out.json"].map(|name| scratch.path().join(name));
    let render = |model: &[&str]| {
        succeed(
            ndsgx()
                .arg("render")
                .arg(&scene)
                .args(model)
                .arg("--out")
                .arg(&png)
                .arg("--json")
                .arg(&json),
        );
        (
            Image::load_png(&png).unwrap(),
            fs::read_to_string(&json).unwrap(),
        )
    };
    let expected = (
        Image::load_png(scene.join("expected.png")).unwrap(),
        fs::read_to_string(scene.join("expected.json")).unwrap(),
    );
    assert_eq!(render(&["--model", "melonds"]), expected);

    let console = render(&["--model", "console"]);
    assert_ne!(console.0, expected.0);
    assert_eq!(console.1, expected.1);
    assert_eq!(render(&[]), console);
}

#[test]
fn a_bare_list_is_framed_and_lit_whatever_its_size_and_place() {
    let scratch = TempDir::new().unwrap();
    let [list, png] = ["tent.dl", "tent.png"].map(|name| scratch.path().join(name));
    for (size, offset, scale) in [
        (4096, 0, None),
        (100, 20_000, None),
        (4096, -9000, Some(vec3!(200, 200, 200))),
    ] {
        save_list(&list, |list| {
            if let Some(factors) = scale {
                list.scale(factors);
            }
            list.begin(Primitive::Triangles);
            for (normal, corners) in [
                (normal!(0, 0, 1), [[0, 0, 1], [1, 0, 1], [1, 1, 1]]),
                (normal!(1, 0, 0), [[1, 0, 1], [1, 0, 0], [1, 1, 1]]),
            ] {
                list.normal(normal);
                for corner in corners {
                    list.vertex(Position::from_bits(corner.map(|c| c * size + offset)));
                }
            }
        });
        succeed(ndsgx().arg("render").arg(&list).arg("--out").arg(&png));

        let image = Image::load_png(&png).unwrap();
        let background = image.pixel(0, 0);
        let covered = image
            .pixels()
            .iter()
            .filter(|&&pixel| pixel != background)
            .count();
        assert!(covered > 4000, "size {size} covers only {covered} pixels");
        assert!(
            (0..256).all(|x| image.pixel(x, 0) == background && image.pixel(x, 191) == background)
        );
        let (front, side) = (image.pixel(140, 130), image.pixel(165, 130));
        assert!(
            front != side && front != background && side != background,
            "{front:?} and {side:?}"
        );
    }
}

#[test]
fn inspect_lists_commands_budget_and_findings() {
    let scratch = TempDir::new().unwrap();
    let list = scratch.path().join("short.dl");
    save_list(&list, |list| {
        list.begin(Primitive::Triangles);
        list.vertex(nds_gx::position!(0.5, 0, -1));
        list.begin(Primitive::Quads);
    });
    let text = succeed(ndsgx().arg("inspect").arg(&list));
    for line in [
        "    0       1       3  VTX_16          Position(0.5, 0, -1)\n",
        "    0       2       5  BEGIN_VTXS      00000001  Quads\n                     ^ an unfinished polygon",
        "vertices sent                 1\n",
        "frame 0, command 2 (BEGIN_VTXS): an unfinished polygon still lacks 2 vertices",
        "remedy: send whole polygons",
    ] {
        assert!(text.contains(line), "no {line:?} in\n{text}");
    }
    assert!(fail(ndsgx().args(["inspect", "--check"]).arg(&list)).contains("has findings"));

    let text = succeed(
        ndsgx()
            .args(["inspect", "--check", "--summary"])
            .arg(scene("flat")),
    );
    assert!(
        text.starts_with("Budget") && text.ends_with("No findings\n"),
        "{text}"
    );
}

#[test]
fn bad_input_is_named_and_nothing_is_written_or_destroyed() {
    let scratch = TempDir::new().unwrap();
    let [list, png] = ["commands.dl", "out.png"].map(|name| scratch.path().join(name));
    let render =
        |input: &Path, out: &Path| fail(ndsgx().arg("render").arg(input).arg("--out").arg(out));

    assert!(render(&list, &png).contains("commands.dl: cannot read"));
    fs::write(&list, [2, 0, 0, 0]).unwrap();
    assert!(render(&list, &png).contains("2 words follow, but 0 do"));
    fs::write(&list, [0; 4]).unwrap();
    assert!(render(scratch.path(), &png).contains("registers.txt: cannot read"));
    assert!(!png.exists());

    fs::write(scratch.path().join("registers.txt"), "").unwrap();
    render(scratch.path(), &list);
    assert_eq!(fs::read(&list).unwrap(), [0; 4]);
}

//! `ndsgx mesh`, `ndsgx view`, and `ndsgx render` of a model.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use nds_gx::gx::{DisplayList, Opcode};
use nds_gx::mesh::MeshData;
use nds_gx::reference::Image;
use nds_gx_assets::mesh::Model;
use nds_gx_assets::texture;
use tempfile::TempDir;

use crate::common::shared;
use crate::harness::{Rom, fail, messages, ndsgx, succeed, words};

const TENT: &str = "mtllib tent.mtl\nusemtl cloth\nv -9 0 9\nv 9 0 9\nv 0 20 0\nv 9 0 -9\nvt 0 0\nvt 1 0\nvt 0.5 1\nf 1/1 2/2 3/3\nf 2/1 4/2 3/3\n";

/// A folder with a green tent, whose texture is named as the model is.
fn tent() -> TempDir {
    let folder = TempDir::new().unwrap();
    let green = texture::Image::from_pixels(8, 8, vec![[0, 255, 0, 255]; 64]).unwrap();
    fs::write(folder.path().join("tent.obj"), TENT).unwrap();
    fs::write(
        folder.path().join("tent.mtl"),
        "newmtl cloth\nmap_Kd tent.png",
    )
    .unwrap();
    fs::write(folder.path().join("tent.png"), green.to_png()).unwrap();
    folder
}

fn run_in(folder: &TempDir, arguments: &str) -> Command {
    let mut command = ndsgx();
    command.current_dir(folder).args(arguments.split(' '));
    command
}

fn pixels(path: &Path) -> Vec<[u8; 3]> {
    let bytes = Image::load_png(path).unwrap().to_rgba8();
    bytes
        .as_chunks()
        .0
        .iter()
        .map(|&[red, green, blue, _]| [red, green, blue])
        .collect()
}

#[test]
fn mesh_writes_a_mesh_or_a_list_and_prints_the_budget() {
    let folder = tent();
    let read = |name| words(&fs::read(folder.path().join(name)).unwrap());
    let budget = succeed(&mut run_in(&folder, "mesh tent.obj"));
    assert!(
        budget.starts_with("polygons  2 ") && budget.contains("tent.png: 8x8"),
        "{budget}"
    );
    assert!(
        MeshData::parse(&read("tent.ndsmesh"))
            .unwrap()
            .texture(0)
            .is_some()
    );

    succeed(&mut run_in(
        &folder,
        "mesh tent.obj --dl tent.dl --texture-size 256x128",
    ));
    let list = read("tent.dl");
    let commands = DisplayList::new(&list).unwrap().raw_commands();
    let mut texels = commands.filter(|command| command.opcode() == Some(Opcode::TexCoord));
    // The far corner, less the inset that keeps the opposite edge from showing.
    assert!(texels.any(|command| command.params() == [(128 * 16 - 1) << 16 | (256 * 16 - 1)]));
}

#[test]
fn a_failed_conversion_leaves_every_file_as_it_was() {
    let folder = tent();
    let read = |name| fs::read(folder.path().join(name)).unwrap();
    succeed(&mut run_in(&folder, "mesh tent.obj"));
    let before = ["tent.ndsmesh", "tent.png", "tent.mtl"].map(read);
    for arguments in [
        "mesh tent.obj --dl tent.mtl",
        "render tent.obj --out tent.png",
        "view tent.obj --screenshot tent.png",
    ] {
        assert!(fail(&mut run_in(&folder, arguments)).contains("would replace the input"));
    }
    fs::write(
        folder.path().join("tent.obj"),
        TENT.replace("v 0 20 0", "v 0 20,5 0"),
    )
    .unwrap();
    assert!(
        fail(&mut run_in(&folder, "mesh tent.obj"))
            .contains("tent.obj:5: `20,5` has a decimal comma")
    );
    assert_eq!(["tent.ndsmesh", "tent.png", "tent.mtl"].map(read), before);
}

#[test]
fn render_draws_a_model_and_its_mesh_file_alike() {
    let folder = tent();
    for arguments in [
        "render tent.obj",
        "mesh tent.obj",
        "render tent.ndsmesh --out file.png",
        "inspect tent.obj --check",
    ] {
        succeed(&mut run_in(&folder, arguments));
    }
    let picture = pixels(&folder.path().join("tent.render.png"));
    let green = picture
        .iter()
        .filter(|&&[red, green, _]| red == 0 && green > 0)
        .count();
    assert!(green > 4000, "{green}");
    assert!(picture == pixels(&folder.path().join("file.png")));
}

#[test]
fn render_says_why_a_picture_is_empty() {
    let folder = TempDir::new().unwrap();
    let facing_away = "v 0 0 0\nv 0 1 0\nv 1 0 0\nf 1 2 3";
    fs::write(folder.path().join("sign.obj"), facing_away).unwrap();
    let notes = |arguments| messages(&mut run_in(&folder, arguments));
    assert!(notes("render sign.obj").contains("of 1 sent, 1 face away"));
    assert!(!notes("render sign.obj --sides both").contains("note:"));
}

/// Holding A from the start stops the viewer at the view that `render` draws.
fn assert_viewer_matches_reference(model: &Path) {
    let folder = TempDir::new().unwrap();
    succeed(run_in(&folder, "mesh --out a.ndsmesh").arg(model));
    succeed(&mut run_in(
        &folder,
        "render a.ndsmesh --model melonds --out a.png --json a.json",
    ));
    succeed(&mut run_in(&folder, "inspect a.ndsmesh --summary --check"));
    let run = Rom::made_by(&mut run_in(&folder, "view a.ndsmesh --no-run"))
        .run("--frames 30 --input 0-30:a");

    let expected: serde_json::Value =
        serde_json::from_slice(&fs::read(folder.path().join("a.json")).unwrap()).unwrap();
    assert_eq!(
        run.log.trim(),
        format!(
            "polygons {} vertices {}",
            expected["polygons"], expected["vertices"]
        ),
        "{model:?}"
    );
    // This melonDS is older than the one that the reference follows, so its edges differ, and each
    // of the two lights can round to another level.
    let (expected, actual) = (pixels(&folder.path().join("a.png")), run.screenshot().top);
    let differ = |a: &[u8; 3], b: &[u8; 3]| a.iter().zip(b).any(|(a, b)| a.abs_diff(*b) > 2 * 9);
    let covered = expected
        .iter()
        .filter(|pixel| **pixel != expected[0])
        .count();
    let wrong = expected
        .iter()
        .zip(&actual)
        .filter(|(a, b)| differ(a, b))
        .count();
    assert!(
        covered > 2000 && wrong < covered / 10,
        "{model:?}: {wrong} of {covered} pixels differ"
    );
}

#[test]
#[ignore = "needs the DS toolchain: run `cargo gx test`"]
fn every_real_model_draws_in_melonds_as_in_the_reference() {
    let Some(models) = shared("models") else {
        return;
    };
    let entries = |folder: PathBuf| {
        fs::read_dir(folder)
            .unwrap()
            .map(|entry| entry.unwrap().path())
    };
    let models: Vec<_> = entries(models)
        // The knight there has more polygons than a frame.
        .filter(|folder| !folder.ends_with("animated"))
        .flat_map(entries)
        .filter(|path| Model::is_model_path(path))
        .collect();
    assert!(models.len() >= 15, "{models:?}");
    models
        .iter()
        .for_each(|model| assert_viewer_matches_reference(model));
}

#[test]
#[ignore = "needs the DS toolchain: run `cargo gx test`"]
fn view_turns_the_model() {
    let folder = tent();
    assert_viewer_matches_reference(&folder.path().join("tent.obj"));
    let run = Rom::made_by(&mut run_in(&folder, "view tent.obj --no-run"))
        .run("--frames 40 --capture 20,30");
    assert!(run.frame(20).top != run.frame(30).top);
}

#[test]
fn every_command_says_the_same_of_a_model_that_it_cannot_read() {
    let folder = TempDir::new().unwrap();
    let message = |command: &str, name: &str| {
        fs::write(folder.path().join(name), "solid thing\nendsolid\n").unwrap();
        fail(&mut run_in(&folder, &format!("{command} {name}")))
    };
    for name in ["thing.fbx", "thing.STL", "thing.blend1"] {
        let expected = message("mesh", name);
        assert!(expected.contains("export it as .obj"), "{expected}");
        for command in ["render", "inspect", "view"] {
            assert_eq!(message(command, name), expected);
        }
    }
    assert!(!message("render", "thing.dl").contains("export it"));
}

#[test]
fn options_find_a_texture_key_it_and_say_what_a_color_means() {
    let folder = tent();
    let path = |name| folder.path().join(name);
    fs::create_dir(path("library")).unwrap();
    fs::rename(path("tent.png"), path("library/tent.png")).unwrap();
    fs::write(
        path("tent.mtl"),
        "newmtl cloth\nillum 0\nKd 1 0.215861 1\nmap_Kd tent.png",
    )
    .unwrap();
    let shows = |options: &str, color| {
        succeed(&mut run_in(
            &folder,
            &format!("render tent.obj --out a.png {options}"),
        ));
        pixels(&path("a.png")).contains(&color)
    };
    assert!(shows("--sides auto", [255, 60, 255]));
    assert!(shows("--search library", [0, 60, 0]));
    assert!(shows("--search library --mtl-colors linear", [0, 134, 0]));
    assert!(!shows("--search library --transparent #00ff00", [0, 60, 0]));
    let message = fail(&mut run_in(
        &folder,
        "texture library/tent.png --transparent F0F",
    ));
    assert!(message.contains("six hexadecimal digits"), "{message}");
}

#[cfg(target_os = "linux")]
#[test]
fn large_images_are_not_all_in_memory_at_once() {
    let folder = tent();
    let image = texture::Image::from_pixels(4096, 4096, vec![[0, 255, 0, 255]; 4096 * 4096]);
    let image = image.unwrap().to_png();
    let (mut obj, mut mtl) = (TENT.to_owned(), "newmtl cloth\n".to_owned());
    for index in 0..6 {
        fs::write(folder.path().join(format!("{index}.png")), &image).unwrap();
        obj += &format!("usemtl m{index}\nf 1/1 2/2 3/3\n");
        mtl += &format!("newmtl m{index}\nmap_Kd {index}.png\n");
    }
    fs::write(folder.path().join("tent.obj"), obj).unwrap();
    fs::write(folder.path().join("tent.mtl"), mtl).unwrap();
    // Decoded, the six take 384 MiB.
    let mut limited = Command::new("sh");
    limited.args(["-c", "ulimit -v 350000 && exec \"$0\" mesh tent.obj"]);
    let budget = succeed(
        limited
            .arg(env!("CARGO_BIN_EXE_ndsgx"))
            .current_dir(&folder),
    );
    assert_eq!(budget.matches("palette4").count(), 6, "{budget}");
}

//! The line in `build.rs`. It reads the environment and may exit, so it runs in a child process.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, SystemTime};
use std::{env, fs};

use nds_gx_assets::mesh::{self, Model};
use nds_gx_assets::texture::{self, Image, Options};
use tempfile::TempDir;

const IMAGE: &str = "tests/texture/images/interlaced.png";

/// Runs `script` as Cargo would, by starting the calling test again.
/// Gives its success, its output and the folder that holds its `OUT_DIR`, `out`.
fn as_build_script(script: impl FnOnce()) -> (bool, String, TempDir) {
    if env::var_os("IS_BUILD_SCRIPT").is_some() {
        script();
        std::process::exit(0);
    }
    let out = TempDir::new().unwrap();
    fs::create_dir(out.path().join("out")).unwrap();
    let output = Command::new(env::current_exe().unwrap())
        .args([
            "--exact",
            "--nocapture",
            std::thread::current().name().unwrap(),
        ])
        .env("IS_BUILD_SCRIPT", "1")
        .env("OUT_DIR", out.path().join("out"))
        .output()
        .unwrap();
    (
        output.status.success(),
        String::from_utf8(output.stdout).unwrap(),
        out,
    )
}

#[test]
fn it_writes_the_texture_watches_the_image_and_warns_of_resizing() {
    let options = Options::new()
        .with_fit(true)
        .with_max_bytes(128)
        .with_format(texture::TextureFormat::Direct);
    let (succeeded, output, out) = as_build_script(|| drop(texture::build(IMAGE, &options)));
    assert!(succeeded, "{output}");
    assert!(
        output.contains(&format!("cargo::rerun-if-changed={IMAGE}\n")),
        "{output}"
    );
    assert!(
        output.contains(&format!(
            "cargo::warning={IMAGE}: resized from 16x16 to 8x8"
        )),
        "{output}"
    );
    let expected = texture::convert(&Image::open(IMAGE).unwrap(), &options).unwrap();
    assert_eq!(
        fs::read(out.path().join("out/interlaced.ndstex")).unwrap(),
        expected.to_bytes()
    );
}

#[test]
fn a_missing_image_ends_the_build() {
    let (succeeded, output, _) =
        as_build_script(|| drop(texture::build("gone.png", &Options::new())));
    assert!(
        !succeeded && output.contains("cargo::error=gone.png: cannot read"),
        "{output}"
    );
}

#[test]
fn two_images_cannot_take_one_name() {
    let (succeeded, output, _) = as_build_script(|| {
        texture::build(IMAGE, &Options::new());
        texture::build_as(
            "Interlaced",
            "tests/texture/images/gray.jpg",
            &Options::new(),
        );
    });
    assert!(
        !succeeded && output.contains("cargo::error=two assets"),
        "{output}"
    );
}

#[test]
fn nothing_that_a_build_or_an_edit_to_code_changes_is_watched() {
    const SAIL: &str = "mtllib lost.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3";
    let modified = |path: &Path| fs::metadata(path).unwrap().modified().unwrap();
    let (succeeded, output, package) = as_build_script(|| {
        let out = PathBuf::from(env::var_os("OUT_DIR").unwrap());
        env::set_current_dir(out.parent().unwrap()).unwrap();
        let write = |path: &str, age: u64| {
            fs::create_dir_all(Path::new(path).parent().unwrap()).unwrap();
            fs::write(path, SAIL).unwrap();
            let file = fs::File::options().write(true).open(path).unwrap();
            file.set_modified(SystemTime::now() - Duration::from_secs(age))
                .unwrap();
        };
        // Cargo's mark of the script's start.
        write("./invoked.timestamp", 10);
        write("src/main.rs", 20);
        let options = mesh::Options::new();
        for (path, age) in [
            ("art/drawn.obj", 20),
            ("src/beside-code.obj", 20),
            ("./beside-target.obj", 20),
            ("generated/written.obj", 0),
            ("out/temporary.obj", 0),
        ] {
            write(path, age);
            mesh::build(path, &options);
        }
        let model = Model::from_bytes("memory.obj", SAIL, &options).unwrap();
        mesh::build_model("memory", &model, &options);
    });
    assert!(succeeded, "{output}");
    let watched = output
        .lines()
        .filter_map(|line| line.split_once("cargo::rerun-if-changed="));
    assert_eq!(
        Vec::from_iter(watched.map(|(_, path)| path)),
        [
            "art",
            "art/drawn.obj",
            "Cargo.toml",
            "src/beside-code.obj",
            "./beside-target.obj",
            "generated/written.obj"
        ]
    );
    let path = |name| package.path().join(name);
    assert!(modified(&path("generated/written.obj")) <= modified(&path("invoked.timestamp")));
    let mesh = |name| fs::read(path(name)).unwrap();
    assert_eq!(mesh("out/memory.ndsmesh"), mesh("out/drawn.ndsmesh"));
}

//! The line in `build.rs`. It reads the environment and may exit, so it runs in a child process.

use std::process::Command;
use std::{env, fs};

use nds_gx_assets::texture::{self, Image, Options};
use tempfile::TempDir;

const IMAGE: &str = "tests/texture/images/interlaced.png";

/// Runs `script` as Cargo would, by starting the calling test again.
/// Gives its success, its output and its `OUT_DIR`.
fn as_build_script(script: impl FnOnce()) -> (bool, String, TempDir) {
    if env::var_os("IS_BUILD_SCRIPT").is_some() {
        script();
        std::process::exit(0);
    }
    let out = TempDir::new().unwrap();
    let output = Command::new(env::current_exe().unwrap())
        .args([
            "--exact",
            "--nocapture",
            std::thread::current().name().unwrap(),
        ])
        .env("IS_BUILD_SCRIPT", "1")
        .env("OUT_DIR", out.path())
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
        fs::read(out.path().join("interlaced.ndstex")).unwrap(),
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

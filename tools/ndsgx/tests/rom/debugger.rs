//! The page of `ndsgx inspect --html`, used with a mouse in Chromium.

use std::fs;
use std::path::{Path, PathBuf};

use nds_gx::gx::{Memory, TextureAddress, TextureParams, TextureSize};
use nds_gx::prelude::*;
use nds_gx::reference::{Model, Reference, Scene};
use serde_json::{Value, json};
use tempfile::TempDir;

use crate::browser::Browser;
use crate::harness::{fail, ndsgx, root, succeed};

/// It would run or vanish if the page took it for markup.
const NAME: &str = "</script><img src=x onerror=\"document.title='run'\"><!-- & $'";
const MIDDLE: [f64; 2] = [0.5; 2];

/// A textured square, and a red one in front of its right half. Between them is one finding.
fn frame(with_red: bool) -> Reference {
    let square = [
        position!(-1, -1, 0),
        position!(1, -1, 0),
        position!(1, 1, 0),
        position!(-1, 1, 0),
    ];
    let texture = TextureParams::NONE
        .with_format(TextureFormat::Direct)
        .with_width(TextureSize::S8)
        .with_address(TextureAddress::new(0x800));
    let mut gpu = Reference::new();
    gpu.load(Memory::Texture, 0x800, &[0x83E0_83E0; 32])
        .unwrap();
    gpu.draw(|frame| {
        frame.set_camera(&Camera::perspective(
            Angle::from_degrees(90),
            fx!(0.01),
            fx!(1000),
        ));
        frame.labelled("wall", |frame| {
            frame.set_texture(texture);
            frame.with_translation(vec3!(0, 0, -3), |frame| {
                frame.quads(PolygonAttr::OPAQUE, |quads| quads.push(square));
            });
        });
        if with_red {
            frame.labelled(NAME, |frame| {
                frame.clear_texture();
                frame.set_color(Rgb15::RED);
                frame.set_material(Material::matte(Rgb15::BLUE));
                frame.with_translation(vec3!(1, 0, -2), |frame| {
                    let attr = PolygonAttr::OPAQUE.with_id(PolygonId::new(5));
                    frame.quads(attr, |quads| quads.push(square));
                });
            });
        }
    });
    gpu
}

fn page_of(input: &Path, folder: &TempDir) -> PathBuf {
    let page = folder.path().join("frame.html");
    succeed(ndsgx().arg("inspect").arg(input).arg("--html").arg(&page));
    page
}

fn canvas(browser: &mut Browser, id: &str) -> Value {
    browser.evaluate(&format!(
        "{{ const canvas = document.getElementById('{id}');
            Array.from(canvas.getContext('2d').getImageData(0, 0, 256, 192).data) }}"
    ))
}

#[test]
#[ignore = "needs Chromium: run `cargo gx test`"]
fn the_page_leads_from_a_pixel_to_its_causes() {
    let folder = TempDir::new().unwrap();
    let scene = folder.path().join("<b>scene");
    frame(true).save_scene(&scene).unwrap();
    let mut browser = Browser::open(&page_of(&scene, &folder));
    assert_eq!(browser.evaluate("document.title"), "<b>scene");
    assert!(canvas(&mut browser, "picture") == json!(frame(true).render().to_rgba8()));

    browser.click("#stage", [140.5 / 256.0, 96.5 / 192.0]);
    let covers = browser.text("#pixel");
    let lines: Vec<_> = covers
        .lines()
        .filter(|line| line.starts_with("Polygon"))
        .collect();
    assert!(
        covers.starts_with("(140, 96)") && lines.len() == 2,
        "{covers}"
    );
    assert!(
        lines[0].starts_with("Polygon 1") && lines[0].ends_with(NAME),
        "{covers}"
    );
    assert!(
        lines[1].starts_with("Polygon 0") && lines[1].contains("hidden"),
        "{covers}"
    );
    let state = browser.text("#state");
    assert!(
        state.contains("-2.0000") && state.contains("Rgb15(0, 0, 31)"),
        "{state}"
    );

    browser.click("#pixel tr:nth-child(3) button", MIDDLE);
    assert!(browser.text("#polygon").contains("Direct at 0x800"));
    assert!(browser.text("#state").contains("-3.0000"));
    assert!(browser.text("#commands .chosen").contains("VTX_16"));
    assert_eq!(
        browser.evaluate("document.querySelector('#textures img').naturalWidth"),
        8
    );
    let block = browser.evaluate("document.querySelector('.memory div:nth-child(2)').title");
    assert_eq!(block, "Texture 0: 128 bytes at 0x800");

    let budget = browser.text("#budget");
    assert!(
        budget.contains("wall\t1\t1\t1 0%\t4 0%") && budget.contains(NAME),
        "{budget}"
    );
    assert_eq!(
        browser.evaluate("document.querySelectorAll('img[onerror], b').length"),
        0
    );
    browser.click("#findings button", MIDDLE);
    assert!(browser.text("#commands .chosen").contains("MTX_LOAD_4x4"));
    assert!(browser.text("#commands").contains("no far plane"));

    let mut views = vec![canvas(&mut browser, "picture")];
    for button in 2..=5 {
        browser.click(&format!("#views :nth-child({button})"), MIDDLE);
        let view = canvas(&mut browser, "picture");
        assert!(!views.contains(&view), "view {button} is like another");
        views.push(view);
    }
    browser.click("#views :first-child", MIDDLE);
    browser.click("#slider", [0.6, 0.5]);
    assert!(browser.text("#position").ends_with("1 of 2 polygons."));
    assert!(canvas(&mut browser, "picture") == json!(frame(false).render().to_rgba8()));
}

#[test]
#[ignore = "needs Chromium: run `cargo gx test`"]
fn the_steps_of_a_busy_scene_add_up_to_its_picture() {
    let (scene, folder) = (
        root().join("tests/reference/scenes/shadows"),
        TempDir::new().unwrap(),
    );
    let mut browser = Browser::open(&page_of(&scene, &folder));
    let gpu = Scene::load(&scene).unwrap().play(Model::Console);
    // A canvas does not keep the colours of translucent pixels, so this reads the page's own.
    let shown = browser.evaluate("Array.from(new Uint8Array(buffersAfter(1e9).colors.buffer))");
    assert!(shown == json!(gpu.render().to_rgba8()));
}

#[test]
fn a_page_does_not_replace_its_input() {
    let folder = TempDir::new().unwrap();
    frame(true).save_scene(folder.path()).unwrap();
    let list = folder.path().join("commands.dl");
    let before = fs::read(&list).unwrap();
    let message = fail(
        ndsgx()
            .arg("inspect")
            .arg(folder.path())
            .arg("--html")
            .arg(&list),
    );
    assert!(message.contains("would replace the input"), "{message}");
    assert_eq!(fs::read(&list).unwrap(), before);
}

//! The capture modes.

use nds_gx::display::*;
use nds_gx::prelude::*;

use crate::{assert_shows, at, captured, console, every_pixel, fill, rendered};

fn flat<S: Sink>(color: Rgb15) -> impl FnOnce(&mut Frame<S>) {
    move |frame| fill(frame, PolygonAttr::OPAQUE, color)
}

#[test]
fn a_screen_keeps_its_picture_through_late_and_stray_frames() {
    let mut ds = console();
    let screens = DualScreen::new(&mut ds.gpu).unwrap();
    screens.draw(&mut ds.gpu, Lcd::Top, flat(Rgb15::RED));
    screens.draw(&mut ds.gpu, Lcd::Bottom, flat(Rgb15::BLUE));
    for is_stray in [false, false, true, false] {
        match is_stray {
            true => ds.gpu.draw(flat(Rgb15::GREEN)),
            false => ds.gpu.wait_for_blanking(),
        }
        let shown = ds.screens();
        assert_shows(&shown.top, |_, _| [62, 0, 0]);
        assert_shows(&shown.bottom, |_, _| [0, 0, 62]);
    }
}

#[test]
fn motion_blur_keeps_its_share_of_the_old_picture() {
    let mut ds = console();
    ds.gpu.draw(flat(Rgb15::RED));
    let mut blur = MotionBlur::new(&mut ds.gpu, Bank::A).unwrap();
    blur.set_strength(12);
    for [red, blue] in [[31, 0], [23, 8], [17, 14]] {
        blur.draw(&mut ds.gpu, flat(Rgb15::BLUE));
        assert_shows(&ds.screens().top, |_, _| [2 * red, 0, 2 * blue]);
    }
}

#[test]
fn a_screenshot_has_the_layers_and_not_the_fade() {
    let gpu = &mut console().gpu;
    let layer = BitmapLayer::new(gpu, Bank::A, Placement::InFront).unwrap();
    layer.canvas(gpu).set_pixel(255, 191, Rgb15::GREEN);
    gpu.set_fade_both(Fade::BLACK);
    gpu.draw(flat(rgb!(30, 7, 1)));
    let mut picture = [[Rgb15::BLACK; 256]; 192];
    screenshot(gpu, Bank::B, &mut picture).unwrap();
    assert_eq!(picture[191][254..], [rgb!(30, 7, 1), Rgb15::GREEN]);
}

/// A wall that fills the view at a slant, and one polygon in front of it across the middle.
fn across_the_seam(frame: &mut Frame<impl Sink>, camera: &Camera) {
    frame.set_camera(camera);
    let wall = [
        position!(-7, -7, -3),
        position!(7, -7, -5),
        position!(7, 7, -5),
        position!(-7, 7, -3),
    ];
    frame.set_color(rgb!(10, 20, 30));
    frame.quads(PolygonAttr::OPAQUE, |quads| quads.push(wall));
    frame.set_color(Rgb15::RED);
    frame.triangles(
        PolygonAttr::OPAQUE.with_id(PolygonId::new(1)),
        |triangles| {
            triangles.push([
                position!(-1, -0.75, -2),
                position!(1, -0.5, -2),
                position!(0.5, 1, -2),
            ]);
        },
    );
}

#[test]
fn two_passes_leave_no_seam_even_with_outlines_or_smoothing() {
    let camera = Camera::perspective(Angle::from_degrees(60), fx!(0.5), fx!(20));
    let plain = RenderSettings::DEFAULT;
    let outlined = plain.with_edge_marking([Rgb15::WHITE; 8]);
    for settings in [plain, outlined, plain.with_anti_aliasing(true)] {
        let mut ds = console();
        ds.gpu.configure(&settings);
        let two_pass = TwoPass::new(&mut ds.gpu, [Bank::A, Bank::B]).unwrap();
        two_pass.draw(&mut ds.gpu, |frame, pass| {
            across_the_seam(frame, &pass.camera(&camera))
        });
        ds.gpu.wait_for_blanking();
        let shown = ds.screens().top;

        // Clipping rounds new corners, so an edge may move by a pixel. Nothing else may change.
        let whole = rendered(&settings, |frame| across_the_seam(frame, &camera));
        let is_near_an_edge = |x: usize, y: usize| {
            let near = |at: usize, last: usize| at.saturating_sub(2)..=last.min(at + 2);
            near(y, 191).any(|v| near(x, 255).any(|u| at(&whole, u, v) != at(&whole, x, y)))
        };
        for (x, y) in every_pixel().filter(|&(x, y)| !is_near_an_edge(x, y)) {
            assert_eq!(at(&shown, x, y), captured(at(&whole, x, y)), "({x}, {y})");
        }
    }
}

#[test]
fn each_pass_culls_to_its_own_half() {
    let camera = Camera::perspective(Angle::from_degrees(60), fx!(0.5), fx!(20));
    let cube = RangeCube::new(vec3!(-0.5, -0.5, -5.5), vec3!(0.5, 0.5, -4.5));
    let seen = [Pass::LEFT, Pass::RIGHT].map(|pass| {
        let volume = ViewVolume::from_camera(&pass.camera(&camera));
        [-6, -2, 0, 2, 6].map(|x| volume.is_visible(&cube.translated(Vec3::X * x)))
    });
    assert_eq!(
        seen,
        [
            [false, true, true, false, false],
            [false, false, true, true, false]
        ]
    );
}

//! Each example's picture, against the plain 3D picture and the hardware's arithmetic.

#![allow(clippy::duplicate_mod, reason = "each example includes the scene")]

use nds_gx::prelude::*;
use nds_gx::reference::Image;
use nds_gx::system::{Screens, Script};

use crate::{assert_shows, at, captured, every_pixel, rendered};

macro_rules! examples {
    ($($name:ident: $path:literal,)*) => {$(
        #[allow(dead_code, reason = "nothing calls its `main`")]
        #[path = $path]
        pub mod $name;
    )*};
}

examples! {
    bitmap_graphics: "../../examples/bitmap_graphics.rs",
    dual_screen: "../../examples/dual_screen.rs",
    fade: "../../examples/fade.rs",
    layer_scroll: "../../examples/layer_scroll.rs",
    layers: "../../examples/layers.rs",
    motion_blur: "../../examples/motion_blur.rs",
    render_texture: "../../examples/render_texture.rs",
    scene: "../../examples/display_scene/mod.rs",
    screenshot: "../../examples/screenshot.rs",
    two_pass: "../../examples/two_pass.rs",
}

fn play(run: fn(System) -> !, frame: u32) -> Screens {
    System::play(run, &Script::default(), frame..=frame).remove(0)
}

fn gem(eye: Vec3, time: i32, background: Rgb15) -> Image {
    let settings = RenderSettings::DEFAULT.with_clear_color(background);
    let image = rendered(&settings, |frame| {
        frame.set_camera(&scene::camera(eye));
        scene::gem(frame, Vec3::ZERO, time);
    });
    assert_ne!(image.pixel(128, 96), background.into());
    image
}

const SIDE: Vec3 = vec3!(0, 1, 3);

#[test]
fn fade_darkens_one_screen_and_lightens_the_other() {
    let (half, whole) = (play(fade::run, 44), play(fade::run, 60));
    let gem = gem(SIDE, 44, Rgb15::BLACK);
    assert_shows(&half.top, |x, y| at(&gem, x, y).map(|channel| channel / 2));
    assert_eq!(at(&half.bottom, 100, 100), [31; 3]);
    assert_shows(&whole.top, |_, _| [0; 3]);
    assert_shows(&whole.bottom, |_, _| [63; 3]);
}

#[test]
fn layer_scroll_moves_the_picture_and_uncovers_black() {
    let gem = gem(SIDE, 20, rgb!(4, 8, 14));
    assert_shows(&play(layer_scroll::run, 46).top, |x, y| match x {
        ..192 => at(&gem, x + 64, y),
        _ => [0; 3],
    });
}

#[test]
fn layers_lie_behind_and_in_front() {
    // Setting up takes three frames.
    let (shown, gem) = (play(layers::run, 13), gem(SIDE, 10, rgb!(31, 0, 31)));
    assert_shows(&shown.top, |x, y| {
        let green = if ((x + 10) ^ y) & 32 == 0 { 20 } else { 12 };
        let under = match at(&gem, x, y) {
            [63, 0, 63] => [4, green, 8 + y as u8 / 8 * 2],
            polygon => polygon,
        };
        match (x, y) {
            (16..240, 120..176) => under.map(|channel| (channel + 62).div_ceil(2)),
            _ => under,
        }
    });
}

#[test]
fn dual_screen_shows_both_views() {
    // Two frames to set up, two to draw, and one until the second is shown.
    let shown = play(dual_screen::run, 5);
    for (screen, eye) in [(shown.top, SIDE), (shown.bottom, vec3!(0, 3, 0.5))] {
        let gem = gem(eye, 2, Rgb15::BLACK);
        assert_shows(&screen, |x, y| captured(at(&gem, x, y)));
    }
}

#[test]
fn motion_blur_leaves_a_trail_unless_a_is_held() {
    let [blurred, sharp] = ["", "0-20:a"].map(|input| {
        let shown = System::play(motion_blur::run, &input.parse().unwrap(), 12..=12);
        every_pixel()
            .filter(|&(x, y)| at(&shown[0].top, x, y) != [0; 3])
            .count()
    });
    assert!(sharp > 500 && blurred > 2 * sharp, "{blurred}, {sharp}");
}

#[test]
fn render_texture_shows_the_panel_and_never_the_textures_frame() {
    for shown in System::play(render_texture::run, &Script::default(), 6..=9) {
        assert_eq!(at(&shown.top, 5, 5), [0; 3]);
        assert_eq!(at(&shown.top, 75, 40), [8, 16, 28]);
        assert!(at(&shown.top, 128, 53).iter().all(|&channel| channel > 45));
    }
}

#[test]
fn screenshot_keeps_the_first_picture_in_the_corner() {
    let (shown, first) = (play(screenshot::run, 30), gem(SIDE, 1, Rgb15::BLACK));
    let later = gem(SIDE, 27, Rgb15::BLACK);
    assert_shows(&shown.top, |x, y| match (x, y) {
        (..64, ..48) => captured(at(&first, 4 * x, 4 * y)),
        _ => at(&later, x, y),
    });
}

#[test]
fn two_pass_draws_all_3500_polygons() {
    let mut stored = 0;
    let whole = rendered(&RenderSettings::DEFAULT, |frame| {
        two_pass::pyramids(frame, &two_pass::camera(), Angle::from_degrees(4));
        stored = frame.ram_count().polygons;
    });
    assert_eq!(stored, 3500);
    let shown = play(two_pass::run, 5).top;
    // Only the column on the seam is clipped, which moves its edges and shades a little.
    for (x, y) in every_pixel().filter(|(x, _)| !(124..132).contains(x)) {
        assert_eq!(at(&shown, x, y), captured(at(&whole, x, y)), "({x}, {y})");
    }
}

#[test]
fn bitmap_graphics_draws_a_disc_with_text() {
    let bottom = play(bitmap_graphics::run, 1).bottom;
    let count = |color| {
        every_pixel()
            .filter(|&(x, y)| at(&bottom, x, y) == color)
            .count()
    };
    let (disc, text) = (count([4, 8, 26]), count([62, 58, 12]));
    assert!((200..500).contains(&text), "{text}");
    // A disc 121 pixels across has an area of 11,499.
    assert!((disc + text).abs_diff(11_499) < 50, "{disc}");
}

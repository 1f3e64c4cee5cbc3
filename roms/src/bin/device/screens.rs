//! Programs that use the 2D engine and display capture. They run on a PC too, and the tests
//! compare every frame. They draw only flat rectangles, which every renderer draws alike.

use nds_gx::display::{
    Bank, BitmapLayer, Blend, CaptureSize, DualScreen, Fade, FrameBuffer, Lcd, MotionBlur, Picture,
    Placement, RenderTexture, TwoPass, Video, screenshot,
};
use nds_gx::gx::{Clear, Position};
use nds_gx::hw::Banks;
use nds_gx::prelude::*;
use nds_gx::rt;

/// The frame in which each program's steps begin, however long it has taken to set up.
pub const START: u32 = 30;
/// It has ended by this frame.
pub const END: u32 = 70;

/// Runs twelve steps, of which two are late, and then one that only draws.
fn steps(ds: &mut System, mut step: impl FnMut(&mut System, i32)) {
    while rt::vblank_count() < START {
        ds.gpu.wait_for_blanking();
    }
    for number in 0..12 {
        match number {
            3 => be_late(&mut ds.gpu, 1),
            6 => be_late(&mut ds.gpu, 2),
            _ => {}
        }
        step(ds, number);
    }
}

fn be_late(_gpu: &mut impl Gpu, frames: u32) {
    let end = rt::vblank_count() + frames;
    while rt::vblank_count() < end {
        // A PC's time passes only between frames.
        #[cfg(not(target_os = "none"))]
        _gpu.wait_for_blanking();
    }
}

fn rest(ds: &mut System) {
    while rt::vblank_count() < END + 5 {
        ds.gpu.draw(|frame| squares(frame, Rgb15::WHITE, 0));
    }
}

/// A square of 32 sixty-fourths of the view, with its lower left corner at so many from the middle.
fn corners(x: i32, y: i32) -> [Position; 4] {
    [[0, 0], [32, 0], [32, 32], [0, 32]].map(|[right, up]| {
        Position::saturating_from_vec3(Vec3::from_bits([(x + right) * 64, (y + up) * 64, 0]))
    })
}

/// One square that stands still, and one that crosses the middle as `step` grows.
fn squares(frame: &mut Frame<impl Sink>, color: Rgb15, step: i32) {
    frame.quads(PolygonAttr::OPAQUE, |quads| {
        quads.push(corners(-56, 16).map(|corner| (rgb!(5, 20, 11), corner)));
        quads.push(corners(5 * step - 48, -40).map(|corner| (color, corner)));
    });
}

fn start(ds: &mut System) {
    ds.gpu.set_banks(Banks::NONE);
    ds.gpu.configure(&background(rgb!(3, 6, 12)));
    ds.screen.print("The second screen");
}

fn background(color: Rgb15) -> RenderSettings {
    RenderSettings::DEFAULT.with_clear_color(color)
}

fn stripes(ds: &mut System, bank: Bank, placement: Placement) -> BitmapLayer {
    let layer = BitmapLayer::new(&mut ds.gpu, bank, placement).unwrap();
    layer.canvas(&ds.gpu).paint(0..256, 0..256, |x, y| {
        let color = Rgb15::saturating_new(x as u8 / 8, y as u8 / 8, 20);
        let stripe = if placement == Placement::Behind { x } else { y };
        (stripe & 24 == 0).then_some(color)
    });
    layer
}

pub fn fades(ds: &mut System) {
    start(ds);
    steps(ds, |ds, step| {
        ds.gpu.set_fade(Lcd::Top, Fade::to_black(2 * step as u32));
        ds.gpu.set_fade(Lcd::Bottom, Fade::to_white(step as u32));
        ds.gpu
            .show_on(if step < 5 { Lcd::Top } else { Lcd::Bottom });
        ds.gpu.draw(|frame| squares(frame, Rgb15::RED, step));
    });
    rest(ds);
}

pub fn layers(ds: &mut System) {
    start(ds);
    let clear = Clear::new(Rgb15::BLACK).with_alpha(Alpha::ZERO);
    ds.gpu.configure(&RenderSettings::DEFAULT.with_clear(clear));
    let behind = stripes(ds, Bank::A, Placement::Behind);
    let in_front = stripes(ds, Bank::D, Placement::InFront);
    steps(ds, |ds, step| {
        ds.gpu.set_scroll(47 * step - 260);
        behind.set_scroll(&mut ds.gpu, -7 * step, 11 * step);
        behind.set_visible(&mut ds.gpu, step != 4);
        let blend = [Blend::OPAQUE, Blend::opacity(5), Blend::ADD][step as usize % 3];
        in_front.set_blend(&mut ds.gpu, blend);
        ds.gpu.draw(|frame| {
            squares(frame, Rgb15::RED, step);
            let glass = PolygonAttr::OPAQUE.with_alpha(Alpha::new(2 + 2 * step as u8));
            frame.quads(glass, |quads| quads.push(corners(16, 16)));
        });
    });
    behind.release(&mut ds.gpu);
    in_front.release(&mut ds.gpu);
    ds.gpu.set_scroll(0);
    rest(ds);
}

pub fn dual_screen(ds: &mut System) {
    start(ds);
    let screens = DualScreen::new(&mut ds.gpu).unwrap();
    ds.screen
        .print(" is hidden")
        .bitmap()
        .line([0, 20], [255, 90], nds_gx::system::Ink::Red);
    steps(ds, |ds, step| {
        // The top has two turns in a row once.
        let (lcd, color, sky) = match step % 2 == 0 || step == 9 {
            true => (Lcd::Top, Rgb15::RED, rgb!(0, 0, 9)),
            false => (Lcd::Bottom, Rgb15::YELLOW, rgb!(9, 0, 9)),
        };
        ds.gpu.set_settings(&background(sky));
        screens.draw(&mut ds.gpu, lcd, |frame| squares(frame, color, step));
    });
    ds.gpu.set_fade(Lcd::Bottom, Fade::WHITE);
    (0..2).for_each(|_| ds.gpu.wait_for_blanking());
    ds.gpu.set_fade(Lcd::Bottom, Fade::NONE);
    screens.release(&mut ds.gpu);
    rest(ds);
}

pub fn two_pass(ds: &mut System) {
    start(ds);
    let in_front = stripes(ds, Bank::B, Placement::InFront);
    let two_pass = TwoPass::new(&mut ds.gpu, [Bank::D, Bank::A]).unwrap();
    steps(ds, |ds, step| {
        ds.gpu
            .set_scroll([0, 0, 0, 0, 0, 0, 0, 0, 50, -50, 130, -130][step as usize]);
        in_front.set_visible(&mut ds.gpu, step % 2 == 0);
        for pass in [nds_gx::display::Pass::LEFT, nds_gx::display::Pass::RIGHT] {
            if step == 5 {
                be_late(&mut ds.gpu, 1);
            }
            ds.gpu.draw(|frame| {
                two_pass.capture(frame, pass, |frame, pass| {
                    frame.set_camera(&pass.camera(&Camera::default()));
                    squares(frame, Rgb15::RED, step);
                });
            });
        }
    });
    (0..2).for_each(|_| ds.gpu.wait_for_blanking());
    two_pass.release(&mut ds.gpu);
    Frame::new(&mut ds.gpu).set_camera(&Camera::default());
    rest(ds);
}

pub fn motion_blur(ds: &mut System) {
    start(ds);
    let blur = MotionBlur::new(&mut ds.gpu, Bank::B).unwrap();
    steps(ds, |ds, step| {
        blur.draw(&mut ds.gpu, |frame| squares(frame, Rgb15::YELLOW, step));
    });
    blur.release(&mut ds.gpu);
    rest(ds);
}

pub fn render_texture(ds: &mut System) {
    use CaptureSize::*;
    start(ds);
    let buffer = FrameBuffer::new(&mut ds.gpu, Bank::C).unwrap();
    let textures = [(Bank::A, S128x128), (Bank::B, S256x64), (Bank::D, S256x192)]
        .map(|(bank, size)| RenderTexture::new(&mut ds.gpu, bank, size).unwrap());
    steps(ds, |ds, step| {
        let texture = &textures[step as usize % 3];
        let clear = Clear::new(rgb!(20, 9, 0)).with_alpha(Alpha::new(31 * (step as u8 % 2)));
        ds.gpu
            .set_settings(&RenderSettings::DEFAULT.with_clear(clear));
        texture.draw(&mut ds.gpu, |frame| squares(frame, Rgb15::YELLOW, step));

        ds.gpu.set_settings(&background(rgb!(3, 6, 12)));
        buffer.draw(&mut ds.gpu, |frame| {
            frame.set_texture(texture);
            frame.set_color(Rgb15::WHITE);
            let corners = [
                (tex_coord!(0, 192), position!(-1, -1, 0)),
                (tex_coord!(256, 192), position!(1, -1, 0)),
                (tex_coord!(256, 0), position!(1, 1, 0)),
                (tex_coord!(0, 0), position!(-1, 1, 0)),
            ];
            frame.quads(PolygonAttr::OPAQUE, |quads| quads.push(corners));
            frame.clear_texture();
        });
    });
    buffer.release(&mut ds.gpu);
    rest(ds);
}

/// Takes a screenshot live, of a buffer and of each of two screens, and shows a quarter of each.
pub fn screenshots(ds: &mut System) {
    let mut picture: Picture = [[Rgb15::BLACK; 256]; 192];
    start(ds);
    let layer = BitmapLayer::new(&mut ds.gpu, Bank::A, Placement::InFront).unwrap();
    layer.set_visible(&mut ds.gpu, false);
    let keep = |gpu: &nds_gx::system::Engine, picture: &Picture, [left, top]: [i32; 2]| {
        let half_size = |x, y| picture[2 * (y - top) as usize][2 * (x - left) as usize];
        layer
            .canvas(gpu)
            .paint(left..left + 128, top..top + 96, half_size);
    };

    ds.gpu.draw(|frame| squares(frame, Rgb15::RED, 0));
    screenshot(&mut ds.gpu, Bank::B, &mut picture).unwrap();
    keep(&ds.gpu, &picture, [0, 0]);

    let buffer = FrameBuffer::new(&mut ds.gpu, Bank::B).unwrap();
    buffer.draw(&mut ds.gpu, |frame| squares(frame, Rgb15::GREEN, 3));
    screenshot(&mut ds.gpu, Bank::B, &mut picture).unwrap();
    keep(&ds.gpu, &picture, [128, 0]);
    buffer.release(&mut ds.gpu);

    let screens = DualScreen::new(&mut ds.gpu).unwrap();
    screens.draw(&mut ds.gpu, Lcd::Top, |frame| {
        squares(frame, Rgb15::BLUE, 6)
    });
    screens.draw(&mut ds.gpu, Lcd::Bottom, |frame| {
        squares(frame, Rgb15::YELLOW, 9)
    });
    for (lcd, left) in [(Lcd::Top, 0), (Lcd::Bottom, 128)] {
        screens.screenshot(&mut ds.gpu, lcd, &mut picture);
        keep(&ds.gpu, &picture, [left, 96]);
    }
    screens.release(&mut ds.gpu);
    steps(ds, |ds, step| {
        layer.set_visible(&mut ds.gpu, step > 0);
        ds.gpu.draw(|_| {});
    });
    rest(ds);
}

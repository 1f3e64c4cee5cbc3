//! Fades, layers and display capture, on the host's `System`.

mod banks;
mod capture;
mod examples;
mod frames;
mod layers;

use nds_gx::gx::Viewport;
use nds_gx::hw::Banks;
use nds_gx::prelude::*;
use nds_gx::reference::{Image, Pixel, Reference};

/// A console with every bank free.
fn console() -> System {
    let mut ds = System::simulated();
    ds.gpu.set_banks(Banks::NONE);
    ds
}

/// Covers the viewport, as long as every matrix is the identity.
fn fill(frame: &mut Frame<impl Sink>, attr: PolygonAttr, color: Rgb15) {
    let corners = [
        position!(-1, -1, 0),
        position!(1, -1, 0),
        position!(1, 1, 0),
        position!(-1, 1, 0),
    ];
    frame.set_color(color);
    frame.quads(attr, |quads| quads.push(corners));
}

/// What the 3D engine makes of `scene` in one frame, if it has no limit on polygons.
fn rendered(settings: &RenderSettings, scene: impl FnOnce(&mut Frame<Reference>)) -> Image {
    let mut gpu = Reference::new();
    gpu.lift_ram_limits();
    gpu.configure(settings);
    gpu.draw(|frame| {
        frame.set_viewport(Viewport::FULL);
        scene(frame);
    });
    gpu.render()
}

/// In the hardware's steps of 1/63.
fn channels(pixel: Pixel) -> [u8; 3] {
    [pixel.red, pixel.green, pixel.blue]
}

fn at(image: &Image, x: usize, y: usize) -> [u8; 3] {
    channels(image.pixel(x, y))
}

/// A pixel after it has been through a bank, which keeps five bits of each channel.
fn captured(channels: [u8; 3]) -> [u8; 3] {
    channels.map(|channel| channel & !1)
}

fn every_pixel() -> impl Iterator<Item = (usize, usize)> {
    (0..192).flat_map(|y| (0..256).map(move |x| (x, y)))
}

#[track_caller]
fn assert_shows(image: &Image, expected: impl Fn(usize, usize) -> [u8; 3]) {
    for (x, y) in every_pixel() {
        assert_eq!(at(image, x, y), expected(x, y), "pixel ({x}, {y})");
    }
}

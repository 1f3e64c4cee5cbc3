//! Bitmap layers, and drawing on them.

use embedded_graphics::pixelcolor::{Rgb555, Rgb888};
use embedded_graphics::prelude::{DrawTarget, Point, RgbColor, Size};
use embedded_graphics::primitives::Rectangle;
use nds_gx::display::*;
use nds_gx::gx::Clear;
use nds_gx::prelude::*;
use nds_gx::system::Ink;

use crate::{assert_shows, console, fill};

#[test]
fn a_translucent_polygon_mixes_with_a_layer_behind_it() {
    let mut ds = console();
    let clear = Clear::new(Rgb15::BLACK).with_alpha(Alpha::ZERO);
    ds.gpu.configure(&RenderSettings::DEFAULT.with_clear(clear));
    let layer = BitmapLayer::new(&mut ds.gpu, Bank::A, Placement::Behind).unwrap();
    layer.canvas(&ds.gpu).fill(Rgb15::BLUE);
    let glass = PolygonAttr::OPAQUE.with_alpha(Alpha::new(7));
    ds.gpu.draw(|frame| fill(frame, glass, Rgb15::RED));
    // (63 × 8 + 16) / 32, and (62 × 24 + 16) / 32.
    assert_shows(&ds.screens().top, |_, _| [16, 0, 47]);

    layer.release(&mut ds.gpu);
    ds.gpu.wait_for_blanking();
    assert_shows(&ds.screens().top, |_, _| [63, 0, 0]);
}

#[test]
fn a_canvas_leaves_out_what_is_outside() {
    let gpu = &mut console().gpu;
    let layer = BitmapLayer::new(gpu, Bank::D, Placement::InFront).unwrap();
    let mut canvas = layer.canvas(gpu);
    canvas.fill_rectangle(i32::MIN..2, 254..i32::MAX, Rgb15::RED);
    canvas.fill_rectangle(300..400, 0..9, Rgb15::RED);
    canvas.set_pixel(256, 0, Rgb15::RED);
    canvas.set_pixel(0, 255, None);
    let area = Rectangle::new(Point::new(255, -4), Size::new(9, 5));
    canvas.fill_solid(&area, Rgb555::GREEN).unwrap();

    let places = (0..256 * 256).map(|index| (index % 256, index / 256));
    let set: Vec<_> = places
        .filter_map(|(x, y)| Some((x, y, canvas.pixel(x, y)?)))
        .collect();
    let red = Rgb15::RED;
    assert_eq!(
        set,
        [
            (255, 0, Rgb15::GREEN),
            (0, 254, red),
            (1, 254, red),
            (1, 255, red)
        ]
    );
}

#[test]
fn a_canvas_copies_textures_with_one_bit_of_alpha() {
    let gpu = &mut console().gpu;
    let layer = BitmapLayer::new(gpu, Bank::D, Placement::InFront).unwrap();
    let mut canvas = layer.canvas(gpu);
    let row = |canvas: &Canvas<_>, y| [0, 1, 6, 7].map(|x| canvas.pixel(x, y));
    let (red, blue) = (Some(Rgb15::RED), Some(Rgb15::BLUE));

    // Even columns are blue, and odd ones red or transparent.
    let indexed = TextureData::new(
        TextureFormat::Palette16,
        8,
        8,
        &[0x1010_1010; 8],
        &[0x001F_7C00],
    );
    canvas.copy_texture(-1, 0, &indexed).unwrap();
    assert_eq!(row(&canvas, 7), [red, blue, red, None]);
    let direct = TextureData::new(TextureFormat::Direct, 8, 8, &[0x001F_FC00; 32], &[]);
    canvas.copy_texture(0, 8, &direct).unwrap();
    assert_eq!(row(&canvas, 15), [blue, None, blue, None]);

    let translucent = TextureData::new(TextureFormat::A3I5, 8, 8, &[0; 16], &[0]);
    let refusal = canvas.copy_texture(0, 0, &translucent);
    assert_eq!(refusal, Err(DisplayError::Format(TextureFormat::A3I5)));
}

#[test]
fn other_colours_become_the_nearest_ink() {
    let inks = [Rgb888::BLACK, Rgb888::WHITE, Rgb888::RED, Rgb888::YELLOW].map(Ink::from);
    assert_eq!(inks, [Ink::Background, Ink::White, Ink::Red, Ink::Yellow]);
}

//! Fonts, from their files to the pixels that they draw.

#![cfg(feature = "font")]

mod bmfont;
mod truetype;
mod writer;

use nds_gx::prelude::*;
use nds_gx::reference::Reference;
use nds_gx_assets::font::Converted;

/// The top left of the screen with `text` on it: `#` for white, `.` for black, `r` for red and `+`
/// for the rest.
fn drawn(font: &Converted, text: &str, [width, height]: [usize; 2]) -> Vec<String> {
    let (mut gpu, vram) = (Reference::new(), Vram::new());
    let font = font.data().load(&vram, &mut gpu).unwrap();
    gpu.draw(|frame| frame.overlay(|overlay| overlay.text(&font, (0, 0), text)));
    gpu.assert_no_findings();
    let picture = gpu.render();
    let letters = [(Rgb15::WHITE, '#'), (Rgb15::BLACK, '.'), (Rgb15::RED, 'r')];
    let letter = |x, y| {
        let found = letters
            .iter()
            .find(|(color, _)| picture.pixel(x, y) == (*color).into());
        found.map_or('+', |&(_, letter)| letter)
    };
    (0..height)
        .map(|y| (0..width).map(|x| letter(x, y)).collect())
        .collect()
}

//! All the glyphs in one picture (an atlas).

use std::cmp::Reverse;

use nds_gx::overlay::__font_layout::BORDER;

use super::typeface::{CLEAR, Glyph};
use crate::texture::Image;

/// The smallest sheet that holds the glyphs, and where each one's top left pixel is in it.
pub(super) fn pack(glyphs: &[&Glyph]) -> Option<(Image, Vec<[i32; 2]>)> {
    let sides = || (3..=10).map(|power| 1 << power);
    let mut sizes: Vec<[i32; 2]> = sides()
        .flat_map(|width| sides().map(move |height| [width, height]))
        .collect();
    sizes.sort_by_key(|&[width, height]| (width * height, width.abs_diff(height)));
    let ([width, height], places) = sizes
        .into_iter()
        .find_map(|size| Some((size, shelve(glyphs, size)?)))?;

    let mut pixels = vec![CLEAR; (width * height) as usize];
    for (glyph, &[left, top]) in glyphs.iter().zip(&places) {
        for y in 0..glyph.size[1] {
            for x in 0..glyph.size[0] {
                pixels[((top + y) * width + left + x) as usize] = glyph.pixel(x, y);
            }
        }
    }
    let image = Image::from_pixels(width as u32, height as u32, pixels);
    Some((image.expect("a texture's size is an image's"), places))
}

/// Puts the glyphs in rows, tallest first. Neighbours share the clear border between them.
fn shelve(glyphs: &[&Glyph], [width, height]: [i32; 2]) -> Option<Vec<[i32; 2]>> {
    let mut order: Vec<_> = (0..glyphs.len())
        .filter(|&index| !glyphs[index].pixels.is_empty())
        .collect();
    order.sort_by_key(|&index| Reverse(glyphs[index].size[1]));
    let mut places = vec![[BORDER; 2]; glyphs.len()];
    let (mut x, mut y, mut next_row) = (BORDER, BORDER, BORDER);
    for index in order {
        let [across, down] = glyphs[index].size.map(|side| side + BORDER);
        if x + across > width {
            (x, y) = (BORDER, next_row);
        }
        places[index] = [x, y];
        (x, next_row) = (x + across, next_row.max(y + down));
        if x > width || next_row > height {
            return None;
        }
    }
    Some(places)
}

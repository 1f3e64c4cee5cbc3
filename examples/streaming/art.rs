//! The tiles, painted at start-up. A game would convert PNG files in `build.rs` instead.

use core::array::from_fn;

use nds_gx::gx::TextureFormat::{Compressed, Direct, Palette16};
use nds_gx::prelude::*;
use nds_gx::texture::{pack_colors, pack_indices, texel_words};

pub const TILES: usize = 3;
pub const TILE_WIDTH: u32 = 512;
const WIDTH: usize = TILE_WIDTH as usize;

pub const HILL_COLORS: [u32; 8] = pack_colors(&ramp::<16>(rgb!(15, 23, 11), rgb!(3, 11, 8)));
const FIELD_COLORS: [u32; 8] = pack_colors(&ramp::<16>(rgb!(30, 26, 9), rgb!(13, 11, 3)));

pub struct Art {
    mountains: [[u32; texel_words(Direct, TILE_WIDTH, 128)]; TILES],
    hills: [[u32; texel_words(Palette16, TILE_WIDTH, 64)]; TILES],
    fields: [[u32; texel_words(Compressed, TILE_WIDTH, 32)]; TILES],
}

impl Art {
    pub const fn blank() -> Self {
        Self {
            mountains: [[0; _]; _],
            hills: [[0; _]; _],
            fields: [[0; _]; _],
        }
    }

    pub fn paint(&mut self) -> &Self {
        for tile in 0..TILES {
            paint_mountains(&mut self.mountains[tile], tile * WIDTH);
            paint_hills(&mut self.hills[tile], tile * WIDTH);
            paint_fields(&mut self.fields[tile], tile * WIDTH);
        }
        self
    }

    /// At 128 KiB, one of these takes several blanking windows.
    pub fn mountains(&self) -> [TextureData<'_>; TILES] {
        from_fn(|tile| TextureData::new(Direct, TILE_WIDTH, 128, &self.mountains[tile], &[]))
    }

    /// These share [`HILL_COLORS`].
    pub fn hills(&self) -> [TextureData<'_>; TILES] {
        from_fn(|tile| {
            TextureData::new(Palette16, TILE_WIDTH, 64, &self.hills[tile], &[])
                .with_transparent_zero(true)
        })
    }

    /// These need a place in slot 1 too.
    pub fn fields(&self) -> [TextureData<'_>; TILES] {
        from_fn(|tile| {
            TextureData::new(
                Compressed,
                TILE_WIDTH,
                32,
                &self.fields[tile],
                &FIELD_COLORS,
            )
        })
    }
}

const fn ramp<const N: usize>(first: Rgb15, last: Rgb15) -> [Rgb15; N] {
    let mut colors = [first; N];
    let mut index = 0;
    while index < N {
        colors[index] = first.lerp(last, Fixed::from_bits((4096 * index / (N - 1)) as i32));
        index += 1;
    }
    colors
}

/// A zigzag from 0 to `height`, which repeats `count` times over the tiles.
fn zigzag(x: usize, count: usize, height: usize) -> u8 {
    const PERIOD: usize = TILES * WIDTH;
    ((x * count % PERIOD).abs_diff(PERIOD / 2) * 2 * height / PERIOD) as u8
}

fn paint_mountains(words: &mut [u32], left: usize) {
    const SKY: [Rgb15; 128] = ramp(rgb!(6, 11, 25), rgb!(31, 25, 20));
    const ROCK: [Rgb15; 128] = ramp(rgb!(5, 5, 12), rgb!(16, 16, 22));
    let outlines: [_; WIDTH] = from_fn(|column| {
        let x = left + column;
        (
            14 + zigzag(x, 4, 40) + zigzag(x, 11, 36) + zigzag(x, 47, 9),
            52 + zigzag(x, 89, 8),
        )
    });
    for (row, y) in words.as_chunks_mut::<{ WIDTH / 2 }>().0.iter_mut().zip(0..) {
        let (sky, rock) = (SKY[usize::from(y)], ROCK[usize::from(y)]);
        *row = pack_colors(&outlines.map(|(ridge, snow_line)| match y {
            _ if y < ridge => sky,
            _ if y < snow_line => rgb!(29, 29, 31),
            _ => rock,
        }));
    }
}

fn paint_hills(words: &mut [u32], left: usize) {
    let crests: [_; WIDTH] = from_fn(|column| {
        let x = left + column;
        zigzag(x, 5, 16) + zigzag(x, 13, 10) + zigzag(x, 191, 5)
    });
    for (row, y) in words
        .as_chunks_mut::<{ WIDTH / 8 }>()
        .0
        .iter_mut()
        .zip(0u8..)
    {
        let index = |crest| {
            y.checked_sub(crest)
                .map_or(0, |depth| 1 + (depth / 4).min(14))
        };
        *row = pack_indices(Palette16, &crests.map(index));
    }
}

/// Stalks of wheat: a word of selectors for each block, then a descriptor for each.
fn paint_fields(words: &mut [u32], left: usize) {
    const FOUR_COLORS: u32 = 2 << 14;
    let (selectors, descriptors) = words.split_at_mut(words.len() * 2 / 3);
    for (block, selectors) in selectors.iter_mut().enumerate() {
        let (x, row) = (left + block * 4 % WIDTH, block * 4 / WIDTH);
        let stalks = (x as u32).wrapping_mul(0x9E37_79B9) >> 24;
        *selectors = stalks * 0x0101_0101;
        let first_pair = (row as u32 + u32::from(zigzag(x + 8 * row, 7, 6))) / 2;
        descriptors[block / 2] |= (FOUR_COLORS | first_pair) << (block % 2 * 16);
    }
}

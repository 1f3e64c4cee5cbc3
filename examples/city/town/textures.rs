//! Façades, streets and clouds, each painted by a function of the texel.

use nds_gx::gx::{TextureBinding, Wrap};
use nds_gx::prelude::*;
use nds_gx::texture::Texture;
use static_cell::{ConstStaticCell, StaticCell};

use super::color::WALL_LIGHT;
use super::paint;

/// The hardware has no mipmaps, so each level of detail has a texture of half the size.
pub const LEVELS: usize = 3;
const PICTURES: usize = (4 * paint::FACADES.len() + paint::TILES.len()) * LEVELS + 2;
const WORDS: usize = 64_000;

pub struct Textures(heapless::Vec<Texture<'static>, PICTURES>);

impl Textures {
    #[inline(never)]
    pub fn load(gpu: &mut impl Gpu) -> &'static Self {
        static CANVAS: ConstStaticCell<[u32; WORDS]> = ConstStaticCell::new([0; _]);
        static VRAM: StaticCell<Vram<{ PICTURES + 2 }>> = StaticCell::new();
        static TEXTURES: StaticCell<Textures> = StaticCell::new();

        let mut easel = Easel {
            canvas: CANVAS.take(),
            pictures: heapless::Vec::new(),
        };
        for facade in &paint::FACADES {
            for side in 0..WALL_LIGHT.len() {
                easel.levels(32, 64, facade.texels(side));
            }
        }
        for tile in &paint::TILES {
            easel.levels(64, 64, |x, y| tile.texel(x, y).rgb15());
        }
        easel.veil(64, 64, paint::sun);
        easel.veil(128, 32, paint::cloud);

        let vram = &*VRAM.init_with(Vram::with_capacity);
        let load = |data| vram.load(gpu, data).expect("the textures fit VRAM");
        TEXTURES.init(Self(easel.pictures.into_iter().map(load).collect()))
    }

    pub fn wall(&self, facade: usize, side: usize, level: usize) -> TextureBinding {
        (&self.0[(4 * facade + side) * LEVELS + level]).into()
    }

    pub fn tile(&self, tile: usize, level: usize) -> TextureBinding {
        let texture: TextureBinding =
            (&self.0[(4 * paint::FACADES.len() + tile) * LEVELS + level]).into();
        texture.params.with_wrap(Wrap::Clamp, Wrap::Clamp).into()
    }

    pub fn sun(&self) -> TextureBinding {
        (&self.0[PICTURES - 2]).into()
    }

    pub fn cloud(&self) -> TextureBinding {
        (&self.0[PICTURES - 1]).into()
    }
}

/// Paints everything first, so that the uploads can fill each blanking window.
struct Easel {
    canvas: &'static mut [u32],
    pictures: heapless::Vec<TextureData<'static>, PICTURES>,
}

impl Easel {
    /// A picture in direct colour, and its smaller copies.
    fn levels(&mut self, width: usize, height: usize, texel: impl Fn(i32, i32) -> Rgb15) {
        const OPAQUE: u32 = 0x8000_8000;
        let mut words = self.fill(width / 2, height, |x, y| {
            let texel = |x: usize| u32::from(texel(x as i32, y as i32).to_bits());
            OPAQUE | texel(2 * x) | texel(2 * x + 1) << 16
        });
        for level in 0..LEVELS {
            let (width, height) = (width >> level, height >> level);
            if level > 0 {
                words = self.fill(width / 2, height, |x, y| {
                    let texel =
                        |x| average(words[2 * y * width + x], words[(2 * y + 1) * width + x]);
                    OPAQUE | texel(2 * x) | texel(2 * x + 1) << 16
                });
            }
            let data = TextureData::new(
                TextureFormat::Direct,
                width as u32,
                height as u32,
                words,
                &[],
            );
            self.add(data.with_wrap(Wrap::Repeat, Wrap::Repeat));
        }
    }

    /// A white picture whose `opacity`, in 0..32, varies.
    fn veil(&mut self, width: usize, height: usize, opacity: impl Fn(i32, i32) -> i32) {
        const WHITE: [u32; 1] = nds_gx::texture::pack_colors(&[Rgb15::WHITE]);
        let words = self.fill(width / 4, height, |x, y| {
            let texel = |n| (opacity(4 * x as i32 + n, y as i32).clamp(0, 31) as u8) << 3;
            u32::from_le_bytes([0, 1, 2, 3].map(texel))
        });
        let data = TextureData::new(
            TextureFormat::A5I3,
            width as u32,
            height as u32,
            words,
            &WHITE,
        );
        self.add(data.with_wrap(Wrap::Clamp, Wrap::Clamp));
    }

    fn fill(
        &mut self,
        columns: usize,
        rows: usize,
        word: impl Fn(usize, usize) -> u32,
    ) -> &'static [u32] {
        let words = self.canvas.split_off_mut(..columns * rows);
        let words = words.expect("the canvas has room");
        for y in 0..rows {
            for x in 0..columns {
                words[y * columns + x] = word(x, y);
            }
        }
        words
    }

    fn add(&mut self, data: TextureData<'static>) {
        assert!(self.pictures.push(data).is_ok(), "PICTURES counts them all");
    }
}

/// The mean of the four texels in two words.
fn average(upper: u32, lower: u32) -> u32 {
    // With green moved to the top half, each channel has room to grow.
    const SPREAD: u32 = 0x03E0_7C1F;
    const HALVES: u32 = 0x0040_0802;
    let both = |pair: u32| (pair & SPREAD) + (pair.rotate_left(16) & SPREAD);
    let mean = (both(upper) + both(lower) + HALVES) >> 2 & SPREAD;
    (mean | mean >> 16) & 0x7FFF
}

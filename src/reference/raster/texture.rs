//! Reads texels in the seven formats.

use crate::gx::{Memory, TextureBinding, TextureFormat, Wrap};
use crate::reference::Pixel;
use crate::reference::vram::Reader;

const SLOT_BYTES: u32 = 0x2_0000;

#[derive(Clone, Copy, Debug)]
struct Axis {
    size: i32,
    wrap: Wrap,
}

impl Axis {
    /// From sixteenths of a texel to a texel of the image.
    #[inline]
    fn texel(self, coordinate: i32) -> u32 {
        let (texel, last) = (coordinate >> 4, self.size - 1);
        (match self.wrap {
            Wrap::Clamp => texel.min(last).max(0),
            Wrap::Mirror if texel & self.size != 0 => !texel & last,
            Wrap::Repeat | Wrap::Mirror => texel & last,
        }) as u32
    }
}

/// A polygon's texture.
#[derive(Clone, Copy, Debug)]
pub(super) struct Sampler<'a> {
    vram: &'a Reader<'a>,
    format: TextureFormat,
    axes: [Axis; 2],
    address: u32,
    palette: u32,
    transparent_zero: bool,
}

impl<'a> Sampler<'a> {
    #[inline]
    pub fn new(
        TextureBinding { params, palette }: TextureBinding,
        vram: &'a Reader<'a>,
    ) -> Option<Self> {
        let format = params.format();
        let (sizes, wraps) = ([params.width(), params.height()], params.wrap());
        (format != TextureFormat::None).then(|| Self {
            vram,
            format,
            axes: [0, 1].map(|i| Axis {
                size: sizes[i].texels() as i32,
                wrap: wraps[i],
            }),
            address: params.address().offset(),
            palette: palette.offset(format),
            transparent_zero: params.transparent_zero(),
        })
    }

    #[inline]
    pub fn sample(&self, [s, t]: [i32; 2]) -> Pixel {
        let (s, t) = (self.axes[0].texel(s), self.axes[1].texel(t));
        let texel = t * self.axes[0].size as u32 + s;
        match self.format {
            TextureFormat::Palette4 => self.indexed::<2>(texel),
            TextureFormat::Palette16 => self.indexed::<4>(texel),
            TextureFormat::Palette256 => self.indexed::<8>(texel),
            TextureFormat::A3I5 => {
                let byte = self.byte(texel);
                Pixel::from_rgb15(
                    self.entry((byte & 31).into()),
                    (byte >> 5) * 4 + (byte >> 6),
                )
            }
            TextureFormat::A5I3 => {
                let byte = self.byte(texel);
                Pixel::from_rgb15(self.entry((byte & 7).into()), byte >> 3)
            }
            TextureFormat::Compressed => self
                .compressed(s, t)
                .map_or(Pixel::default(), |color| Pixel::from_rgb15(color, 31)),
            TextureFormat::Direct | TextureFormat::None => Pixel::from_direct_color(
                self.vram
                    .halfword(Memory::Texture, self.address + 2 * texel),
            ),
        }
    }

    #[inline]
    fn indexed<const BITS: u32>(&self, texel: u32) -> Pixel {
        let bit = texel * BITS;
        let index = u32::from(self.byte(bit / 8)) >> (bit % 8) & ((1 << BITS) - 1);
        Pixel::from_rgb15(
            self.entry(index),
            if index == 0 && self.transparent_zero {
                0
            } else {
                31
            },
        )
    }

    /// The colour, unless the texel is transparent.
    fn compressed(&self, s: u32, t: u32) -> Option<u16> {
        let row = (self.address + t / 4 * self.axes[0].size as u32 + s / 4 * 4 + t % 4)
            % (4 * SLOT_BYTES);
        let slot = row / SLOT_BYTES;
        // Slot 1 holds the blocks' descriptors, and cannot hold selectors as well.
        let selector = if slot == 1 {
            0
        } else {
            self.vram.byte(Memory::Texture, row) >> (s % 4 * 2) & 3
        };
        let descriptor = SLOT_BYTES + slot / 2 * (SLOT_BYTES / 2) + row % SLOT_BYTES / 4 * 2;
        let descriptor = u32::from(self.vram.halfword(Memory::Texture, descriptor));

        let color = |index: u8| self.entry((descriptor & 0x3FFF) * 2 + u32::from(index));
        match (descriptor >> 14, selector) {
            (0 | 1, 3) => None,
            (1, 2) => Some(mix(color(0), color(1), 4)),
            (3, 2) => Some(mix(color(0), color(1), 3)),
            (3, 3) => Some(mix(color(0), color(1), 5)),
            _ => Some(color(selector)),
        }
    }

    #[inline]
    fn byte(&self, offset: u32) -> u8 {
        self.vram.byte(Memory::Texture, self.address + offset)
    }

    #[inline]
    fn entry(&self, index: u32) -> u16 {
        self.vram
            .halfword(Memory::Palette, self.palette + 2 * index)
    }
}

/// The 15-bit colour that lies `eighths` of the way from `a` to `b`.
fn mix(a: u16, b: u16, eighths: u16) -> u16 {
    let channel = |shift: u32| {
        (((a >> shift & 31) * (8 - eighths) + (b >> shift & 31) * eighths) / 8) << shift
    };
    channel(0) | channel(5) | channel(10)
}

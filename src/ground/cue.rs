//! Fading with depth, by vertex colour or by palette.

use super::GroundError;
use crate::gx::{PaletteBase, Rgb15, TextureBinding};
use crate::math::Fixed;

/// A fade towards a colour, from none at one depth to all of it at another.
///
/// Depth is the distance in front of the camera, along its line of sight.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[doc(alias = "VertexFog")]
pub struct DepthCue {
    color: Rgb15,
    start: Fixed,
    end: Fixed,
    /// 2⁴⁴ over the fade's length.
    gain: u64,
}

impl DepthCue {
    /// A fade to `color` between the depths `start` and `end`.
    ///
    /// # Errors
    ///
    /// Unless 0 ≤ `start` < `end`.
    pub const fn new(color: Rgb15, start: Fixed, end: Fixed) -> Result<Self, GroundError> {
        if start.to_bits() < 0 || end.to_bits() <= start.to_bits() {
            return Err(GroundError::FadeRange);
        }
        let length = (end.to_bits() - start.to_bits()) as u64;
        Ok(Self {
            color,
            start,
            end,
            gain: (1u64 << 44).div_ceil(length),
        })
    }

    /// The colour that things fade to.
    #[inline]
    pub const fn color(&self) -> Rgb15 {
        self.color
    }

    /// How far the fade has gone at `depth`, from 0 to 1.
    #[inline]
    pub fn amount(&self, depth: Fixed) -> Fixed {
        let past = depth.min(self.end).max(self.start) - self.start;
        Fixed::from_bits(((u64::from(past.to_bits() as u32) * self.gain) >> 32) as i32)
    }

    /// `color` as it is seen at `depth`.
    #[inline]
    pub fn apply(&self, color: Rgb15, depth: Fixed) -> Rgb15 {
        color.lerp(self.color, self.amount(depth))
    }

    /// The nearest of the even steps `0..=last`.
    #[inline(always)]
    pub(super) fn step(&self, depth: Fixed, last: u32) -> u32 {
        (self.amount(depth).to_bits() as u32 * last + (1 << 11)) >> 12
    }
}

/// How far the fade has gone at one of the even steps `0..=last`.
pub(super) const fn amount_at_step(step: u32, last: u32) -> Fixed {
    Fixed::from_bits(((step << 12) / last) as i32)
}

/// Fog made of copies of a palette, each more faded than the last. A polygon takes one by depth.
///
/// It costs no time in the rasteriser, and unlike vertex colour it can fade a texture to a
/// light colour. Lighting darkens it along with the texture, so it suits unlit polygons.
///
/// ```
/// use nds_gx::ground::{DepthCue, PaletteFog};
/// use nds_gx::{fx, gx::Rgb15};
///
/// let fog = PaletteFog::new(DepthCue::new(Rgb15::WHITE, fx!(8), fx!(32))?, 16, 8)?;
/// let mut buffer = [0; 64];
/// let copies = fog.blend(&[0x001F_0000; 8], &mut buffer)?; // load these as the palette
/// assert_eq!((copies[0], copies[63]), (0x001F_0000, 0x7FFF_7FFF));
/// assert_eq!(fog.copy_at(fx!(40)), 7);
/// # Ok::<(), nds_gx::ground::GroundError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct PaletteFog {
    cue: DepthCue,
    /// The words from one copy to the next.
    stride: u32,
    copies: u32,
}

impl PaletteFog {
    /// Fog with `copies` copies of a palette of `colors` colours. The first is the palette
    /// itself, and the last is all fog. Each is padded to a multiple of 8 colours.
    ///
    /// # Errors
    ///
    /// Unless `copies` is a power of two from 2 to 32, and all of them fit 64 KiB.
    pub const fn new(cue: DepthCue, colors: u32, copies: u32) -> Result<Self, GroundError> {
        if !copies.is_power_of_two() || copies < 2 || copies > 32 {
            return Err(GroundError::PaletteCopies);
        }
        if colors == 0 || colors > (32 << 10) / copies {
            return Err(GroundError::PaletteCopies);
        }
        Ok(Self {
            cue,
            stride: colors.next_multiple_of(8) / 2,
            copies,
        })
    }

    /// The size of all the copies, in words of two colours.
    #[inline]
    pub const fn words(&self) -> usize {
        (self.stride * self.copies) as usize
    }

    /// Writes the copies of `palette`, two colours a word, to the start of `buffer`.
    ///
    /// # Errors
    ///
    /// If `palette` has more colours than this fog was made for, or `buffer` is shorter than
    /// [`words`](Self::words).
    pub const fn blend<'b>(
        &self,
        palette: &[u32],
        buffer: &'b mut [u32],
    ) -> Result<&'b [u32], GroundError> {
        let stride = self.stride as usize;
        if palette.len() > stride {
            return Err(GroundError::PaletteSize { limit: 2 * stride });
        }
        let Some((copies, _)) = buffer.split_at_mut_checked(self.words()) else {
            return Err(GroundError::BufferSize {
                words: self.words(),
            });
        };
        let mut copy = 0;
        while copy < self.copies {
            let amount = amount_at_step(copy, self.copies - 1);
            let mut index = 0;
            while index < stride {
                let pair = if index < palette.len() {
                    palette[index]
                } else {
                    0
                };
                let low = Rgb15::from_bits(pair as u16).lerp(self.cue.color, amount);
                let high = Rgb15::from_bits((pair >> 16) as u16).lerp(self.cue.color, amount);
                copies[copy as usize * stride + index] =
                    low.to_bits() as u32 | (high.to_bits() as u32) << 16;
                index += 1;
            }
            copy += 1;
        }
        Ok(copies)
    }

    /// Which copy a polygon at `depth` takes.
    #[inline]
    pub fn copy_at(&self, depth: Fixed) -> u32 {
        self.cue.step(depth, self.copies - 1)
    }

    /// `texture`, whose palette is the first copy, with the copy for `depth`.
    #[inline]
    pub fn apply(&self, texture: TextureBinding, depth: Fixed) -> TextureBinding {
        TextureBinding::new(texture.params, self.base_of(texture, self.copy_at(depth)))
    }

    #[inline]
    pub(super) fn base_of(&self, texture: TextureBinding, copy: u32) -> PaletteBase {
        let steps = (4 * self.stride * copy) >> texture.params.format().palette_step().ilog2();
        PaletteBase::from_bits(texture.palette.to_bits() + steps)
    }
}

//! [`RenderSettings`] as register writes, both ways.

use core::{array, fmt};

use super::bits::word;
use super::{
    Alpha, Clear, Depth, DisplayControl, Fog, FogDensity, PolygonId, RenderSettings, Rgb15,
    SwapMode, Toon,
};

// Indices into the words of all the registers, in address order.
const CONTROL: usize = 0;
const EDGE_COLORS: usize = 1;
const ALPHA_TEST: usize = 5;
const CLEAR_COLOR: usize = 6;
const CLEAR_DEPTH: usize = 7;
const FOG_COLOR: usize = 8;
const FOG_OFFSET: usize = 9;
const FOG_TABLE: usize = 10;
const TOON_TABLE: usize = 18;
const ONE_DOT_DEPTH: usize = 34;
const COUNT: usize = 35;

pub(crate) type RegisterWords = [u32; COUNT];

#[inline]
const fn address(index: usize) -> u32 {
    0x0400_0000
        + match index {
            CONTROL => 0x060,
            EDGE_COLORS..CLEAR_COLOR => 0x330 + 4 * (index - EDGE_COLORS) as u32,
            CLEAR_COLOR..ONE_DOT_DEPTH => 0x350 + 4 * (index - CLEAR_COLOR) as u32,
            _ => 0x610,
        }
}

#[allow(
    dead_code,
    reason = "the macro makes more methods than these registers need"
)]
mod color_word {
    use super::*;

    word! {
        /// The layout of CLEAR_COLOR. FOG_COLOR has its colour and alpha.
        ColorWord {
            color / with_color: Rgb15 @ 0..15,
            fog / with_fog: bool @ 15..16,
            alpha / with_alpha: Alpha @ 16..21,
            id / with_id: PolygonId @ 24..30,
        }
    }
}
use color_word::ColorWord;

impl RenderSettings {
    /// The address and value of each 32-bit write that makes these settings, by rising address:
    /// DISP3DCNT first and DISP_1DOT_DEPTH last. No register is left as it was.
    pub fn registers(&self) -> impl Iterator<Item = (u32, u32)> + use<> {
        writes(self.words())
    }

    /// The settings that 32-bit `writes` make, each an address and a value. A register that is
    /// not written is 0. No register holds the [`swap`](Self::swap) mode, so it is the default.
    pub fn from_registers(
        writes: impl IntoIterator<Item = (u32, u32)>,
    ) -> Result<Self, UnknownRegister> {
        let mut words = [0; COUNT];
        for (target, value) in writes {
            let index = (0..COUNT).find(|&index| address(index) == target);
            words[index.ok_or(UnknownRegister { address: target })?] = value;
        }
        Ok(Self::from_words(&words))
    }

    pub(crate) const fn words(&self) -> RegisterWords {
        let mut words = [0; COUNT];
        let mut control = DisplayControl::from_bits(0)
            .with_texturing(self.texturing)
            .with_highlight(self.toon.highlight)
            .with_alpha_test(self.alpha_test.is_some())
            .with_blending(self.blending)
            .with_anti_aliasing(self.anti_aliasing)
            .with_edge_marking(self.edge_marking.is_some())
            .with_clear_bitmap(self.clear.bitmap.is_some());
        let blank = ColorWord::from_bits(0);

        let Clear {
            color,
            alpha,
            id,
            depth,
            fog,
            bitmap,
        } = self.clear;
        words[CLEAR_COLOR] = blank
            .with_color(color)
            .with_fog(fog)
            .with_alpha(alpha)
            .with_id(id)
            .to_bits();
        words[CLEAR_DEPTH] = depth.to_field();
        if let Some([x, y]) = bitmap {
            words[CLEAR_DEPTH] |= u32::from_le_bytes([0, 0, x, y]);
        }
        if let Some(reference) = self.alpha_test {
            words[ALPHA_TEST] = reference.to_field();
        }
        if let Some(colors) = &self.edge_marking {
            pack_colors(words.split_at_mut(EDGE_COLORS).1, colors);
        }
        if let Some(fog) = &self.fog {
            control = control
                .with_fog(true)
                .with_fog_alpha_only(fog.alpha_only)
                .with_fog_shift(fog.shift);
            words[FOG_COLOR] = blank.with_color(fog.color).with_alpha(fog.alpha).to_bits();
            words[FOG_OFFSET] = fog.offset.to_field();
            pack_densities(words.split_at_mut(FOG_TABLE).1, &fog.densities);
        }
        pack_colors(words.split_at_mut(TOON_TABLE).1, &self.toon.table);
        words[ONE_DOT_DEPTH] = self.one_dot_depth.to_field();
        words[CONTROL] = control.to_bits();
        words
    }

    fn from_words(words: &RegisterWords) -> Self {
        let control = DisplayControl::from_bits(words[CONTROL]);
        let [clear, fog] = [CLEAR_COLOR, FOG_COLOR].map(|index| ColorWord::from_bits(words[index]));
        let [.., scroll_x, scroll_y] = words[CLEAR_DEPTH].to_le_bytes();
        Self {
            clear: Clear {
                color: clear.color(),
                alpha: clear.alpha(),
                id: clear.id(),
                depth: Depth::from_field(words[CLEAR_DEPTH]),
                fog: clear.fog(),
                bitmap: control.clear_bitmap().then_some([scroll_x, scroll_y]),
            },
            texturing: control.texturing(),
            blending: control.blending(),
            anti_aliasing: control.anti_aliasing(),
            alpha_test: control
                .alpha_test()
                .then_some(Alpha::from_field(words[ALPHA_TEST])),
            edge_marking: control
                .edge_marking()
                .then(|| unpack_colors(&words[EDGE_COLORS..])),
            fog: control.fog().then(|| Fog {
                color: fog.color(),
                alpha: fog.alpha(),
                alpha_only: control.fog_alpha_only(),
                offset: Depth::from_field(words[FOG_OFFSET]),
                shift: control.fog_shift(),
                densities: array::from_fn(|i| {
                    FogDensity::from_field(words[FOG_TABLE + i / 4] >> (i % 4 * 8))
                }),
            }),
            toon: Toon {
                table: unpack_colors(&words[TOON_TABLE..]),
                highlight: control.highlight(),
            },
            one_dot_depth: Depth::from_field(words[ONE_DOT_DEPTH]),
            swap: SwapMode::DEFAULT,
        }
    }
}

/// Each word with its address.
#[inline]
pub(crate) fn writes(words: RegisterWords) -> impl Iterator<Item = (u32, u32)> {
    (0..).map(address).zip(words)
}

const fn pack_colors(mut words: &mut [u32], mut colors: &[Rgb15]) {
    while let ([word, more_words @ ..], [low, high, more_colors @ ..]) = (words, colors) {
        *word = low.to_field() | high.to_field() << 16;
        (words, colors) = (more_words, more_colors);
    }
}

const fn pack_densities(mut words: &mut [u32], mut densities: &[FogDensity]) {
    while let ([word, more_words @ ..], [a, b, c, d, more @ ..]) = (words, densities) {
        *word = a.to_field() | b.to_field() << 8 | c.to_field() << 16 | d.to_field() << 24;
        (words, densities) = (more_words, more);
    }
}

fn unpack_colors<const N: usize>(words: &[u32]) -> [Rgb15; N] {
    array::from_fn(|index| Rgb15::from_field(words[index / 2] >> (index % 2 * 16)))
}

/// A write to an address that is not the start of a word of the render registers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct UnknownRegister {
    /// The address.
    pub address: u32,
}

impl fmt::Display for UnknownRegister {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{:08X} is not the address of a 32-bit word of the render registers",
            self.address
        )
    }
}

impl core::error::Error for UnknownRegister {}

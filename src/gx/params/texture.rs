//! Where a texture is, and how it is read.

use crate::gx::bits::{choice, extract, insert, word};
use crate::gx::{Commands, Memory, Sink};

choice! {
    /// How texels are stored.
    TextureFormat {
        /// No texture.
        None,
        /// 3 bits of alpha and 32 palette colours.
        #[doc(alias = "GL_RGB32_A3")]
        A3I5,
        /// 4 palette colours.
        #[doc(alias = "GL_RGB4")]
        Palette4,
        /// 16 palette colours.
        #[doc(alias = "GL_RGB16")]
        Palette16,
        /// 256 palette colours.
        #[doc(alias = "GL_RGB256")]
        Palette256,
        /// Blocks of 4×4 texels, each with up to four colours.
        #[doc(alias = "GL_COMPRESSED")]
        Compressed,
        /// 5 bits of alpha and 8 palette colours.
        #[doc(alias = "GL_RGB8_A5")]
        A5I3,
        /// A colour and 1 bit of alpha, without a palette.
        #[doc(alias = "GL_RGBA")]
        Direct,
    }
}

impl TextureFormat {
    /// The size of a texel. A compressed texture takes one bit more, in slot 1.
    #[inline]
    pub const fn bits_per_texel(self) -> u32 {
        match self {
            Self::None => 0,
            Self::Palette4 | Self::Compressed => 2,
            Self::Palette16 => 4,
            Self::A3I5 | Self::Palette256 | Self::A5I3 => 8,
            Self::Direct => 16,
        }
    }

    /// The step of palette addresses, in bytes.
    #[inline]
    pub const fn palette_step(self) -> u32 {
        if matches!(self, Self::Palette4) {
            8
        } else {
            16
        }
    }
}

choice! {
    /// A texture's width or height.
    #[doc(alias = "TEXTURE_SIZE_8")]
    TextureSize {
        /// 8 texels.
        S8,
        /// 16 texels.
        S16,
        /// 32 texels.
        S32,
        /// 64 texels.
        S64,
        /// 128 texels.
        S128,
        /// 256 texels.
        S256,
        /// 512 texels.
        S512,
        /// 1,024 texels.
        S1024,
    }
}

impl TextureSize {
    /// The size of `texels`, or `None` unless that is a power of two in 8..=1024.
    #[inline]
    pub const fn checked_from_texels(texels: u32) -> Option<Self> {
        if texels.is_power_of_two() && matches!(texels, 8..=1024) {
            Some(Self::from_field(texels.trailing_zeros() - 3))
        } else {
            None
        }
    }

    /// The size in texels.
    #[inline]
    pub const fn texels(self) -> u32 {
        8 << self as u32
    }
}

choice! {
    /// What the texture matrix multiplies to make texture coordinates.
    TexCoordSource {
        /// Nothing: coordinates are used as they are sent.
        #[doc(alias = "TEXGEN_OFF")]
        Untransformed,
        /// The coordinates that are sent.
        #[doc(alias = "TEXGEN_TEXCOORD")]
        TexCoord,
        /// The normal, for reflections. The coordinates that are sent are added.
        #[doc(alias = "TEXGEN_NORMAL")]
        Normal,
        /// The position. The coordinates that are sent are added.
        #[doc(alias = "TEXGEN_POSITION")]
        Position,
    }
}

/// What lies beyond a texture's edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Wrap {
    /// The edge's texel.
    Clamp,
    /// The texture again.
    Repeat,
    /// The texture again, reversed every other time.
    Mirror,
}

/// Where a texture starts in texture memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[repr(transparent)]
pub struct TextureAddress(u32);

impl TextureAddress {
    /// The start of texture memory.
    pub const ZERO: Self = Self(0);

    /// The address `offset` bytes into texture memory.
    ///
    /// # Panics
    ///
    /// Unless `offset` is a multiple of 8 below 512 KiB. In a constant, that is a compile error.
    #[inline]
    #[track_caller]
    pub const fn new(offset: u32) -> Self {
        Self::checked_new(offset).expect("a TextureAddress is a multiple of 8 below 512 KiB")
    }

    /// The address `offset` bytes in, or `None` unless that is a multiple of 8 below 512 KiB.
    #[inline]
    pub const fn checked_new(offset: u32) -> Option<Self> {
        if offset.is_multiple_of(8) && offset < Memory::Texture.size() {
            Some(Self(offset))
        } else {
            None
        }
    }

    /// The offset in bytes.
    #[inline]
    pub const fn offset(self) -> u32 {
        self.0
    }

    const fn from_field(field: u32) -> Self {
        Self(field * 8)
    }

    const fn to_field(self) -> u32 {
        self.0 / 8
    }
}

word! {
    /// The texture of the polygons that follow.
    #[doc(alias = "TEXIMAGE_PARAM")]
    #[derive(Default)]
    TextureParams {
        /// Where the texels are.
        address / with_address: TextureAddress @ 0..16,
        /// The width.
        width / with_width: TextureSize @ 20..23,
        /// The height.
        height / with_height: TextureSize @ 23..26,
        /// The format.
        format / with_format: TextureFormat @ 26..29,
        /// Whether palette entry 0 is transparent, in the formats without alpha of their own.
        transparent_zero / with_transparent_zero: bool @ 29..30,
        /// How texture coordinates are made.
        source / with_source: TexCoordSource @ 30..32,
    }
}

impl TextureParams {
    /// No texture.
    pub const NONE: Self = Self(0);

    /// A texture that is clamped at its edges.
    #[inline]
    pub const fn new(
        address: TextureAddress,
        format: TextureFormat,
        width: TextureSize,
        height: TextureSize,
    ) -> Self {
        Self::NONE
            .with_address(address)
            .with_format(format)
            .with_width(width)
            .with_height(height)
    }

    /// What lies beyond the edges, across and then down.
    #[inline]
    pub const fn wrap(self) -> [Wrap; 2] {
        const fn axis(bits: u32) -> Wrap {
            match bits & 0b101 {
                0b001 => Wrap::Repeat,
                0b101 => Wrap::Mirror,
                _ => Wrap::Clamp,
            }
        }
        let bits = extract(self.0, 16..20);
        [axis(bits), axis(bits >> 1)]
    }

    /// This value with another [`wrap`](Self::wrap).
    #[inline]
    pub const fn with_wrap(self, across: Wrap, down: Wrap) -> Self {
        const fn axis(wrap: Wrap) -> u32 {
            match wrap {
                Wrap::Clamp => 0b000,
                Wrap::Repeat => 0b001,
                Wrap::Mirror => 0b101,
            }
        }
        Self(insert(self.0, 16..20, axis(across) | axis(down) << 1))
    }
}

/// Where a palette starts in palette memory. Its unit depends on the texture's format.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[repr(transparent)]
#[doc(alias = "PLTT_BASE")]
pub struct PaletteBase(u32);

impl PaletteBase {
    /// The start of palette memory, for any format.
    pub const ZERO: Self = Self(0);

    const MASK: u32 = 0x1FFF;

    /// The palette `offset` bytes into palette memory, for a texture of `format`.
    ///
    /// # Panics
    ///
    /// Where [`checked_new`](Self::checked_new) fails. In a constant, that is a compile error.
    #[inline]
    #[track_caller]
    pub const fn new(offset: u32, format: TextureFormat) -> Self {
        Self::checked_new(offset, format).expect(
            "a palette is at a multiple of 16 below 96 KiB; a 4-colour one of 8 below 64 KiB",
        )
    }

    /// The palette `offset` bytes in, or `None` unless that is a multiple of 16 below 96 KiB.
    /// For [`TextureFormat::Palette4`] it must be a multiple of 8 below 64 KiB.
    #[inline]
    pub const fn checked_new(offset: u32, format: TextureFormat) -> Option<Self> {
        let shift = format.palette_step().trailing_zeros();
        let steps = offset >> shift;
        if steps << shift == offset && steps <= Self::MASK && offset < Memory::Palette.size() {
            Some(Self(steps))
        } else {
            None
        }
    }

    /// The offset in bytes, as a texture of `format` reads it.
    #[inline]
    pub const fn offset(self, format: TextureFormat) -> u32 {
        self.0 * format.palette_step()
    }

    /// The palette base in the low 13 bits of a word.
    #[inline]
    pub const fn from_bits(bits: u32) -> Self {
        Self(bits & Self::MASK)
    }

    /// The hardware's word.
    #[inline]
    pub const fn to_bits(self) -> u32 {
        self.0
    }
}

/// A texture with its palette: what [`Frame::set_texture`](crate::gx::Frame::set_texture) takes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct TextureBinding {
    /// The texture.
    pub params: TextureParams,
    /// Its palette, if its format has one.
    pub palette: PaletteBase,
}

impl TextureBinding {
    /// A texture with its palette.
    #[inline]
    pub const fn new(params: TextureParams, palette: PaletteBase) -> Self {
        Self { params, palette }
    }

    #[inline(always)]
    pub(crate) fn send(self, sink: &mut impl Sink) {
        sink.texture_params(self.params);
        sink.palette_base(self.palette);
    }
}

impl From<TextureParams> for TextureBinding {
    /// The texture with the palette at the start of palette memory.
    #[inline]
    fn from(params: TextureParams) -> Self {
        Self::new(params, PaletteBase::ZERO)
    }
}

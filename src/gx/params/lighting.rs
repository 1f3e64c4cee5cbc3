//! Lights and materials.

use core::ops::BitOr;

use super::Rgb15;
use crate::gx::bits::{choice, word};

choice! {
    /// One of the four lights.
    LightId {
        /// The first light.
        L0,
        /// The second light.
        L1,
        /// The third light.
        L2,
        /// The fourth light.
        L3,
    }
}

/// A set of lights.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[repr(transparent)]
#[doc(alias = "POLY_FORMAT_LIGHT0")]
pub struct Lights(u8);

impl Lights {
    /// No light: a normal then gives the material's emission alone.
    pub const NONE: Self = Self(0);
    /// All four lights.
    pub const ALL: Self = Self(15);
    /// The first light alone.
    pub const L0: Self = Self::NONE.with(LightId::L0);
    /// The second light alone.
    pub const L1: Self = Self::NONE.with(LightId::L1);
    /// The third light alone.
    pub const L2: Self = Self::NONE.with(LightId::L2);
    /// The fourth light alone.
    pub const L3: Self = Self::NONE.with(LightId::L3);

    /// This set and one more light.
    #[inline]
    #[must_use]
    pub const fn with(self, light: LightId) -> Self {
        Self(self.0 | 1 << light as u8)
    }

    /// Whether `light` is in the set.
    #[inline]
    pub const fn contains(self, light: LightId) -> bool {
        self.0 & 1 << light as u8 != 0
    }

    #[inline]
    pub(crate) const fn from_field(field: u32) -> Self {
        Self(field as u8 & Self::ALL.0)
    }

    #[inline]
    pub(crate) const fn to_field(self) -> u32 {
        self.0 as u32
    }
}

impl BitOr for Lights {
    type Output = Self;

    #[inline]
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

word! {
    /// The first half of a [`Material`].
    #[doc(alias = "DIF_AMB")]
    DiffuseAmbient {
        /// What faces that are turned to a light reflect.
        diffuse / with_diffuse: Rgb15 @ 0..15,
        /// Whether the diffuse colour also becomes the vertex colour, for drawing without normals.
        vertex_color / with_vertex_color: bool @ 15..16,
        /// What every face reflects of each light that is on.
        ambient / with_ambient: Rgb15 @ 16..31,
    }
}

word! {
    /// The second half of a [`Material`].
    #[doc(alias = "SPE_EMI")]
    SpecularEmission {
        /// The colour of highlights.
        specular / with_specular: Rgb15 @ 0..15,
        /// Whether the [`Shininess`] table shapes the highlights.
        shininess / with_shininess: bool @ 15..16,
        /// What the surface gives off by itself.
        emission / with_emission: Rgb15 @ 16..31,
    }
}

/// How a surface answers light. It takes effect at the next normal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[doc(alias = "glMaterialf")]
#[must_use]
pub struct Material {
    /// The diffuse and ambient colours.
    pub diffuse_ambient: DiffuseAmbient,
    /// The specular and emitted colours.
    pub specular_emission: SpecularEmission,
}

impl Material {
    /// A surface of one colour without highlights. Its ambient colour is a quarter as bright.
    #[inline]
    pub const fn matte(color: Rgb15) -> Self {
        let [red, green, blue] = color.channels();
        let ambient = Rgb15::new(red / 4, green / 4, blue / 4);
        Self {
            diffuse_ambient: DiffuseAmbient(0).with_diffuse(color).with_ambient(ambient),
            specular_emission: SpecularEmission(0),
        }
    }

    /// This material with another diffuse colour.
    #[inline]
    pub const fn with_diffuse(self, color: Rgb15) -> Self {
        Self {
            diffuse_ambient: self.diffuse_ambient.with_diffuse(color),
            ..self
        }
    }

    /// This material with another ambient colour.
    #[inline]
    pub const fn with_ambient(self, color: Rgb15) -> Self {
        Self {
            diffuse_ambient: self.diffuse_ambient.with_ambient(color),
            ..self
        }
    }

    /// This material with another specular colour.
    #[inline]
    pub const fn with_specular(self, color: Rgb15) -> Self {
        Self {
            specular_emission: self.specular_emission.with_specular(color),
            ..self
        }
    }

    /// This material with another emitted colour.
    #[inline]
    pub const fn with_emission(self, color: Rgb15) -> Self {
        Self {
            specular_emission: self.specular_emission.with_emission(color),
            ..self
        }
    }

    /// This material with the [`Shininess`] table on or off.
    #[inline]
    pub const fn with_shininess(self, enabled: bool) -> Self {
        Self {
            specular_emission: self.specular_emission.with_shininess(enabled),
            ..self
        }
    }
}

/// The table that maps the strength of a highlight, in 128 steps, to its brightness.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[doc(alias = "glMaterialShinyness")]
pub struct Shininess(pub [u8; 128]);

impl Shininess {
    /// The table that leaves highlights as they are.
    pub const LINEAR: Self = Self::from_exponent(1);

    /// Strength to the power of `exponent`: the higher that is, the tighter the highlight.
    pub const fn from_exponent(exponent: u8) -> Self {
        let mut table = [0; 128];
        let mut index = 0;
        while index < table.len() {
            let (mut level, mut factors) = (255 << 16, exponent);
            while factors > 0 {
                level = level * index as u32 / 127;
                factors -= 1;
            }
            table[index] = ((level + (1 << 15)) >> 16) as u8;
            index += 1;
        }
        Self(table)
    }

    pub(crate) const fn from_words(words: [u32; 32]) -> Self {
        let mut table = [0; 128];
        let mut index = 0;
        while index < words.len() {
            table.as_chunks_mut().0[index] = words[index].to_le_bytes();
            index += 1;
        }
        Self(table)
    }

    pub(crate) const fn words(&self) -> [u32; 32] {
        let mut words = [0; 32];
        let mut index = 0;
        while index < words.len() {
            words[index] = u32::from_le_bytes(self.0.as_chunks().0[index]);
            index += 1;
        }
        words
    }
}

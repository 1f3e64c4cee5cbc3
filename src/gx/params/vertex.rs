//! Positions, normals and texture coordinates, stored as the words that the hardware takes.

use core::fmt;

use crate::gx::bits::{halves, pair};
use crate::math::vector::FineUnit;
use crate::math::{CoarseCoord, Coord, CoordDelta, Fixed, NormalCoord, Texels, Vec3};

/// A vertex position at full precision, in two words. See [`position!`](crate::position).
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct Position([u32; 2]);

impl Position {
    /// A position from its coordinates.
    #[inline]
    pub const fn new(x: Coord, y: Coord, z: Coord) -> Self {
        Self([pair(x.to_bits(), y.to_bits()), pair(z.to_bits(), 0)])
    }

    /// x, y and z.
    #[inline]
    pub const fn components(self) -> [Coord; 3] {
        let ([x, y], [z, _]) = (halves(self.0[0]), halves(self.0[1]));
        [
            Coord::from_bits(x),
            Coord::from_bits(y),
            Coord::from_bits(z),
        ]
    }

    /// A position from coordinates in 4096ths.
    #[inline]
    pub const fn from_bits([x, y, z]: [i16; 3]) -> Self {
        Self([pair(x, y), pair(z, 0)])
    }

    /// The coordinates in 4096ths.
    #[inline]
    pub const fn to_bits(self) -> [i16; 3] {
        let [x, y, z] = self.components();
        [x.to_bits(), y.to_bits(), z.to_bits()]
    }

    #[inline]
    pub(crate) const fn from_words([xy, z]: [u32; 2]) -> Self {
        Self([xy, z & 0xFFFF])
    }

    #[inline]
    pub(crate) const fn to_words(self) -> [u32; 2] {
        self.0
    }
}

/// Three ten-bit components in one word.
macro_rules! triple {
    ($(#[$doc:meta])* $name:ident($component:ident)) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
        #[repr(transparent)]
        pub struct $name(u32);

        impl $name {
            /// A value from its components.
            #[inline]
            pub const fn new(x: $component, y: $component, z: $component) -> Self {
                let [x, y, z] = [x.to_bits() as u32, y.to_bits() as u32, z.to_bits() as u32];
                Self(x & 0x3FF | (y & 0x3FF) << 10 | (z & 0x3FF) << 20)
            }

            /// x, y and z.
            #[inline]
            pub const fn components(self) -> [$component; 3] {
                const fn top(word: u32) -> $component {
                    $component::from_bits((word as i32 >> 22) as i16)
                }
                [top(self.0 << 22), top(self.0 << 12), top(self.0 << 2)]
            }

            /// The value in the low 30 bits of a word.
            #[inline]
            pub const fn from_bits(bits: u32) -> Self {
                Self(bits & 0x3FFF_FFFF)
            }

            /// The hardware's word: x is lowest.
            #[inline]
            pub const fn to_bits(self) -> u32 {
                self.0
            }
        }
    };
}

triple! {
    /// A vertex position in 64ths, in one word.
    CoarsePosition(CoarseCoord)
}

triple! {
    /// A short step from the previous vertex, in one word. The sum wraps at ±8.
    PositionDelta(CoordDelta)
}

triple! {
    /// A surface normal, or the direction in which light travels. See [`normal!`](crate::normal).
    ///
    /// Lighting overflows unless it is a little shorter than 1, as
    /// [`from_direction`](Self::from_direction) makes it.
    #[doc(alias = "NORMAL_PACK")]
    Normal(NormalCoord)
}

macro_rules! vector_conversions {
    ($($name:ident($component:ident)),*) => {$(
        impl $name {
            /// Zero on every axis.
            pub const ZERO: Self = Self::new($component::ZERO, $component::ZERO, $component::ZERO);

            /// The nearest value, or `None` if a component is out of range.
            #[inline]
            pub const fn checked_from_vec3(Vec3 { x, y, z }: Vec3) -> Option<Self> {
                match [
                    $component::checked_from_fixed(x),
                    $component::checked_from_fixed(y),
                    $component::checked_from_fixed(z),
                ] {
                    [Some(x), Some(y), Some(z)] => Some(Self::new(x, y, z)),
                    _ => None,
                }
            }

            /// The nearest value, each component limited to the range.
            #[inline]
            pub const fn saturating_from_vec3(Vec3 { x, y, z }: Vec3) -> Self {
                Self::new(
                    $component::saturating_from_fixed(x),
                    $component::saturating_from_fixed(y),
                    $component::saturating_from_fixed(z),
                )
            }

            /// The same value as a vector.
            #[inline]
            pub const fn to_vec3(self) -> Vec3 {
                let [x, y, z] = self.components();
                Vec3::new(x.to_fixed(), y.to_fixed(), z.to_fixed())
            }
        }

        impl From<$name> for Vec3 {
            #[inline]
            fn from(value: $name) -> Self {
                value.to_vec3()
            }
        }

        impl fmt::Debug for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                let [x, y, z] = self.components();
                write!(f, concat!(stringify!($name), "({}, {}, {})"), x, y, z)
            }
        }

        #[cfg(feature = "defmt")]
        impl defmt::Format for $name {
            fn format(&self, f: defmt::Formatter<'_>) {
                defmt::write!(f, "{=str}{}", stringify!($name), self.components());
            }
        }
    )*};
}

vector_conversions!(
    Position(Coord),
    CoarsePosition(CoarseCoord),
    PositionDelta(CoordDelta),
    Normal(NormalCoord)
);

impl CoarsePosition {
    /// The top left corner of a pixel, under [`Camera::SCREEN`](crate::math::Camera::SCREEN).
    ///
    /// # Panics
    ///
    /// If `x` or `y` is outside -512..512. In a constant, that is a compile error.
    #[inline]
    #[track_caller]
    pub const fn from_pixel(x: i32, y: i32) -> Self {
        Self::checked_from_pixel(x, y).expect("a pixel's coordinates must lie in -512..512")
    }

    /// Like [`from_pixel`](Self::from_pixel), or `None` if `x` or `y` is outside -512..512.
    #[inline]
    pub const fn checked_from_pixel(x: i32, y: i32) -> Option<Self> {
        match [
            CoarseCoord::checked_from_wide(x as i64),
            CoarseCoord::checked_from_wide(y as i64),
        ] {
            [Some(x), Some(y)] => Some(Self::new(x, y, CoarseCoord::ZERO)),
            _ => None,
        }
    }
}

impl Normal {
    /// The normal along `direction`, which may have any length. Zero stays zero.
    #[inline]
    pub fn from_direction(direction: Vec3) -> Self {
        FineUnit::new(direction.to_bits()).map_or(Self::ZERO, Self::from_unit)
    }

    /// [`from_direction`](Self::from_direction) for constants: the same result, without the
    /// hardware divider.
    pub const fn from_const_direction(direction: Vec3) -> Self {
        match FineUnit::new_const(direction.to_bits()) {
            Some(unit) => Self::from_unit(unit),
            None => Self::ZERO,
        }
    }

    /// Rounding moves a vector of length 511 by at most √3/2, so it stays short of 512.
    #[inline]
    const fn from_unit(FineUnit([x, y, z]): FineUnit) -> Self {
        const fn component(fine: i32) -> NormalCoord {
            const DROPPED: u32 = FineUnit::FRACTION_BITS - NormalCoord::FRACTION_BITS;
            NormalCoord::from_bits(((fine - (fine >> 9) + (1 << (DROPPED - 1))) >> DROPPED) as i16)
        }
        Self::new(component(x), component(y), component(z))
    }
}

/// A point on a texture, in texels from its top left. See [`tex_coord!`](crate::tex_coord).
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
#[repr(transparent)]
#[doc(alias = "TEXTURE_PACK")]
pub struct TexCoord(u32);

impl TexCoord {
    /// A point from its coordinates.
    #[inline]
    pub const fn new(s: Texels, t: Texels) -> Self {
        Self(pair(s.to_bits(), t.to_bits()))
    }

    /// The top left corner of a texel.
    ///
    /// # Panics
    ///
    /// If `s` or `t` is outside -2048..2048. In a constant, that is a compile error.
    #[inline]
    #[track_caller]
    pub const fn from_texels(s: i32, t: i32) -> Self {
        Self::checked_from_texels(s, t).expect("a texel's coordinates must lie in -2048..2048")
    }

    /// The top left corner of a texel, or `None` if `s` or `t` is outside -2048..2048.
    #[inline]
    pub const fn checked_from_texels(s: i32, t: i32) -> Option<Self> {
        match (Texels::checked_from_int(s), Texels::checked_from_int(t)) {
            (Some(s), Some(t)) => Some(Self::new(s, t)),
            _ => None,
        }
    }

    /// The nearest point, or `None` if a coordinate is out of range.
    #[inline]
    pub const fn checked_from_fixed(s: Fixed, t: Fixed) -> Option<Self> {
        match (Texels::checked_from_fixed(s), Texels::checked_from_fixed(t)) {
            (Some(s), Some(t)) => Some(Self::new(s, t)),
            _ => None,
        }
    }

    /// The nearest point, each coordinate limited to the range.
    #[inline]
    pub const fn saturating_from_fixed(s: Fixed, t: Fixed) -> Self {
        Self::new(
            Texels::saturating_from_fixed(s),
            Texels::saturating_from_fixed(t),
        )
    }

    /// s, which runs across, and t, which runs down.
    #[inline]
    pub const fn components(self) -> [Texels; 2] {
        let [s, t] = halves(self.0);
        [Texels::from_bits(s), Texels::from_bits(t)]
    }

    /// The hardware's word as a point.
    #[inline]
    pub const fn from_bits(bits: u32) -> Self {
        Self(bits)
    }

    /// The hardware's word: s is low.
    #[inline]
    pub const fn to_bits(self) -> u32 {
        self.0
    }
}

impl fmt::Debug for TexCoord {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [s, t] = self.components();
        write!(f, "TexCoord({s}, {t})")
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for TexCoord {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(f, "TexCoord{}", self.components());
    }
}

/// The box that the hardware's box test takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct TestBox([u32; 3]);

impl TestBox {
    /// A box from one corner and its sizes.
    ///
    /// # Panics
    ///
    /// If the opposite corner is outside ±8, where the hardware would wrap it. In a constant,
    /// that is a compile error.
    #[inline]
    #[track_caller]
    pub const fn new(origin: Position, size: Position) -> Self {
        Self::checked_new(origin, size).expect("a TestBox must end inside -8..8")
    }

    /// A box from one corner and its sizes, or `None` if the opposite corner is outside ±8.
    #[inline]
    pub const fn checked_new(origin: Position, size: Position) -> Option<Self> {
        let ([x, y, z], [width, height, depth]) = (origin.to_bits(), size.to_bits());
        match [
            x.checked_add(width),
            y.checked_add(height),
            z.checked_add(depth),
        ] {
            [Some(_), Some(_), Some(_)] => {
                Some(Self([pair(x, y), pair(z, width), pair(height, depth)]))
            }
            _ => None,
        }
    }

    /// The first corner.
    #[inline]
    pub const fn origin(self) -> Position {
        Position::from_words([self.0[0], self.0[1]])
    }

    /// The sizes along x, y and z.
    #[inline]
    pub const fn size(self) -> Position {
        let ([_, width], [height, depth]) = (halves(self.0[1]), halves(self.0[2]));
        Position::from_bits([width, height, depth])
    }

    #[inline]
    pub(crate) const fn from_words(words: [u32; 3]) -> Self {
        Self(words)
    }

    #[inline]
    pub(crate) const fn to_words(self) -> [u32; 3] {
        self.0
    }
}

/// A [`Position`] constant.
///
/// ```
/// assert_eq!(nds_gx::position!(1, -0.5, 0).to_bits(), [4096, -2048, 0]);
/// ```
///
/// A coordinate that the hardware would wrap does not compile:
///
/// ```compile_fail,E0080
/// let folded = nds_gx::position!(8, 0, 0);
/// ```
#[macro_export]
macro_rules! position {
    ($x:expr, $y:expr, $z:expr $(,)?) => {
        const {
            $crate::gx::Position::new(
                $crate::math::Coord::new($x as f64),
                $crate::math::Coord::new($y as f64),
                $crate::math::Coord::new($z as f64),
            )
        }
    };
}

/// A [`Normal`] constant, from a direction of any length.
///
/// ```
/// // 511, where a plain conversion would wrap to -512.
/// assert_eq!(nds_gx::normal!(1, 0, 0).to_bits(), 511);
/// ```
#[macro_export]
macro_rules! normal {
    ($x:expr, $y:expr, $z:expr $(,)?) => {
        const { $crate::gx::Normal::from_const_direction($crate::vec3!($x, $y, $z)) }
    };
}

/// A [`TexCoord`] constant, in texels.
///
/// ```compile_fail,E0080
/// let seam = nds_gx::tex_coord!(2048, 0);
/// ```
#[macro_export]
macro_rules! tex_coord {
    ($s:expr, $t:expr $(,)?) => {
        const {
            $crate::gx::TexCoord::new(
                $crate::math::Texels::new($s as f64),
                $crate::math::Texels::new($t as f64),
            )
        }
    };
}

//! The hardware's fixed-point formats, and the conversions that they all share.

/// Rounds half away from zero, and saturates. `f64::round` is not in `core`.
const fn round(value: f64) -> i64 {
    (if value < 0.0 {
        value - 0.5
    } else {
        value + 0.5
    }) as i64
}

macro_rules! fixed_point {
    (
        $(#[$doc:meta])*
        $name:ident($raw:ty), $bits:literal bits, $fraction:literal fraction,
        range $range:literal, slack $slack:literal
    ) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[repr(transparent)]
        pub struct $name($raw);

        impl $name {
            /// The number of bits after the binary point.
            pub const FRACTION_BITS: u32 = $fraction;
            /// Zero.
            pub const ZERO: Self = Self(0);
            /// The step between neighbouring values.
            pub const EPSILON: Self = Self(1);
            /// The lowest value.
            pub const MIN: Self = Self((-1i64 << ($bits - 1)) as $raw);
            /// The highest value.
            pub const MAX: Self = Self(!Self::MIN.0);

            const SCALE: f64 = (1 << $fraction) as f64;

            /// The nearest value to a constant. At run time on the DS, floats are slow.
            ///
            /// # Panics
            ///
            #[doc = concat!("If `value` is outside ", $range, ".")]
            /// In a constant, that is a compile error.
            #[track_caller]
            pub const fn new(value: f64) -> Self {
                Self::checked_from_f64(value)
                    .expect(concat!("a ", stringify!($name), " must lie in ", $range))
            }

            /// The nearest value, or `None` if `value` is out of range or NaN.
            pub const fn checked_from_f64(value: f64) -> Option<Self> {
                if value.is_nan() {
                    return None;
                }
                Self::checked_from_wide(round(value * Self::SCALE))
            }

            /// The nearest value, or `None` if `value` is out of range or NaN.
            pub const fn checked_from_f32(value: f32) -> Option<Self> {
                Self::checked_from_f64(value as f64)
            }

            /// The nearest value in range. NaN gives zero.
            pub const fn saturating_from_f32(value: f32) -> Self {
                Self::saturating_from_wide(round(value as f64 * Self::SCALE))
            }

            /// The nearest `f32`.
            pub const fn to_f32(self) -> f32 {
                self.0 as f32 / Self::SCALE as f32
            }

            /// The same value as an `f64`.
            pub const fn to_f64(self) -> f64 {
                self.0 as f64 / Self::SCALE
            }

            /// The value that is `bits` times [`EPSILON`](Self::EPSILON).
            ///
            /// # Panics
            ///
            /// If the format is narrower than its integer type, and `bits` does not fit.
            #[inline]
            #[track_caller]
            pub const fn from_bits(bits: $raw) -> Self {
                assert!(
                    Self::MIN.0 as i64 <= bits as i64 && bits as i64 <= Self::MAX.0 as i64,
                    concat!("a ", stringify!($name), " has ", $bits, " bits"),
                );
                Self(bits)
            }

            /// The value as a multiple of [`EPSILON`](Self::EPSILON).
            #[inline]
            pub const fn to_bits(self) -> $raw {
                self.0
            }

            #[inline]
            pub(crate) const fn checked_from_wide(bits: i64) -> Option<Self> {
                if Self::MIN.0 as i64 <= bits && bits <= Self::MAX.0 as i64 + $slack {
                    Some(Self::saturating_from_wide(bits))
                } else {
                    None
                }
            }

            #[inline]
            pub(crate) const fn saturating_from_wide(bits: i64) -> Self {
                if bits < Self::MIN.0 as i64 {
                    Self::MIN
                } else if bits > Self::MAX.0 as i64 {
                    Self::MAX
                } else {
                    Self(bits as $raw)
                }
            }
        }

        impl core::fmt::Display for $name {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                write_decimal(f, self.0.into(), $fraction)
            }
        }

        impl core::fmt::Debug for $name {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                core::fmt::Display::fmt(self, f)
            }
        }

        #[cfg(feature = "defmt")]
        impl defmt::Format for $name {
            fn format(&self, f: defmt::Formatter<'_>) {
                defmt::write!(f, "{=f32}", self.to_f32());
            }
        }
    };
}

macro_rules! narrower_than_fixed {
    ($($name:ident),*) => {$(
        impl $name {
            const DROPPED_BITS: u32 = Fixed::FRACTION_BITS - Self::FRACTION_BITS;

            /// The same value as an integer, or `None` if `value` is out of range.
            #[inline]
            pub const fn checked_from_int(value: i32) -> Option<Self> {
                Self::checked_from_wide((value as i64) << Self::FRACTION_BITS)
            }

            /// The nearest value, or `None` if `value` is out of range.
            #[inline]
            pub const fn checked_from_fixed(value: Fixed) -> Option<Self> {
                Self::checked_from_wide(Self::rounded(value))
            }

            /// The nearest value in range.
            #[inline]
            pub const fn saturating_from_fixed(value: Fixed) -> Self {
                Self::saturating_from_wide(Self::rounded(value))
            }

            /// The same value as a [`Fixed`].
            #[inline]
            pub const fn to_fixed(self) -> Fixed {
                Fixed((self.0 as i32) << Self::DROPPED_BITS)
            }

            #[inline]
            const fn rounded(value: Fixed) -> i64 {
                (value.0 as i64 + (1 << Self::DROPPED_BITS) / 2) >> Self::DROPPED_BITS
            }
        }

        impl From<$name> for Fixed {
            #[inline]
            fn from(value: $name) -> Self {
                value.to_fixed()
            }
        }
    )*};
}

fixed_point! {
    /// A 20.12 number: the format of matrices, and of arithmetic in this library.
    ///
    /// Its operators treat overflow as integers do: they panic with debug assertions and wrap
    /// without. Products round down, as the hardware's do, and quotients towards zero.
    #[doc(alias("f32", "fx32"))]
    Fixed(i32), 32 bits, 12 fraction, range "-524288..524288", slack 0
}

fixed_point! {
    /// A 4.12 vertex coordinate.
    #[doc(alias = "v16")]
    Coord(i16), 16 bits, 12 fraction, range "-8..8", slack 0
}

fixed_point! {
    /// A 4.6 vertex coordinate, three of which fit one word.
    CoarseCoord(i16), 10 bits, 6 fraction, range "-8..8", slack 0
}

fixed_point! {
    /// A step from the previous vertex, in 4096ths.
    CoordDelta(i16), 10 bits, 12 fraction, range "-0.125..0.125", slack 0
}

fixed_point! {
    /// A 1.9 component of a normal or of a light's direction.
    ///
    /// The format stops just short of 1.0, so every conversion takes 1.0 to [`MAX`](Self::MAX).
    #[doc(alias = "v10")]
    NormalCoord(i16), 10 bits, 9 fraction, range "-1..=1", slack 1
}

fixed_point! {
    /// A 12.4 texture coordinate, in texels.
    #[doc(alias = "t16")]
    Texels(i16), 16 bits, 4 fraction, range "-2048..2048", slack 0
}

narrower_than_fixed!(Coord, CoarseCoord, CoordDelta, NormalCoord, Texels);

/// Four decimals tell any two values apart. Integer arithmetic keeps float formatting, which is
/// larger than many ROMs, out of the binary.
pub(super) fn write_decimal(
    f: &mut core::fmt::Formatter<'_>,
    bits: i64,
    fraction: u32,
) -> core::fmt::Result {
    use core::fmt::Write;

    let decimals = f.precision().unwrap_or(4).min(9);
    let unit = 10u64.pow(decimals as u32);
    let (whole, part) = (
        bits.unsigned_abs() >> fraction,
        bits.unsigned_abs() % (1 << fraction),
    );
    let scaled = (part * unit + (1 << (fraction - 1))) >> fraction;
    let mut digits = heapless::String::<24>::new();
    write!(digits, "{}", whole + scaled / unit)?;
    if decimals > 0 {
        write!(digits, ".{:0decimals$}", scaled % unit)?;
    }
    let digits = match f.precision() {
        Some(_) => &digits,
        None => digits.trim_end_matches('0').trim_end_matches('.'),
    };
    f.pad_integral(bits >= 0, "", digits)
}

//! Macros for the three shapes that the hardware's words take.
//!
//! Each type that they make has `from_field`, which keeps the bits that the hardware would read
//! from the bottom of a word, and `to_field`.

/// An integer in a range.
macro_rules! bounded {
    ($(#[$doc:meta])* $name:ident($raw:ty): $bits:literal bits, 0..=$max:literal) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[cfg_attr(feature = "defmt", derive(defmt::Format))]
        #[repr(transparent)]
        pub struct $name($raw);

        impl $name {
            /// The lowest value.
            pub const ZERO: Self = Self(0);
            /// The highest value.
            pub const MAX: Self = Self($max);

            #[doc = concat!("A value in 0..=", $max, ".")]
            ///
            /// # Panics
            ///
            /// If `value` is out of range. In a constant, that is a compile error.
            #[inline]
            #[track_caller]
            pub const fn new(value: $raw) -> Self {
                Self::checked_new(value).expect(concat!(stringify!($name), " must lie in 0..=", $max))
            }

            /// The value, or `None` if it is out of range.
            #[inline]
            pub const fn checked_new(value: $raw) -> Option<Self> {
                if value <= $max { Some(Self(value)) } else { None }
            }

            /// The nearest value in range.
            #[inline]
            pub const fn saturating_new(value: $raw) -> Self {
                if value <= $max { Self(value) } else { Self::MAX }
            }

            /// The value as an integer.
            #[inline]
            pub const fn get(self) -> $raw {
                self.0
            }

            #[inline]
            pub(crate) const fn from_field(field: u32) -> Self {
                Self((field & ((1 << $bits) - 1)) as $raw)
            }

            #[inline]
            pub(crate) const fn to_field(self) -> u32 {
                self.0 as u32
            }
        }
    };
}

/// An enum with a variant for each value of a field, in order.
macro_rules! choice {
    ($(#[$doc:meta])* $name:ident { $($(#[$variant_doc:meta])* $variant:ident,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[cfg_attr(feature = "defmt", derive(defmt::Format))]
        #[repr(u8)]
        pub enum $name {
            $($(#[$variant_doc])* $variant,)*
        }

        impl $name {
            /// Every variant, in the hardware's order.
            pub const ALL: [Self; [$(Self::$variant),*].len()] = [$(Self::$variant),*];

            #[inline]
            pub(crate) const fn from_field(field: u32) -> Self {
                const { assert!(Self::ALL.len().is_power_of_two()) };
                Self::ALL[field as usize % Self::ALL.len()]
            }

            #[inline]
            pub(crate) const fn to_field(self) -> u32 {
                self as u32
            }
        }
    };
}

/// A word of named fields, each with a getter and, if it can be written, a builder.
macro_rules! word {
    (
        $(#[$doc:meta])*
        $name:ident {
            $($(#[$field_doc:meta])* $get:ident $(/ $with:ident)?: $type:ident @ $range:expr,)*
        }
    ) => {
        $(#[$doc])*
        #[derive(Clone, Copy, PartialEq, Eq, Hash)]
        #[repr(transparent)]
        #[must_use]
        pub struct $name(u32);

        impl $name {
            /// The hardware's word as this type. Unused bits are kept.
            #[inline]
            pub const fn from_bits(bits: u32) -> Self {
                Self(bits)
            }

            /// The hardware's word.
            #[inline]
            pub const fn to_bits(self) -> u32 {
                self.0
            }

            $(
                $(#[$field_doc])*
                #[inline]
                pub const fn $get(self) -> $type {
                    let field = $crate::gx::bits::extract(self.0, $range);
                    $crate::gx::bits::word!(@from $type field)
                }

                $crate::gx::bits::word!(@builder $get $($with)?: $type @ $range);
            )*
        }

        impl core::fmt::Debug for $name {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                f.debug_struct(stringify!($name))$(.field(stringify!($get), &self.$get()))*.finish()
            }
        }

        #[cfg(feature = "defmt")]
        impl defmt::Format for $name {
            fn format(&self, f: defmt::Formatter<'_>) {
                defmt::write!(f, "{=str}({=u32:#010x})", stringify!($name), self.0);
            }
        }
    };
    (@builder $get:ident: $type:ident @ $range:expr) => {};
    (@builder $get:ident $with:ident: $type:ident @ $range:expr) => {
        #[doc = concat!("This value with another [`", stringify!($get), "`](Self::", stringify!($get), ").")]
        #[inline]
        pub const fn $with(self, $get: $type) -> Self {
            Self($crate::gx::bits::insert(self.0, $range, $crate::gx::bits::word!(@to $type $get)))
        }
    };
    (@from bool $field:ident) => { $field != 0 };
    (@from u8 $field:ident) => { $field as u8 };
    (@from u16 $field:ident) => { $field as u16 };
    (@from $type:ident $field:ident) => { $type::from_field($field) };
    (@to bool $value:ident) => { $value as u32 };
    (@to $type:ident $value:ident) => { $value.to_field() };
}

pub(crate) use {bounded, choice, word};

use core::ops::Range;

#[inline(always)]
pub(crate) const fn extract(word: u32, bits: Range<u32>) -> u32 {
    word << (32 - bits.end) >> (32 - bits.end + bits.start)
}

#[inline(always)]
pub(crate) const fn insert(word: u32, bits: Range<u32>, field: u32) -> u32 {
    let mask = u32::MAX >> (32 - bits.end + bits.start);
    word & !(mask << bits.start) | field << bits.start
}

/// Two signed halfwords in a word, the first one low.
#[inline(always)]
pub(crate) const fn pair(low: i16, high: i16) -> u32 {
    low as u16 as u32 | (high as u32) << 16
}

#[inline(always)]
pub(crate) const fn halves(word: u32) -> [i16; 2] {
    [word as i16, (word >> 16) as i16]
}

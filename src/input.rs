//! Keys and the touch screen, as plain values that a host test can make too.

use core::ops::{BitAnd, BitOr, BitOrAssign, Sub};

/// A set of keys.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[repr(transparent)]
#[doc(alias = "KEYINPUT")]
pub struct Keys(u16);

impl Keys {
    /// No key.
    pub const NONE: Self = Self(0);
    /// The A button.
    pub const A: Self = Self(1 << 0);
    /// The B button.
    pub const B: Self = Self(1 << 1);
    /// The Select button.
    pub const SELECT: Self = Self(1 << 2);
    /// The Start button.
    pub const START: Self = Self(1 << 3);
    /// Right on the pad.
    pub const RIGHT: Self = Self(1 << 4);
    /// Left on the pad.
    pub const LEFT: Self = Self(1 << 5);
    /// Up on the pad.
    pub const UP: Self = Self(1 << 6);
    /// Down on the pad.
    pub const DOWN: Self = Self(1 << 7);
    /// The right shoulder button.
    pub const R: Self = Self(1 << 8);
    /// The left shoulder button.
    pub const L: Self = Self(1 << 9);
    /// The X button.
    pub const X: Self = Self(1 << 10);
    /// The Y button.
    pub const Y: Self = Self(1 << 11);
    /// Every key.
    pub const ALL: Self = Self(0xFFF);

    /// The keys in the low 12 bits, in the order of libnds' `keysHeld`.
    #[inline]
    pub const fn from_bits(bits: u16) -> Self {
        Self(bits & Self::ALL.0)
    }

    /// A bit for each key, in the order of libnds' `keysHeld`.
    #[inline]
    pub const fn to_bits(self) -> u16 {
        self.0
    }

    /// Whether the set has no key.
    #[inline]
    pub const fn is_empty(self) -> bool {
        self.0 == 0
    }

    /// Whether every one of `keys` is in the set.
    #[inline]
    pub const fn contains(self, keys: Self) -> bool {
        self.0 & keys.0 == keys.0
    }

    /// Whether any one of `keys` is in the set.
    #[inline]
    pub const fn intersects(self, keys: Self) -> bool {
        self.0 & keys.0 != 0
    }

    /// `self | keys` for constants.
    #[inline]
    #[must_use]
    pub const fn union(self, keys: Self) -> Self {
        Self(self.0 | keys.0)
    }
}

impl BitOr for Keys {
    type Output = Self;

    #[inline]
    fn bitor(self, keys: Self) -> Self {
        self.union(keys)
    }
}

impl BitOrAssign for Keys {
    #[inline]
    fn bitor_assign(&mut self, keys: Self) {
        *self = self.union(keys);
    }
}

impl BitAnd for Keys {
    type Output = Self;

    #[inline]
    fn bitand(self, keys: Self) -> Self {
        Self(self.0 & keys.0)
    }
}

impl Sub for Keys {
    type Output = Self;

    #[inline]
    fn sub(self, keys: Self) -> Self {
        Self(self.0 & !keys.0)
    }
}

/// A point on the touch screen, in pixels from the top left.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Touch {
    /// The column.
    pub x: u8,
    /// The row, below 192.
    pub y: u8,
}

/// The keys and the stylus in one frame, and how they changed since the frame before.
///
/// ```
/// use nds_gx::input::{Input, Keys};
///
/// let first = Input::default().next(Keys::A, None);
/// let second = first.next(Keys::A, None);
/// assert!(first.pressed(Keys::A) && second.held(Keys::A) && !second.pressed(Keys::A));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Input {
    keys: Keys,
    previous_keys: Keys,
    touch: Option<Touch>,
    was_touched: bool,
}

impl Input {
    /// The input of the next frame, in which `keys` are down and the stylus is at `touch`.
    #[inline]
    #[must_use]
    pub const fn next(self, keys: Keys, touch: Option<Touch>) -> Self {
        Self {
            keys,
            previous_keys: self.keys,
            touch,
            was_touched: self.touch.is_some(),
        }
    }

    /// The keys that are down.
    #[inline]
    pub const fn keys(self) -> Keys {
        self.keys
    }

    /// Whether any of `keys` is down.
    #[inline]
    #[doc(alias = "keysHeld")]
    pub const fn held(self, keys: Keys) -> bool {
        self.keys.intersects(keys)
    }

    /// Whether any of `keys` went down in this frame.
    #[inline]
    #[doc(alias = "keysDown")]
    pub const fn pressed(self, keys: Keys) -> bool {
        self.keys.0 & !self.previous_keys.0 & keys.0 != 0
    }

    /// Whether any of `keys` came up in this frame.
    #[inline]
    #[doc(alias = "keysUp")]
    pub const fn released(self, keys: Keys) -> bool {
        !self.keys.0 & self.previous_keys.0 & keys.0 != 0
    }

    /// 1 while `positive` is down, −1 while `negative` is, and 0 for both or neither.
    #[inline]
    pub const fn axis(self, negative: Keys, positive: Keys) -> i32 {
        self.held(positive) as i32 - self.held(negative) as i32
    }

    /// Where the stylus is, while it is down.
    #[inline]
    #[doc(alias = "touchRead")]
    pub const fn touch(self) -> Option<Touch> {
        self.touch
    }

    /// Where the stylus is, in the frame in which it comes down.
    #[inline]
    pub const fn tap(self) -> Option<Touch> {
        if self.was_touched { None } else { self.touch }
    }
}

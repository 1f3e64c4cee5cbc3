//! What a model's names stand for.

use core::ops::BitOr;

use crate::math::Fixed;

/// One of a model's animations, from [`AnimatedData::clip`](super::AnimatedData::clip). It loops
/// unless it is made to play [`once`](Self::once).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[doc(alias = "action", alias = "animation")]
pub struct Clip {
    pub(super) index: u16,
    pub(super) loops: bool,
    pub(super) duration: Fixed,
}

impl Clip {
    /// No animation: the model stands as the file has it. A player can fade to and from this too.
    pub const REST: Self = Self {
        index: u16::MAX,
        loops: true,
        duration: Fixed::ZERO,
    };

    /// A clip's time counts frames of the screen, and this many make one of the artist's seconds.
    pub const FRAMES_PER_SECOND: i32 = 60;

    /// The same clip, but it stops at its end and holds that pose.
    #[must_use]
    pub const fn once(self) -> Self {
        Self {
            loops: false,
            ..self
        }
    }

    /// Whether it starts again at its end.
    pub const fn loops(self) -> bool {
        self.loops
    }

    /// How long it lasts, in frames.
    pub const fn duration(self) -> Fixed {
        self.duration
    }

    /// Brings any time within the clip.
    #[inline]
    pub(super) fn confine(self, time: Fixed) -> Fixed {
        let (bits, end) = (time.to_bits(), self.duration.to_bits());
        Fixed::from_bits(match bits {
            _ if (0..=end).contains(&bits) => bits,
            _ if self.loops && end > 0 => bits.rem_euclid(end),
            ..0 => 0,
            _ => end,
        })
    }
}

/// One of a model's joints, from [`AnimatedData::joint`](super::AnimatedData::joint).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[doc(alias = "bone")]
pub struct Joint(pub(super) u8);

impl Joint {
    #[inline]
    pub(super) const fn index(self) -> usize {
        self.0 as usize
    }
}

/// A set of a model's nodes, to hide or show. A node is what Blender calls a mesh object.
///
/// [`AnimatedData::node`](super::AnimatedData::node) gives a set of one, and `|` joins sets.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Nodes(pub(super) u64);

impl Nodes {
    /// The empty set.
    pub const NONE: Self = Self(0);
    /// Every node of any model.
    pub const ALL: Self = Self(u64::MAX);

    /// The nodes of both sets: `|` for constants.
    #[must_use]
    pub const fn with(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    /// This set, less the nodes of `other`.
    #[must_use]
    pub const fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    #[inline]
    pub(super) const fn has(self, node: u8) -> bool {
        self.0.unbounded_shr(node as u32) & 1 != 0
    }
}

impl BitOr for Nodes {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        self.with(other)
    }
}

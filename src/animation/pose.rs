//! A description of how a character stands.

use super::channel::{self, FRACTION_BITS, Value};
use super::list::List;
use super::{Clip, Joint, Nodes};
use crate::gx::TexCoord;
use crate::math::{Fixed, Quat};

/// How a character stands: which clips at which times, and what the game changes on top.
///
/// It is only a description, which takes a few ticks to make. The joints are worked out when the
/// character is drawn, and only if it is in view.
///
/// ```
/// # use nds_gx::{animation::*, math::Quat, prelude::*};
/// # fn pose(legs: &Player, arms: &Player, [chest, head]: [Joint; 2], shield: Nodes) -> Pose {
/// legs.pose()
///     .with_layer(chest, &arms.pose(), Fixed::ONE)
///     .with_turn(head, Quat::from_axis_angle(Vec3::Y, Angle::from_degrees(30)))
///     .with_hidden(shield)
/// # }
/// ```
#[derive(Clone, Debug)]
pub struct Pose {
    /// Never empty.
    layers: List<Layer, { Self::MAX_CLIPS }>,
    turns: List<(Joint, Value), { Self::MAX_TURNS }>,
    shifts: List<(usize, TexCoord), { Self::MAX_SHIFTS }>,
    hidden: Nodes,
}

/// A clip at a time, and how it is mixed into the layers before it.
///
/// It has no padding, which can make the compiler copy a pose byte by byte.
#[derive(Clone, Copy, Debug)]
pub(super) struct Layer {
    pub time: Fixed,
    pub clip: u16,
    pub share: i16,
    /// Only this joint and those below it are mixed: 1 + its index, or 0 for all.
    pub root: u16,
    /// So many of the next layers are first mixed into this one.
    pub followers: u16,
}

impl Layer {
    #[inline]
    fn new(clip: Clip, time: Fixed, weight: Fixed) -> Self {
        Self {
            time,
            clip: clip.index,
            share: share(weight),
            root: 0,
            followers: 0,
        }
    }
}

#[inline]
fn share(weight: Fixed) -> i16 {
    let bits = weight.clamp(Fixed::ZERO, Fixed::ONE).to_bits();
    (bits << (FRACTION_BITS - Fixed::FRACTION_BITS)) as i16
}

impl Pose {
    /// The most clips that one pose can mix. A [`Player`](super::Player) brings up to three.
    pub const MAX_CLIPS: usize = 12;
    /// The most joints that one pose can turn.
    pub const MAX_TURNS: usize = 8;
    /// The most textures that one pose can shift.
    pub const MAX_SHIFTS: usize = 4;

    /// The model as the file has it.
    #[inline]
    pub fn rest() -> Self {
        Self::at(Clip::REST, Fixed::ZERO)
    }

    /// A clip, `time` frames after its start. Outside the clip, a time wraps round if the clip
    /// loops, and otherwise stops at the nearer end.
    #[inline]
    pub fn at(clip: Clip, time: Fixed) -> Self {
        let mut pose = Self {
            layers: List::new(),
            turns: List::new(),
            shifts: List::new(),
            hidden: Nodes::NONE,
        };
        pose.add(clip, clip.confine(time), Fixed::ONE);
        pose
    }

    /// This pose, `weight` of the way to the clips of `other`: 0 changes nothing, and 1 gives
    /// `other`'s. Turns, shifts and hidden nodes stay this pose's.
    ///
    /// # Panics
    ///
    /// If the two have more than [`MAX_CLIPS`](Self::MAX_CLIPS) clips.
    #[inline]
    #[must_use]
    #[track_caller]
    pub fn with_blend(mut self, other: &Self, weight: Fixed) -> Self {
        self.mix(0, other, weight);
        self
    }

    /// As [`with_blend`](Self::with_blend), for `joint` and the joints below it alone, such as an
    /// upper body that attacks while the legs run.
    #[inline]
    #[must_use]
    #[track_caller]
    #[doc(alias = "mask")]
    pub fn with_layer(mut self, joint: Joint, other: &Self, weight: Fixed) -> Self {
        self.mix(joint.0 + 1, other, weight);
        self
    }

    /// This pose with a joint turned further about its pivot, after the clips have moved it.
    ///
    /// The axes are the model's, as the joint's parent carries them along. So y turns a head left
    /// and right, whichever way the artist's bone points.
    ///
    /// # Panics
    ///
    /// If the pose already has [`MAX_TURNS`](Self::MAX_TURNS) turns.
    #[inline]
    #[must_use]
    #[track_caller]
    pub fn with_turn(mut self, joint: Joint, rotation: Quat) -> Self {
        let pushed = self.turns.push((joint, channel::from_quat(rotation)));
        assert!(pushed.is_ok(), "a pose turns at most 8 joints");
        self
    }

    /// This pose without the polygons of `nodes`. The nodes below them still show.
    #[inline]
    #[must_use]
    pub fn with_hidden(mut self, nodes: Nodes) -> Self {
        self.hidden = self.hidden.with(nodes);
        self
    }

    /// This pose with `nodes` shown again.
    #[inline]
    #[must_use]
    pub fn with_shown(mut self, nodes: Nodes) -> Self {
        self.hidden = self.hidden.without(nodes);
        self
    }

    /// This pose with `shift` added to the coordinates in one of the mesh's textures, as from a
    /// [`FlipBook`](super::FlipBook) of faces.
    ///
    /// # Panics
    ///
    /// If the pose already has [`MAX_SHIFTS`](Self::MAX_SHIFTS) shifts.
    #[inline]
    #[must_use]
    #[track_caller]
    pub fn with_texture_shift(mut self, texture: usize, shift: TexCoord) -> Self {
        let pushed = self.shifts.push((texture, shift));
        assert!(pushed.is_ok(), "a pose shifts at most 4 textures");
        self
    }

    /// Mixes in a clip at a time that is within it.
    #[inline]
    #[track_caller]
    pub(super) fn add(&mut self, clip: Clip, time: Fixed, weight: Fixed) {
        self.push(Layer::new(clip, time, weight));
    }

    #[inline]
    #[track_caller]
    fn mix(&mut self, root: u8, other: &Self, weight: Fixed) {
        let [first, followers @ ..] = other.layers() else {
            return;
        };
        if weight <= Fixed::ZERO {
            return;
        }
        if root == 0 && weight >= Fixed::ONE {
            self.layers.clear();
        }
        self.push(Layer {
            share: share(weight),
            root: root.into(),
            followers: if self.layers.is_empty() {
                0
            } else {
                followers.len() as u16
            },
            ..*first
        });
        for &layer in followers {
            self.push(layer);
        }
    }

    #[inline]
    #[track_caller]
    fn push(&mut self, layer: Layer) {
        let pushed = self.layers.push(layer);
        assert!(pushed.is_ok(), "a pose mixes at most 12 clips");
    }

    /// The index of the clip, if the pose is one clip's and nothing else.
    #[inline]
    pub(super) fn plain_clip(&self) -> Option<usize> {
        match (self.layers(), self.turns()) {
            ([layer], []) => Some(layer.clip.into()),
            _ => None,
        }
    }

    #[inline]
    pub(super) fn layers(&self) -> &[Layer] {
        &self.layers
    }

    #[inline]
    pub(super) fn turns(&self) -> &[(Joint, Value)] {
        &self.turns
    }

    #[inline]
    pub(super) fn shifts(&self) -> &[(usize, TexCoord)] {
        &self.shifts
    }

    #[inline]
    pub(super) fn hidden(&self) -> Nodes {
        self.hidden
    }
}

impl Default for Pose {
    fn default() -> Self {
        Self::rest()
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for Pose {
    fn format(&self, f: defmt::Formatter<'_>) {
        let (clips, turns) = (self.layers.len(), self.turns.len());
        defmt::write!(f, "Pose {{ clips: {}, turns: {}, .. }}", clips, turns);
    }
}

//! Riding what moves.

use super::MAX_MOTION;
use super::stride::Walker;
use crate::collide::unit::{reach, saturating_add, saturating_sub};
use crate::collide::{Collider, MAX_SIZE};
use crate::math::{Fixed, Mat3, Vec3};

/// The object that a body stands on, and where that was.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) struct Mount {
    object: usize,
    position: Vec3,
    rotation: Mat3,
}

impl Mount {
    #[inline]
    pub fn of(world: &(impl Collider + ?Sized), object: usize) -> Option<Self> {
        let transform = world.transform_of(object)?;
        Some(Self {
            object,
            position: transform.position,
            rotation: transform.rotation,
        })
    }

    /// The object, and how far it has since taken the point `feet`.
    #[inline]
    pub fn carry(&self, world: &(impl Collider + ?Sized), feet: Vec3) -> Option<(usize, Vec3)> {
        let motion = self.motion_to(&Self::of(world, self.object)?, feet);
        // One that has gone further than any body can leaves its rider behind.
        (motion != Vec3::ZERO && reach(motion) <= MAX_MOTION).then_some((self.object, motion))
    }

    fn motion_to(&self, now: &Self, feet: Vec3) -> Vec3 {
        let (shift, arm) = (
            saturating_sub(now.position, self.position),
            saturating_sub(feet, self.position),
        );
        if now.rotation == self.rotation || reach(arm) > MAX_SIZE {
            return shift;
        }
        // A rounded rotation's transpose is not quite its inverse. Placing the same point by both
        // rotations cancels that, where placing it by the new one alone would make a rider drift.
        let local = self.rotation.transpose().transform_vector(arm);
        let turn = saturating_sub(
            now.rotation.transform_vector(local),
            self.rotation.transform_vector(local),
        );
        saturating_add(shift, turn)
    }
}

impl Walker<'_, '_> {
    /// Moves with the object that it stands on, as far as everything else allows. Returns the
    /// speed that it would leave the object with: a rising platform would overtake it otherwise.
    pub fn ride(&mut self, object: Option<usize>, motion: Vec3) -> Vec3 {
        let start = self.feet;
        self.slide(motion, object, |_, _| None::<()>);
        let moved = self.feet - start;
        if let Some(floor) = &mut self.floor {
            floor.touch.point = (floor.touch.point() + moved).to_bits();
        }
        moved.with_y(moved.y.min(motion.y).max(Fixed::ZERO))
    }
}

//! A sphere or a capsule, in the form that the tests take.

use super::nearest::{Gap, gap};
use crate::collide::search::{Label, Piece, Region, assert_small};
use crate::collide::unit::{Unit, saturating_add, up};
use crate::collide::{Capsule, Contact};
use crate::math::{Fixed, Vec3};

/// A capsule, with a space of its own in which it stands upright on the origin.
#[derive(Clone, Copy, Debug)]
pub(in crate::collide) struct Shape {
    /// The centre of one end, in the world.
    pub base: Vec3,
    /// From there to the other's.
    pub axis: Vec3,
    pub height: Fixed,
    pub radius: Fixed,
    /// Its own x, y and z, if they are not the world's.
    tilt: Option<[Unit; 3]>,
}

impl Shape {
    #[track_caller]
    pub fn new(capsule: &Capsule) -> Self {
        let ([a, b], radius) = (capsule.ends(), capsule.radius());
        assert_small(a.min(b), a.max(b), radius);
        let (base, axis) = if a.y <= b.y { (a, b - a) } else { (b, a - b) };
        if axis == up(axis.y) {
            return Self::upright(base, axis.y, radius);
        }
        let tilt = Unit::of(axis).and_then(|y| {
            let x = Unit::across(Unit::Y.0, axis.to_bits())?;
            Some([x, y, Unit::across(x.0, y.0)?])
        });
        Self {
            base,
            axis,
            height: axis.length(),
            radius,
            tilt,
        }
    }

    #[inline]
    pub const fn upright(base: Vec3, height: Fixed, radius: Fixed) -> Self {
        Self {
            base,
            axis: up(height),
            height,
            radius,
            tilt: None,
        }
    }

    #[inline]
    pub fn moved_to(self, base: Vec3) -> Self {
        Self { base, ..self }
    }

    /// What it comes near as it moves.
    pub fn region(&self, motion: Vec3) -> Region {
        let top = saturating_add(self.base, self.axis);
        Region::new(self.base.min(top), self.base.max(top), self.radius, motion)
    }

    /// A direction of the world, in the shape's space.
    #[inline(always)]
    pub(super) fn turn_in(&self, vector: Vec3) -> Vec3 {
        match &self.tilt {
            None => vector,
            Some(tilt) => turn(tilt, vector),
        }
    }

    #[inline]
    fn turn_out(&self, vector: Vec3) -> Vec3 {
        match &self.tilt {
            None => vector,
            Some(tilt) => turn(
                &[0, 1, 2].map(|axis| Unit(tilt.map(|row| row.0[axis]))),
                vector,
            ),
        }
    }

    /// A piece's corners, in the shape's space.
    #[inline(always)]
    pub(super) fn corners(&self, piece: &Piece) -> [Vec3; 3] {
        let corner = |index: usize| self.turn_in(piece.corners[index] - self.base);
        [corner(0), corner(1), corner(2)]
    }

    /// How near a piece is, touching or not.
    pub(super) fn approach(&self, piece: &Piece) -> Touch {
        let corners = self.corners(piece);
        self.touch(
            piece,
            &gap(&corners, Unit::normal_of(&corners), self.height),
        )
    }

    /// The contact with a piece whose corners, in the shape's space, have the normal `plane`, if
    /// that is at least `least` deep. `apart` is told of a gap that was measured in vain.
    #[inline]
    pub fn overlap(
        &self,
        piece: &Piece,
        plane: Option<Unit>,
        least: Fixed,
        apart: impl FnOnce(&Gap),
    ) -> Option<Touch> {
        let reach = self.radius + piece.radius - least;
        if let Some(plane) = plane {
            let foot = plane.along(self.turn_in(self.base - piece.corners[0]));
            let head = foot + plane.along(up(self.height));
            // One step allows for the rounding of `gap`.
            let beyond = reach.max(Fixed::ZERO) + Fixed::EPSILON;
            if foot.min(head) > beyond || foot.max(head) < -beyond {
                return None;
            }
        }
        let gap = gap(&self.corners(piece), plane, self.height);
        if gap.distance > reach {
            apart(&gap);
            return None;
        }
        Some(self.touch(piece, &gap))
    }

    /// A gap in the shape's space as a contact in the world.
    pub(super) fn touch(&self, piece: &Piece, gap: &Gap) -> Touch {
        let point = gap.point + gap.normal.times(piece.radius);
        Touch {
            clearance: gap.distance - self.radius - piece.radius,
            label: piece.label,
            normal: Unit(self.turn_out(Vec3::from_bits(gap.normal.0)).to_bits()),
            point: saturating_add(self.base, self.turn_out(point)).to_bits(),
        }
    }
}

#[inline(never)]
fn turn([x, y, z]: &[Unit; 3], vector: Vec3) -> Vec3 {
    Vec3::new(x.along(vector), y.along(vector), z.along(vector))
}

/// A contact with its full precision. The least is the deepest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(in crate::collide) struct Touch {
    /// Negative in an overlap.
    pub clearance: Fixed,
    pub label: Label,
    pub normal: Unit,
    pub point: [i32; 3],
}

impl Touch {
    #[inline]
    pub const fn point(&self) -> Vec3 {
        Vec3::from_bits(self.point)
    }

    pub const fn contact(&self, offset: Vec3, distance: Fixed) -> Contact {
        let Label { object, tag } = self.label;
        Contact {
            point: self.point(),
            normal: self.normal.rounded(),
            distance,
            offset,
            object,
            tag,
        }
    }

    pub(super) fn overlap_contact(&self) -> Contact {
        self.contact(self.normal.times(-self.clearance), -self.clearance)
    }
}

//! Where a moving sphere or capsule first touches something.
//!
//! The shape advances until it would touch the plane that separates it from the piece, and the
//! gap is measured again. This is Newton's method on a convex function, so it never passes the
//! contact, and it reaches a face in one step.

use super::nearest::gap;
use super::{Shape, Source, Touch, keep_least, legs, visit};
use crate::collide::search::Piece;
use crate::collide::unit::{Share, Unit, saturating_add, steps, up};
use crate::collide::{Capsule, Contact};
use crate::math::{Fixed, Vec3};

/// A graze halves its distance with each step, and no motion has more bits than this.
const MAX_STEPS: u32 = 28;

/// With less radius, rounding could put the axis through a surface.
const MIN_RADIUS: Fixed = steps(2);

/// A shape that comes no nearer than this, in [`Unit::wide_along`]'s terms, runs alongside.
const ALONGSIDE: i64 = 1 << (Unit::BITS - 4);

/// Where a sweep ends. The least is the first, and of two at once the more head-on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::collide) struct Impact {
    pub share: Share,
    /// How far the whole motion goes along the normal, in [`Unit::wide_along`]'s terms: negative.
    pub retreat: i64,
    pub touch: Touch,
    /// Whether it is with the face of a triangle, and not with an edge.
    pub is_flat: bool,
    /// The height of the piece's highest point.
    pub top: Fixed,
}

pub(in crate::collide) struct Sweep<'a> {
    shape: &'a Shape,
    /// In the shape's space.
    motion: Vec3,
    pub first: Option<Impact>,
}

impl<'a> Sweep<'a> {
    #[inline]
    pub fn new(shape: &'a Shape, motion: Vec3) -> Self {
        Self {
            shape,
            motion: shape.turn_in(motion),
            first: None,
        }
    }

    /// Tests every piece near the way.
    pub fn search(mut self, source: &dyn Source, motion: Vec3) -> Option<Impact> {
        visit(source, self.shape.region(motion), |piece, region| {
            if let Some(share) = self.test(piece, Unit::normal_of(&self.shape.corners(piece))) {
                region.shorten(share);
            }
        });
        self.first
    }

    /// Tests a piece whose corners, in the shape's space, have the normal `plane`. If it is the
    /// first so far, returns how far along it is.
    #[inline]
    pub fn test(&mut self, piece: &Piece, plane: Option<Unit>) -> Option<Share> {
        let radius = (self.shape.radius + piece.radius).max(MIN_RADIUS);
        let mut share = Share::NONE;
        if let Some(plane) = plane {
            let foot = plane.along(self.shape.turn_in(self.shape.base - piece.corners[0]));
            let head = foot + plane.along(up(self.shape.height));
            let retreat = plane.wide_along(self.motion);
            let (distance, approach) = if foot + head >= Fixed::ZERO {
                (foot.min(head), -retreat)
            } else {
                (-foot.max(head), retreat)
            };
            let clearance = (distance - radius).wide() << Unit::BITS;
            if clearance >= 0 {
                if approach <= clearance + ALONGSIDE {
                    return None;
                }
                share = Share::new(clearance, approach);
            }
        }
        let impact = self.advance(piece, plane, radius, share)?;
        keep_least(&mut self.first, impact).then_some(impact.share)
    }

    #[inline(never)]
    fn advance(
        &self,
        piece: &Piece,
        plane: Option<Unit>,
        radius: Fixed,
        mut share: Share,
    ) -> Option<Impact> {
        let [a, b, c] = self.shape.corners(piece);
        let limit = self.first.as_ref().map_or(Share::ALL, |first| first.share);
        for steps_left in (0..MAX_STEPS).rev() {
            if share > limit {
                break;
            }
            let moved = share.of(self.motion);
            let mut gap = gap(&[a - moved, b - moved, c - moved], plane, self.shape.height);
            let clearance = (gap.distance - radius).wide().max(0) << Unit::BITS;
            let retreat = gap.normal.wide_along(self.motion);
            if -retreat <= ALONGSIDE || gap.normal.wide_along(moved) - retreat < clearance {
                break;
            }
            if clearance == 0 || steps_left == 0 {
                gap.point += moved;
                let is_flat =
                    plane.is_some_and(|plane| gap.normal == plane || gap.normal == -plane);
                let touch = self.shape.touch(piece, &gap);
                return Some(Impact {
                    share,
                    retreat,
                    touch,
                    is_flat,
                    top: piece.high.y,
                });
            }
            share.0 += Share::new(clearance, -retreat)
                .0
                .min(Share::ALL.0 - share.0);
        }
        None
    }
}

#[track_caller]
pub(in crate::collide) fn sweep(
    source: &dyn Source,
    capsule: &Capsule,
    motion: Vec3,
) -> Option<Contact> {
    let shape = Shape::new(capsule);
    legs::first_contact(
        shape.base,
        motion.to_array().map(Fixed::wide),
        &|base, motion| {
            // Past the end of the range, there is no shape to sweep.
            if saturating_add(base, shape.axis) - base != shape.axis {
                return None;
            }
            let impact = Sweep::new(&shape.moved_to(base), motion).search(source, motion)?;
            Some(impact.touch.contact(impact.share.of(motion), Fixed::ZERO))
        },
    )
}

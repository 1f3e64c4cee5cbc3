//! What a sphere or a capsule overlaps.

use super::{Shape, Source, Touch, boxes, keep_least};
use crate::collide::search::{Label, Piece, Region, Search, Visitor};
use crate::collide::unit::Unit;
use crate::collide::{Capsule, Contact};
use crate::cull::RangeCube;
use crate::math::Fixed;

/// Finds the contacts that are at least `least` deep. `found` returns the depth that matters next.
struct Overlap<F> {
    shape: Shape,
    least: Fixed,
    found: F,
}

impl<F: FnMut(Touch) -> Fixed> Visitor for Overlap<F> {
    fn visit(&mut self, piece: &Piece, region: &mut Region) {
        let plane = Unit::normal_of(&self.shape.corners(piece));
        if let Some(touch) = self.shape.overlap(piece, plane, self.least, |_| {}) {
            let least = (self.found)(touch);
            // Whatever is deeper than the radius still touches the axis.
            let radius = self.shape.radius;
            if least.min(radius) > self.least {
                region.shrink(least.min(radius) - self.least);
            }
            self.least = least;
        }
    }

    fn visit_solid(&mut self, cube: &RangeCube, label: Label) -> bool {
        if let Some(touch) = boxes::capsule_in_box(&self.shape, cube, label) {
            (self.found)(touch);
        }
        true
    }
}

#[inline(always)]
#[track_caller]
fn search(source: &dyn Source, capsule: &Capsule, found: impl FnMut(Touch) -> Fixed) {
    let shape = Shape::new(capsule);
    let mut overlap = Overlap {
        shape,
        least: Fixed::ZERO,
        found,
    };
    source(&mut Search::new(
        shape.region(Default::default()),
        &mut overlap,
    ));
}

#[track_caller]
pub(in crate::collide) fn deepest(source: &dyn Source, capsule: &Capsule) -> Option<Contact> {
    let mut best = None;
    search(source, capsule, |touch| {
        keep_least(&mut best, touch);
        best.map_or(Fixed::ZERO, |best| -best.clearance)
    });
    best.map(|touch| touch.overlap_contact())
}

#[track_caller]
pub(in crate::collide) fn each_overlap(
    source: &dyn Source,
    capsule: &Capsule,
    visit: &mut dyn FnMut(Contact),
) {
    search(source, capsule, |touch| {
        visit(touch.overlap_contact());
        Fixed::ZERO
    });
}

//! The pieces round a body. A frame makes several sweeps, and searches the world only once.

use crate::collide::query::{Impact, Ray, RayHit, Shape, Source, Sweep, Touch, keep_least, visit};
use crate::collide::search::{Piece, Region, boxes_touch};
use crate::collide::unit::Unit;
use crate::math::{Fixed, Vec3};

/// With more pieces than this nearby, each test searches the world. The answers are the same.
const CAPACITY: usize = 40;

pub(super) struct Nearby<'a> {
    pub source: &'a dyn Source,
    /// The box whose every piece is held.
    covered: Option<[Vec3; 2]>,
    pieces: heapless::Vec<(Piece, Option<Unit>), CAPACITY>,
}

impl<'a> Nearby<'a> {
    #[inline(always)]
    pub fn new(source: &'a dyn Source) -> Self {
        Self {
            source,
            covered: None,
            pieces: heapless::Vec::new(),
        }
    }

    pub fn gather(&mut self, [low, high]: [Vec3; 2]) {
        self.pieces.clear();
        self.covered = Some([low, high]);
        visit(
            self.source,
            Region::new(low, high, Fixed::ZERO, Vec3::ZERO),
            |piece, _| {
                if self.pieces.is_full() {
                    self.covered = None;
                } else {
                    _ = self.pieces.push((*piece, Unit::normal_of(&piece.corners)));
                }
            },
        );
    }

    /// Visits the pieces whose boxes touch a box, each with its normal.
    #[inline(always)]
    fn each(&self, [low, high]: [Vec3; 2], mut visitor: impl FnMut(&Piece, Option<Unit>)) {
        match &self.covered {
            // A box is inside another if, turned inside out, it still touches it.
            Some([from, to]) if boxes_touch([from, to], [&high, &low]) => {
                for (piece, plane) in &self.pieces {
                    if boxes_touch([&low, &high], [&piece.low, &piece.high]) {
                        visitor(piece, *plane);
                    }
                }
            }
            _ => self.each_in_world([low, high], &mut visitor),
        }
    }

    #[cold]
    fn each_in_world(&self, [low, high]: [Vec3; 2], visitor: &mut dyn FnMut(&Piece, Option<Unit>)) {
        visit(
            self.source,
            Region::new(low, high, Fixed::ZERO, Vec3::ZERO),
            |piece, _| {
                if boxes_touch([&low, &high], [&piece.low, &piece.high]) {
                    visitor(piece, Unit::normal_of(&piece.corners));
                }
            },
        );
    }

    #[inline(never)]
    pub fn sweep(&self, shape: Shape, motion: Vec3, ignored: Option<usize>) -> Option<Impact> {
        let mut sweep = Sweep::new(shape, motion);
        self.each(bounds(&shape, motion), |piece, plane| {
            if Some(piece.label.object) != ignored {
                sweep.test(piece, plane);
            }
        });
        sweep.first
    }

    /// The deepest overlap, if it is at least `least` deep.
    #[inline(never)]
    pub fn deepest(&self, shape: Shape, least: Fixed) -> Option<Touch> {
        let mut deepest = None;
        self.each(bounds(&shape, Vec3::ZERO), |piece, plane| {
            if let Some(touch) = shape.overlap(piece, plane, least) {
                keep_least(&mut deepest, touch);
            }
        });
        deepest
    }

    /// The first hit of a short ray.
    #[inline(never)]
    pub fn cast(&self, start: Vec3, motion: Vec3) -> Option<RayHit> {
        let mut ray = Ray::new(start, motion)?;
        self.each(
            [start.min(start + motion), start.max(start + motion)],
            |piece, _| {
                ray.test(piece);
            },
        );
        ray.first
    }
}

/// The box round an upright shape's way.
#[inline]
pub(super) fn bounds(shape: &Shape, motion: Vec3) -> [Vec3; 2] {
    let radius = Vec3::splat(shape.radius);
    [
        shape.base - radius + motion.min(Vec3::ZERO),
        shape.base + shape.axis + radius + motion.max(Vec3::ZERO),
    ]
}

//! The pieces round a body. A frame makes several sweeps, and searches the world only once.

use core::cell::{Cell, OnceCell};

use crate::collide::query::{Impact, Ray, RayHit, Shape, Source, Sweep, Touch, keep_least, visit};
use crate::collide::search::{MARGIN, Piece, Region, boxes_touch};
use crate::collide::unit::{Unit, steps};
use crate::math::{Fixed, Vec3};

/// With more pieces than this nearby, each test searches the world.
const CAPACITY: usize = 48;

/// A piece, and what tests have found out about it.
struct Neighbour {
    piece: Piece,
    plane: OnceCell<Option<Unit>>,
    /// A direction in which it was last seen to be clear of the body.
    away: Cell<Option<Unit>>,
}

impl Neighbour {
    #[inline(always)]
    fn new(piece: &Piece) -> Self {
        Self {
            piece: *piece,
            plane: OnceCell::new(),
            away: Cell::new(None),
        }
    }

    #[inline]
    fn plane(&self) -> Option<Unit> {
        if let Some(&plane) = self.plane.get() {
            return plane;
        }
        let plane = Unit::normal_of(&self.piece.corners);
        _ = self.plane.set(plane);
        plane
    }

    /// Whether its box is within `radius` of another, round the corners too.
    #[inline(always)]
    fn is_within(&self, [low, high]: &[Vec3; 2], radius: Fixed) -> bool {
        let (from, to) = (&self.piece.low, &self.piece.high);
        let gap =
            |of: fn(&Vec3) -> Fixed| (of(from) - of(high)).max(of(low) - of(to)).max(Fixed::ZERO);
        let gap = Vec3::new(gap(|v| v.x), gap(|v| v.y), gap(|v| v.z));
        gap.wide_dot(gap) <= radius.wide() * radius.wide()
    }

    /// Whether a plane is known that lies between it and all of a shape's way.
    #[inline(always)]
    fn is_clear_of(&self, shape: &Shape, motion: Vec3) -> bool {
        self.away.get().is_some_and(|away| {
            let lowest = away.wide_along(shape.axis).min(0) + away.wide_along(motion).min(0);
            let needed =
                ((shape.radius + self.piece.radius + steps(2)).wide() << Unit::BITS) - lowest;
            self.piece
                .corners
                .iter()
                .all(|&corner| away.wide_along(shape.base - corner) >= needed)
        })
    }
}

pub(super) struct Nearby<'a> {
    pub source: &'a dyn Source,
    /// The box whose every piece is held.
    covered: Option<[Vec3; 2]>,
    neighbours: heapless::Vec<Neighbour, CAPACITY>,
}

impl<'a> Nearby<'a> {
    #[inline(always)]
    pub fn new(source: &'a dyn Source) -> Self {
        Self {
            source,
            covered: None,
            neighbours: heapless::Vec::new(),
        }
    }

    pub fn gather(&mut self, [low, high]: [Vec3; 2]) {
        self.neighbours.clear();
        self.covered = Some([low, high]);
        visit(
            self.source,
            Region::new(low, high, Fixed::ZERO, Vec3::ZERO),
            |piece, _| {
                if self.neighbours.is_full() {
                    self.covered = None;
                } else {
                    _ = self.neighbours.push(Neighbour::new(piece));
                }
            },
        );
    }

    /// Visits the pieces whose boxes are within `radius` of the box `core`.
    #[inline(always)]
    fn each(&self, core: [Vec3; 2], radius: Fixed, mut visitor: impl FnMut(&Neighbour)) {
        let (low, high) = (core[0] - Vec3::splat(radius), core[1] + Vec3::splat(radius));
        let mut visit_near = |neighbour: &Neighbour| {
            let Piece {
                low: from,
                high: to,
                ..
            } = &neighbour.piece;
            if boxes_touch([&low, &high], [from, to]) && neighbour.is_within(&core, radius + MARGIN)
            {
                visitor(neighbour);
            }
        };
        match &self.covered {
            // A box is inside another if, turned inside out, it still touches it.
            Some([from, to]) if boxes_touch([from, to], [&high, &low]) => {
                self.neighbours.iter().for_each(visit_near)
            }
            _ => self.each_in_world([low, high], &mut visit_near),
        }
    }

    #[cold]
    fn each_in_world(&self, [low, high]: [Vec3; 2], visitor: &mut dyn FnMut(&Neighbour)) {
        let region = Region::new(low, high, Fixed::ZERO, Vec3::ZERO);
        visit(self.source, region, |piece, _| {
            visitor(&Neighbour::new(piece))
        });
    }

    #[inline(never)]
    pub fn sweep(&self, shape: &Shape, motion: Vec3, ignored: Option<usize>) -> Option<Impact> {
        let mut sweep = Sweep::new(shape, motion);
        self.each(axis_bounds(shape, motion), shape.radius, |neighbour| {
            if Some(neighbour.piece.label.object) != ignored
                && !neighbour.is_clear_of(shape, motion)
            {
                sweep.test(&neighbour.piece, neighbour.plane());
            }
        });
        sweep.first
    }

    /// The deepest overlap, if it is at least `least` deep.
    #[inline(never)]
    pub fn deepest(&self, shape: &Shape, least: Fixed) -> Option<Touch> {
        let mut deepest = None;
        self.each(axis_bounds(shape, Vec3::ZERO), shape.radius, |neighbour| {
            let found = shape.overlap(&neighbour.piece, neighbour.plane(), least, |gap| {
                neighbour.away.set(Some(gap.normal))
            });
            if let Some(touch) = found {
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
            Fixed::ZERO,
            |neighbour| {
                ray.test(&neighbour.piece);
            },
        );
        ray.first
    }
}

/// The box round the way of an upright shape's axis.
#[inline(always)]
fn axis_bounds(shape: &Shape, motion: Vec3) -> [Vec3; 2] {
    [
        shape.base + motion.min(Vec3::ZERO),
        shape.base + shape.axis + motion.max(Vec3::ZERO),
    ]
}

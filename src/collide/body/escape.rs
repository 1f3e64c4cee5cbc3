//! Getting out of what a body overlaps, or is shut inside.

use super::SKIN;
use super::stride::Walker;
use crate::collide::query::{Ray, RayHit};
use crate::collide::unit::{Unit, steps, up};
use crate::math::{Fixed, Vec3};

/// The frames between searches for a way out, which are slow, while there is none.
pub(super) const WAIT: u8 = 30;

/// An overlap less deep than this is only rounding.
const LEAST_DEPTH: Fixed = steps(3);

const MAX_PUSHES: usize = 12;

/// How far it looks for a way out, in radii.
const RANGE: i32 = 64;

/// Straight up, then level, then up and across.
const DIRECTIONS: [[i32; 3]; 13] = [
    [0, 1, 0],
    [1, 0, 0],
    [-1, 0, 0],
    [0, 0, 1],
    [0, 0, -1],
    [1, 0, 1],
    [-1, 0, 1],
    [1, 0, -1],
    [-1, 0, -1],
    [1, 1, 0],
    [-1, 1, 0],
    [0, 1, 1],
    [0, 1, -1],
];

impl Walker<'_, '_> {
    /// Returns whether it is now clear of everything. Only a body that `is_placed` can be shut in
    /// without touching anything.
    #[inline]
    pub fn get_out(&mut self, is_placed: bool) -> bool {
        match self.pushed_out(self.feet) {
            Some(feet) if !(is_placed && self.is_shut_in(feet)) => self.feet = feet,
            clear => return self.escape(clear),
        }
        true
    }

    /// The clear place that the surfaces round `start` push a body to, if there is one.
    #[inline(never)]
    fn pushed_out(&self, start: Vec3) -> Option<Vec3> {
        let (mut feet, mut first_depth) = (start, None);
        for _ in 0..MAX_PUSHES {
            let Some(touch) = self.nearby.deepest(&self.build.shape(feet), LEAST_DEPTH) else {
                return Some(feet);
            };
            // Nothing is nearer to the axis than this, so no such push takes it through anything.
            let room = self.build.radius + touch.clearance - steps(2);
            if room <= Fixed::ZERO {
                return None;
            }
            first_depth.get_or_insert(-touch.clearance);
            feet += touch.normal.times((SKIN - touch.clearance).min(room));
        }
        // In a tight place, a slight overlap is better than being thrown about.
        first_depth
            .filter(|&depth| depth <= self.build.radius / 8)
            .map(|_| start)
    }

    fn range(&self) -> Fixed {
        (self.build.radius * RANGE).min(Fixed::from_int(4096))
    }

    fn middle(&self, feet: Vec3) -> Vec3 {
        feet + up(self.build.height / 2)
    }

    fn look(&self, feet: Vec3, motion: Vec3) -> Option<RayHit> {
        Ray::new(self.middle(feet), motion)?.search(self.nearby.source)
    }

    /// Whether it mostly sees the backs of surfaces, or has one over it and no floor.
    fn is_shut_in(&self, feet: Vec3) -> bool {
        let sees_back = |direction: Unit| {
            self.look(feet, direction.times(self.range()))
                .map(|hit| hit.is_back)
        };
        let is_covered = sees_back(Unit::Y) == Some(true);
        let sides = [Unit::X, -Unit::X, Unit::Z, -Unit::Z]
            .into_iter()
            .filter(|&side| sees_back(side) == Some(true));
        is_covered && sees_back(-Unit::Y) != Some(false)
            || sides.count() + usize::from(is_covered) >= 3
    }

    /// Moves to the nearest open place. `clear` is one that touches nothing, but is shut in.
    #[cold]
    fn escape(&mut self, clear: Option<Vec3>) -> bool {
        // A room that was made from a cube faces outwards, and is no solid to be put on top of.
        let is_in_room = clear.is_some_and(|feet| {
            let [roof, floor] = [self.range(), -self.range()].map(|range| self.look(feet, up(range)));
            matches!((roof, floor), (Some(roof), Some(floor)) if floor.is_back && floor.share < roof.share)
        });
        let is_safe = |feet: Vec3| {
            let is_behind_wall = self
                .look(self.feet, feet - self.feet)
                .is_some_and(|hit| !hit.is_back);
            !is_behind_wall && self.look(feet, up(-self.range())).is_some()
        };
        let found = {
            let mut places = self.open_places(!is_in_room).peekable();
            let nearest = places.peek().copied();
            places.find(|&feet| is_safe(feet)).or(clear).or(nearest)
        };
        if let Some(feet) = found {
            (self.feet, self.floor) = (feet, None);
        }
        found.is_some()
    }

    /// Places where it is neither touched nor shut in, roughly the nearest first.
    fn open_places(&self, may_rise: bool) -> impl Iterator<Item = Vec3> {
        let grown = |distance: &Fixed| Some(*distance + (*distance / 4).max(self.build.radius / 2));
        let distances = core::iter::successors(Some(self.build.radius / 2), grown);
        let offsets = distances
            .take_while(|&distance| distance <= self.range())
            .flat_map(move |distance| {
                let directions = DIRECTIONS
                    .into_iter()
                    .filter(move |[_, y, _]| may_rise || *y == 0);
                directions.filter_map(move |direction| {
                    Some(Unit::of(Vec3::from_bits(direction))?.times(distance))
                })
            });
        offsets
            .filter_map(|offset| self.pushed_out(self.feet + offset))
            .filter(|&feet| !self.is_shut_in(feet))
    }
}

//! Moving up and down: jumps, falls, and keeping to the floor.

use super::SKIN;
use super::footing::Footing;
use super::stride::Walker;
use crate::collide::query::Impact;
use crate::collide::unit::{Share, Unit, up};
use crate::math::{Fixed, Vec3};

/// The most surfaces that one slide meets.
const MAX_CONTACTS: usize = 6;

/// A surface that faces down by more than this ends a jump. A jump slides past others.
const CEILING: i32 = -Unit::ONE / 2;

/// What is left of `motion` along a surface, rounded away from it.
pub(super) fn along(motion: Vec3, normal: Unit) -> Vec3 {
    clear_of(
        motion - normal.times(normal.along(motion).min(Fixed::ZERO)),
        normal,
    )
}

/// Undoes any rounding that leads into a surface.
fn clear_of(motion: Vec3, normal: Unit) -> Vec3 {
    let mut parts = motion.to_bits();
    let steepest = (0..3).max_by_key(|&axis| normal.0[axis].abs()).unwrap_or(0);
    for _ in 0..3 {
        if normal.wide_along(Vec3::from_bits(parts)) >= 0 {
            break;
        }
        parts[steepest] += normal.0[steepest].signum();
    }
    Vec3::from_bits(parts)
}

/// How a slide ended.
pub(super) enum End<T> {
    /// It went all the way, or as far as its contacts let it.
    Free,
    /// It met what it was looking for.
    Found(T),
    /// Surfaces that meet hold it.
    Wedged(Impact),
}

impl Walker<'_, '_> {
    /// Moves by `wish`, along whatever it meets, until `stop` gives something.
    #[inline]
    pub fn slide<T>(
        &mut self,
        mut wish: Vec3,
        ignored: Option<usize>,
        stop: impl Fn(&Self, &Impact) -> Option<T>,
    ) -> End<T> {
        let mut motion = wish;
        let mut against = heapless::Vec::<Unit, MAX_CONTACTS>::new();
        while let Some(impact) = self.advance(motion, ignored) {
            if let Some(found) = stop(self, &impact) {
                return End::Found(found);
            }
            if impact.share > Share::NONE {
                wish = Share(Share::ALL.0 - impact.share.0).of(wish);
            }
            let Some(next) = self.deflect(wish, impact.touch.normal, &against) else {
                return End::Wedged(impact);
            };
            if against.push(impact.touch.normal).is_err() {
                let is_held = impact.share == Share::NONE;
                return if is_held {
                    End::Wedged(impact)
                } else {
                    End::Free
                };
            }
            motion = next;
        }
        End::Free
    }

    /// What is left of `wish` along a surface and clear of earlier ones, unless they hold it.
    #[inline(never)]
    fn deflect(&self, wish: Vec3, normal: Unit, earlier: &[Unit]) -> Option<Vec3> {
        let enters = |motion: Vec3, surface: &Unit| surface.along(motion) < -Fixed::EPSILON;
        let motion = along(wish, normal);
        if earlier
            .iter()
            .all(|surface| surface.wide_along(motion) >= 0)
        {
            return Some(motion);
        }
        earlier.iter().find_map(|&other| {
            let crease = Unit::across(normal.0, other.0)?;
            let motion = crease.times(crease.along(wish));
            // A gutter holds a body unless it is itself too steep to stand on.
            let is_gentle = Vec3::from_bits(crease.0)
                .with_y(Fixed::ZERO)
                .length()
                .to_bits()
                >= self.build.min_floor_y;
            let holds = is_gentle && wish == up(wish.y)
                || earlier.iter().any(|surface| enters(motion, surface));
            let between = Unit::of(Vec3::from_bits(normal.0) + Vec3::from_bits(other.0))?;
            let is_clear =
                |motion: &Vec3| normal.wide_along(*motion) >= 0 && other.wide_along(*motion) >= 0;
            let mut lifted =
                (0..5).map(|power| motion + between.times(Fixed::from_bits(1 << power >> 1)));
            lifted.find(is_clear).filter(|_| !holds)
        })
    }

    /// Moves down by `depth`, or to a floor. It may hang on an edge `hang` above its feet.
    #[inline(never)]
    pub fn descend(&mut self, depth: Fixed, hang: Fixed) -> Option<Footing> {
        match self.slide(up(-depth), None, |walker, impact| {
            walker.footing(impact, walker.feet.y + hang + SKIN)
        }) {
            End::Free => None,
            End::Found(floor) => Some(floor),
            End::Wedged(impact) => Some(Footing::level(impact.touch)),
        }
    }

    /// A frame of a jump or a fall. Returns whether a floor or a ceiling ended it.
    pub fn fly(&mut self, speed: Fixed) -> bool {
        if speed <= Fixed::ZERO {
            self.floor = self.descend(-speed, self.build.step_height);
            return self.floor.is_some();
        }
        self.ceiling = match self.slide(up(speed), None, |_, impact| {
            (impact.touch.normal.y() < CEILING).then_some(*impact)
        }) {
            End::Free => None,
            End::Found(impact) | End::Wedged(impact) => Some(impact.touch),
        };
        self.ceiling.is_some()
    }
}

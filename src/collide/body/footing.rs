//! What a body can stand on.

use super::SKIN;
use super::stride::Walker;
use crate::collide::query::{Impact, Touch};
use crate::collide::unit::{Unit, up};
use crate::math::{Fixed, Vec3, divider};

/// A normal whose y is smaller than this, either way, is an upright wall's.
const UPRIGHT: i32 = Unit::ONE / 8;

/// What a body stands on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) struct Footing {
    pub touch: Touch,
    /// The plane that it walks along: level, where it stands on the edge of a step.
    pub plane: Unit,
    /// Whether that is the plane of a triangle.
    pub is_flat: bool,
}

impl Footing {
    pub const fn level(touch: Touch) -> Self {
        Self {
            touch,
            plane: Unit::Y,
            is_flat: false,
        }
    }

    pub const fn sloping(&Impact { touch, is_flat, .. }: &Impact) -> Self {
        Self {
            touch,
            plane: touch.normal,
            is_flat,
        }
    }
}

/// How far a plane rises over the x and z of `motion`, rounded up.
pub(super) fn rise(plane: Unit, motion: Vec3) -> Fixed {
    if plane == Unit::Y {
        return Fixed::ZERO;
    }
    let rise = -plane.wide_along(motion.with_y(Fixed::ZERO));
    let rounding = if rise > 0 { plane.y() - 1 } else { 0 };
    Fixed::from_bits(divider::div64_32_low(rise + i64::from(rounding), plane.y()))
}

impl Walker<'_, '_> {
    pub fn is_gentle(&self, normal: Unit) -> bool {
        normal.y() >= self.build.min_floor_y
    }

    /// The highest that a step at `point` may be.
    pub fn step_limit(&self, point: Vec3) -> Fixed {
        let ground = self.floor.map_or(self.feet.y, |floor| {
            let contact = floor.touch.point();
            // On an edge, the plane is only the tangent of the body's round foot.
            let slope = if floor.is_flat {
                rise(floor.plane, point - contact)
            } else {
                Fixed::ZERO
            };
            contact.y + slope.max(Fixed::ZERO)
        });
        ground + self.build.step_height + SKIN
    }

    /// The height of the tread behind a steep contact, if that is the edge or the front of a step
    /// no higher than `limit`.
    pub fn tread(&self, impact: &Impact, limit: Fixed) -> Option<Fixed> {
        let (point, normal) = (impact.touch.point(), impact.touch.normal);
        if point.y > limit || normal.y() < -UPRIGHT {
            return None;
        }
        let inwards = -Unit::of(Vec3::from_bits(normal.0).with_y(Fixed::ZERO))?;
        // A wall that goes on up has no tread, whatever lies within it.
        let (outside, through) = (
            (point - inwards.times(SKIN)).with_y(limit),
            inwards.times(SKIN * 2),
        );
        if impact.top > limit
            && self
                .nearby
                .cast(outside, through)
                .is_some_and(|hit| !self.is_gentle(hit.normal()))
        {
            return None;
        }
        let probe = |reach: Fixed, lowest: Fixed| {
            let start = (point + inwards.times(reach)).with_y(limit);
            let motion = up(lowest - limit);
            let hit = self.nearby.cast(start, motion)?;
            Some((limit + hit.share.of(motion).y, self.is_gentle(hit.normal())))
        };
        // Just behind the contact; then further in, past a bevel.
        let near = probe(SKIN, point.y - SKIN * 2);
        if let Some((height, true)) = near {
            return Some(height.max(point.y));
        }
        let is_ridge = normal.y() > UPRIGHT && impact.top <= point.y + SKIN && !impact.is_flat;
        if is_ridge && near.is_none_or(|(height, _)| height <= point.y) {
            return Some(point.y);
        }
        let (height, is_gentle) = probe(self.build.radius / 2, point.y)?;
        is_gentle.then_some(height)
    }

    /// The footing that a downward sweep has met, if it is one. `limit` is the highest edge that
    /// the body may hang on.
    pub fn footing(&self, impact: &Impact, limit: Fixed) -> Option<Footing> {
        if self.is_gentle(impact.touch.normal) {
            return Some(Footing::sloping(impact));
        }
        let step = self.step_limit(impact.touch.point());
        (impact.touch.point().y <= limit && self.tread(impact, step).is_some())
            .then(|| Footing::level(impact.touch))
    }
}

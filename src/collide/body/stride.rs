//! Moving across: along floors and walls, and up steps.

use super::footing::{Footing, rise};
use super::nearby::Nearby;
use super::slide::along;
use super::{Build, MAX_MOTION, SKIN};
use crate::collide::query::{Impact, Shape, Touch};
use crate::collide::unit::{Share, Unit, reach, steps, up};
use crate::math::{Fixed, Vec3, divider};

/// The most strides in a frame. Beyond that they grow, and follow the floor less closely.
const MAX_STRIDES: i32 = 32;

/// The most surfaces that one stride meets.
const MAX_CONTACTS: usize = 8;

impl Build {
    /// The x and z of a motion, in parts no longer than the body is wide: at least one.
    pub fn strides(&self, motion: Vec3) -> impl Iterator<Item = Vec3> + use<> {
        let mut rest = motion.with_y(Fixed::ZERO);
        if reach(rest) > MAX_MOTION {
            rest = Unit::of(rest).map_or(rest, |direction| direction.times(MAX_MOTION));
        }
        let (length, width) = (reach(rest).to_bits(), 2 * self.radius.to_bits());
        let count = if length <= width {
            1
        } else {
            divider::div32(length + width - 1, width).min(MAX_STRIDES)
        };
        (1..count + 1).rev().map(move |left| {
            let stride = Share::new(1, left.into()).of(rest);
            rest -= stride;
            stride
        })
    }

    #[inline]
    pub fn shape(&self, feet: Vec3) -> Shape {
        Shape::upright(
            feet + up(self.radius),
            self.height - self.radius * 2,
            self.radius,
        )
    }

    /// How far the steepest floor rises or falls in a stride, at most.
    fn climb(&self, stride: Vec3) -> Fixed {
        (stride.x.abs() + stride.z.abs()) * self.max_gradient
    }
}

/// A body in the course of one frame.
pub(super) struct Walker<'a, 'w> {
    pub build: &'a Build,
    pub nearby: &'a mut Nearby<'w>,
    pub feet: Vec3,
    pub floor: Option<Footing>,
    pub wall: Option<Touch>,
    pub ceiling: Option<Touch>,
}

impl<'a, 'w> Walker<'a, 'w> {
    #[inline]
    pub fn new(
        build: &'a Build,
        nearby: &'a mut Nearby<'w>,
        feet: Vec3,
        floor: Option<Footing>,
    ) -> Self {
        Self {
            build,
            nearby,
            feet,
            floor,
            wall: None,
            ceiling: None,
        }
    }

    /// Gathers what a stride, and a jump or fall after it, will most likely meet.
    pub fn look_round(&mut self, stride: Vec3, vertical_speed: Fixed) {
        let (build, across) = (self.build, reach(stride) + SKIN * 2);
        let (below, above) = match self.floor {
            Some(_) => (
                self.snap_depth(stride) + build.climb(stride),
                build.climb(stride),
            ),
            None => (-vertical_speed, vertical_speed),
        };
        let within = |length: Fixed| length.clamp(Fixed::ZERO, build.height * 2) + SKIN * 2;
        let side = Vec3::new(build.radius, Fixed::ZERO, build.radius);
        let (low, high) = (self.feet - side, self.feet + side + up(build.height));
        self.nearby.gather([
            low - Vec3::new(across, within(below), across),
            high + Vec3::new(across, within(above), across),
        ]);
    }

    /// How far below it a floor still counts as the one that it walks on.
    fn snap_depth(&self, stride: Vec3) -> Fixed {
        self.build.step_height + self.build.climb(stride) + SKIN * 3
    }

    /// Moves until it is [`SKIN`] from something. Returns that, with the share that it moved.
    #[inline]
    pub fn advance(&mut self, motion: Vec3, ignored: Option<usize>) -> Option<Impact> {
        let Some(mut impact) = self
            .nearby
            .sweep(&self.build.shape(self.feet), motion, ignored)
        else {
            self.feet += motion;
            return None;
        };
        // A body that is near enough already stays exactly where it is.
        let approach = ((-impact.retreat >> Unit::BITS) * i64::from(impact.share.0)) >> Share::BITS;
        if approach <= SKIN.wide() + 2 {
            impact.share = Share::NONE;
        } else {
            impact.share.0 -= Share::new(SKIN.wide() << Unit::BITS, -impact.retreat).0;
            self.feet += impact.share.of(motion);
        }
        Some(impact)
    }

    /// Takes one stride, and keeps to the floor. Returns whether it got anywhere.
    pub fn stride(&mut self, stride: Vec3) -> bool {
        let (start, floor) = (self.feet, self.floor);
        self.glide(stride, floor.is_some());
        if floor.is_none() {
            self.floor = None;
        } else {
            // It may hang on an edge by a step's height, or by as much as a step up left it.
            let hang = self
                .floor
                .map_or(Fixed::ZERO, |floor| floor.touch.point().y - self.feet.y);
            let before = self.feet;
            let hang = self.build.step_height.max(hang);
            // The floor is usually just there, and a short sweep has less to test.
            self.floor = self
                .descend(SKIN * 3, hang)
                .or_else(|| self.descend(self.snap_depth(stride) - SKIN * 3, hang));
            if self.floor.is_none() {
                self.feet = before;
            }
        }
        let moved = (self.feet - start).with_y(Fixed::ZERO);
        let gains = moved.wide_dot(stride) > 0;
        // If every stride gains, none can undo another: the body cannot shake.
        if !gains && moved != Vec3::ZERO && stride != Vec3::ZERO && self.floor.is_some() {
            (self.feet, self.floor) = (start, floor);
        }
        gains
    }

    /// Moves by the x and z of `wish`, up and down with the floor, and along walls.
    fn glide(&mut self, mut wish: Vec3, may_step: bool) {
        let mut motion = wish;
        // The wall that it is against, as a limit on x and z.
        let mut against: Option<Unit> = None;
        for _ in 0..MAX_CONTACTS {
            if motion.wide_dot(wish) <= 0 {
                return;
            }
            let plane = self.floor.map_or(Unit::Y, |floor| floor.plane);
            let Some(impact) = self.advance(motion.with_y(rise(plane, motion)), None) else {
                return;
            };
            if impact.share > Share::NONE {
                let rest = Share(Share::ALL.0 - impact.share.0);
                (wish, motion) = (rest.of(wish), rest.of(motion));
            }
            let (point, normal) = (impact.touch.point(), impact.touch.normal);
            if self.is_gentle(normal) && (impact.is_flat || point.y <= self.step_limit(point)) {
                self.floor = Some(Footing::sloping(&impact));
                continue;
            }
            if may_step && let Some(rest) = self.step_up(&impact, wish) {
                (wish, motion, against) = (rest, rest, None);
                continue;
            }
            self.wall = Some(impact.touch);
            let Some(wall) = wall_across(normal, plane) else {
                return;
            };
            let last = against
                .replace(wall)
                .filter(|_| impact.share == Share::NONE);
            motion = match last {
                // Only the rounding of the floor's rise can bring it back to the same wall.
                Some(last) if last == wall => motion + wall.times(steps(2)),
                _ => along(wish, wall),
            };
            if last.is_some_and(|last| last.wide_along(motion) < 0) {
                return;
            }
        }
    }

    /// Tries to get onto the step that it has run into. Returns what is then left of `wish`.
    fn step_up(&mut self, impact: &Impact, wish: Vec3) -> Option<Vec3> {
        let limit = self.step_limit(impact.touch.point());
        let tread = self.tread(impact, limit)?;
        let (start, floor, wall) = (self.feet, self.floor, self.wall);
        // Any further, and it might come down on the step after.
        let part = Share::new(self.build.radius.wide() / 2, wish.length().wide()).of(wish);

        self.advance(up((tread + SKIN * 2 - start.y).max(SKIN)), None);
        self.floor = None;
        self.glide(part, false);
        self.floor = floor;
        let landing = self.descend(self.feet.y - start.y + SKIN * 3, self.build.radius);

        let moved = self.feet - start;
        let gains = moved.y > SKIN || 2 * moved.wide_dot(part) > part.wide_dot(part);
        let is_low = |floor: &Footing| {
            floor.touch.point().y <= limit + self.build.climb(part) * i32::from(floor.is_flat)
        };
        if gains && landing.as_ref().is_some_and(is_low) {
            self.floor = landing;
            Some(wish - part)
        } else {
            (self.feet, self.wall) = (start, wall);
            None
        }
    }
}

/// A wall as the level direction that a body on `floor` must not move against.
fn wall_across(wall: Unit, floor: Unit) -> Option<Unit> {
    let part = |axis: usize| {
        i64::from(wall.0[axis]) * i64::from(floor.y())
            - i64::from(wall.y()) * i64::from(floor.0[axis])
    };
    if wall.y() == 0 {
        Some(wall)
    } else {
        Unit::new([part(0), 0, part(2)])
    }
}

//! A character that walks.

mod escape;
mod footing;
mod nearby;
mod ride;
mod slide;
mod stride;

use self::footing::Footing;
use self::nearby::Nearby;
use self::ride::Mount;
use self::stride::Walker;
use super::collider::source;
use super::query::{Source, Touch};
use super::unit::{Unit, steps};
use super::{Capsule, Collider, Contact};
use crate::math::{Angle, Fixed, Vec3, divider};

/// The gap that a body keeps from what it runs into, so that rounding does not make it catch.
const SKIN: Fixed = steps(4);

/// The most that a body moves in a frame, along each axis, and the most that it measures.
const MAX_MOTION: Fixed = Fixed::from_int(1024);

/// A body stays this near the origin, so that nothing a frame adds to its position can overflow.
const MAX_POSITION: Fixed = Fixed::from_int(500_000);

/// An upright capsule that walks, jumps and falls: a kinematic character controller.
///
/// It slides along walls, climbs steps and slopes up to its limits, stays on the floor going
/// down, and rides what it stands on. Speeds are in units a frame, and y is up.
///
/// ```
/// # use nds_gx::{collide::{Body, Collider}, fx, math::Vec3};
/// # fn play(hero: &mut Body, world: &impl Collider, direction: Vec3, wants_to_jump: bool) {
/// if wants_to_jump {
///     hero.jump(fx!(1.2));
/// }
/// hero.walk(world, direction * fx!(0.1));
/// # }
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[doc(alias("CharacterController", "KinematicBody", "move_and_slide"))]
pub struct Body {
    build: Build,
    gravity: Fixed,
    max_fall_speed: Fixed,
    feet: Vec3,
    vertical_speed: Fixed,
    floor: Option<Footing>,
    wall: Option<Touch>,
    ceiling: Option<Touch>,
    mount: Option<Mount>,
    /// The speed of the platform that it has left, which it keeps until it lands.
    momentum: Vec3,
    /// Whether it was put where it is, and so may be deep inside something.
    is_placed: bool,
    /// Frames until it looks for a way out again, after finding none.
    escape_wait: u8,
}

/// A body's size and limits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
struct Build {
    radius: Fixed,
    height: Fixed,
    step_height: Fixed,
    /// The least y of a floor's normal, with [`Unit::BITS`] fraction bits.
    min_floor_y: i32,
    /// How much the steepest floor rises in a unit.
    max_gradient: Fixed,
}

impl Body {
    /// A body whose lowest point is at `feet`. `height` includes its round ends.
    ///
    /// Its defaults suit a person of that height, in any units: steps of a quarter of the height,
    /// slopes of 45°, and a gravity of 1/256 of the height.
    ///
    /// # Panics
    ///
    /// Unless `radius` is at least 1/128, and `height` from twice `radius` to 1,024.
    #[track_caller]
    pub const fn new(feet: Vec3, radius: Fixed, height: Fixed) -> Self {
        assert!(
            radius.wide() >= 8 * SKIN.wide(),
            "a body's radius must be at least 1/128"
        );
        assert!(
            2 * radius.wide() <= height.wide() && height.wide() <= MAX_MOTION.wide(),
            "a body's height must be from twice its radius to 1,024"
        );
        let bits = height.to_bits();
        Self {
            build: Build {
                radius,
                height,
                step_height: steps(bits / 4),
                min_floor_y: 0,
                max_gradient: Fixed::ZERO,
            },
            gravity: steps((bits + 255) / 256),
            max_fall_speed: steps(bits / 2),
            feet,
            vertical_speed: Fixed::ZERO,
            floor: None,
            wall: None,
            ceiling: None,
            mount: None,
            momentum: Vec3::ZERO,
            is_placed: true,
            escape_wait: 0,
        }
        .with_max_slope(Angle::from_degrees(45))
    }

    /// Sets the highest step that it walks up or down without jumping or falling.
    ///
    /// # Panics
    ///
    /// Unless `height` is from 0 to the body's own.
    #[must_use]
    #[track_caller]
    pub const fn with_step_height(mut self, height: Fixed) -> Self {
        assert!(
            0 <= height.wide() && height.wide() <= self.build.height.wide(),
            "a step's height must be from 0 to the body's"
        );
        self.build.step_height = height;
        self
    }

    /// Sets the steepest slope that is a floor. It slides down steeper ones.
    ///
    /// # Panics
    ///
    /// If `slope` is over 80°.
    #[must_use]
    #[track_caller]
    pub const fn with_max_slope(mut self, slope: Angle) -> Self {
        assert!(
            slope.to_bits() <= Angle::from_degrees(80).to_bits(),
            "the steepest slope must be from 0 to 80 degrees"
        );
        // A quarter of a degree more, so that a slope of just the limit is one however it rounds.
        let (sin, cos) = Angle::from_bits(slope.to_bits() + 45).sin_cos();
        self.build.min_floor_y = (cos.to_bits() - 1) << (Unit::BITS - Fixed::FRACTION_BITS);
        self.build.max_gradient = steps((sin.to_bits() << Fixed::FRACTION_BITS) / cos.to_bits());
        self
    }

    /// Sets how much speed it gains in each frame of a fall. With 0, it floats.
    ///
    /// # Panics
    ///
    /// Unless `gravity` is from 0 to 1,024.
    #[must_use]
    #[track_caller]
    pub const fn with_gravity(mut self, gravity: Fixed) -> Self {
        assert!(
            0 <= gravity.wide() && gravity.wide() <= MAX_MOTION.wide(),
            "gravity must be from 0 to 1,024"
        );
        self.gravity = gravity;
        self
    }

    /// Sets the speed beyond which gravity adds none. The default is half the body's height.
    ///
    /// # Panics
    ///
    /// Unless `speed` is from 0 to 1,024.
    #[must_use]
    #[track_caller]
    pub const fn with_max_fall_speed(mut self, speed: Fixed) -> Self {
        assert!(
            0 <= speed.wide() && speed.wide() <= MAX_MOTION.wide(),
            "a fall's speed must be from 0 to 1,024"
        );
        self.max_fall_speed = speed;
        self
    }

    /// Moves it for one frame: by the x and z of `motion`, as far as `world` allows, and by its
    /// jump or fall. Call this every frame, with no motion too.
    ///
    /// No speed takes it through a surface. A motion of over 1,024 units is shortened to that.
    #[inline]
    pub fn walk(&mut self, world: &(impl Collider + ?Sized), motion: Vec3) {
        let carried = self.mount.and_then(|mount| mount.carry(world, self.feet));
        self.advance(&source(world), motion, carried);
        self.mount = self
            .floor
            .and_then(|floor| Mount::of(world, floor.touch.label.object));
    }

    fn advance(&mut self, source: &dyn Source, motion: Vec3, carried: Option<(usize, Vec3)>) {
        let limit = Vec3::splat(MAX_POSITION);
        let mut nearby = Nearby::new(source);
        let mut walker = Walker::new(
            &self.build,
            &mut nearby,
            self.feet.max(-limit).min(limit),
            self.floor,
        );
        if let Some((object, motion)) = carried {
            self.momentum = walker.ride(Some(object), motion);
        } else if self.momentum != Vec3::ZERO {
            self.momentum = walker.ride(None, self.momentum);
        }

        let pulled = (self.vertical_speed - self.gravity).max(-self.max_fall_speed);
        let speed = pulled.min(self.vertical_speed);
        self.escape_wait = self.escape_wait.saturating_sub(1);
        for (index, stride) in self.build.strides(motion).enumerate() {
            walker.look_round(stride, speed);
            if index == 0 && self.escape_wait == 0 && !walker.get_out(self.is_placed) {
                self.escape_wait = escape::WAIT;
            }
            if !walker.stride(stride) {
                break;
            }
        }
        let is_stopped = walker.floor.is_some() || walker.fly(speed);

        self.vertical_speed = if is_stopped { Fixed::ZERO } else { speed };
        (self.feet, self.floor, self.wall, self.ceiling) =
            (walker.feet, walker.floor, walker.wall, walker.ceiling);
        self.is_placed = false;
        if self.floor.is_some() {
            self.momentum = Vec3::ZERO;
        }
    }

    /// Starts a jump that rises by `height`, if it is on the ground. Returns whether it did.
    pub fn jump(&mut self, height: Fixed) -> bool {
        let jumps = self.on_ground() && height > Fixed::ZERO;
        if jumps {
            // Half a frame's gravity makes up for the whole frame's that is taken off first.
            let speed = divider::sqrt64(2 * (self.gravity.wide() * height.wide()) as u64);
            self.set_vertical_speed(steps(speed as i32) + self.gravity / 2);
        }
        jumps
    }

    /// Sets how fast it rises, on the ground or not: for springs, double jumps and ladders.
    pub fn set_vertical_speed(&mut self, speed: Fixed) {
        self.vertical_speed = speed.clamp(-MAX_MOTION, MAX_MOTION);
        if speed > Fixed::ZERO {
            self.floor = None;
        }
    }

    /// Puts it somewhere, at rest. If that is inside something, the next walk gets it out.
    #[doc(alias = "teleport")]
    pub const fn set_position(&mut self, feet: Vec3) {
        (self.feet, self.vertical_speed, self.momentum) = (feet, Fixed::ZERO, Vec3::ZERO);
        (self.floor, self.wall, self.ceiling, self.mount) = (None, None, None, None);
        (self.is_placed, self.escape_wait) = (true, 0);
    }

    /// Its lowest point.
    #[inline]
    pub const fn position(&self) -> Vec3 {
        self.feet
    }

    /// How fast it rises: negative in a fall, and 0 on the ground.
    #[inline]
    pub const fn vertical_speed(&self) -> Fixed {
        self.vertical_speed
    }

    /// Its shape, for overlaps with things to collect and with other characters.
    #[inline]
    pub fn capsule(&self) -> Capsule {
        Capsule::standing(self.feet, self.build.radius, self.build.height)
    }

    /// Whether it stands on something.
    #[inline]
    #[doc(alias("is_grounded", "is_on_floor"))]
    pub const fn on_ground(&self) -> bool {
        self.floor.is_some()
    }

    /// What it stands on.
    pub fn floor(&self) -> Option<Contact> {
        resting(self.floor.map(|floor| floor.touch))
    }

    /// The wall or steep slope that the last walk ran into.
    pub fn wall(&self) -> Option<Contact> {
        resting(self.wall)
    }

    /// What ended its jump in the last walk.
    pub fn ceiling(&self) -> Option<Contact> {
        resting(self.ceiling)
    }
}

fn resting(touch: Option<Touch>) -> Option<Contact> {
    touch.map(|touch| touch.contact(Vec3::ZERO, Fixed::ZERO))
}

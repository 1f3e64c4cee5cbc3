//! Sparks, smoke and splashes.

use crate::gx::{Alpha, Frame, Rgb15, Sink};
use crate::math::{Camera, Fixed, Vec3};
use crate::overlay::Sprite;

/// A whole life, in the units of [`Particle::age`].
const LIFE: u32 = 1 << 28;

/// How the particles of one system move, and how they change over their lives.
///
/// Time is counted in calls of [`Particles::update`], which is usually once a frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[must_use]
pub struct ParticleStyle {
    /// How much of [`LIFE`] passes in an update.
    aging: u32,
    gravity: Vec3,
    /// The share of its velocity that a particle loses in an update.
    drag: Fixed,
    sizes: [Fixed; 2],
    colors: [Rgb15; 2],
    alphas: [Alpha; 2],
}

impl ParticleStyle {
    /// Opaque white particles that live for so many updates, keep their speed, and shrink from a
    /// quarter of a unit to nothing.
    ///
    /// # Panics
    ///
    /// If `life` is zero or over 16,384. In a constant, that is a compile error.
    #[track_caller]
    pub const fn new(life: u16) -> Self {
        assert!(
            matches!(life, 1..=16_384),
            "a particle lives for 1 to 16,384 updates"
        );
        Self {
            aging: LIFE.div_ceil(life as u32),
            gravity: Vec3::ZERO,
            drag: Fixed::ZERO,
            sizes: [Fixed::new(0.25), Fixed::ZERO],
            colors: [Rgb15::WHITE; 2],
            alphas: [Alpha::OPAQUE; 2],
        }
    }

    /// Adds `gravity` to each particle's velocity in every update.
    pub const fn with_gravity(self, gravity: Vec3) -> Self {
        Self { gravity, ..self }
    }

    /// Takes this share of each particle's velocity away in every update.
    ///
    /// # Panics
    ///
    /// Unless `drag` is from 0 to 1. In a constant, that is a compile error.
    #[track_caller]
    pub const fn with_drag(self, drag: Fixed) -> Self {
        assert!(matches!(drag.to_bits(), 0..=4096), "drag must lie in 0..=1");
        Self { drag, ..self }
    }

    /// Sets the width at birth and at death, in the world's units.
    pub const fn with_size(mut self, birth: Fixed, death: Fixed) -> Self {
        self.sizes = [birth, death];
        self
    }

    /// Sets the tint at birth and at death.
    pub const fn with_color(mut self, birth: Rgb15, death: Rgb15) -> Self {
        self.colors = [birth, death];
        self
    }

    /// Sets the opacity at birth and at death.
    pub const fn with_alpha(mut self, birth: Alpha, death: Alpha) -> Self {
        self.alphas = [birth, death];
        self
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Particle {
    position: Vec3,
    velocity: Vec3,
    age: u32,
}

/// Up to `N` particles of one style, at 28 bytes each and without a heap.
///
/// ```
/// use nds_gx::overlay::{ParticleStyle, Particles, Sprite};
/// use nds_gx::prelude::*;
///
/// const SPARKS: ParticleStyle = ParticleStyle::new(30)
///     .with_gravity(vec3!(0, -0.004, 0))
///     .with_color(Rgb15::YELLOW, Rgb15::RED);
///
/// let mut sparks = Particles::<64>::new(SPARKS);
/// sparks.burst(12, vec3!(0, 0, -5), vec3!(0, 0.06, 0), fx!(0.04));
///
/// // In every frame:
/// # let mut gpu = nds_gx::reference::Reference::new();
/// # let camera = Camera::perspective(Angle::from_degrees(60), fx!(0.5), fx!(40));
/// sparks.update();
/// gpu.draw(|frame| {
///     frame.set_camera(&camera);
///     sparks.draw(frame, &camera, &Sprite::SOLID);
/// });
/// assert_eq!(gpu.last_frame().polygons().len(), 12);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[doc(alias = "emitter")]
pub struct Particles<const N: usize> {
    style: ParticleStyle,
    /// Oldest first.
    live: heapless::Vec<Particle, N>,
    random: u32,
}

impl<const N: usize> Particles<N> {
    /// A system without particles. Its bursts are the same in every run, and on every machine.
    pub const fn new(style: ParticleStyle) -> Self {
        Self {
            style,
            live: heapless::Vec::new(),
            random: 1,
        }
    }

    /// Adds a particle that moves by `velocity` in each update. Returns whether there was room.
    #[inline]
    pub fn emit(&mut self, position: Vec3, velocity: Vec3) -> bool {
        let particle = Particle {
            position,
            velocity,
            age: 0,
        };
        self.live.push(particle).is_ok()
    }

    /// Adds `count` particles, whose velocities differ from `velocity` by up to `spread` in random
    /// directions. Returns how many there was room for.
    pub fn burst(&mut self, count: usize, position: Vec3, velocity: Vec3, spread: Fixed) -> usize {
        let count = count.min(N - self.live.len());
        for _ in 0..count {
            let scatter = self.random_in_ball() * spread;
            self.emit(position, velocity + scatter);
        }
        count
    }

    fn random_in_ball(&mut self) -> Vec3 {
        loop {
            let point = Vec3::from_bits([(); 3].map(|()| {
                // A linear congruential generator, of which only the high bits are good.
                self.random = self
                    .random
                    .wrapping_mul(1_664_525)
                    .wrapping_add(1_013_904_223);
                self.random as i32 >> 19
            }));
            if point.dot(point) < Fixed::ONE {
                return point;
            }
        }
    }

    /// Moves and ages every particle, and removes those whose life is over.
    pub fn update(&mut self) {
        let style = &self.style;
        let kept = i64::from((Fixed::ONE - style.drag).to_bits());
        // Rounding towards zero lets drag bring a particle to rest, whichever way it goes.
        let slowed = |speed: i32| (i64::from(speed) * kept / 4096) as i32;
        self.live.retain_mut(|particle| {
            if style.drag != Fixed::ZERO {
                particle.velocity = Vec3::from_bits(particle.velocity.to_bits().map(slowed));
            }
            particle.velocity += style.gravity;
            particle.position += particle.velocity;
            particle.age += style.aging;
            particle.age < LIFE
        });
    }

    /// Draws each particle that is in view as a square billboard of `sprite`, oldest first. The
    /// style sets the sprite's tint and alpha.
    ///
    /// # Panics
    ///
    /// As [`Frame::billboards`] does.
    pub fn draw(&self, frame: &mut Frame<impl Sink>, camera: &Camera, sprite: &Sprite) {
        let ParticleStyle {
            sizes,
            colors,
            alphas,
            ..
        } = self.style;
        let alphas = alphas.map(|alpha| Fixed::from_int(alpha.get().into()));
        frame.billboards(camera, |billboards| {
            // A burst's particles look alike, and follow each other.
            for alike in self.live.chunk_by(|a, b| a.age == b.age) {
                let lived =
                    Fixed::from_bits((alike[0].age / (LIFE >> Fixed::FRACTION_BITS)) as i32);
                let alpha = Alpha::saturating_new(alphas[0].lerp(alphas[1], lived).round() as u8);
                let sprite = sprite
                    .with_tint(colors[0].lerp(colors[1], lived))
                    .with_alpha(alpha);
                let size = sizes[0].lerp(sizes[1], lived);
                for particle in alike {
                    billboards.spherical(&sprite, particle.position, size);
                }
            }
        });
    }

    /// Where the living particles are, oldest first.
    pub fn positions(&self) -> impl ExactSizeIterator<Item = Vec3> {
        self.live.iter().map(|particle| particle.position)
    }

    /// The number of living particles.
    #[inline]
    pub fn len(&self) -> usize {
        self.live.len()
    }

    /// Whether there are none.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.live.is_empty()
    }

    /// Removes them all.
    pub fn clear(&mut self) {
        self.live.clear();
    }
}

#[cfg(feature = "defmt")]
impl<const N: usize> defmt::Format for Particles<N> {
    fn format(&self, f: defmt::Formatter) {
        defmt::write!(f, "Particles({} of {})", self.len(), N);
    }
}

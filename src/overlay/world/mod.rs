//! Effects that have a place in the scene.

mod billboards;
mod midrange;
mod particles;
mod shadows;
mod sky;

pub use self::billboards::{Billboards, Size};
pub use self::particles::{ParticleStyle, Particles};
pub use self::shadows::Shadows;
pub use self::sky::Sky;

//! The hardware's fog table, from distances.

use core::fmt;

use super::{Depth, DepthMode, Fog, FogDensity, FogShift, Rgb15};
use crate::math::{Fixed, Mat4, divider};

/// The depth buffer has this many bits below a [`Depth`].
const FINE_BITS: u32 = 9;

/// Why there is no fog table for a pair of distances.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum FogError {
    /// The start is negative, or the end is not past it.
    Range,
    /// The depth buffer does not grow with distance, as in [`DepthMode::W`] with a parallel
    /// projection.
    NoDepth,
}

impl fmt::Display for FogError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Range => "fog needs 0 <= start < end",
            Self::NoDepth => {
                "depth does not grow with distance; a parallel projection needs DepthMode::Z"
            }
        })
    }
}

impl core::error::Error for FogError {}

impl Fog {
    /// Fog that thickens evenly from none at the distance `start` to all at `end`, as seen through
    /// `projection` with the depth buffer in `mode`. Make it again when either changes.
    ///
    /// The table's 32 entries are evenly spaced in the buffer's depth. That suits
    /// [`DepthMode::W`]. In [`DepthMode::Z`] they crowd towards `start`, so the fog is less even
    /// the more times further `end` is.
    ///
    /// ```
    /// use nds_gx::gx::{DepthMode, Fog, RenderSettings};
    /// use nds_gx::prelude::*;
    ///
    /// let camera = Camera::perspective(Angle::from_degrees(60), fx!(0.5), fx!(60));
    /// let haze = Fog::linear(Rgb15::WHITE, fx!(20), fx!(60), &camera.projection, DepthMode::W)?;
    /// let settings = RenderSettings::DEFAULT.with_depth_mode(DepthMode::W).with_fog(haze);
    /// # Ok::<(), nds_gx::gx::FogError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Unless 0 ≤ `start` < `end`, and the buffer's depth grows with distance.
    #[doc(alias("glFogOffset", "glFogShift", "glFogDensity"))]
    pub fn linear(
        color: Rgb15,
        start: Fixed,
        end: Fixed,
        projection: &Mat4,
        mode: DepthMode,
    ) -> Result<Self, FogError> {
        if start < Fixed::ZERO || end <= start {
            return Err(FogError::Range);
        }
        let buffer = DepthBuffer::new(projection, mode).ok_or(FogError::NoDepth)?;
        let deepest = i32::from(Depth::MAX.get());
        let whole_from = buffer.depth_at(end);
        let (first, last) = (buffer.depth_at(start), whole_from.min(deepest));
        // The closest spacing whose table reaches `last`, with its last entry exactly there so
        // that the fog is whole before whatever it hides.
        let spacing = |shift: u8| 0x400 >> shift;
        let reaches = |shift: &u8| 31 * spacing(*shift) >= last - first;
        let shift = (0..=FogShift::MAX.get()).rev().find(reaches).unwrap_or(0);
        let offset = (last - 32 * spacing(shift)).max(0);
        let densities = core::array::from_fn(|entry| {
            let depth = offset + (entry as i32 + 1) * spacing(shift);
            // Where no entry is at the end, the one before it must be whole.
            let distance = match buffer.distance_at(depth) {
                Some(distance) if depth + spacing(shift) <= whole_from => distance,
                _ => end.wide(),
            };
            let length = end.wide() - start.wide();
            let past = (distance - start.wide()).clamp(0, length);
            FogDensity::saturating_new(divider::div64(128 * past + length / 2, length) as u8)
        });
        let fog = Self::new(
            color,
            Depth::saturating_new(offset as u16),
            FogShift::new(shift),
        );
        Ok(fog.with_densities(densities))
    }
}

/// A [`Depth`] as `HALF_RANGE × (above + rise × distance) / (below + run × distance) − lag`.
struct DepthBuffer {
    above: i64,
    rise: i64,
    below: i64,
    run: i64,
    lag: i32,
}

impl DepthBuffer {
    const HALF_RANGE: i64 = 0x4000;

    fn new(projection: &Mat4, mode: DepthMode) -> Option<Self> {
        let [_, _, along, origin] = projection.rows;
        let (z, w) = (origin.z.wide() << 12, origin.w.wide() << 12);
        let (z_rate, w_rate) = (-along.z.wide(), -along.w.wide());
        let buffer = match mode {
            DepthMode::Z => Self {
                above: z + w,
                rise: z_rate + w_rate,
                below: w,
                run: w_rate,
                lag: 1,
            },
            DepthMode::W => Self {
                above: w,
                rise: w_rate,
                below: Self::HALF_RANGE << (12 + FINE_BITS),
                run: 0,
                lag: 0,
            },
        };
        let product = |a: i64, b: i64| i128::from(a) * i128::from(b);
        let grows = product(buffer.rise, buffer.below) > product(buffer.above, buffer.run);
        (grows && w_rate >= 0).then_some(buffer)
    }

    /// Rounded down. It may be past the buffer's range.
    fn depth_at(&self, distance: Fixed) -> i32 {
        let above = self
            .above
            .saturating_add(self.rise.saturating_mul(distance.wide()));
        let below = self.below.saturating_add(self.run * distance.wide());
        if below <= 0 {
            return 0;
        }
        let depth = i128::from(above) * i128::from(Self::HALF_RANGE) / i128::from(below);
        (depth - i128::from(self.lag)).clamp(0, 1 << 20) as i32
    }

    /// The distance in bits, or `None` for a depth that no distance reaches.
    fn distance_at(&self, depth: i32) -> Option<i64> {
        let depth = i64::from(depth + self.lag);
        let rate = self.rise * Self::HALF_RANGE - self.run * depth;
        (rate > 0).then(|| divider::div64(self.below * depth - self.above * Self::HALF_RANGE, rate))
    }
}

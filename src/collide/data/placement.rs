//! Between a mesh's grid and the world.
//!
//! Corners go to the world, where the tests are made, so any scale or shear is exact. Only the
//! search's region comes back to the grid, and grows by more than the inverse can be out.

use super::layout::{Grid, vector};
use super::probe::Probe;
use crate::collide::search::Region;
use crate::collide::unit::reach;
use crate::math::vector::wide_cross;
use crate::math::{Fixed, Transform, Vec3, divider};

/// The fraction bits that an axis has beyond a [`Fixed`]'s.
pub const AXIS_BITS: u32 = 16;

/// No component of an axis is as large as this.
pub const AXIS_LIMIT: i64 = 1 << 29;

/// Where a grid's axes go, and the inverse of that. It is used where it lies in a level.
pub(super) type Basis = [u32; 19];

const INVERSE: usize = 9;
/// A byte for each row of the inverse with its shift, and then the flags.
const SHIFTS: usize = 18;
const MIRRORED: u32 = 1 << 24;
/// There is no inverse to speak of.
const FLAT: u32 = 1 << 25;

/// The basis of a grid that is neither turned nor scaled.
#[inline]
pub(super) fn plain_basis(Grid { exponent, .. }: &Grid) -> Basis {
    let mut basis = [0; 19];
    for axis in 0..3 {
        basis[4 * axis] = 1 << (AXIS_BITS as i32 + exponent);
        basis[INVERSE + 4 * axis] = 1 << 16;
    }
    basis[SHIFTS] = (16 + exponent) as u32 * 0x01_0101;
    basis
}

/// The basis with these axes, which are below [`AXIS_LIMIT`].
pub(super) fn basis(axes: [[i32; 3]; 3]) -> Basis {
    let mut basis = [0; 19];
    let (mut rows, mut boosts) = (axes, [0; 3]);
    for axis in 0..3 {
        boosts[axis] = reach(Vec3::from_bits(axes[axis])).to_bits().leading_zeros() - 3;
        for part in 0..3 {
            basis[3 * axis + part] = axes[axis][part] as u32;
            rows[axis][part] <<= boosts[axis];
        }
    }
    let cofactor = |a: usize, b: usize| {
        let [x, y, z] = wide_cross(rows[a], rows[b]);
        [(x >> 29) as i32, (y >> 29) as i32, (z >> 29) as i32]
    };
    let cofactors = [cofactor(1, 2), cofactor(2, 0), cofactor(0, 1)];
    let determinant = Vec3::from_bits(rows[0]).wide_dot(Vec3::from_bits(cofactors[0]));
    // Axes at right angles give at least 2⁵⁵.
    if determinant.abs() < 1 << 50 {
        basis[SHIFTS] = FLAT;
        return basis;
    }
    let dropped = 34 - determinant.unsigned_abs().leading_zeros();
    let reciprocal = divider::div64_32_low(1 << 59, (determinant >> dropped) as i32);
    basis[SHIFTS] = if determinant < 0 { MIRRORED } else { 0 };
    for axis in 0..3 {
        for part in 0..3 {
            basis[INVERSE + 3 * axis + part] =
                ((i64::from(cofactors[axis][part]) * i64::from(reciprocal)) >> 30) as u32;
        }
        basis[SHIFTS] |= (29 - AXIS_BITS + dropped - boosts[axis]) << (8 * axis);
    }
    basis
}

/// The origin and the axes of a grid under a transform, unless they are out of range.
pub(super) fn transformed(grid: &Grid, transform: &Transform) -> Option<(Vec3, [[i32; 3]; 3])> {
    let rounded = |value: i64, bits: i32| (value + (1 << (bits - 1))) >> bits;
    let (scale, offset) = (transform.scale.to_array(), grid.origin.to_array());
    let mut origin = transform.position.to_array().map(|part| part.wide() << 12);
    let mut axes = [[0; 3]; 3];
    for axis in 0..3 {
        let offset =
            Fixed::checked_from_wide(rounded(offset[axis].wide() * scale[axis].wide(), 12))?;
        for (part, turned) in transform.rotation.rows[axis]
            .to_array()
            .into_iter()
            .enumerate()
        {
            origin[part] = origin[part].checked_add(offset.wide() * turned.wide())?;
            let product = turned.wide() * scale[axis].wide();
            if product.abs() >= 1 << 48 {
                return None;
            }
            let step = rounded(product << 8, 32 - AXIS_BITS as i32 - grid.exponent);
            axes[axis][part] = (step.abs() < AXIS_LIMIT).then_some(step as i32)?;
        }
    }
    let part = |axis: usize| Fixed::checked_from_wide(((origin[axis] >> 11) + 1) >> 1);
    Some((Vec3::new(part(0)?, part(1)?, part(2)?), axes))
}

/// A grid's place in the world.
#[derive(Clone, Copy)]
pub(super) struct Placement<'a> {
    pub origin: Vec3,
    pub basis: &'a Basis,
}

impl Placement<'_> {
    /// Whether it turns anticlockwise corners into clockwise ones.
    #[inline(always)]
    pub fn is_mirrored(&self) -> bool {
        self.basis[SHIFTS] & MIRRORED != 0
    }

    /// Where a point of the grid is.
    #[inline(always)]
    pub fn point(&self, [x, y, z]: [i32; 3]) -> Vec3 {
        let origin = self.origin.to_bits();
        let part = |part: usize| {
            let term = |along: i32, axis: usize| {
                i64::from(along) * i64::from(self.basis[3 * axis + part] as i32)
            };
            let sum = (1 << (AXIS_BITS - 1)) + term(x, 0) + term(y, 1) + term(z, 2);
            origin[part].wrapping_add((sum >> AXIS_BITS) as i32)
        };
        Vec3::from_bits([part(0), part(1), part(2)])
    }

    /// The box round a box of the grid, unless that is out of range.
    pub fn bounds(&self, low: [i32; 3], high: [i32; 3]) -> Option<[Vec3; 2]> {
        let mut ends = [self.origin.to_array(); 2];
        for part in 0..3 {
            let mut sums = [1 << (AXIS_BITS - 1); 2];
            for axis in 0..3 {
                let step = i64::from(self.basis[3 * axis + part] as i32);
                let (a, b) = (i64::from(low[axis]) * step, i64::from(high[axis]) * step);
                sums = [sums[0] + a.min(b), sums[1] + a.max(b)];
            }
            for (end, sum) in ends.iter_mut().zip(sums) {
                end[part] = Fixed::checked_from_wide(end[part].wide() + (sum >> AXIS_BITS))?;
            }
        }
        Some([ends[0].into(), ends[1].into()])
    }

    /// Puts a region on the grid, unless it is too large for that. It must be near the mesh.
    #[inline(always)]
    pub fn aim(&self, probe: &mut Probe, region: &Region) -> Option<()> {
        let half_size = self.half_size(region)?;
        let start = self.on_grid::<false>(self.offset(region))?;
        let motion = if region.motion == Vec3::ZERO {
            Vec3::ZERO
        } else {
            self.on_grid::<false>(region.motion)?
        };
        probe.aim(start, motion, half_size, region.limit);
        Some(())
    }

    /// Follows a region that has shrunk.
    #[inline(never)]
    pub fn refit(&self, probe: &mut Probe, region: &Region) {
        if region.motion == Vec3::ZERO {
            // Aimed anew, since a region that was too large for the grid may no longer be.
            self.aim(probe, region);
        } else {
            probe.shorten(region.limit);
        }
    }

    #[inline(always)]
    fn offset(&self, region: &Region) -> Vec3 {
        let (center, origin) = (region.center.to_bits(), self.origin.to_bits());
        let part = |axis: usize| center[axis].wrapping_sub(origin[axis]);
        Vec3::from_bits([part(0), part(1), part(2)])
    }

    #[inline]
    fn half_size(&self, region: &Region) -> Option<Vec3> {
        if self.basis[SHIFTS] & FLAT != 0 {
            return None;
        }
        // The inverse is good to 20 bits.
        let lengths = [self.offset(region), region.motion, region.half_size];
        let size = lengths
            .iter()
            .flat_map(|v| v.to_bits())
            .fold(0, |all, part| all | part ^ part >> 31);
        let half_size =
            self.on_grid::<true>(region.half_size + Vec3::from_bits([size >> 16; 3]))?;
        Some(half_size + Vec3::from_bits([4; 3]))
    }

    /// A vector on the grid, or with `IS_SIZE` the half size of the box round a box.
    #[inline(never)]
    fn on_grid<const IS_SIZE: bool>(&self, world: Vec3) -> Option<Vec3> {
        let part = |axis: usize| {
            let word = |part: usize| {
                let word = self.basis[INVERSE + 3 * axis + part];
                if IS_SIZE {
                    (word as i32).unsigned_abs()
                } else {
                    word
                }
            };
            let shift = self.basis[SHIFTS] >> (8 * axis) & 63;
            let part =
                i32::try_from(vector([word(0), word(1), word(2)]).wide_dot(world) >> shift).ok()?;
            let least = if IS_SIZE { 0 } else { -Probe::REACH };
            (least..Probe::REACH).contains(&part).then_some(part)
        };
        Some(Vec3::from_bits([part(0)?, part(1)?, part(2)?]))
    }
}

//! The view's planes on a grid, with 16-bit normals. `docs/notes/culling.md` derives the margin.

use super::cube::GRID_REACH;
use super::{CubeGrid, PackedCube};
use crate::cull::plane::Plane;
use crate::cull::{TooManyObjects, ViewVolume, kernel};
use crate::math::Vec3;

/// The grid points with `normal · point + offset ≥ 0`. Each term is at most 2³⁰ in size.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub(in crate::cull) struct GridPlane {
    offset: i32,
    normal: [i16; 3],
    /// Bit `n` is set if `normal[n]` is negative.
    octant: u16,
}

impl GridPlane {
    /// Half-spaces that hold every point of `grid` that those of `view` hold.
    #[inline(never)]
    #[cfg_attr(
        nds,
        allow(unsafe_code),
        unsafe(link_section = ".itcm.nds_gx.grid_planes")
    )]
    pub fn of(view: &ViewVolume, grid: &CubeGrid) -> [Self; 6] {
        let (middle, shift) = grid.to_parts();
        let middle = Vec3::from_bits(middle.map(|steps| steps << shift));
        view.planes
            .each_ref()
            .map(|plane| Self::new(plane, middle, shift))
    }

    #[inline(always)]
    fn new(plane: &Plane, middle: Vec3, step_shift: u32) -> Self {
        // One component is rounded by less than 1 and two by a half; the offset by less than 1.
        const MARGIN: i32 = 2 * GRID_REACH + 1;
        const LIMIT: i64 = 1 << 30;

        let up = (plane.normal_sum() | 1).leading_zeros() - 1;
        let normal = plane.normal.map(|component| {
            let rounded = ((component << up >> 15) + 1) >> 1;
            rounded.min(i16::MAX.into()) as i16
        });
        let (distance, down) = (plane.distance(middle.to_bits()), 16 + step_shift);
        let offset = match down.checked_sub(up) {
            Some(down) => distance >> down,
            None => distance.clamp(-2 * LIMIT, 2 * LIMIT) << (up - down),
        };
        let [x, y, z] = normal.map(|component| u16::from(component < 0));
        Self {
            offset: (offset + i64::from(MARGIN)).clamp(-LIMIT, LIMIT) as i32,
            normal,
            octant: x | y << 1 | z << 2,
        }
    }

    /// Whether some of `cube` is in the half-space.
    #[cfg(not(nds))]
    pub fn touches(&self, cube: &PackedCube) -> bool {
        self.distance(cube.max(), cube.min()) >= 0
    }

    /// Whether all of `cube` is in the half-space.
    #[cfg(not(nds))]
    pub fn holds(&self, cube: &PackedCube) -> bool {
        self.distance(cube.min(), cube.max()) >= 0
    }

    /// The sum wraps only for a box that is off the grid, as one in a damaged file may be.
    #[cfg(not(nds))]
    fn distance(&self, if_positive: [i16; 3], if_negative: [i16; 3]) -> i32 {
        (0..3).fold(self.offset, |sum, axis| {
            let corner = [if_positive, if_negative][usize::from(self.octant >> axis & 1)];
            sum.wrapping_add(i32::from(self.normal[axis]) * i32::from(corner[axis]))
        })
    }
}

impl ViewVolume {
    /// The indices of the visible `cubes`, in rising order, written to the start of `buffer`.
    ///
    /// This is the fastest test of a slice. It keeps whatever [`cull`](Self::cull) keeps of the
    /// boxes that were packed, and may keep those within a dozen of the grid's steps of a plane.
    ///
    /// ```
    /// use nds_gx::cull::{CubeGrid, RangeCube, ViewVolume};
    /// use nds_gx::math::{Angle, Camera, Vec3};
    /// use nds_gx::{fx, vec3};
    ///
    /// let grid = CubeGrid::covering(&RangeCube::around(Vec3::ZERO, vec3!(50, 10, 50)));
    /// let rocks = [vec3!(0, 0, 20), vec3!(0, 0, -20)]
    ///     .map(|place| grid.pack(&RangeCube::around(place, Vec3::ONE)).unwrap());
    ///
    /// let camera = Camera::perspective(Angle::from_degrees(60), fx!(0.5), fx!(40));
    /// let view = ViewVolume::from_camera(&camera);
    /// assert_eq!(view.cull_packed(&grid, &rocks, &mut [0; 2])?, [1]);
    /// # Ok::<(), nds_gx::cull::TooManyObjects>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `buffer` is too short, or there are more than 65,536 cubes.
    pub fn cull_packed<'b>(
        &self,
        grid: &CubeGrid,
        cubes: &[PackedCube],
        buffer: &'b mut [u16],
    ) -> Result<&'b [u16], TooManyObjects> {
        TooManyObjects::check_count(cubes.len())?;
        match kernel::cull_packed(&GridPlane::of(self, grid), cubes, 0, buffer) {
            Some(count) => Ok(&buffer[..count]),
            None => Err(TooManyObjects::visible(buffer.len())),
        }
    }
}

//! The space in which the ground's vertices are sent.
//!
//! A vertex's x and z count sixteenths of a cell from an anchor beside the eye, and one matrix
//! takes them to the screen. So quads that share a vertex agree about it to the bit, and nothing
//! that the hardware sees depends on how far the eye is from the world's origin.

use super::window::{self, Window};
use super::{Map, WorldView};
use crate::math::{Fixed, Mat4, Transform, Vec3};

/// A cell is 2 to this power steps wide. A quad's size is given by such a shift.
pub(super) const CELL_SHIFT: u32 = 4;
/// The shift of the largest merged quad.
pub(super) const MAX_SHIFT: u32 = CELL_SHIFT + 5;

/// From further above or below than this, the hardware cannot draw any ground.
const HIGHEST_EYE: Fixed = Fixed::new(8192.0);

#[derive(Clone, Debug)]
pub(super) struct Lattice<'a> {
    pub window: Window<'a>,
    /// The world's cell whose low corner is the lattice's origin.
    pub anchor: [i64; 2],
    /// From the lattice to the camera's coordinates.
    pub transform: Transform,
    pub clip: Mat4,
    pub depth: Depth,
    /// The lowest and highest y of a vertex.
    pub slab: [Fixed; 2],
}

/// The distance in front of the camera, in the bits of a [`Fixed`], as a linear function.
#[derive(Clone, Copy, Debug)]
pub(super) struct Depth {
    /// At the anchor, and at `level`.
    base: i32,
    /// For each step along x and along z.
    pub slope: [i32; 2],
    /// The y at which [`Depth::on_level`] measures: that of the ground under the eye.
    level: i32,
    /// For each step along y, with 12 more fraction bits.
    rise: i32,
}

impl Depth {
    #[inline(always)]
    pub fn on_level(&self, [u, v]: [i32; 2]) -> i32 {
        let along = self.slope[0].wrapping_mul(u);
        (self.base.wrapping_add(along)).wrapping_add(self.slope[1].wrapping_mul(v))
    }

    #[inline(always)]
    pub fn at(&self, place: [i32; 2], y: i32) -> i32 {
        let rise = (i64::from(y - self.level) * i64::from(self.rise)) >> 12;
        self.on_level(place).wrapping_add(rise as i32)
    }
}

impl<'a> Lattice<'a> {
    /// The lattice for a frame whose largest quads have the shift `coarsest`, or `None` if the
    /// camera is too far from the ground for it to be drawn.
    pub fn new(map: &'a Map<'a>, view: &WorldView, coarsest: u32) -> Option<Self> {
        let eye = view.eye();
        if !(-HIGHEST_EYE..=HIGHEST_EYE).contains(&eye.height()) {
            return None;
        }
        let anchor = window::locate(map, eye)
            .0
            .map(|cell| cell & (-1 << (coarsest - CELL_SHIFT)));
        let corner = [anchor[0], 0, anchor[1]].map(|cell| cell * map.cell_size.wide());
        let origin = view.origin.wide();
        let offset = |axis: usize| Fixed::checked_from_wide(corner[axis] - origin[axis]);
        let position = Vec3::new(offset(0)?, offset(1)?, offset(2)?);

        let across = map.cell_size * (1 << (Fixed::FRACTION_BITS - CELL_SHIFT));
        let (up, slab, level) = match &map.heights {
            None => (Fixed::ONE, [0; 2], 0),
            Some(heights) => {
                let under_eye = map.height_at(eye).unwrap_or(*map.height_range().end());
                let steps = under_eye.wide() << heights.shift;
                (
                    heights.step * (1 << (Fixed::FRACTION_BITS - heights.shift)),
                    [heights.lowest, heights.highest].map(|end| i32::from(end) << heights.shift),
                    window::floor_divide(steps, heights.step.to_bits()).0 as i32,
                )
            }
        };
        let transform = Transform::at(position).with_scale(Vec3::new(across, up, across));
        let to_view = transform.applied_to(&view.camera.view);
        let [x, y, z, anchor_depth] = to_view.rows.map(|row| row.z.to_bits().wrapping_neg());
        let depth = Depth {
            base: anchor_depth.wrapping_add(((i64::from(level) * i64::from(y)) >> 12) as i32),
            slope: [x, z].map(|slope| ((slope >> 11) + 1) >> 1),
            level,
            rise: y,
        };
        Some(Self {
            window: Window::new(map, anchor),
            anchor,
            transform,
            clip: to_view.then_project(&view.camera.projection),
            depth,
            slab: slab.map(Fixed::from_bits),
        })
    }
}

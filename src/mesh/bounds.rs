//! Tests that find a mesh out of view before its matrices are made.

use super::MeshData;
use crate::cull::{CLIP_MARGIN, ModelBounds, RangeCube, ViewVolume};
use crate::math::{Camera, Fixed, Transform, Vec3};

const FRACTION: u32 = Fixed::FRACTION_BITS;

/// How far rounding the lists' scale and offset can move a vertex of a scaled model: half a step
/// for each of 8 units, and half a step more.
const SCALING_ERROR: Fixed = Fixed::from_bits(5);

/// A mesh's box in the model's own space. It holds the origin of the lists too, so that no vertex
/// is further from that than twice the box's reach.
#[derive(Clone, Copy, Debug)]
pub(super) struct Bounds(ModelBounds);

impl Bounds {
    pub fn of(data: &MeshData) -> Self {
        // Unlike `MeshData::range_cube`, these steps saturate, whatever the file's scale is.
        let scaled = data.list_cube().scaled(Vec3::splat(data.list_scale()));
        let cube = scaled.including(Vec3::ZERO).translated(data.list_offset());
        Self(cube.into())
    }

    /// Whether any of the mesh may be drawn.
    #[inline]
    pub fn is_visible(&self, volume: &ViewVolume, transform: &Transform) -> bool {
        if transform.scale == Vec3::ONE {
            volume.is_unscaled_box_visible_at(&self.0, transform)
        } else {
            self.is_visible_when_scaled(volume, transform)
        }
    }

    #[inline(never)]
    fn is_visible_when_scaled(&self, volume: &ViewVolume, transform: &Transform) -> bool {
        let bounds = self.scaled(transform.scale).into();
        volume.is_unscaled_box_visible_at(&bounds, &transform.with_scale(Vec3::ONE))
    }

    /// Whether the mesh is well outside the view, for a caller that has no view volume.
    ///
    /// Making all six planes costs more than the test, so this makes only the one that the model's
    /// origin is furthest outside.
    #[inline(never)]
    pub fn is_clearly_outside(&self, camera: &Camera, transform: &Transform) -> bool {
        let origin = camera.view.transform_point(transform.position);
        let Some((normal, gap)) = furthest_side(camera, origin) else {
            return false;
        };
        let [x, y, z, _] = &camera.view.rows;
        let [a, b, c] = &transform.rotation.rows;
        let (Some(in_world), true) = (along([x, y, z], normal), is_modest(normal, 20)) else {
            return false;
        };
        let Some(in_model) = along([a, b, c], in_world) else {
            return false;
        };
        let (min, max) = if transform.scale == Vec3::ONE {
            self.0.range_cube().to_bits()
        } else {
            self.scaled(transform.scale).to_bits()
        };
        let (mut inwards, mut units) = (0, 3);
        for (axis, rate) in in_model.to_bits().into_iter().enumerate() {
            inwards += i64::from(rate) * i64::from(if rate < 0 { min[axis] } else { max[axis] });
            units += (min[axis].unsigned_abs() | max[axis].unsigned_abs()) >> FRACTION;
        }
        (inwards >> FRACTION) + margin(normal, units) < gap
    }

    #[inline]
    fn scaled(&self, factors: Vec3) -> RangeCube {
        self.0.range_cube().scaled(factors).grown(SCALING_ERROR)
    }
}

/// The inward normal of the plane that a point of view space is furthest outside, and how far
/// outside it is in clip space.
#[inline(always)]
fn furthest_side(camera: &Camera, point: Vec3) -> Option<(Vec3, i64)> {
    let [x, y, z, origin] = &camera.projection.rows.map(|row| row.to_bits());
    let column = |axis: usize| Vec3::from_bits([x[axis], y[axis], z[axis]]);
    let clip = |axis: usize| (column(axis).wide_dot(point) >> FRACTION) + i64::from(origin[axis]);
    let (mut axis, mut furthest) = (2, clip(2));
    for other in [0, 1] {
        let value = clip(other);
        if value.abs() > furthest.abs() {
            (axis, furthest) = (other, value);
        }
    }
    let gap = furthest.abs() - clip(3);
    let element = |row: &[i32; 4]| {
        if furthest < 0 {
            row[3].saturating_add(row[axis])
        } else {
            row[3].saturating_sub(row[axis])
        }
    };
    (gap > 0).then(|| (Vec3::from_bits([element(x), element(y), element(z)]), gap))
}

/// A normal in the space that `rows` map from. Nothing if an element reaches 2, which no
/// rotation's does, since the margin would not hold.
#[inline(always)]
fn along([x, y, z]: [&Vec3; 3], normal: Vec3) -> Option<Vec3> {
    let rate = |row: &Vec3| (row.wide_dot(normal) >> FRACTION) as i32;
    let is_modest = |row: &Vec3| is_modest(*row, FRACTION + 1);
    (is_modest(x) & is_modest(y) & is_modest(z))
        .then(|| Vec3::from_bits([rate(x), rate(y), rate(z)]))
}

/// Whether each component fits in so many bits, besides its sign.
#[inline(always)]
fn is_modest(vector: Vec3, bits: u32) -> bool {
    let [x, y, z] = vector.to_bits();
    ((x ^ x >> 31) | (y ^ y >> 31) | (z ^ z >> 31)) >> bits == 0
}

/// What rounding can add to a distance from the plane, in steps of clip space, for a box that
/// reaches `units` along its three axes together.
#[inline(always)]
fn margin(normal: Vec3, units: u32) -> i64 {
    // A vertex reaches 25 units of its list, and so multiplies each step that a matrix is out.
    // Two columns of the clip matrix are rounded, and the test's own sums lose 4 steps.
    const IN_CLIP_SPACE: u32 = CLIP_MARGIN as u32 + 2 * 25 + 4;
    // Scaling the position matrix, placing the lists' origin through a view that may stretch it
    // six times, and rounding that origin here and in the hardware.
    const IN_VIEW_SPACE: u32 = 25 + 6 + 2;
    // The two products that turn the normal put it out by up to 7 steps.
    let in_clip_space = IN_CLIP_SPACE + 7 * units;
    // The product of the rotation and the view is a step out, over twice the box's reach.
    let in_view_space = IN_VIEW_SPACE + 2 * units;
    let [x, y, z] = normal.to_bits().map(i32::unsigned_abs);
    let from_view_space = (u64::from(x + y + z) * u64::from(in_view_space)) >> FRACTION;
    (from_view_space + u64::from(in_clip_space)) as i64
}

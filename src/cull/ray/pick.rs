//! From a touch to a segment, and from a segment to the nearest object.

use super::exact::{Exact, cross, dot};
use super::{Hit, Segment, Shape};
use crate::cull::Hierarchy;
use crate::gx::Viewport;
use crate::input::Touch;
use crate::math::{Camera, Mat4, Vec3};

/// The largest w that the hardware stores.
const FARTHEST_W: i128 = (1 << 24) - 1;

/// The points whose dot product with the vector, plus 4096 times the number, is zero.
type Equation = (Exact, i128);

impl Segment {
    /// What lies under the centre of a pixel, from the near plane to the far, in the world. It
    /// stops at w = 4,096, beyond which nothing is drawn.
    ///
    /// `None` if the pixel is outside the viewport, a matrix flattens space, or an end is out of
    /// range.
    #[doc(alias = "unproject")]
    pub fn through_pixel(camera: &Camera, viewport: Viewport, pixel: Touch) -> Option<Self> {
        // One matrix at a time: far from the origin, their rounded product is units out.
        let Self { start, end } = Self::in_view_space(&camera.projection, viewport, pixel)?;
        let axes = columns(&camera.view.to_mat4());
        let in_world = |point: Vec3| {
            intersection([0, 1, 2].map(|i| (axes[i].0, axes[i].1 - i128::from(point.to_bits()[i]))))
        };
        Some(Self::new(in_world(start)?, in_world(end)?))
    }

    fn in_view_space(projection: &Mat4, viewport: Viewport, pixel: Touch) -> Option<Self> {
        let [x, y, z, w] = columns(projection);
        let mix = |a: i128, (first, first_offset): Equation, b: i128| {
            (
                [0, 1, 2].map(|i| a * first[i] + b * w.0[i]),
                a * first_offset + b * w.1,
            )
        };
        // The pixel's centre is where coordinate / w = (2·index + 1) / size − 1; y runs upwards.
        let centre = |pixel: u8, first: u16, size: u16| {
            let index = u16::from(pixel)
                .checked_sub(first)
                .filter(|&index| index < size)?;
            Some((
                i128::from(size),
                i128::from(2 * index + 1) - i128::from(size),
            ))
        };
        let (width, across) = centre(pixel.x, viewport.left(), viewport.width())?;
        let (height, down) = centre(pixel.y, viewport.top(), viewport.height())?;
        let meeting = |depth| intersection([mix(width, x, -across), mix(height, y, down), depth]);

        let is_drawn = |point: &Vec3| {
            let distance = dot(&point.to_bits().map(i128::from), &w.0) / 4096 + w.1;
            (1..=FARTHEST_W).contains(&distance)
        };
        let far = meeting(mix(1, z, -1)).filter(is_drawn);
        Some(Self::new(
            meeting(mix(1, z, 1))?,
            far.or_else(|| meeting((w.0, w.1 - FARTHEST_W)))?,
        ))
    }

    /// The first of `shapes` that the segment meets, with its index. Of two at the same distance,
    /// the earlier wins.
    pub fn pick(&self, shapes: impl IntoIterator<Item = impl Shape>) -> Option<(usize, Hit)> {
        let hits = shapes
            .into_iter()
            .enumerate()
            .filter_map(|(index, shape)| Some((index, self.hit(&shape)?)));
        hits.min_by_key(|&(_, hit)| hit)
    }
}

impl Hierarchy<'_> {
    /// The object whose range cube `segment` meets first.
    pub fn pick(&self, segment: &Segment) -> Option<(usize, Hit)> {
        self.nearest(
            |cube| segment.hit(cube),
            |index| segment.hit(self.range_cube(index)),
        )
    }

    /// The object that `segment` meets first, by its own shape. `hit` is given an object's index,
    /// and only if the segment meets its range cube, which the shape must lie within.
    pub fn pick_by(
        &self,
        segment: &Segment,
        mut hit: impl FnMut(usize) -> Option<Hit>,
    ) -> Option<(usize, Hit)> {
        self.nearest(
            |cube| segment.hit(cube),
            |index| segment.hit(self.range_cube(index)).and_then(|_| hit(index)),
        )
    }
}

/// For each coordinate that `matrix` gives, the plane on which it is zero.
fn columns(matrix: &Mat4) -> [Equation; 4] {
    let bits = matrix.to_bits().map(i128::from);
    [0, 1, 2, 3].map(|j| ([bits[j], bits[4 + j], bits[8 + j]], bits[12 + j]))
}

/// The point on three planes, by Cramer's rule. Coefficients take 41 bits, so products take 118.
fn intersection([(a, a_offset), (b, b_offset), (c, c_offset)]: [Equation; 3]) -> Option<Vec3> {
    let (bc, ca, ab) = (cross(&b, &c), cross(&c, &a), cross(&a, &b));
    let determinant = dot(&a, &bc);
    let coordinate = |axis: usize| {
        let numerator = -(a_offset * bc[axis] + b_offset * ca[axis] + c_offset * ab[axis]);
        let doubled = numerator.checked_mul(2 * 4096)?.checked_div(determinant)?;
        i32::try_from((doubled + doubled.signum()) / 2).ok()
    };
    Some(Vec3::from_bits([
        coordinate(0)?,
        coordinate(1)?,
        coordinate(2)?,
    ]))
}

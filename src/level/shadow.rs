//! Draws the shadow of an occluder into the depth buffer.
//!
//! The nearness at which a ray meets a plane is linear across the screen. A ray hits a box if it
//! meets every face that is turned to the eye before every face that is not, so each edge of the
//! silhouette is the difference of two such functions. Nothing has to be clipped.

use core::ops::Range;

use super::depth::{COLUMNS, DepthBuffer, ROWS};
use super::grid::GridBox;
use super::layout::{Occluder, Orientation};
use super::projector::{NEARNESS_BITS, Projector, reciprocal};
use crate::math::divider;

/// How far inside a silhouette a cell must be, in eighths of a pixel: the hardware moves each
/// vertex by up to a pixel, and the rest is for the rounding here.
const MARGIN: i32 = 12;

/// A face is moved in until its plane is this far from the eye, which keeps its nearness in range.
const CLEARANCE: i32 = 16;

/// The fraction bits of a plane's nearness.
const PLANE_BITS: u32 = 8;

/// The fraction bits of a column.
const COLUMN_BITS: u32 = 12;

/// A value at the centre of each cell. Cells count from the middle of the screen.
#[derive(Clone, Copy, Default)]
struct Linear {
    per_column: i32,
    per_row: i32,
    middle: i32,
}

/// The rays from the eye through the cells.
pub(super) struct Rays {
    pub eye: [i32; 3],
    /// Their components along the grid's axes, scaled so that a plane's nearness is the component
    /// along its normal over its distance.
    components: [Linear; 3],
    /// The box round the eye and the near plane's rectangle. Polygons in it may be clipped away.
    pub lens: GridBox,
}

impl Rays {
    /// Nothing for a parallel projection, or one too extreme for the arithmetic.
    pub fn new(projector: &Projector, eye: [i32; 3]) -> Option<Self> {
        let [x, y, w] = [0, 1, 2].map(|part| projector.axes.map(|axis| axis[part]));
        let adjugate = [cross(y, w), cross(w, x), cross(x, y)];
        let determinant: i64 = (0..3)
            .map(|axis| i64::from(x[axis]) * i64::from(adjugate[0][axis]))
            .sum();
        if determinant == 0 || !(0..1 << 30).contains(&projector.near) {
            return None;
        }
        let mut components = [Linear::default(); 3];
        let (mut low, mut high) = (eye, eye);
        for axis in 0..3 {
            let [across, down, ahead] = adjugate
                .map(|row| divider::div64(i64::from(row[axis]) << NEARNESS_BITS, determinant));
            if [across, down, ahead]
                .iter()
                .any(|value| value.unsigned_abs() >= 1 << 24)
            {
                return None;
            }
            let (per_column, per_row) = (
                across as i32 / (COLUMNS as i32 / 2),
                down as i32 / (ROWS as i32 / 2),
            );
            components[axis] = Linear {
                per_column,
                per_row,
                middle: ahead as i32 + (per_column + per_row) / 2,
            };
            let at_near = |component: i64| ((component * projector.near) >> NEARNESS_BITS) as i32;
            let spread = across.abs() + down.abs();
            low[axis] += at_near(ahead - spread).min(0) - 2;
            high[axis] += at_near(ahead + spread).max(0) + 3;
        }
        let fits = low
            .iter()
            .chain(&high)
            .all(|value| value.abs() < i16::MAX.into());
        fits.then(|| Self {
            eye,
            components,
            lens: GridBox::between(low, high),
        })
    }

    /// The rays' component along `direction`, and how far `point` is from the eye that way.
    #[inline(always)]
    fn along(&self, direction: &[i32], point: [i32; 3]) -> (Linear, i32) {
        let dot = |values: [i32; 3]| {
            let products = (0..3).map(|axis| i64::from(values[axis]) * i64::from(direction[axis]));
            (products.sum::<i64>() >> 12) as i32
        };
        let [x, y, z] = &self.components;
        let component = Linear {
            per_column: dot([x.per_column, y.per_column, z.per_column]),
            per_row: dot([x.per_row, y.per_row, z.per_row]),
            middle: dot([x.middle, y.middle, z.middle]),
        };
        (component, dot(point))
    }
}

fn cross([ax, ay, az]: [i32; 3], [bx, by, bz]: [i32; 3]) -> [i32; 3] {
    [ay * bz - az * by, az * bx - ax * bz, ax * by - ay * bx]
}

impl Linear {
    /// The nearness of the plane at `distance`, which is at least [`CLEARANCE`] either way.
    #[inline(always)]
    fn plane(self, distance: i32) -> Self {
        let (mantissa, zeros) = reciprocal(distance.unsigned_abs());
        // 2³⁴ / distance.
        let inverse = ((mantissa << 15) >> (28 - zeros)) as i32;
        let inverse = i64::from(if distance < 0 { -inverse } else { inverse });
        let over = |value: i32| ((i64::from(value) * inverse) >> (34 - PLANE_BITS)) as i32;
        Self {
            per_column: over(self.per_column),
            per_row: over(self.per_row),
            middle: over(self.middle),
        }
    }

    #[inline(always)]
    fn minus(self, other: Self) -> Self {
        Self {
            per_column: self.per_column - other.per_column,
            per_row: self.per_row - other.per_row,
            middle: self.middle.saturating_sub(other.middle),
        }
    }

    /// Its least over each cell and the margin round it.
    #[inline(always)]
    fn least(self) -> Self {
        // In 32nds of a cell.
        const ACROSS: i32 = 16 + MARGIN * COLUMNS as i32 / 64;
        const DOWN: i32 = 16 + MARGIN * ROWS as i32 / 48;
        // Each step was rounded by up to one, and is taken up to half a screen's times.
        const ROUNDING: i32 = (COLUMNS + ROWS) as i32 / 2;
        let slack = (self.per_column.abs() * ACROSS / 32) + (self.per_row.abs() * DOWN / 32);
        Self {
            middle: self.middle.saturating_sub(slack + ROUNDING),
            ..self
        }
    }
}

/// For each row, how far the silhouette reaches to the left and to the right of the middle.
struct Spans {
    reaches: [[i32; ROWS]; 2],
    rows: Range<usize>,
}

impl Spans {
    /// Keeps the cells in which `edge` is nowhere negative.
    #[inline(always)]
    fn cut(&mut self, edge: Linear) {
        let Linear {
            per_column,
            per_row,
            middle,
        } = edge.least();
        // A level edge is tilted a little, and moved in by as much.
        let run = per_column.abs().max(per_row.abs() >> 8).max(1);
        let middle = middle.saturating_sub((run - per_column.abs()) * (COLUMNS as i32 / 2));
        let (mantissa, zeros) = reciprocal(run as u32);
        let over =
            |value: i32| (i64::from(value) * i64::from(mantissa)) >> (47 - COLUMN_BITS - zeros);
        let step = over(per_row) as i32;
        let mut reach = over(middle).clamp(-1 << 28, 1 << 28) as i32
            + step * (self.rows.start as i32 - ROWS as i32 / 2);
        for row in &mut self.reaches[usize::from(per_column < 0)][self.rows.clone()] {
            *row = reach.min(*row);
            reach += step;
        }
    }
}

impl DepthBuffer {
    /// Draws an occluder that lies within `rows`. Returns the number of cells that it covers.
    #[cfg_attr(
        nds,
        allow(unsafe_code),
        unsafe(link_section = ".itcm.nds_gx.level_shadow")
    )]
    #[inline(never)]
    pub fn add(
        &mut self,
        rays: &Rays,
        occluder: &Occluder,
        orientation: &Orientation,
        rows: Range<usize>,
    ) -> u32 {
        let Some((faces, back)) = faces(rays, occluder, orientation) else {
            return 0;
        };
        const HALF: i32 = COLUMNS as i32 / 2;
        let mut spans = Spans {
            reaches: [
                [HALF << COLUMN_BITS; ROWS],
                [(HALF - 1) << COLUMN_BITS; ROWS],
            ],
            rows,
        };
        for (axis, front) in faces
            .iter()
            .enumerate()
            .filter(|(_, faces)| faces.is_outside)
        {
            for (_, other) in faces.iter().enumerate().filter(|&(other, _)| other != axis) {
                for &exit in &other.planes[usize::from(other.is_outside)..] {
                    spans.cut(front.planes[0].minus(exit));
                }
            }
        }
        self.fill(&spans, back.least())
    }

    #[inline(always)]
    fn fill(&mut self, spans: &Spans, plane: Linear) -> u32 {
        const LIMIT: i32 = (u16::MAX as i32) << PLANE_BITS;
        const HALF: i32 = COLUMNS as i32 / 2;
        let (mut covered, mut nearest) = (0, 0);
        for row in spans.rows.clone() {
            let first = -(spans.reaches[0][row] >> COLUMN_BITS);
            let last = spans.reaches[1][row] >> COLUMN_BITS;
            if first > last {
                continue;
            }
            let middle = plane
                .middle
                .wrapping_add(plane.per_row * (row as i32 - ROWS as i32 / 2));
            let [mut nearness, end] =
                [first, last].map(|column| middle.wrapping_add(plane.per_column * column));
            let mut step = plane.per_column;
            if nearness as u32 > LIMIT as u32 || end as u32 > LIMIT as u32 {
                (nearness, step) = (nearness.min(end).clamp(0, LIMIT), 0);
            }
            nearest = nearest.max(nearness).max(end.min(LIMIT));
            let cells = &mut self.rows[row][(first + HALF) as usize..(last + HALF + 1) as usize];
            covered += cells.len() as u32;
            for cell in cells {
                *cell = (*cell).max((nearness >> PLANE_BITS) as u16);
                nearness += step;
            }
        }
        self.nearest = self.nearest.max(nearest >> PLANE_BITS);
        covered
    }
}

/// A box's two faces across one of its axes.
#[derive(Clone, Copy, Default)]
struct Faces {
    planes: [Linear; 2],
    /// The eye is not between them, and the first is turned to it.
    is_outside: bool,
}

/// The faces, and the far one that is closest behind the box's middle. Nothing if the occluder does
/// not hold from where the eye is.
#[inline(always)]
fn faces(
    rays: &Rays,
    occluder: &Occluder,
    orientation: &Orientation,
) -> Option<([Faces; 3], Linear)> {
    let centre = [0, 1, 2].map(|axis| i32::from(occluder.bounds.centre[axis]) - rays.eye[axis]);
    let mut faces = [Faces::default(); 3];
    let (mut back, mut thinnest) = (None, [1, 0]);
    for (axis, faces) in faces.iter_mut().enumerate() {
        let (component, offset) = if orientation.flags & Orientation::ROTATED == 0 {
            (rays.components[axis], centre[axis])
        } else {
            rays.along(&orientation.rotation[3 * axis..][..3], centre)
        };
        let (distance, half) = (offset.abs(), i32::from(occluder.bounds.half[axis]));
        let (near, far) = (distance - half, distance + half);
        let side = 2 * axis + usize::from(offset < 0);
        if far < CLEARANCE || (near > 0 && occluder.sides >> side & 1 == 0) {
            return None;
        }
        let is_outside = near > -CLEARANCE;
        let near = if is_outside {
            near.max(CLEARANCE)
        } else {
            near
        };
        let planes = [near, far]
            .map(|distance| component.plane(if offset < 0 { -distance } else { distance }));
        *faces = Faces { planes, is_outside };
        let thickness = [half, distance].map(i64::from);
        if is_outside && thickness[0] * thinnest[1] < thinnest[0] * thickness[1] {
            (back, thinnest) = (Some(planes[1]), thickness);
        }
    }
    Some((faces, back?))
}

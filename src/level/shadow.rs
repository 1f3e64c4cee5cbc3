//! Draws the shadow of an occluder into the depth buffer.
//!
//! The nearness at which a ray meets a plane is linear across the screen. A ray hits a box if it
//! meets every face that is turned to the eye before every face that is not, so each edge of the
//! silhouette is the difference of two such functions. Nothing has to be clipped.

use core::ops::Range;

use super::depth::{COLUMNS, DepthBuffer, NEAREST, ROWS};
use super::grid::GridBox;
use super::layout::{Occluder, Orientation};
use super::projector::{NEARNESS_BITS, Projector, product, reciprocal};
use super::record::cast_mut;
use crate::gx::{SCREEN_HEIGHT, SCREEN_WIDTH};
use crate::math::{Mat4, divider};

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
    /// From the centre of a cell to the end of its margin, across and down, in 32nds of a cell.
    reach: [i32; 2],
    /// The columns that a width takes at a distance of the same length.
    focal_length: u32,
}

impl Rays {
    /// Nothing for a parallel projection, or one too extreme for the arithmetic.
    pub fn new(projector: &Projector, projection: &Mat4, eye: [i32; 3]) -> Option<Self> {
        let [x, y, w] = projector.parts.map(|part| part.get());
        let adjugate = [cross(y, w), cross(w, x), cross(x, y)];
        let determinant: i64 = (0..3)
            .map(|axis| i64::from(x[axis]) * i64::from(adjugate[0][axis]))
            .sum();
        if determinant == 0 || !projector.is_plain {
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
            let at_near =
                |component: i64| ((component * i64::from(projector.near)) >> NEARNESS_BITS) as i32;
            let spread = across.abs() + down.abs();
            low[axis] += at_near(ahead - spread).min(0) - 2;
            high[axis] += at_near(ahead + spread).max(0) + 3;
        }
        let fits = low
            .iter()
            .chain(&high)
            .all(|value| value.abs() < i16::MAX.into());
        let scales = [projection.rows[0].x, projection.rows[1].y]
            .map(|scale| scale.to_bits().saturating_abs().clamp(1, 1 << 20));
        fits.then(|| Self {
            eye,
            reach: reach(scales),
            focal_length: (scales[0] as u32 * COLUMNS as u32 / 2).div_ceil(1 << 12),
            components,
            lens: GridBox::between(low, high),
        })
    }

    /// The distance past which `width` takes fewer than so many columns.
    #[inline(always)]
    pub fn distance_at_which(&self, width: u32, columns: usize) -> u32 {
        (width.saturating_mul(self.focal_length) / columns as u32).min(u16::MAX.into())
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

/// [`Rays::reach`], for the largest viewport in which a projection with these scales has square
/// pixels: half of the screen, when it is drawn in two passes or split between players.
fn reach([across, down]: [i32; 2]) -> [i32; 2] {
    let (width, height) = (SCREEN_WIDTH as i32, SCREEN_HEIGHT as i32);
    let along = |cells: usize, pixels: i32| {
        16 + divider::div32(4 * MARGIN * cells as i32 + pixels - 1, pixels)
    };
    [
        along(
            COLUMNS,
            (divider::div32(height * down, across) + 1).clamp(32, width),
        ),
        along(
            ROWS,
            (divider::div32(width * across, down) + 1).clamp(32, height),
        ),
    ]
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
    fn least(self, [across, down]: [i32; 2]) -> Self {
        // Each step was rounded by up to one, and is taken up to half a screen's times.
        const ROUNDING: i32 = (COLUMNS + ROWS) as i32 / 2;
        let slack =
            ((self.per_column.abs() >> 5) + 1) * across + ((self.per_row.abs() >> 5) + 1) * down;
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
    fn cut(&mut self, edge: Linear, margins: [i32; 2]) {
        let Linear {
            per_column,
            per_row,
            middle,
        } = edge.least(margins);
        // A level edge is tilted a little, and moved in by as much.
        let run = per_column.abs().max(per_row.abs() >> 8).max(1);
        let middle = middle.saturating_sub((run - per_column.abs()) * (COLUMNS as i32 / 2));
        let (mantissa, zeros) = reciprocal(run as u32);
        // The quotient by `run`, in columns. One that is far off the screen is cut short.
        let over = |value: i32| {
            const SCALE: u32 = 30 - COLUMN_BITS;
            let scaled = match zeros.checked_sub(SCALE) {
                Some(up) => value.clamp(-run << 15, run << 15) << up,
                None => value >> (SCALE - zeros),
            };
            product(scaled, (mantissa << 15) as i32)
        };
        let step = over(per_row);
        let mut reach = over(middle) + step * (self.rows.start as i32 - ROWS as i32 / 2);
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
                    spans.cut(front.planes[0].minus(exit), rays.reach);
                }
            }
        }
        self.fill(&spans, back.least(rays.reach))
    }

    #[inline(always)]
    fn fill(&mut self, spans: &Spans, plane: Linear) -> u32 {
        const LIMIT: i32 = NEAREST << PLANE_BITS;
        const HALF: i32 = COLUMNS as i32 / 2;
        let rows = cast_mut::<[u16; COLUMNS]>(&mut self.pairs);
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
            let cells = &mut rows[row][(first + HALF) as usize..(last + HALF + 1) as usize];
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

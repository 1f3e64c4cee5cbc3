//! Draws one triangle in one view.

use super::appearance::{Appearance, Paint};
use super::rig::noise;
use super::surface::Face;
use super::views::{Lens, View};
use crate::mesh::vector::Vector;

/// A value that changes evenly across a picture.
#[derive(Clone, Copy)]
struct Slope([f64; 3]);

impl Slope {
    #[inline]
    fn at(self, x: f64, y: f64) -> f64 {
        self.0[0] * x + self.0[1] * y + self.0[2]
    }
}

/// A triangle in a picture.
pub(super) struct Projected<'a> {
    view: &'a View,
    paint: &'a Paint<'a>,
    /// Each corner's weight.
    weights: [Slope; 3],
    depth: Slope,
    /// The lit colours of the corners.
    colors: [Vector; 3],
    uvs: Option<[[f64; 2]; 3]>,
    rows: std::ops::Range<usize>,
    pub is_front: bool,
}

/// A triangle at one pixel.
#[derive(Clone, Copy)]
pub(super) struct Sample {
    /// Among the pixels of all views.
    pub pixel: usize,
    pub depth: f32,
    x: f64,
    y: f64,
}

impl<'a> Projected<'a> {
    /// Nothing if the face is hidden, covers no row, or faces away and `with_backs` is false.
    #[inline]
    pub fn new(
        face: &Face,
        view: &'a View,
        appearance: &'a Appearance,
        with_backs: bool,
    ) -> Option<Self> {
        let lens = |index: usize| view.lenses[face.points[index].binding].as_ref();
        let lenses = [lens(0)?, lens(1)?, lens(2)?];
        let place = |index: usize| {
            lenses[index]
                .to_picture
                .point(face.points[index].corner.position)
                .0
        };
        let (a, b, c) = (place(0), place(1), place(2));
        let area = (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
        let rows = covered(
            a[1].min(b[1]).min(c[1]),
            a[1].max(b[1]).max(c[1]),
            view.height,
        );
        if rows.is_empty() || area.abs() < 1e-9 || (area < 0.0 && !with_backs) {
            return None;
        }
        let scale = area.recip();
        let weight = |p: [f64; 3], q: [f64; 3]| {
            Vector([p[1] - q[1], q[0] - p[0], p[0] * q[1] - p[1] * q[0]]) * scale
        };
        let weights = [weight(b, c), weight(c, a), weight(a, b)];
        let paint = &appearance.paints[face.material];
        let color = |index: usize| {
            let corner = &face.points[index].corner;
            let light = if paint.material.unlit {
                1.0
            } else {
                brightness(corner.normal, lenses[index])
            };
            (paint.material.color * corner.color * light + paint.material.emission)
                .map(|value| value.min(1.0))
        };
        let uv = |index: usize| face.points[index].corner.uv;
        Some(Self {
            view,
            paint,
            weights: [
                Slope(weights[0].0),
                Slope(weights[1].0),
                Slope(weights[2].0),
            ],
            depth: Slope((weights[0] * a[2] + weights[1] * b[2] + weights[2] * c[2]).0),
            colors: [color(0), color(1), color(2)],
            uvs: uv(0).zip(uv(1)).zip(uv(2)).map(|((a, b), c)| [a, b, c]),
            rows,
            is_front: area > 0.0,
        })
    }

    pub fn is_double_sided(&self) -> bool {
        self.paint.material.double_sided
    }

    #[inline]
    pub fn for_each_sample(&self, mut visit: impl FnMut(Sample)) {
        let step = |corner: usize| -self.weights[corner].0[0].recip();
        let steps = [step(0), step(1), step(2)];
        for row in self.rows.clone() {
            let y = row as f64;
            let (mut left, mut right) = (f64::NEG_INFINITY, f64::INFINITY);
            for (weight, step) in self.weights.iter().zip(&steps) {
                let crossing = weight.at(0.0, y) * step;
                if weight.0[0] > 0.0 {
                    left = left.max(crossing);
                } else if weight.0[0] < 0.0 {
                    right = right.min(crossing);
                }
            }
            let start = self.view.first_pixel + row * self.view.width;
            for column in covered(left, right, self.view.width) {
                let x = column as f64;
                visit(Sample {
                    pixel: start + column,
                    depth: self.depth.at(x, y) as f32,
                    x,
                    y,
                });
            }
        }
    }

    /// Nothing at a hole. A translucent surface has holes at random, in the share that it lets through.
    #[inline]
    pub fn color(&self, sample: Sample) -> Option<[f32; 3]> {
        let (a, b) = (
            self.weights[0].at(sample.x, sample.y),
            self.weights[1].at(sample.x, sample.y),
        );
        let c = 1.0 - a - b;
        let (texel, alpha) = match self.uvs {
            Some([p, q, r]) => self.paint.texel([
                p[0] * a + q[0] * b + r[0] * c,
                p[1] * a + q[1] * b + r[1] * c,
            ]),
            None => (Vector::ONE, 1.0),
        };
        let alpha = alpha * self.paint.material.alpha;
        if alpha < 0.999 && alpha <= noise(sample.pixel as u64) {
            return None;
        }
        let Vector([red, green, blue]) =
            (self.colors[0] * a + self.colors[1] * b + self.colors[2] * c) * texel;
        Some([red as f32, green as f32, blue as f32])
    }
}

/// The whole numbers above `low` and up to `high`, within a picture's side.
#[inline]
fn covered(low: f64, high: f64, side: usize) -> std::ops::Range<usize> {
    let after = |value: f64| ((value + 1.0) as u32 as usize).min(side);
    after(low)..after(high)
}

#[inline]
fn brightness(normal: Vector, lens: &Lens) -> f64 {
    0.25 + 0.8 * normal.dot(lens.lights[0]).max(0.0) + 0.3 * normal.dot(lens.lights[1]).max(0.0)
}

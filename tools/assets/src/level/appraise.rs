//! Measures what each level of detail costs and corrects, from each class of direction.

use nds_gx::level::write::{DIRECTIONS, FULL_WORTH, STEPS_TO_DOUBLE, Step};

use super::bvh::Aabb;
use super::encode::Cluster;
use super::palette::Palette;
use super::random::Random;
use super::rays::{Hit, Target};
use crate::mesh::scene::Triangle;
use crate::mesh::simplify::Appearance;
use crate::mesh::vector::Vector;

/// The views of each class of direction.
const VIEWS: usize = 16;

/// A difference in a colour channel starts to count at the first, and is wholly wrong at the second.
const COLOR_RAMP: [f64; 2] = [0.04, 0.18];

/// The share of a class's error that is taken from all classes, which evens out the noise.
const BLEND: f64 = 0.25;

/// The error that the rays are taken to have missed in the coarsest level.
const UNSEEN_ERROR: f64 = 0.004;

/// A level of detail.
pub(super) struct Detail {
    pub triangles: Vec<Triangle>,
    pub clusters: Vec<Cluster>,
}

/// A parallel view of a mesh's box.
struct View {
    /// Towards the eye.
    back: Vector,
    lights: [Vector; 2],
    origins: Vec<Vector>,
}

/// For each class of direction in turn, a step for each of `details`, which go from coarse to fine.
pub(super) fn steps(
    details: &[Detail],
    bounds: &Aabb,
    palette: &Palette,
    appearance: &Appearance,
    rays: usize,
) -> Vec<Step> {
    let rays = if details.len() > 1 {
        rays.div_ceil(VIEWS * DIRECTIONS)
    } else {
        0
    };
    let mut random = Random(0);
    let views: Vec<_> = (0..DIRECTIONS * VIEWS)
        .map(|index| View::new(index / VIEWS, bounds, rays, &mut random))
        .collect();
    let pictures = |detail: &Detail| {
        let target = Target::new(&detail.triangles);
        views
            .iter()
            .map(|view| view.picture(&target, palette, appearance))
            .collect::<Vec<_>>()
    };
    let truth = details.last().map(pictures).unwrap_or_default();
    let by_class = |values: Vec<f64>| values.chunks(VIEWS).map(mean).collect::<Vec<_>>();
    let measure = |(index, detail): (usize, &Detail)| {
        let costs = by_class(
            views
                .iter()
                .map(|view| view.cost(detail, palette))
                .collect(),
        );
        if index + 1 == details.len() {
            return (costs, vec![0.0; DIRECTIONS]);
        }
        let errors = by_class(
            pictures(detail)
                .iter()
                .zip(&truth)
                .map(|(a, b)| difference(a, b))
                .collect(),
        );
        let (overall, unseen) = (
            mean(&errors[4..]),
            UNSEEN_ERROR * 0.7_f64.powi(index as i32),
        );
        (
            costs,
            errors
                .iter()
                .map(|error| error + (overall - error) * BLEND + unseen)
                .collect(),
        )
    };
    let measures: Vec<_> = details.iter().enumerate().map(measure).collect();
    let points = |class: usize| {
        measures
            .iter()
            .map(|(costs, errors)| (costs[class], errors[class]))
            .collect()
    };
    (0..DIRECTIONS)
        .flat_map(|class| ladder(points(class)))
        .collect()
}

fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len().max(1) as f64
}

/// The steps between levels of the given costs and errors. Those that are off the convex hull get
/// the worth of the hull's edge, so that they are only ever passed through.
fn ladder(mut points: Vec<(f64, f64)>) -> Vec<Step> {
    for index in 1..points.len() {
        points[index].0 = points[index].0.max(points[index - 1].0 + 0.5);
    }
    let cost = |index: usize| {
        (points[index].0.round()
            - if index > 0 {
                points[index - 1].0.round()
            } else {
                0.0
            }) as u16
    };
    let mut steps = vec![Step {
        cost: cost(0),
        worth: u16::MAX,
    }];
    while steps.len() < points.len() {
        let from = points[steps.len() - 1];
        let gains = (steps.len()..points.len())
            .map(|to| (to, (from.1 - points[to].1) / (points[to].0 - from.0)));
        let (to, gain) = gains
            .max_by(|a, b| a.1.total_cmp(&b.1))
            .expect("a level is left");
        let worth = (f64::from(FULL_WORTH) + f64::from(STEPS_TO_DOUBLE) * gain.max(1e-9).log2())
            .round() as u16;
        steps.extend((steps.len()..=to).map(|index| Step {
            cost: cost(index),
            worth,
        }));
    }
    steps
}

type Picture = Vec<Option<Vector>>;

/// The share of the samples that look wrong.
fn difference(picture: &Picture, truth: &Picture) -> f64 {
    let wrongness = picture.iter().zip(truth).map(|pair| match pair {
        (&Some(a), &Some(b)) => {
            (((a - b).reach() - COLOR_RAMP[0]) / (COLOR_RAMP[1] - COLOR_RAMP[0])).clamp(0.0, 1.0)
        }
        (None, None) => 0.0,
        _ => 1.0,
    });
    wrongness.sum::<f64>() / truth.len().max(1) as f64
}

impl View {
    fn new(class: usize, bounds: &Aabb, rays: usize, random: &mut Random) -> Self {
        let sign = |bit: usize| if class & bit == 0 { -1.0 } else { 1.0 };
        let [x, z] = [1, 2].map(|bit| sign(bit) * (random.share() + 0.02));
        // The borders of the classes are at a slope of a half. Eyes are seldom under an object.
        let [least, most] = [[-1.5, -0.5], [-0.1, 0.5], [0.5, 2.0]][class / 4];
        let y = (least + (most - least) * random.share()) * x.abs().max(z.abs());
        let back = Vector([x, y, z]).normalized().unwrap_or_default();
        let right = Vector([z, 0.0, -x]).normalized().unwrap_or_default();
        let up = back.cross(right);
        let in_world = |Vector([x, y, z]): Vector| right * x + up * y + back * z;
        let frame = Aabb::around(
            bounds
                .corners()
                .map(|corner| Vector([right, up, back].map(|axis| axis.dot(corner)))),
        );
        let (shift, depth) = (
            random.shares(),
            frame.high.0[2] + frame.size().reach() * 0.01,
        );
        let origin = |index: usize| {
            // A Fibonacci lattice covers the rectangle more evenly than chance does.
            let shares = [
                (index as f64 + shift.0[0]) / rays as f64,
                (index as f64 * 0.618_034 + shift.0[1]).fract(),
            ];
            let [x, y] = [0, 1].map(|axis| frame.low.0[axis] + frame.size().0[axis] * shares[axis]);
            in_world(Vector([x, y, depth]))
        };
        Self {
            back,
            lights: [[0.34, 0.52, 0.52], [-0.26, -0.09, 0.17]].map(|light| in_world(Vector(light))),
            origins: (0..rays).map(origin).collect(),
        }
    }

    fn picture(&self, target: &Target, palette: &Palette, appearance: &Appearance) -> Picture {
        let paint = |hit: &Hit| appearance.color_at(hit.triangle, hit.weights);
        let is_drawn = |hit: &Hit| {
            (hit.is_front || palette.looks[hit.triangle.material].double_sided)
                && (palette.is_opaque(hit.triangle) || paint(hit).1 > 0.1)
        };
        let color = |hit: Hit| {
            let corners = hit.triangle.corners.iter().zip(hit.weights);
            let normal = corners.fold(Vector::ZERO, |sum, (corner, weight)| {
                sum + corner.normal * weight
            });
            let lit = 0.25
                + self
                    .lights
                    .iter()
                    .map(|light| light.dot(normal).max(0.0))
                    .sum::<f64>();
            paint(&hit).0
                * if palette.looks[hit.triangle.material].lit {
                    lit.min(1.0)
                } else {
                    1.0
                }
        };
        let sample = |&origin: &Vector| target.first(origin, self.back * -1.0, is_drawn).map(color);
        self.origins.iter().map(sample).collect()
    }

    /// The RAM that the level takes from here, in vertices.
    fn cost(&self, detail: &Detail, palette: &Palette) -> f64 {
        let (mut polygons, mut vertices) = (0, 0);
        for cluster in &detail.clusters {
            for run in &cluster.runs {
                let mut was_stored = false;
                for polygon in run {
                    let is_stored = palette.looks[cluster.material].double_sided
                        || polygon.normal.dot(self.back) >= 0.0;
                    if is_stored {
                        polygons += 1;
                        vertices += polygon.corners - if was_stored { 2 } else { 0 };
                    }
                    was_stored = is_stored;
                }
            }
        }
        vertices.max(3 * polygons) as f64
    }
}

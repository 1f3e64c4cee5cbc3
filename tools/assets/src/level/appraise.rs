//! Measures what each level of detail costs and corrects, from each class of direction.

use nds_gx::level::write::{DIRECTIONS, FULL_WORTH, STEPS_TO_DOUBLE, Step, TIME_TICKS};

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

/// The first classes, which look up from below.
const BELOW: usize = 4;

/// How much the DS's estimate of a distance widens a cluster's cone.
const SPREAD_SLACK: f64 = 1.12;

/// A difference in a colour channel starts to count at the first, and is wholly wrong at the second.
const COLOR_RAMP: [f64; 2] = [0.04, 0.18];

/// The share of a class's error that is taken from all classes, which evens out the noise.
const BLEND: f64 = 0.25;

/// The error that the rays are taken to have missed in the coarsest level.
const UNSEEN_ERROR: f64 = 0.004;

/// What the engine takes for a polygon, stored or not, and what the bus takes for a word, as fitted
/// to frames in melonDS. They work side by side.
const POLYGON_TICKS: f64 = 30.0;
const WORD_TICKS: f64 = 2.5;

/// A level of detail.
pub(super) struct Detail {
    pub triangles: Vec<Triangle>,
    pub clusters: Vec<Cluster>,
}

/// What a mesh's levels of detail cost and correct.
pub(super) struct Steps {
    /// As [`nds_gx::level::write::Mesh::least`].
    pub least: Step,
    /// For each class of direction in turn, a step to each level but the coarsest.
    pub by_direction: Vec<Step>,
}

/// A level of detail from one class of direction.
#[derive(Clone, Copy)]
struct Rating {
    vertices: f64,
    time: f64,
    error: f64,
}

/// A parallel view of a mesh's box.
struct View {
    /// Towards the eye.
    back: Vector,
    lights: [Vector; 2],
    origins: Vec<Vector>,
}

/// `details` go from coarse to fine.
pub(super) fn steps(
    details: &[Detail],
    bounds: &Aabb,
    palette: &Palette,
    appearance: &Appearance,
    rays: usize,
) -> Steps {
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
    let rate = |(index, detail): (usize, &Detail)| {
        let vertices = by_class(
            views
                .iter()
                .map(|view| view.vertices(detail, palette))
                .collect(),
        );
        let time = by_class(views.iter().map(|view| view.time(detail)).collect());
        let mut errors = vec![0.0; DIRECTIONS];
        if index + 1 < details.len() {
            errors = by_class(
                pictures(detail)
                    .iter()
                    .zip(&truth)
                    .map(|(a, b)| difference(a, b))
                    .collect(),
            );
            let (overall, unseen) = (
                mean(&errors[BELOW..]),
                UNSEEN_ERROR * 0.7_f64.powi(index as i32),
            );
            errors
                .iter_mut()
                .for_each(|error| *error += (overall - *error) * BLEND + unseen);
        }
        let rating = |class: usize| Rating {
            vertices: vertices[class],
            time: time[class],
            error: errors[class],
        };
        (0..DIRECTIONS).map(rating).collect::<Vec<_>>()
    };
    let ratings: Vec<_> = details.iter().enumerate().map(rate).collect();
    let ladders =
        (0..DIRECTIONS).map(|class| ladder(ratings.iter().map(|level| level[class]).collect()));
    let by_direction: Vec<_> = ladders.flatten().collect();
    let most = |part: fn(&Rating) -> f64| {
        ratings[0][BELOW..]
            .iter()
            .map(part)
            .fold(0.0, f64::max)
            .ceil() as u16
    };
    let least = Step {
        vertices: most(|rating| rating.vertices),
        time: most(|rating| rating.time),
        worth: by_direction
            .iter()
            .map(|step| step.worth)
            .max()
            .unwrap_or(0),
    };
    Steps {
        least,
        by_direction,
    }
}

fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len().max(1) as f64
}

/// The steps between levels. Those that are off the convex hull of cost and error get the worth of
/// the hull's edge, so that they are only ever passed through.
fn ladder(mut levels: Vec<Rating>) -> Vec<Step> {
    for index in 1..levels.len() {
        levels[index].vertices = levels[index].vertices.max(levels[index - 1].vertices + 0.5);
        levels[index].time = levels[index].time.max(levels[index - 1].time);
    }
    let mut steps = Vec::new();
    while steps.len() + 1 < levels.len() {
        let (from, finer) = (levels[steps.len()], steps.len() + 1..levels.len());
        let gain =
            |to: usize| (from.error - levels[to].error) / (levels[to].vertices - from.vertices);
        let to = finer
            .max_by(|&a, &b| gain(a).total_cmp(&gain(b)))
            .expect("a level is left");
        let worth = f64::from(FULL_WORTH) + f64::from(STEPS_TO_DOUBLE) * gain(to).max(1e-9).log2();
        steps.extend(levels[steps.len()..=to].windows(2).map(|pair| Step {
            vertices: (pair[1].vertices.round() - pair[0].vertices.round()) as u16,
            time: (pair[1].time.round() - pair[0].time.round()) as u16,
            worth: worth.round() as u16,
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

    /// The time of the clusters that are not turned away from here, as [`Step::time`].
    fn time(&self, detail: &Detail) -> f64 {
        let is_sent = |cluster: &&Cluster| {
            Vector::from(cluster.record.axis).dot(self.back)
                + SPREAD_SLACK * f64::from(cluster.record.spread)
                >= 0.0
        };
        detail
            .clusters
            .iter()
            .filter(is_sent)
            .map(|cluster| {
                let engine = POLYGON_TICKS * f64::from(cluster.record.polygons);
                engine.max(WORD_TICKS * cluster.commands.len() as f64) / f64::from(TIME_TICKS)
            })
            .sum()
    }

    /// The RAM that the level takes from here, in vertices.
    fn vertices(&self, detail: &Detail, palette: &Palette) -> f64 {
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

//! The directions, poses and lights in which a mesh is pictured.

use std::f64::consts::TAU;

use super::appearance::Appearance;
use super::rig::{Rig, noise};
use super::settings::Settings;
use super::surface::Face;
use crate::mesh::scene::Affine;
use crate::mesh::vector::{Vector, bounds};

/// The free border of a picture, as a share of the mesh's size.
const MARGIN: f64 = 0.04;

/// Characters face +Z, and are known by their fronts. This puts three views there to one behind.
const FRONT_LEAN: f64 = 0.5;

/// The mesh as the artist made it.
pub(super) struct Subject<'a> {
    pub faces: Vec<Face>,
    pub rig: Rig<'a>,
    pub appearance: &'a Appearance<'a>,
    /// The longest side of its box.
    pub size: f64,
    pub keeps_features: bool,
}

/// A parallel projection of one pose.
pub(super) struct View {
    /// One for each of the rig's bindings; nothing where it is hidden.
    pub lenses: Vec<Option<Lens>>,
    pub width: usize,
    pub height: usize,
    /// The index of its first pixel among those of all views.
    pub first_pixel: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Lens {
    /// To pixels across and up, and depth in the model's units.
    pub to_picture: Affine,
    /// Towards the key light and the fill light, in the rest pose's space.
    pub lights: [Vector; 2],
}

impl<'a> Subject<'a> {
    pub fn new(
        faces: Vec<Face>,
        rig: Rig<'a>,
        appearance: &'a Appearance<'a>,
        settings: &Settings,
    ) -> Self {
        let (low, high) = bounds(faces.iter().flat_map(Face::positions));
        Self {
            faces,
            rig,
            appearance,
            keeps_features: settings.keeps_features,
            size: (high - low).reach(),
        }
    }

    /// `count` views with about `pixels` pixels in all, and the side of a pixel.
    pub fn views(&self, count: usize, pixels: f64, seed: u64) -> (Vec<View>, f64) {
        let margin = Vector([MARGIN, MARGIN, 0.0]) * self.size;
        let frames: Vec<_> = (0..count)
            .map(|index| {
                let lenses = self.lenses(index, count, seed);
                let points = self
                    .faces
                    .iter()
                    .flat_map(|face| face.points)
                    .filter_map(|point| {
                        Some(
                            lenses[point.binding]?
                                .to_picture
                                .point(point.corner.position),
                        )
                    });
                let (low, high) = bounds(points);
                (
                    lenses,
                    low - margin,
                    (high - low + margin * 2.0).map(|side| side.max(0.0)),
                )
            })
            .collect();
        let area: f64 = frames.iter().map(|(_, _, Vector([x, y, _]))| x * y).sum();
        let side = (area / pixels).sqrt();

        let mut end = 0;
        let views = frames.into_iter().map(|(mut lenses, low, extent)| {
            let per_unit = Vector([side.recip(), side.recip(), 1.0]);
            let to_pixels = Affine {
                axes: Affine::IDENTITY.axes.map(|axis| axis * per_unit),
                origin: low * per_unit * -1.0,
            };
            for lens in lenses.iter_mut().flatten() {
                lens.to_picture = lens.to_picture.then(&to_pixels);
            }
            let [width, height] = [0, 1].map(|axis| (extent.0[axis] / side).ceil() as usize);
            let first_pixel = end;
            end += width * height;
            View {
                lenses,
                width,
                height,
                first_pixel,
            }
        });
        (views.collect(), side)
    }

    fn lenses(&self, index: usize, count: usize, seed: u64) -> Vec<Option<Lens>> {
        const GOLDEN_TURN: f64 = 0.381_966_011;
        let height = eye_height((index as f64 + 0.1 + 0.8 * noise(2 * seed)) / count as f64);
        let turn = TAU * (index as f64 * GOLDEN_TURN + noise(2 * seed + 1));
        let lean = if self.rig.is_animated() {
            FRONT_LEAN
        } else {
            0.0
        };
        let (sine, cosine) = (turn - lean * turn.sin()).sin_cos();
        let level = (1.0 - height * height).sqrt();
        let (right, back) = (
            Vector([cosine, 0.0, -sine]),
            Vector([sine * level, height, cosine * level]),
        );
        let up = back.cross(right);
        let hand = if index % 4 < 2 { 1.0 } else { -1.0 };
        let lights = [[0.44, 0.64, 0.63], [-0.8, -0.27, 0.53]]
            .map(|[x, y, z]| right * (x * hand) + up * y + back * z);

        // Rolled, so that upright edges do not follow the columns of pixels.
        let (across, along) = (right * 0.96 + up * 0.28, up * 0.96 - right * 0.28);
        let camera = Affine {
            axes: [0, 1, 2].map(|axis| Vector([across.0[axis], along.0[axis], -back.0[axis]])),
            origin: Vector::ZERO,
        };
        let lens = |motion: Affine| Lens {
            to_picture: motion.then(&camera),
            lights: lights.map(|light| {
                Vector(motion.axes.map(|axis| axis.dot(light)))
                    .normalized()
                    .unwrap_or_default()
            }),
        };
        let pose = self.rig.pose(seed * count as u64 + index as u64);
        pose.into_iter().map(|motion| motion.map(lens)).collect()
    }
}

/// The sine of the eye's elevation, for a share of the views from 0 to 1. Games look at most
/// things from the side or from a little above, and seldom from below.
fn eye_height(share: f64) -> f64 {
    match share {
        ..0.15 => -1.0 + share / 0.15 * 0.8,
        ..0.8 => -0.2 + (share - 0.15) / 0.65 * 0.75,
        _ => 0.55 + (share - 0.8) / 0.2 * 0.45,
    }
}

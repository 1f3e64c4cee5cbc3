//! Puts the animation section of a mesh file together, and measures it by playing it.

use nds_gx::animation::Pose;
use nds_gx::animation::write::{
    self, ClipSource, FIRST_BLEND, GroupSource, JointRecord, Source, Term,
};
use nds_gx::cull::RangeCube;
use nds_gx::math::Fixed;
use nds_gx::mesh::write::{SLOTS, Section};

use super::batches::Packer;
use super::extent::{Extent, farthest_apart, stretch};
use super::keys::{self, Group, TICKS, to_ticks};
use super::poses;
use super::report::{AnimationReport, ClipReport};
use super::rig::{Bindings, Rig};
use super::units::{Units, linear_matrix, rotation_key};
use super::weights::Share;
use crate::mesh::optimize::grid::Grid;
use crate::mesh::scene::{Affine, Clip};

/// With eight corrections each, this many still number their constants in 16 bits.
const MAX_BLENDS: usize = 8000;

/// The shares of the key error that one track is allowed, in the order that they are tried. The
/// errors along a limb add up, but seldom all in one direction.
const TRACK_SHARES: [f64; 5] = [0.7, 0.45, 0.3, 0.15, 0.05];

/// The steps in which a clip is followed to find its box, as a share of the model's size.
const STRIDE: f64 = 0.04;

/// Bounds the time that the error takes to measure: vertices, times poses.
const MAX_MEASURES: usize = 12_000_000;

/// The sections for a mesh whose levels of detail have been packed, and their report.
pub(crate) fn write(
    rig: &Rig,
    grid: &Grid,
    levels: Vec<Packer>,
) -> Result<(Vec<Section>, AnimationReport), String> {
    let (bindings, units, clips) = (rig.bindings(), Units::of(grid), &rig.scene.clips);
    let extent = Extent::new(
        &rig.skeleton,
        &bindings.points_by_joint(|point| grid.position(point)),
    );
    let ranges = &rig.ranges;
    let (loads, restores) = (levels[0].loads, levels[0].restores);
    let slots = levels
        .iter()
        .map(|level| level.slots_used)
        .max()
        .unwrap_or(0);
    let encoder = Encoder {
        skeleton: skeleton(rig, &bindings, units, &extent)?,
        // What the game attaches to a joint is turned by it too.
        levers: extent
            .levers(ranges)
            .iter()
            .map(|lever| lever.max(rig.size / 4.0))
            .collect(),
        rig,
        units,
        extent,
    };
    let mut source = Source {
        levels: levels.into_iter().map(|level| level.pieces).collect(),
        ..encoder.skeleton.clone()
    };
    let mut reports = Vec::new();
    for clip in clips {
        let encoded = encoder.clip(clip, rig.key_tolerance);
        reports.push(ClipReport {
            name: clip.name.clone(),
            seconds: clip.duration(),
            bytes: 4 * encoded.groups.iter().flat_map(GroupSource::words).count(),
            error: encoder.error(clip, &encoded, &bindings, grid, MAX_MEASURES / clips.len()),
        });
        source.clips.push(encoded);
    }
    let section = source.to_section();
    let report = AnimationReport {
        joints: source.joints.into_iter().map(|(name, _)| name).collect(),
        drawn_joints: source.drawn_joints,
        blends: source.blends.len(),
        loads,
        restores,
        slots: slots.max(1),
        nodes: source.nodes,
        clips: reports,
        bytes: size_of_val(&section.words[..]),
        size: rig.size,
    };
    let slots = (slots > 0).then(|| Section {
        tag: SLOTS,
        words: vec![slots.into()],
    });
    Ok(([section].into_iter().chain(slots).collect(), report))
}

/// The section without its clusters and clips.
fn skeleton(
    rig: &Rig,
    bindings: &Bindings,
    units: Units,
    extent: &Extent,
) -> Result<Source, String> {
    let ranges = &rig.ranges;
    let mut constants = Vec::new();
    let mut add = |matrices: &[_]| {
        constants.extend_from_slice(matrices);
        (constants.len() - matrices.len()) as u16
    };
    let joints = rig.skeleton.joints.iter().map(|joint| {
        let record = JointRecord {
            parent: joint.parent as u8,
            own_axes: joint
                .own_axes
                .map(|[axes, back]| add(&[back, axes].map(|axes| linear_matrix(&axes)))),
            pivot: units.point(joint.pivot),
            orientation: rotation_key(joint.orientation),
        };
        (rig.scene.nodes[joint.node].name.clone(), record)
    });
    let joints = joints.collect();
    let mut term = |share: &Share| Term {
        joint: share.joint as u8,
        weight: Fixed::new(share.weight),
        correction: share
            .correction
            .map(|correction| add(&[units.matrix(&correction)])),
    };
    let blends: Vec<Vec<_>> = bindings
        .blends
        .0
        .iter()
        .map(|blend| blend.iter().map(&mut term).collect())
        .collect();
    if blends.len() > MAX_BLENDS {
        return Err(format!(
            "its weights take {} blended matrices, and {MAX_BLENDS} is the most: allow a larger weight error",
            blends.len()
        ));
    }
    let farthest = ranges
        .iter()
        .map(|range| range.farthest().reach())
        .fold(0.0, f64::max);
    let translation_shift = (farthest / units.step / f64::from(i16::MAX))
        .log2()
        .ceil()
        .max(0.0) as u32;
    let stretch = stretch(&rig.skeleton, ranges);
    // Each joint's translation is rounded once as a key and again in each blend.
    let rounding = (rig.skeleton.drawn as f64 * stretch) as i32 + 1;
    Ok(Source {
        joints,
        drawn_joints: rig.skeleton.drawn,
        constants,
        blends,
        nodes: rig.nodes.clone(),
        levels: Vec::new(),
        clips: Vec::new(),
        translation_shift,
        margin: margin(stretch),
        reach: units.cube(extent.reach(ranges)).grown(Fixed::from_bits(
            rounding.saturating_mul(8 << translation_shift),
        )),
    })
}

/// The hardware rounds a joint's matrix once as it multiplies, and again as it stretches. Each error
/// is under a step in each element, and a vertex adds up 25 of those, along each of three axes.
fn margin(stretch: f64) -> Fixed {
    Fixed::from_bits(((stretch + 1.0) * 25.0 * 3f64.sqrt()).ceil() as i32)
}

struct Encoder<'a> {
    rig: &'a Rig,
    units: Units,
    extent: Extent<'a>,
    levers: Vec<f64>,
    skeleton: Source,
}

impl Encoder<'_> {
    /// The clip with as few keys as keep every vertex within `tolerance`.
    fn clip(&self, clip: &Clip, tolerance: f64) -> ClipSource {
        let skeleton = &self.rig.skeleton;
        let exact = |time: i32| {
            (
                time,
                self.extent
                    .posed(&skeleton.pose(clip, f64::from(time) / TICKS)),
            )
        };
        let exact: Vec<_> = self.test_times(clip).into_iter().map(exact).collect();
        let mut attempts = TRACK_SHARES.into_iter().map(|share| {
            self.encode(
                clip,
                &keys::reduce(skeleton, clip, &self.levers, tolerance * share),
            )
        });
        let mut encoded = attempts.next().expect("there are shares to try");
        while let pose = self.player(&encoded, false)
            && exact.iter().any(|(time, corners)| {
                farthest_apart(corners, &self.extent.posed(&pose(*time))) > tolerance
            })
            && let Some(finer) = attempts.next()
        {
            encoded = finer;
        }
        let mut times: Vec<_> = encoded
            .groups
            .iter()
            .flat_map(|group| &group.times)
            .map(|time| time.to_bits())
            .collect();
        times.sort_unstable();
        times.dedup();
        let bounds =
            self.extent
                .of_clip(&times, STRIDE * self.rig.size, self.player(&encoded, false));
        ClipSource {
            cube: self.units.cube(bounds),
            ..encoded
        }
    }

    fn encode(&self, clip: &Clip, groups: &[Group]) -> ClipSource {
        let group = |group: &Group| {
            let row = |key: usize| {
                let tracks = group.tracks.iter();
                tracks.map(move |(channel, values)| {
                    self.units
                        .key(*channel, values[key], self.skeleton.translation_shift)
                })
            };
            GroupSource {
                steps: group.steps,
                channels: group
                    .tracks
                    .iter()
                    .map(|&(channel, _)| channel as u32)
                    .collect(),
                times: group.times.iter().copied().map(Fixed::from_bits).collect(),
                values: (0..group.times.len()).flat_map(row).collect(),
            }
        };
        ClipSource {
            name: clip.name.clone(),
            duration: Fixed::from_bits(to_ticks(clip.duration())),
            cube: RangeCube::EVERYTHING,
            groups: groups.iter().map(group).collect(),
        }
    }

    /// Just after each key, so that a step has been taken, and half-way to the next.
    fn test_times(&self, clip: &Clip) -> Vec<i32> {
        let keys: Vec<_> = poses::times(&self.rig.skeleton, clip)
            .into_iter()
            .map(to_ticks)
            .collect();
        let next = keys.iter().skip(1).chain(keys.last());
        let pairs = keys
            .iter()
            .zip(next)
            .filter(|&(&key, &next)| next == key || next - key > 4);
        pairs
            .flat_map(|(&key, &next)| [key + 1, key.midpoint(next) + 1])
            .collect()
    }

    /// Plays a clip with the console's code. It gives the joints' matrices, and the blends' if asked.
    fn player(&self, clip: &ClipSource, has_blends: bool) -> impl Fn(i32) -> Vec<Affine> + use<> {
        let mut source = Source {
            clips: vec![clip.clone()],
            ..self.skeleton.clone()
        };
        source.blends.retain(|_| has_blends);
        let (section, clip, units) = (
            source.to_section(),
            write::clip(0, clip.duration),
            self.units,
        );
        move |time| {
            let matrices = write::matrices(&section, &Pose::at(clip, Fixed::from_bits(time)));
            matrices
                .iter()
                .map(|matrix| units.transform(matrix))
                .collect()
        }
    }

    /// The furthest that the console puts a vertex from where the model has it.
    fn error(
        &self,
        clip: &Clip,
        encoded: &ClipSource,
        bindings: &Bindings,
        grid: &Grid,
        measures: usize,
    ) -> f64 {
        let (times, pose, skeleton) = (
            self.test_times(clip),
            self.player(encoded, true),
            &self.rig.skeleton,
        );
        let place = |matrix: usize| match matrix.checked_sub(FIRST_BLEND.into()) {
            Some(blend) => skeleton.drawn + 1 + blend,
            None => matrix,
        };
        let vertices: Vec<_> = bindings
            .drawn()
            .map(|(source, matrix, point)| (source, place(matrix), grid.position(point)))
            .collect();
        // An odd stride takes both the keys and the times between.
        let stride = (times.len() * vertices.len() / measures.max(1)) | 1;
        let squares = times.into_iter().step_by(stride).map(|time| {
            let (exact, played) = (skeleton.pose(clip, f64::from(time) / TICKS), pose(time));
            let gaps = vertices
                .iter()
                .map(|&(source, matrix, point)| played[matrix].point(point) - source.posed(&exact));
            gaps.map(|gap| gap.dot(gap)).fold(0.0, f64::max)
        });
        squares.fold(0.0, f64::max).sqrt()
    }
}

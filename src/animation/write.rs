//! Writes the animation of a mesh file for `nds-gx-assets`, which is released in step with this
//! crate. It is here so that the layout is written once, and is not part of the API.

#![allow(missing_docs)]

use alloc::string::String;
use alloc::vec::Vec;

pub use super::channel::{FRACTION_BITS, SCALE_BITS, pack};
use super::layout::*;
pub use super::layout::{FIRST_BLEND, JointRecord, Load, MODEL_SLOT, Term};
use super::matrices::Matrices;
use super::{Clip, Pose, check, palette, posing};
use crate::cull::RangeCube;
use crate::math::{Fixed, Mat4x3};
use crate::mesh::write::Section;

#[derive(Clone)]
pub struct Source {
    pub joints: Vec<(String, JointRecord)>,
    pub drawn_joints: usize,
    pub constants: Vec<Mat4x3>,
    pub blends: Vec<Vec<Term>>,
    pub nodes: Vec<String>,
    /// For each level of detail, each of its clusters.
    pub levels: Vec<Vec<PieceSource>>,
    pub clips: Vec<ClipSource>,
    pub translation_shift: u32,
    pub margin: Fixed,
    pub reach: RangeCube,
}

#[derive(Clone)]
pub struct PieceSource {
    pub node: u8,
    /// The words of MTX_STORE that the cluster starts with.
    pub stores: usize,
    pub batches: Vec<BatchSource>,
}

#[derive(Clone)]
pub struct BatchSource {
    pub words: usize,
    pub joints: usize,
    pub loads: Vec<Load>,
}

#[derive(Clone)]
pub struct ClipSource {
    pub name: String,
    pub duration: Fixed,
    pub cube: RangeCube,
    pub groups: Vec<GroupSource>,
}

#[derive(Clone)]
pub struct GroupSource {
    pub steps: bool,
    pub channels: Vec<u32>,
    pub times: Vec<Fixed>,
    /// For each time, one for each channel.
    pub values: Vec<[u32; 2]>,
}

impl Source {
    pub fn to_section(&self) -> Section {
        let mut tables: [Vec<u32>; TABLES] = Default::default();
        self.write_skeleton(&mut tables);
        self.write_levels(&mut tables);
        self.write_clips(&mut tables);
        let header = Header {
            version: VERSION,
            drawn_joints: self.drawn_joints,
            translation_shift: self.translation_shift,
            margin: self.margin,
            reach: self.reach,
            lengths: tables.each_ref().map(|table| table.len() as u32),
        };
        Section {
            tag: TAG,
            words: header.words().chain(tables.concat()).collect(),
        }
    }

    fn write_skeleton(&self, tables: &mut [Vec<u32>; TABLES]) {
        for (name, joint) in &self.joints {
            tables[Table::Joints as usize].extend(joint.to_words());
            write_name(&mut tables[Table::JointNames as usize], name);
        }
        let constants = self.constants.iter().flat_map(Mat4x3::to_bits);
        tables[Table::Constants as usize].extend(constants.map(i32::cast_unsigned));
        let mut count = 0;
        tables[Table::Blends as usize].push(count);
        for terms in &self.blends {
            count += terms.len() as u32;
            tables[Table::Blends as usize].push(count);
            tables[Table::Terms as usize].extend(terms.iter().flat_map(|term| term.to_words()));
        }
        for name in &self.nodes {
            write_name(&mut tables[Table::NodeNames as usize], name);
        }
    }

    fn write_levels(&self, tables: &mut [Vec<u32>; TABLES]) {
        for pieces in &self.levels {
            let first_piece = tables[Table::Pieces as usize].len();
            tables[Table::Levels as usize].push(first_piece as u32);
            for source in pieces {
                let piece = Piece {
                    node: source.node,
                    stores: source.stores,
                    first_batch: tables[Table::Batches as usize].len(),
                };
                tables[Table::Pieces as usize].push(piece.to_word());
                for &BatchSource {
                    words,
                    joints,
                    ref loads,
                } in &source.batches
                {
                    let loads = &Vec::from_iter(loads.iter().map(|load| load.to_word()));
                    tables[Table::Batches as usize].extend(
                        Batch {
                            words,
                            joints,
                            loads,
                        }
                        .to_words(),
                    );
                }
            }
        }
    }

    fn write_clips(&self, tables: &mut [Vec<u32>; TABLES]) {
        for clip in &self.clips {
            let record = ClipRecord {
                duration: clip.duration,
                first_key_word: tables[Table::Keys as usize].len(),
                cube: clip.cube,
            };
            tables[Table::Clips as usize].extend(record.words());
            write_name(&mut tables[Table::ClipNames as usize], &clip.name);
            tables[Table::Keys as usize].extend(clip.groups.iter().flat_map(GroupSource::words));
        }
    }
}

impl GroupSource {
    pub fn words(&self) -> impl Iterator<Item = u32> {
        let header = GroupHeader {
            tracks: self.channels.len(),
            keys: self.times.len(),
            steps: self.steps,
        };
        [header.to_word()]
            .into_iter()
            .chain(self.channels.iter().copied())
            .chain(self.times.iter().map(|time| time.to_bits() as u32))
            .chain(self.values.as_flattened().iter().copied())
    }
}

fn write_name(words: &mut Vec<u32>, name: &str) {
    words.push(name.len() as u32);
    words.extend(name.as_bytes().chunks(4).map(|bytes| {
        let bytes = bytes.iter().rev();
        bytes.fold(0, |word, &byte| word << 8 | u32::from(byte))
    }));
}

/// Every matrix that the console would draw a pose with: the model's own, the joints', and then
/// the blends'. The converter measures its errors and bounds by these.
pub fn matrices(section: &Section, pose: &Pose) -> Vec<Mat4x3> {
    let tables = check::tables(Some(&section.words)).expect("`to_section` wrote this");
    let mut all = Vec::new();
    Matrices::with_room(tables.header().drawn_joints, &mut |joints| {
        posing::extend(&tables, pose, tables.header().drawn_joints, joints);
        let blends = 0..tables.words(Table::Blends).len() - 1;
        all.extend((0..=joints.joints()).map(|number| *joints.get(number)));
        all.extend(blends.map(|index| palette::blend(&tables, joints, index)));
    });
    all
}

/// The clip that [`Source::clips`] has at `index`, played once.
pub fn clip(index: usize, duration: Fixed) -> Clip {
    Clip {
        index: index as u16,
        loops: false,
        duration,
    }
}

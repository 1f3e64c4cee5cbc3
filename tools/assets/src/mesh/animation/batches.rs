//! Packs clusters into batches, and plans which slot of the matrix stack each matrix goes in.
//!
//! Where polygons span several matrices, the list restores them itself, so that DMA can send it in
//! long pieces. Where none does, it is cut at each change of matrix, and stays a plain list.

use std::collections::BTreeSet;

use nds_gx::animation::write::{BatchSource, FIRST_BLEND, Load, MODEL_SLOT, PieceSource};
use nds_gx::gx::{Command, Commands, MatrixSlot, Recorder};
use nds_gx::mesh::write::MAX_SLOTS;

use crate::mesh::optimize::strips::Run;
use crate::mesh::optimize::vertices::Vertex;
use crate::mesh::optimize::{Geometry, encode};

/// The model's own matrix has a slot too.
const JOINT_SLOTS: usize = MAX_SLOTS as usize - 1;

/// Keeps a batch's length within its field. It is a whole number of headers, so that a mesh that
/// does not move is packed as if it were not cut.
const MAX_COMMANDS: usize = 1 << 16;

/// The engine works off what is queued while so many new matrices are blended.
const MAX_NEW_BLENDS: usize = 4;

/// A batch of fewer words would be over before more joints were worked out.
const WORTH_HEAD_START: usize = 128;

/// A command, and the number of the matrix that it is sent under.
type Step = (usize, Command);

/// Packs the clusters of one level of detail, in the order in which they are drawn.
#[derive(Default)]
pub(crate) struct Packer {
    /// The joints that move vertices.
    joints: usize,
    /// From the top of the stack down, each slot's matrix and the last batch that used it.
    slots: Vec<(usize, usize)>,
    batches: usize,
    /// The highest matrix so far.
    highest: usize,
    pub pieces: Vec<PieceSource>,
    /// The slots that the lists name, with the model's own.
    pub slots_used: u8,
    pub loads: usize,
    pub restores: usize,
}

impl Packer {
    pub fn new(joints: usize) -> Self {
        Self {
            joints,
            ..Self::default()
        }
    }

    /// The words of a cluster. On their own, they draw the rest pose.
    pub fn pack(&mut self, geometry: &Geometry, runs: &[Run]) -> Vec<u32> {
        let vertices = &geometry.vertices;
        let steps: Vec<_> = encode::by_matrix(vertices, runs).collect();
        let bends = runs.iter().any(|run| bends(vertices, run));
        let (mut rest, mut words, mut batches) = (&steps[..], Vec::new(), Vec::new());
        while !rest.is_empty() {
            let length = if bends {
                self.batch_length(rest, &geometry.stages)
            } else {
                rest.iter()
                    .take(MAX_COMMANDS)
                    .take_while(|step| step.0 == rest[0].0)
                    .count()
            };
            batches.push(self.batch(&rest[..length], bends, &mut words));
            rest = &rest[length..];
        }
        let loads = batches
            .iter()
            .filter(|_| bends)
            .flat_map(|batch| &batch.loads);
        let slots: BTreeSet<_> = loads.map(|load| load.slot).collect();
        let lowest = slots.first().map_or(MODEL_SLOT + 1, |&slot| slot);
        self.slots_used = self.slots_used.max(MODEL_SLOT + 1 - lowest);
        let stores = packed(
            slots
                .into_iter()
                .map(|slot| Command::StoreMatrix(MatrixSlot::new(slot))),
        );
        self.pieces.push(PieceSource {
            node: runs.first().map_or(0, |run| vertices[run.vertices[0]].node),
            stores: stores.len(),
            batches,
        });
        [stores, words].concat()
    }

    /// How many of `steps` the next batch takes. The first few each keep to one of the `stages`.
    fn batch_length(&self, steps: &[Step], stages: &[usize]) -> usize {
        let stages = stages.iter().filter(|_| self.pieces.is_empty());
        let last = stages
            .copied()
            .find(|&last| last >= steps[0].0.max(self.highest));
        let (mut matrices, mut new_blends) = (BTreeSet::new(), 0);
        let fits = |&&(matrix, _): &&Step| {
            if matrix != 0 && matrices.insert(matrix) && matrix >= FIRST_BLEND.into() {
                new_blends += usize::from(self.slots.iter().all(|slot| slot.0 != matrix));
            }
            matrices.len() <= JOINT_SLOTS
                && new_blends <= MAX_NEW_BLENDS
                && last.is_none_or(|last| matrix <= last)
        };
        steps.iter().take(MAX_COMMANDS).take_while(fits).count()
    }

    fn batch(&mut self, steps: &[Step], keeps_matrices: bool, words: &mut Vec<u32>) -> BatchSource {
        self.batches += 1;
        let (first, mut matrices) = (steps[0].0, Vec::from_iter(steps.iter().map(|step| step.0)));
        matrices.sort_by_key(|&matrix| (matrix == first, matrix));
        matrices.dedup();
        // Marked first, so that none of them is evicted for another.
        for slot in self
            .slots
            .iter_mut()
            .filter(|slot| matrices.contains(&slot.0))
        {
            slot.1 = self.batches;
        }
        let load = |&matrix: &usize| Load {
            matrix: matrix as u16,
            slot: self.slot_for(matrix, keeps_matrices),
        };
        let loads: Vec<_> = matrices.iter().map(load).collect();
        let mut commands = Vec::new();
        for (index, steps) in steps.chunk_by(|a, b| a.0 == b.0).enumerate() {
            let load = loads
                .iter()
                .find(|load| usize::from(load.matrix) == steps[0].0);
            if let Some(load) = load.filter(|_| index > 0) {
                commands.push(Command::RestoreMatrix(MatrixSlot::new(load.slot)));
                self.restores += 1;
            }
            commands.extend(steps.iter().map(|step| step.1));
        }
        let own = packed(commands);
        words.extend(&own);
        self.highest = matrices.into_iter().fold(self.highest, usize::max);
        let is_brief = own.len() < WORTH_HEAD_START;
        BatchSource {
            words: own.len(),
            joints: if is_brief {
                self.joints
            } else {
                self.highest.min(self.joints)
            },
            loads,
        }
    }

    /// Where a matrix is, or else is loaded to: the slot that has gone unused for longest.
    fn slot_for(&mut self, matrix: usize, is_kept: bool) -> u8 {
        if matrix == 0 {
            return MODEL_SLOT;
        }
        let held = self.slots.iter().position(|slot| slot.0 == matrix);
        self.loads += usize::from(held.is_none());
        let place = match held {
            Some(place) => place,
            None if !is_kept => return 0,
            None if self.slots.len() < JOINT_SLOTS => {
                self.slots.push(Default::default());
                self.slots.len() - 1
            }
            None => (0..JOINT_SLOTS)
                .min_by_key(|&place| self.slots[place].1)
                .unwrap_or(0),
        };
        self.slots[place] = (matrix, self.batches);
        MODEL_SLOT - 1 - place as u8
    }
}

fn bends(vertices: &[Vertex], run: &Run) -> bool {
    let mut pairs = run.vertices.windows(2);
    pairs.any(|pair| vertices[pair[0]].matrix != vertices[pair[1]].matrix)
}

fn packed(commands: impl IntoIterator<Item = Command>) -> Vec<u32> {
    let mut recorder = Recorder::new(Vec::new());
    commands
        .into_iter()
        .for_each(|command| recorder.send(&command));
    recorder.list().expect("a `Vec` grows").packed().to_vec()
}

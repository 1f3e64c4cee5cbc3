//! Packs a cluster so that the DS can cut it wherever the matrix changes.

use nds_gx::animation::write::{PieceSource, Segment};
use nds_gx::gx::{Commands, Recorder};

use crate::mesh::optimize::encode;
use crate::mesh::optimize::strips::Run;
use crate::mesh::optimize::vertices::Vertex;

/// A command takes at most three words, with a header of its own. This is a whole number of
/// headers, so a mesh that does not move is packed as if it were not cut.
const MAX_COMMANDS: usize = Segment::MAX_WORDS as usize / 3 / 4 * 4;

/// The words of a cluster, and where they are cut. Each segment starts a new header word, and
/// together they are still a plain list of the rest pose.
pub(crate) fn pack(vertices: &[Vertex], runs: &[Run]) -> (Vec<u32>, PieceSource) {
    let commands: Vec<_> = encode::by_matrix(vertices, runs).collect();
    let (mut words, mut segments) = (Vec::new(), Vec::new());
    for commands in commands
        .chunk_by(|a, b| a.0 == b.0)
        .flat_map(|commands| commands.chunks(MAX_COMMANDS))
    {
        let mut recorder = Recorder::new(Vec::new());
        commands
            .iter()
            .for_each(|(_, command)| recorder.send(command));
        let packed = recorder.list().expect("a `Vec` grows").packed();
        words.extend(packed);
        segments.push(Segment {
            matrix: commands[0].0 as u16,
            slot: 0,
            words: packed.len() as u16,
        });
    }
    let node = runs.first().map_or(0, |run| vertices[run.vertices[0]].node);
    (words, PieceSource { node, segments })
}

//! Commands that rebuild the geometry engine's state, so that a saved frame stands alone.

use super::Geometry;
use crate::gx::pipeline::{BAD_SLOT, Matrices, Pair, Single};
use crate::gx::{
    Commands, MatrixMode, MatrixSlot, PopCount, Position, Rgb15, Sink, SwapMode, TexCoord,
    TexCoordSource, TextureParams,
};
use crate::math::{Mat4, Texels};

impl Geometry {
    /// Sends one frame of commands that takes an engine from reset to this state, but for the
    /// vertices of a list that is still open.
    pub fn replay(&self, sink: &mut impl Sink) {
        self.lighting.replay(sink);

        // A texture matrix that maps everything to one point sets both pairs of coordinates.
        let mut matrix = [0; 16];
        matrix[8..10].copy_from_slice(&self.tex_coord.map(|c| i32::from(c) << 12));
        sink.matrix_mode(MatrixMode::Texture);
        sink.load_4x4(&Mat4::from_bits(matrix));
        sink.texture_params(TextureParams::NONE.with_source(TexCoordSource::TexCoord));
        let [s, t] = self.raw_tex_coord.map(Texels::from_bits);
        sink.tex_coord(TexCoord::new(s, t));
        self.texture.send(sink);

        replay_matrices(&self.matrices, sink);
        let [red, green, blue] = self.color;
        sink.color(Rgb15::new(red, green, blue));
        sink.position_test(Position::from_bits(self.position));
        if let Some(viewport) = self.viewport {
            sink.viewport(viewport);
        }
        sink.polygon_attr(self.pipeline.attributes());
        sink.begin(self.pipeline.assembler().primitive());
        sink.end();
        sink.polygon_attr(self.pending_attributes);
        sink.swap_buffers(SwapMode::DEFAULT.with_depth_mode(self.depth_mode));
    }
}

fn replay_matrices(matrices: &Matrices, sink: &mut impl Sink) {
    replay_single(&matrices.projection, MatrixMode::Projection, sink);
    replay_single(&matrices.texture, MatrixMode::Texture, sink);
    for (slot, pair) in (0..).zip(&matrices.stack) {
        // Storing to the bad slot is how the error flag comes back.
        if *pair != Pair::ZERO || (matrices.error && slot == u32::from(BAD_SLOT)) {
            replay_pair(pair, sink);
            sink.store_matrix(MatrixSlot::from_field(slot));
        }
    }
    sink.matrix_mode(MatrixMode::Position);
    sink.pop_matrix(PopCount::from_field(matrices.level.wrapping_neg().into()));
    replay_pair(&matrices.model, sink);
    sink.matrix_mode(matrices.mode);
}

fn replay_single(single: &Single, mode: MatrixMode, sink: &mut impl Sink) {
    sink.matrix_mode(mode);
    sink.load_4x4(&single.saved);
    if single.pushed {
        sink.push_matrix();
    } else {
        sink.store_matrix(MatrixSlot::ZERO);
    }
    sink.load_4x4(&single.current);
}

fn replay_pair(pair: &Pair, sink: &mut impl Sink) {
    sink.matrix_mode(MatrixMode::PositionAndDirection);
    sink.load_4x4(&pair.direction);
    sink.matrix_mode(MatrixMode::Position);
    sink.load_4x4(&pair.position);
}

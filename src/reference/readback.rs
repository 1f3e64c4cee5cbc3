//! The reference's status and result registers.

use super::{Reference, TestResult};
use crate::gx::bits::insert;
use crate::gx::{DisplayControl, GeometryStatus, Gpu, Readback};
use crate::math::{Mat3, Mat4, Vec3, Vec4};

/// The registers that keep their values from frame to frame.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Results {
    box_visible: bool,
    position: Vec4,
    vector: Vec3,
    pub ram_overflow: bool,
}

impl Results {
    pub fn record(&mut self, result: TestResult) {
        match result {
            TestResult::Box(visible) => self.box_visible = visible,
            TestResult::Position(position) => self.position = position,
            TestResult::Vector(vector) => self.vector = vector,
        }
    }
}

/// Commands take no time, so the engine is never busy and its FIFO is always empty.
impl Readback for Reference {
    fn status(&self) -> GeometryStatus {
        const IDLE: u32 = 0x0600_0000;
        let matrices = &self.geometry.matrices;
        let bits = insert(IDLE, 1..2, self.results.box_visible.into());
        let bits = insert(bits, 8..13, u32::from(matrices.level % 32));
        let bits = insert(bits, 13..14, matrices.projection.pushed.into());
        GeometryStatus::from_bits(bits).with_stack_error(matrices.error)
    }

    fn display_control(&self) -> DisplayControl {
        let control = self
            .settings()
            .registers()
            .next()
            .map_or(0, |(_, value)| value);
        DisplayControl::from_bits(control).with_ram_overflow(self.results.ram_overflow)
    }

    /// Always 46: nobody knows what a polygon or a pixel costs the rasteriser.
    fn lines_in_hand(&self) -> u8 {
        46
    }

    fn clear_errors(&mut self) {
        let matrices = &mut self.geometry.matrices;
        matrices.error = false;
        matrices.projection.pushed = false;
        matrices.texture.pushed = false;
        self.results.ram_overflow = false;
    }

    fn clip_matrix(&mut self) -> Mat4 {
        *self.geometry.matrices.cached_clip()
    }

    fn direction_matrix(&mut self) -> Mat3 {
        let [x, y, z, _] = self
            .geometry
            .matrices
            .model
            .direction
            .rows
            .map(Vec4::truncate);
        Mat3 { rows: [x, y, z] }
    }

    fn box_result(&mut self) -> bool {
        self.results.box_visible
    }

    fn position_result(&mut self) -> Vec4 {
        self.results.position
    }

    fn vector_result(&mut self) -> Vec3 {
        self.results.vector
    }
}

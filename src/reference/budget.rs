//! What a frame costs.

use core::fmt;

use super::geometry::Geometry;
use crate::gx::pipeline::{Dropped, Facing};
use crate::gx::{MatrixMode, Opcode, RamCount};

/// The ticks between two V-blanks.
const TICKS_PER_FRAME: u64 = 560_190;

/// What a frame sent, what became of it, and what it cost. It displays as a table.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Budget {
    /// Polygons completed, whether or not they were stored.
    pub polygons_sent: u64,
    /// Polygons that showed a hidden side.
    pub dropped_by_facing: u64,
    /// Polygons outside the view volume, or past the far plane without far clipping.
    pub dropped_by_clipping: u64,
    /// Polygons of one pixel beyond the 1-dot depth.
    pub dropped_as_dots: u64,
    /// Polygons for which RAM had no room.
    pub dropped_by_overflow: u64,
    /// Vertex commands.
    pub vertices_sent: u64,
    /// The polygons and vertices in RAM.
    pub stored: RamCount,
    /// Commands of all kinds.
    pub commands: u64,
    /// Words written: those of display lists, and for a single command its parameters, or one
    /// word if it has none.
    pub fifo_words: u64,
    /// The geometry engine's time in ticks, from GBATEK's figure for each command. It leaves
    /// out the overlap of commands, and clipping. A frame at 60 Hz has 560,190.
    pub cycles: u64,
}

impl Budget {
    /// What has been added since the same frame's budget was `earlier`.
    pub(super) fn since(&self, earlier: &Self) -> Self {
        Self {
            polygons_sent: self.polygons_sent - earlier.polygons_sent,
            dropped_by_facing: self.dropped_by_facing - earlier.dropped_by_facing,
            dropped_by_clipping: self.dropped_by_clipping - earlier.dropped_by_clipping,
            dropped_as_dots: self.dropped_as_dots - earlier.dropped_as_dots,
            dropped_by_overflow: self.dropped_by_overflow - earlier.dropped_by_overflow,
            vertices_sent: self.vertices_sent - earlier.vertices_sent,
            stored: RamCount {
                polygons: self.stored.polygons.saturating_sub(earlier.stored.polygons),
                vertices: self.stored.vertices.saturating_sub(earlier.stored.vertices),
            },
            commands: self.commands - earlier.commands,
            fifo_words: self.fifo_words - earlier.fifo_words,
            cycles: self.cycles - earlier.cycles,
        }
    }

    #[inline(always)]
    pub(super) fn count_command(&mut self, opcode: Opcode, engine: &Geometry) {
        let extra = match opcode {
            Opcode::Normal => engine
                .pipeline
                .attributes()
                .lights()
                .to_field()
                .count_ones()
                .saturating_sub(1),
            Opcode::Multiply4x4 | Opcode::Multiply4x3 | Opcode::Multiply3x3 | Opcode::Translate
                if engine.matrices.mode == MatrixMode::PositionAndDirection =>
            {
                30
            }
            _ => 0,
        };
        self.commands += 1;
        self.cycles += u64::from(opcode.cycles() + extra);
    }

    #[inline]
    pub(super) fn count_vertex(
        &mut self,
        fate: Option<Result<Facing, Dropped>>,
        engine: &Geometry,
    ) {
        self.vertices_sent += 1;
        let Some(fate) = fate else { return };
        self.polygons_sent += 1;
        match fate {
            Ok(_) => self.stored = engine.pipeline.ram,
            Err(Dropped::Facing) => self.dropped_by_facing += 1,
            Err(Dropped::Clipping) => self.dropped_by_clipping += 1,
            Err(Dropped::OneDot) => self.dropped_as_dots += 1,
            Err(Dropped::Overflow) => self.dropped_by_overflow += 1,
        }
    }
}

impl fmt::Display for Budget {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let capacity = RamCount::CAPACITY;
        let rows = [
            ("polygons sent", self.polygons_sent, None),
            ("  dropped by facing", self.dropped_by_facing, None),
            ("  dropped by clipping", self.dropped_by_clipping, None),
            ("  dropped as far dots", self.dropped_as_dots, None),
            ("  dropped by overflow", self.dropped_by_overflow, None),
            (
                "polygons stored",
                self.stored.polygons.into(),
                Some(capacity.polygons.into()),
            ),
            ("vertices sent", self.vertices_sent, None),
            (
                "vertices stored",
                self.stored.vertices.into(),
                Some(capacity.vertices.into()),
            ),
            ("commands", self.commands, None),
            ("FIFO words", self.fifo_words, None),
            ("geometry cycles, about", self.cycles, Some(TICKS_PER_FRAME)),
        ];
        for (index, (name, value, limit)) in rows.into_iter().enumerate() {
            write!(
                f,
                "{}{name:<23}{value:>8}",
                if index == 0 { "" } else { "\n" }
            )?;
            if let Some(limit) = limit {
                write!(f, " of {limit} ({}%)", value.saturating_mul(100) / limit)?;
            }
        }
        Ok(())
    }
}

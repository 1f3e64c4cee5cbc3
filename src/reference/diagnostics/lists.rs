//! Checks of vertex lists and the polygons that they make.

use super::{Findings, Location, Problem, quad};
use crate::gx::pipeline::{Dropped, Facing};
use crate::gx::{Command, Opcode, Primitive, RamCount};
use crate::reference::geometry::Geometry;

#[derive(Clone, Debug, Default)]
pub(super) struct ListChecks {
    open: bool,
    /// A POLYGON_ATTR since BEGIN_VTXS that would have changed something.
    late_attributes: Option<Location>,
    /// Whether the open list has had a vertex.
    started: bool,
    /// A command since that vertex which is harmless only if no other vertex follows in this list.
    interruption: Option<(Location, Problem)>,
    /// The polygons that this frame has sent.
    polygons: u32,
    /// The latest positions as they were sent, oldest first.
    positions: [[i16; 3]; 4],
    /// How many of those share the current matrices.
    under_one_matrix: u8,
}

impl ListChecks {
    #[inline(always)]
    pub fn before(
        &mut self,
        command: &Command,
        engine: &Geometry,
        at: Location,
        findings: &mut Findings,
    ) {
        match *command {
            Command::Begin(_) => self.restart(true, engine, at, findings),
            Command::BoxTest(_) => self.restart(false, engine, at, findings),
            Command::SwapBuffers(_) => {
                self.restart(false, engine, at, findings);
                self.polygons = 0;
            }
            Command::End => self.open = false,
            Command::PolygonAttr(attributes) => {
                self.late_attributes = (attributes != engine.pipeline.attributes()).then_some(at);
            }
            Command::TextureParams(params) if params != engine.texture.params => {
                self.interrupt(at, Problem::TextureChangeInList);
            }
            Command::PaletteBase(base) if base != engine.texture.palette => {
                self.interrupt(at, Problem::TextureChangeInList);
            }
            Command::PositionTest(_) => {
                let assembler = engine.pipeline.assembler();
                if assembler.primitive().is_strip() || assembler.missing() != 0 {
                    self.interrupt(at, Problem::PositionTestInList);
                }
            }
            _ if (Opcode::PopMatrix..=Opcode::Translate).contains(&at.opcode) => {
                self.under_one_matrix = 0
            }
            _ => {}
        }
    }

    #[inline(always)]
    pub fn vertex(
        &mut self,
        fate: Option<Result<Facing, Dropped>>,
        engine: &Geometry,
        at: Location,
        findings: &mut Findings,
    ) {
        if !self.open {
            findings.report(at, Problem::VertexOutsideList);
        } else if let Some(late) = self.late_attributes.take() {
            findings.report(late, Problem::AttributesAfterBegin);
        }
        self.started = true;
        if self.interruption.is_some() {
            self.report_interruption(findings);
        }
        let [_, a, b, c] = self.positions;
        self.positions = [a, b, c, engine.position];
        self.under_one_matrix = self.under_one_matrix.saturating_add(1);

        let Some(fate) = fate else { return };
        if let Some(problem) = self
            .quad_corners(engine)
            .and_then(|corners| quad::check(&corners))
        {
            findings.report(at, problem);
        }
        if fate == Err(Dropped::Overflow) {
            let polygon = self.polygons;
            let problem = match engine.pipeline.ram.polygons == RamCount::CAPACITY.polygons {
                true => Problem::PolygonOverflow { polygon },
                false => Problem::VertexOverflow { polygon },
            };
            findings.report(at, problem);
        }
        self.polygons = self.polygons.saturating_add(1);
    }

    fn interrupt(&mut self, at: Location, problem: Problem) {
        if self.started {
            self.interruption.get_or_insert((at, problem));
        }
    }

    #[cold]
    fn report_interruption(&mut self, findings: &mut Findings) {
        if let Some((at, problem)) = self.interruption.take().filter(|_| self.open) {
            findings.report(at, problem);
        }
    }

    fn restart(&mut self, open: bool, engine: &Geometry, at: Location, findings: &mut Findings) {
        let missing = engine.pipeline.assembler().missing() as u8;
        if missing != 0 {
            findings.report(at, Problem::UnfinishedPolygon { missing });
        }
        self.open = open;
        self.late_attributes = None;
        self.started = false;
        self.interruption = None;
    }

    /// The quad just finished: in model space if it has one, which no rounding has disturbed.
    #[inline]
    fn quad_corners(&self, engine: &Geometry) -> Option<[[i32; 3]; 4]> {
        let assembler = engine.pipeline.assembler();
        let sent: &[_; 4] = assembler.polygon().try_into().ok()?;
        if self.under_one_matrix < 4 {
            return Some(sent.map(|vertex| [0, 1, 3].map(|axis| vertex.position[axis])));
        }
        let [a, b, c, d] = self.positions.map(|position| position.map(i32::from));
        Some(if assembler.primitive() == Primitive::QuadStrip {
            [a, b, d, c]
        } else {
            [a, b, c, d]
        })
    }
}

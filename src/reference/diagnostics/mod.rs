//! Finds what would go wrong on a console.

mod camera;
mod fades;
mod finding;
mod lighting;
mod lists;
mod problem;
mod quad;

use camera::CameraChecks;
use fades::FadeChecks;
pub(super) use finding::Findings;
pub use finding::{Finding, Location};
use lighting::LightingChecks;
use lists::ListChecks;
pub use problem::Problem;

use super::geometry::{Event, Geometry};
use super::marks::Mark;
use crate::gx::{Command, MatrixMode, MatrixSlot, TestBox};

/// Looks at each command before and after the geometry engine runs it.
#[derive(Clone, Debug, Default)]
pub(super) struct Checker {
    pub findings: Findings,
    lists: ListChecks,
    lighting: LightingChecks,
    camera: CameraChecks,
    fades: FadeChecks,
}

impl Checker {
    pub fn mark(&mut self, mark: &Mark) {
        self.camera.mark(mark);
    }

    #[inline(always)]
    pub fn before(&mut self, command: &Command, engine: &Geometry, at: Location) {
        self.lists.before(command, engine, at, &mut self.findings);
        self.lighting.before(command, engine, at);
        self.camera.before(engine, at, &mut self.findings);
        match *command {
            Command::Begin(_) => {
                self.fades
                    .begin(engine.pending_attributes, at, &mut self.findings)
            }
            Command::SwapBuffers(_) => self.fades.end_frame(),
            Command::StoreMatrix(slot) if overwrites_pushed_matrix(slot, engine) => {
                self.findings
                    .report(at, Problem::StackSlotInUse { slot: slot.get() });
            }
            Command::VertexDelta(step) => {
                let steps = step.components().map(|step| step.to_bits());
                if sum_wraps(engine.position, steps) {
                    self.findings.report(at, Problem::VertexDiffWraps);
                }
            }
            Command::BoxTest(test_box) => self.check_box_test(test_box, engine, at),
            _ => {}
        }
    }

    #[inline(always)]
    pub fn after(&mut self, command: &Command, event: &Event, engine: &Geometry, at: Location) {
        let findings = &mut self.findings;
        self.camera.after(engine, at, findings);
        match (*event, command) {
            (Event::Vertex(fate), _) => {
                self.lists.vertex(fate, engine, at, findings);
                self.lighting.vertex(engine, findings);
                if fate.is_some() {
                    self.camera.polygon(engine, findings);
                }
                if engine.pipeline.w_overflow {
                    findings.report(at, Problem::TooFar);
                }
            }
            (Event::Direction(direction), Command::LightDirection(light, _)) => {
                lighting::check_light_vector(*light, direction, at, findings);
            }
            (Event::Direction(normal), _) => self.lighting.normal(normal, engine, at, findings),
            (Event::StackError, Command::PushMatrix) => {
                findings.report(at, Problem::StackOverflow(engine.matrices.mode))
            }
            (Event::StackError, Command::PopMatrix(_)) => {
                findings.report(at, Problem::StackUnderflow(engine.matrices.mode))
            }
            (Event::StackError, _) => findings.report(at, Problem::StackSlotOutOfRange),
            _ => {}
        }
    }

    fn check_box_test(&mut self, test_box: TestBox, engine: &Geometry, at: Location) {
        let attributes = engine.pipeline.attributes();
        if !(attributes.far_clipping() && attributes.far_dots()) {
            self.findings.report(at, Problem::BoxTestAttributes);
        }
        if sum_wraps(test_box.origin().to_bits(), test_box.size().to_bits()) {
            self.findings.report(at, Problem::BoxTestWraps);
        }
    }
}

fn overwrites_pushed_matrix(slot: MatrixSlot, engine: &Geometry) -> bool {
    let matrices = &engine.matrices;
    matches!(
        matrices.mode,
        MatrixMode::Position | MatrixMode::PositionAndDirection
    ) && slot.get() < matrices.level
        && matrices.stack[usize::from(slot.get())] != matrices.model
}

fn sum_wraps(a: [i16; 3], b: [i16; 3]) -> bool {
    a.into_iter()
        .zip(b)
        .any(|(a, b)| a.checked_add(b).is_none())
}

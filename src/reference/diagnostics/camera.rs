//! Checks of the cameras that a [`Frame`](crate::gx::Frame) loads.

use super::{Findings, Location, Problem};
use crate::gx::{DepthMode, MatrixMode, Opcode};
use crate::math::{Fixed, Mat4};
use crate::reference::geometry::Geometry;
use crate::reference::marks::Mark;

#[derive(Clone, Debug, Default)]
pub(super) struct CameraChecks {
    /// Set from a camera's note until its projection is loaded: whether it will be put back.
    announced: Option<bool>,
    /// Set from a draw that ignores its scope until that draw's first command.
    ignored_scope: bool,
    /// Where the projection in force was loaded, if it is a camera's and is parallel.
    parallel: Option<Location>,
    replaced: Option<Replaced>,
    /// Where the projection in force was loaded, if it has outlasted its scope.
    left_behind: Option<Location>,
}

/// A projection that a camera replaced inside a scope.
#[derive(Clone, Copy, Debug)]
struct Replaced {
    projection: Mat4,
    level: u8,
    at: Location,
}

impl CameraChecks {
    pub fn mark(&mut self, mark: &Mark) {
        match mark {
            Mark::Camera => self.announced = Some(false),
            Mark::ScopedCamera => self.announced = Some(true),
            Mark::IgnoredScope => self.ignored_scope = true,
            Mark::Label(_) | Mark::EndLabel => {}
        }
    }

    #[inline(always)]
    pub fn before(&mut self, engine: &Geometry, at: Location, findings: &mut Findings) {
        if self.ignored_scope {
            self.ignored_scope = false;
            findings.report(at, Problem::ScopeIgnored);
        }
        let matrices = &engine.matrices;
        if !changes_projection(at.opcode, engine) {
            return;
        }
        self.left_behind = None;
        if self.announced == Some(false) && matrices.level > 0 {
            self.replaced.get_or_insert(Replaced {
                projection: matrices.projection.current,
                level: matrices.level,
                at,
            });
        }
    }

    #[inline(always)]
    pub fn after(&mut self, engine: &Geometry, at: Location, findings: &mut Findings) {
        let matrices = &engine.matrices;
        if let Some(old) = self.replaced.take_if(|old| matrices.level < old.level) {
            self.left_behind = (old.projection != matrices.projection.current).then_some(old.at);
        }
        if !changes_projection(at.opcode, engine) {
            return;
        }
        self.parallel = None;
        if self.announced.take().is_none() {
            return;
        }
        let [x, y, z, _] = matrices.projection.current.rows;
        if [x.w, y.w, z.w] == [Fixed::ZERO; 3] {
            self.parallel = Some(at);
        } else if [x.z, y.z, z.z] == [x.w, y.w, z.w] {
            findings.report(at, Problem::NoFarPlane);
        }
    }

    /// For each polygon that is sent.
    #[inline]
    pub fn polygon(&mut self, engine: &Geometry, findings: &mut Findings) {
        if let Some(at) = self.parallel.take_if(|_| engine.depth_mode == DepthMode::W) {
            findings.report(at, Problem::ParallelUnderWDepth);
        }
        if let Some(at) = self.left_behind.take() {
            findings.report(at, Problem::CameraInScope);
        }
    }
}

#[inline(always)]
fn changes_projection(opcode: Opcode, engine: &Geometry) -> bool {
    (Opcode::PopMatrix..=Opcode::Translate).contains(&opcode)
        && opcode != Opcode::StoreMatrix
        && engine.matrices.mode == MatrixMode::Projection
}

//! Everything that is kept of a frame.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::geometry::Geometry;
use super::labels::Labels;
use super::marks::Mark;
use super::{Budget, Label, Location, Polygon, Scene};
use crate::gx::{Command, DepthMode, Opcode, RenderSettings, TranslucentOrder};
use crate::math::{Mat3, Mat4, Vec3, Vec4};

/// The answer to one of the geometry engine's three tests.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum TestResult {
    /// BOX_TEST: whether a face of the box is in view.
    Box(bool),
    /// POS_TEST: the position in clip space.
    Position(Vec4),
    /// VEC_TEST: the vector through the direction matrix, in the hardware's 16 bits.
    Vector(Vec3),
}

/// The commands of one frame, as far as a scene could hold them.
#[derive(Clone, Debug, Default)]
pub(super) struct Tape {
    opcodes: Vec<Opcode>,
    params: Vec<u32>,
    pub full: bool,
}

impl Tape {
    #[inline(always)]
    pub fn record(&mut self, opcode: Opcode, params: &[u32]) {
        // A word of a list holds one parameter or four opcodes.
        self.full |= self.params.len() + self.opcodes.len() / 4 >= Scene::MAX_LIST_BYTES / 4;
        if !self.full {
            self.opcodes.push(opcode);
            // Most commands have one parameter, for which a call of `memcpy` is too slow.
            match *params {
                [word] => self.params.push(word),
                _ => self.params.extend_from_slice(params),
            }
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = (Opcode, &[u32])> + Clone {
        let mut rest = self.params.as_slice();
        self.opcodes.iter().map(move |&opcode| {
            (
                opcode,
                rest.split_off(..opcode.param_count()).unwrap_or_default(),
            )
        })
    }
}

/// A frame as SWAP_BUFFERS handed it to the rasteriser, with the engine's state at that moment.
#[derive(Clone, Debug)]
pub struct StoredFrame {
    /// The engine before the frame's first command.
    pub(super) start: Geometry,
    pub(super) tape: Tape,
    /// Each with the number of commands before it.
    pub(super) marks: Vec<(u64, Mark)>,
    pub(super) labels: Labels,
    pub(super) polygons: Vec<Polygon>,
    pub(super) tests: Vec<TestResult>,
    pub(super) budget: Budget,
    pub(super) settings: RenderSettings,
    pub(super) depth_mode: DepthMode,
    pub(super) order: TranslucentOrder,
    pub(super) swap: Location,
    pub(super) clip_matrix: Mat4,
    pub(super) direction_matrix: Mat3,
    pub(super) stack_error: bool,
    pub(super) ram_overflow: bool,
}

impl StoredFrame {
    pub(super) fn new(start: &Geometry, settings: &RenderSettings) -> Self {
        Self {
            start: start.clone(),
            tape: Tape::default(),
            marks: Vec::new(),
            labels: Labels::default(),
            polygons: Vec::new(),
            tests: Vec::new(),
            budget: Budget::default(),
            settings: *settings,
            depth_mode: DepthMode::Z,
            order: TranslucentOrder::ByRow,
            swap: Location {
                frame: 0,
                command: 0,
                opcode: Opcode::SwapBuffers,
            },
            clip_matrix: Mat4::IDENTITY,
            direction_matrix: Mat3::IDENTITY,
            stack_error: false,
            ram_overflow: false,
        }
    }

    /// The stored polygons, in the order sent.
    pub fn polygons(&self) -> &[Polygon] {
        &self.polygons
    }

    /// What the frame sent, stored and cost.
    pub fn budget(&self) -> Budget {
        self.budget
    }

    /// What each call of [`Frame::labelled`](crate::gx::Frame::labelled) cost, in the order of
    /// the calls.
    pub fn labels(&self) -> &[Label] {
        &self.labels.all
    }

    /// The results of the frame's tests, in order.
    pub fn tests(&self) -> &[TestResult] {
        &self.tests
    }

    /// The frame's commands, those of display lists included, up to its SWAP_BUFFERS.
    pub fn commands(&self) -> impl Iterator<Item = Command> + Clone {
        self.raw_commands()
            .filter_map(|(opcode, params)| Command::decode(opcode, params))
    }

    /// The same as [`commands`](Self::commands), with the parameter words exactly as sent.
    pub fn raw_commands(&self) -> impl Iterator<Item = (Opcode, &[u32])> + Clone {
        self.tape.iter()
    }

    /// The position matrix times the projection matrix.
    #[doc(alias = "CLIPMTX_RESULT")]
    pub fn clip_matrix(&self) -> Mat4 {
        self.clip_matrix
    }

    /// The matrix that turns normals and lights.
    #[doc(alias = "VECMTX_RESULT")]
    pub fn direction_matrix(&self) -> Mat3 {
        self.direction_matrix
    }

    /// Whether a matrix stack has been misused since the errors were last cleared.
    pub fn stack_error(&self) -> bool {
        self.stack_error
    }

    /// Whether a polygon has been lost to full RAM since the errors were last cleared.
    pub fn ram_overflow(&self) -> bool {
        self.ram_overflow
    }

    /// The text of a scene folder's `expected.json`.
    pub fn to_json(&self) -> String {
        let test = |test: &TestResult| match *test {
            TestResult::Box(visible) => format!(r#"{{"box": {visible}}}"#),
            TestResult::Position(position) => {
                format!(r#"{{"position": {:?}}}"#, position.to_bits())
            }
            TestResult::Vector(vector) => format!(r#"{{"vector": {:?}}}"#, vector.to_bits()),
        };
        let tests: Vec<String> = self.tests.iter().map(test).collect();
        let fields = [
            format!(r#""polygons": {}"#, self.budget.stored.polygons),
            format!(r#""vertices": {}"#, self.budget.stored.vertices),
            format!(r#""ram_overflow": {}"#, self.ram_overflow),
            format!(r#""stack_error": {}"#, self.stack_error),
            format!(r#""clip_matrix": {:?}"#, self.clip_matrix.to_bits()),
            format!(r#""tests": [{}]"#, tests.join(", ")),
        ];
        format!("{{{}}}\n", fields.join(", "))
    }
}

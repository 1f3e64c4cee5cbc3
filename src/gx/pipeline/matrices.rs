//! The four matrices and their stacks.

use crate::gx::{Command, MatrixMode, MatrixSlot, PopCount};
use crate::math::{Mat4, Mat4x3, Vec3};

const ZERO: Mat4 = Mat4::from_bits([0; 16]);
/// The slot that exists, but sets the error flag when it is used.
pub(crate) const BAD_SLOT: u8 = 31;

/// The projection or the texture matrix, with its stack of one.
#[derive(Clone, Debug)]
pub(crate) struct Single {
    pub current: Mat4,
    pub saved: Mat4,
    pub pushed: bool,
}

impl Single {
    const RESET: Self = Self {
        current: Mat4::IDENTITY,
        saved: ZERO,
        pushed: false,
    };
}

/// The position and the direction matrix, which are pushed and popped together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Pair {
    pub position: Mat4,
    pub direction: Mat4,
}

impl Pair {
    pub const ZERO: Self = Self {
        position: ZERO,
        direction: ZERO,
    };
}

/// A stack operation that set the error flag. It has been carried out all the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct StackError;

/// The geometry engine's matrix unit.
#[derive(Clone, Debug)]
pub(crate) struct Matrices {
    pub mode: MatrixMode,
    pub projection: Single,
    pub texture: Single,
    pub model: Pair,
    pub stack: [Pair; 32],
    /// The position stack's pointer, which has six bits.
    pub level: u8,
    pub error: bool,
    /// The clip matrix, until either of its factors changes.
    clip: Option<Mat4>,
}

impl Matrices {
    pub const RESET: Self = Self {
        mode: MatrixMode::Projection,
        projection: Single::RESET,
        texture: Single::RESET,
        model: Pair {
            position: Mat4::IDENTITY,
            direction: Mat4::IDENTITY,
        },
        stack: [Pair::ZERO; 32],
        level: 0,
        error: false,
        clip: None,
    };

    #[inline]
    pub fn cached_clip(&mut self) -> &Mat4 {
        self.clip
            .get_or_insert_with(|| self.model.position.then(&self.projection.current))
    }

    /// Runs a matrix command, and ignores any other.
    pub fn execute(&mut self, command: &Command) -> Result<(), StackError> {
        match *command {
            Command::MatrixMode(mode) => self.mode = mode,
            Command::PushMatrix => return self.push(),
            Command::PopMatrix(count) => return self.pop(count),
            Command::StoreMatrix(slot) => return self.store(slot),
            Command::RestoreMatrix(slot) => return self.restore(slot),
            Command::LoadIdentity => self.load(&Mat4::IDENTITY),
            Command::Load4x4(matrix) => self.load(&matrix),
            Command::Load4x3(matrix) => self.load(&matrix.to_mat4()),
            Command::Multiply4x4(matrix) => self.multiply(&matrix),
            Command::Multiply4x3(matrix) => self.multiply(&matrix.to_mat4()),
            Command::Multiply3x3(matrix) => {
                self.multiply(&Mat4x3::new(matrix, Vec3::ZERO).to_mat4())
            }
            Command::Scale(factors) => self.scale(factors),
            Command::Translate(offset) => {
                self.multiply(&Mat4x3::from_translation(offset).to_mat4())
            }
            _ => {}
        }
        Ok(())
    }

    fn load(&mut self, matrix: &Mat4) {
        self.update(true, |_| *matrix);
    }

    fn multiply(&mut self, matrix: &Mat4) {
        self.update(true, |current| matrix.then(current));
    }

    fn scale(&mut self, factors: Vec3) {
        self.update(false, |current| {
            Mat4x3::from_scale(factors).to_mat4().then(current)
        });
    }

    fn push(&mut self) -> Result<(), StackError> {
        let failed = if let Some(single) = self.single() {
            single.saved = single.current;
            single.pushed = !single.pushed;
            !single.pushed
        } else {
            let level = self.level;
            self.stack[usize::from(level % 32)] = self.model;
            self.level = (level + 1) % 64;
            level >= BAD_SLOT
        };
        self.outcome(failed)
    }

    fn pop(&mut self, count: PopCount) -> Result<(), StackError> {
        self.clip = None;
        let failed = if let Some(single) = self.single() {
            single.current = single.saved;
            single.pushed = !single.pushed;
            single.pushed
        } else {
            self.level = self.level.wrapping_sub(count.get() as u8) % 64;
            self.model = self.stack[usize::from(self.level % 32)];
            self.level >= BAD_SLOT
        };
        self.outcome(failed)
    }

    fn store(&mut self, slot: MatrixSlot) -> Result<(), StackError> {
        if let Some(single) = self.single() {
            single.saved = single.current;
            return Ok(());
        }
        self.stack[usize::from(slot.get())] = self.model;
        self.outcome(slot.get() == BAD_SLOT)
    }

    fn restore(&mut self, slot: MatrixSlot) -> Result<(), StackError> {
        self.clip = None;
        if let Some(single) = self.single() {
            single.current = single.saved;
            return Ok(());
        }
        self.model = self.stack[usize::from(slot.get())];
        self.outcome(slot.get() == BAD_SLOT)
    }

    fn single(&mut self) -> Option<&mut Single> {
        match self.mode {
            MatrixMode::Projection => Some(&mut self.projection),
            MatrixMode::Texture => Some(&mut self.texture),
            MatrixMode::Position | MatrixMode::PositionAndDirection => None,
        }
    }

    fn update(&mut self, turns_directions: bool, change: impl Fn(&Mat4) -> Mat4) {
        self.clip = None;
        if let Some(single) = self.single() {
            single.current = change(&single.current);
            return;
        }
        self.model.position = change(&self.model.position);
        if turns_directions && self.mode == MatrixMode::PositionAndDirection {
            self.model.direction = change(&self.model.direction);
        }
    }

    fn outcome(&mut self, failed: bool) -> Result<(), StackError> {
        self.error |= failed;
        if failed { Err(StackError) } else { Ok(()) }
    }
}

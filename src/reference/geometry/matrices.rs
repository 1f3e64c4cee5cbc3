//! The four matrices and their stacks.

use crate::gx::{Commands, MatrixMode, MatrixSlot, PopCount, Sink};
use crate::math::{Mat4, Mat4x3, Vec3};

const ZERO: Mat4 = Mat4::from_bits([0; 16]);
/// The slot that exists, but sets the error flag when it is used.
const BAD_SLOT: u8 = 31;

/// The projection or the texture matrix, with its stack of one.
#[derive(Clone, Debug)]
pub(in crate::reference) struct Single {
    pub current: Mat4,
    saved: Mat4,
    pub pushed: bool,
}

impl Single {
    const RESET: Self = Self {
        current: Mat4::IDENTITY,
        saved: ZERO,
        pushed: false,
    };

    fn replay(&self, sink: &mut impl Sink, mode: MatrixMode) {
        sink.matrix_mode(mode);
        sink.load_4x4(&self.saved);
        if self.pushed {
            sink.push_matrix();
        } else {
            sink.store_matrix(MatrixSlot::ZERO);
        }
        sink.load_4x4(&self.current);
    }
}

/// The position and the direction matrix, which are pushed and popped together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::reference) struct Pair {
    pub position: Mat4,
    pub direction: Mat4,
}

impl Pair {
    const ZERO: Self = Self {
        position: ZERO,
        direction: ZERO,
    };

    fn replay(&self, sink: &mut impl Sink) {
        sink.matrix_mode(MatrixMode::PositionAndDirection);
        sink.load_4x4(&self.direction);
        sink.matrix_mode(MatrixMode::Position);
        sink.load_4x4(&self.position);
    }
}

/// A stack operation that set the error flag. It has been carried out all the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::reference) struct StackError;

#[derive(Clone, Debug)]
pub(in crate::reference) struct Matrices {
    pub mode: MatrixMode,
    pub projection: Single,
    pub texture: Single,
    pub model: Pair,
    stack: [Pair; 32],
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

    pub fn clip(&self) -> Mat4 {
        self.model.position.then(&self.projection.current)
    }

    #[inline]
    pub fn cached_clip(&mut self) -> &Mat4 {
        self.clip
            .get_or_insert_with(|| self.model.position.then(&self.projection.current))
    }

    pub fn load(&mut self, matrix: &Mat4) {
        self.update(true, |_| *matrix);
    }

    pub fn multiply(&mut self, matrix: &Mat4) {
        self.update(true, |current| matrix.then(current));
    }

    pub fn scale(&mut self, factors: Vec3) {
        self.update(false, |current| {
            Mat4x3::from_scale(factors).to_mat4().then(current)
        });
    }

    pub fn push(&mut self) -> Result<(), StackError> {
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

    pub fn pop(&mut self, count: PopCount) -> Result<(), StackError> {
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

    pub fn store(&mut self, slot: MatrixSlot) -> Result<(), StackError> {
        if let Some(single) = self.single() {
            single.saved = single.current;
            return Ok(());
        }
        self.stack[usize::from(slot.get())] = self.model;
        self.outcome(slot.get() == BAD_SLOT)
    }

    pub fn restore(&mut self, slot: MatrixSlot) -> Result<(), StackError> {
        self.clip = None;
        if let Some(single) = self.single() {
            single.current = single.saved;
            return Ok(());
        }
        self.model = self.stack[usize::from(slot.get())];
        self.outcome(slot.get() == BAD_SLOT)
    }

    /// Sends the commands that take an engine from reset to this state.
    pub fn replay(&self, sink: &mut impl Sink) {
        self.projection.replay(sink, MatrixMode::Projection);
        self.texture.replay(sink, MatrixMode::Texture);
        for (slot, pair) in (0..).zip(&self.stack) {
            // Storing to the bad slot is also the way to bring the error flag back.
            if *pair != Pair::ZERO || (self.error && slot == u32::from(BAD_SLOT)) {
                pair.replay(sink);
                sink.store_matrix(MatrixSlot::from_field(slot));
            }
        }
        sink.matrix_mode(MatrixMode::Position);
        sink.pop_matrix(PopCount::from_field(self.level.wrapping_neg().into()));
        self.model.replay(sink);
        sink.matrix_mode(self.mode);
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

/// A vector times a matrix's top left 3×3 block, not yet shifted.
#[inline]
pub(super) fn product(vector: [i16; 3], matrix: &Mat4) -> [i64; 3] {
    let [a, b, c, _] = matrix.rows.map(|row| row.to_bits());
    let [x, y, z] = vector.map(i64::from);
    [0, 1, 2].map(|j| x * i64::from(a[j]) + y * i64::from(b[j]) + z * i64::from(c[j]))
}

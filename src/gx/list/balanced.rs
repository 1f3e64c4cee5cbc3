//! Lists that are safe to call in the middle of a frame.

use core::fmt;

use super::{DisplayList, RawCommand};
use crate::gx::frame::STACK_DEPTH;
use crate::gx::{MatrixMode, MatrixSlot, Opcode, PopCount, Primitive};

/// A [`DisplayList`] that a [`Frame`](crate::gx::Frame) can call: its polygons are whole, it pops what it pushes,
/// it keeps the matrix mode, and it does not end the frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct BalancedList<'a> {
    list: DisplayList<'a>,
    stack_depth: u8,
}

impl<'a> BalancedList<'a> {
    /// Checks `list`. That reads every command, so do it once, or in a constant.
    ///
    /// It lets pass three things that [`strict`](Self::strict) refuses, and that the reference
    /// reports where they do harm.
    pub const fn new(list: DisplayList<'a>) -> Result<Self, BalanceError> {
        Self::check(list, State::START)
    }

    /// Like [`new`](Self::new), but it also refuses:
    ///
    /// - MTX_STORE, which can overwrite a matrix that a scope of the caller has saved;
    /// - a change of texture or palette between the vertices of one run, which a console can
    ///   apply to the polygon before;
    /// - POS_TEST between the vertices of a strip or of one polygon, which corrupts them.
    pub const fn strict(list: DisplayList<'a>) -> Result<Self, BalanceError> {
        Self::check(
            list,
            State {
                strict: true,
                ..State::START
            },
        )
    }

    const fn check(list: DisplayList<'a>, mut state: State) -> Result<Self, BalanceError> {
        let mut commands = list.raw_commands();
        while let Ok(Some(command)) = commands.advance() {
            if let Err(cause) = state.step(&command) {
                return Err(BalanceError {
                    word: command.word(),
                    cause,
                });
            }
        }
        match state.finish() {
            Ok(()) => Ok(Self {
                list,
                stack_depth: state.deepest,
            }),
            Err(cause) => Err(BalanceError {
                word: list.word_count(),
                cause,
            }),
        }
    }

    /// For packed words that [`new`](Self::new) has already passed, and that push `stack_depth` deep.
    #[inline]
    pub(crate) const fn trusted(packed: &'a [u32], stack_depth: u8) -> Self {
        Self {
            list: DisplayList::trusted(packed),
            stack_depth,
        }
    }

    /// The list itself.
    #[inline]
    pub const fn list(self) -> DisplayList<'a> {
        self.list
    }

    /// The most position matrices that the list has pushed at one time.
    #[inline]
    pub const fn stack_depth(self) -> u8 {
        self.stack_depth
    }
}

impl<'a> DisplayList<'a> {
    /// [`BalancedList::new`] for constants.
    ///
    /// # Panics
    ///
    /// If the list is not balanced. In a constant, that is a compile error.
    #[track_caller]
    pub const fn expect_balanced(self) -> BalancedList<'a> {
        match BalancedList::new(self) {
            Ok(list) => list,
            Err(error) => panic!("{}", error.cause.message()),
        }
    }
}

impl<'a> From<BalancedList<'a>> for DisplayList<'a> {
    fn from(balanced: BalancedList<'a>) -> Self {
        balanced.list
    }
}

/// What a list has done so far.
struct State {
    primitive: Option<Primitive>,
    vertices: usize,
    mode: MatrixMode,
    /// The levels of the projection, position and texture stacks.
    levels: [i8; 3],
    deepest: u8,
    strict: bool,
    /// What is wrong if another vertex follows in this run.
    interruption: Option<Imbalance>,
}

impl State {
    const START: Self = Self {
        primitive: None,
        vertices: 0,
        mode: MatrixMode::PositionAndDirection,
        levels: [0; 3],
        deepest: 0,
        strict: false,
        interruption: None,
    };

    const fn step(&mut self, command: &RawCommand<'_>) -> Result<(), Imbalance> {
        let Some(opcode) = command.opcode() else {
            return Ok(());
        };
        if self.strict
            && let Err(cause) = self.step_strictly(opcode)
        {
            return Err(cause);
        }
        match (opcode, command.params()) {
            _ if opcode.is_vertex() && self.primitive.is_none() => {
                return Err(Imbalance::StrayVertex);
            }
            _ if opcode.is_vertex() => self.vertices += 1,
            (Opcode::Begin | Opcode::End, _) if !self.is_whole() => {
                return Err(Imbalance::UnfinishedPolygon);
            }
            (Opcode::Begin, &[word]) => {
                (self.primitive, self.vertices) = (Some(Primitive::from_field(word)), 0)
            }
            (Opcode::End, _) => self.primitive = None,
            (Opcode::MatrixMode, &[word]) => self.mode = MatrixMode::from_field(word),
            (Opcode::PushMatrix, _) => return self.move_stack(1),
            (Opcode::PopMatrix, &[word]) if self.on_position_stack() => {
                return self.move_stack(-PopCount::from_field(word).get());
            }
            (Opcode::PopMatrix, _) => return self.move_stack(-1),
            (Opcode::StoreMatrix | Opcode::RestoreMatrix, &[word])
                if self.on_position_stack()
                    && MatrixSlot::from_field(word).get() > MatrixSlot::MAX.get() =>
            {
                return Err(Imbalance::StackLimit);
            }
            (Opcode::SwapBuffers | Opcode::BoxTest, _) => return Err(Imbalance::FrameCommand),
            (Opcode::Viewport, _) if self.primitive.is_some() => {
                return Err(Imbalance::FrameCommand);
            }
            _ => {}
        }
        Ok(())
    }

    const fn step_strictly(&mut self, opcode: Opcode) -> Result<(), Imbalance> {
        let in_strip = matches!(self.primitive, Some(primitive) if primitive.is_strip());
        match (opcode, self.interruption) {
            (Opcode::StoreMatrix, _) => return Err(Imbalance::StoredMatrix),
            (Opcode::Begin | Opcode::End, _) => self.interruption = None,
            (_, Some(cause)) if opcode.is_vertex() => return Err(cause),
            _ if self.primitive.is_none() || self.vertices == 0 => {}
            (Opcode::TextureParams | Opcode::PaletteBase, _) => {
                self.interruption = Some(Imbalance::TextureChange);
            }
            (Opcode::PositionTest, _) if in_strip || !self.is_whole() => {
                self.interruption = Some(Imbalance::PositionTest);
            }
            _ => {}
        }
        Ok(())
    }

    const fn finish(&self) -> Result<(), Imbalance> {
        if !self.is_whole() {
            Err(Imbalance::UnfinishedPolygon)
        } else if !matches!(self.levels, [0, 0, 0]) {
            Err(Imbalance::MissingPop)
        } else if !matches!(self.mode, MatrixMode::PositionAndDirection) {
            Err(Imbalance::MatrixMode)
        } else {
            Ok(())
        }
    }

    const fn is_whole(&self) -> bool {
        match self.primitive {
            Some(primitive) => primitive.is_whole(self.vertices),
            None => true,
        }
    }

    const fn on_position_stack(&self) -> bool {
        matches!(
            self.mode,
            MatrixMode::Position | MatrixMode::PositionAndDirection
        )
    }

    const fn move_stack(&mut self, change: i8) -> Result<(), Imbalance> {
        let (stack, limit) = match self.mode {
            MatrixMode::Projection => (0, 1),
            MatrixMode::Position | MatrixMode::PositionAndDirection => (1, STACK_DEPTH as i8),
            MatrixMode::Texture => (2, 1),
        };
        self.levels[stack] += change;
        if self.levels[stack] < 0 || self.levels[stack] > limit {
            return Err(Imbalance::StackLimit);
        }
        if self.levels[1] as u8 > self.deepest {
            self.deepest = self.levels[1] as u8;
        }
        Ok(())
    }
}

/// What keeps a list from being a [`BalancedList`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Imbalance {
    /// A run of vertices stops part-way through a polygon.
    UnfinishedPolygon,
    /// A vertex is outside any run.
    StrayVertex,
    /// A push, pop or slot leaves the list's own part of a stack.
    StackLimit,
    /// A push has no pop.
    MissingPop,
    /// The list does not end in [`MatrixMode::PositionAndDirection`].
    MatrixMode,
    /// The list swaps buffers, tests a box, or sets the viewport among vertices.
    FrameCommand,
    /// The list has an MTX_STORE. Only [`BalancedList::strict`] minds.
    StoredMatrix,
    /// A vertex follows a change of texture within its run. Only [`BalancedList::strict`] minds.
    TextureChange,
    /// A vertex follows a POS_TEST within its strip or polygon. Only [`BalancedList::strict`] minds.
    PositionTest,
}

impl Imbalance {
    const fn message(self) -> &'static str {
        match self {
            Self::UnfinishedPolygon => "a polygon is unfinished, which would hang a console",
            Self::StrayVertex => "a vertex is outside BEGIN_VTXS and END_VTXS",
            Self::StackLimit => "a matrix stack is popped more than it was pushed, or overflows",
            Self::MissingPop => "a matrix is pushed and never popped",
            Self::MatrixMode => "the matrix mode is not set back to position and direction",
            Self::FrameCommand => {
                "SWAP_BUFFERS, BOX_TEST, or VIEWPORT among vertices, cannot be called in a frame"
            }
            Self::StoredMatrix => "MTX_STORE can overwrite a matrix that the caller has saved",
            Self::TextureChange => "the texture has changed since the run's previous vertex",
            Self::PositionTest => "POS_TEST has interrupted a strip or a polygon",
        }
    }
}

/// Why, and where, a list is not a [`BalancedList`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct BalanceError {
    /// The index of the word at which it shows; the list's length if that is at its end.
    pub word: usize,
    /// What is wrong.
    pub cause: Imbalance,
}

impl fmt::Display for BalanceError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "at word {} of the display list, {}",
            self.word,
            self.cause.message()
        )
    }
}

impl core::error::Error for BalanceError {}

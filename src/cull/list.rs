//! The cube round a display list.

use core::fmt;

use super::RangeCube;
use crate::gx::{Command, DisplayList, MatrixMode, RawCommands};
use crate::math::{Coord, Mat4x3, Vec3};

/// How many pushes and products can be in force at once. Each takes a level of recursion.
const MAX_NESTING: u8 = 32;

impl RangeCube {
    /// The cube round the vertices of `list`, in the space of the matrix that it is called under.
    ///
    /// The list's own pushes, pops, translations, scales and affine products are followed.
    ///
    /// ```
    /// use nds_gx::cull::RangeCube;
    /// use nds_gx::gx::{Command, Primitive};
    /// use nds_gx::{display_list, position, vec3};
    ///
    /// let sail = display_list!([
    ///     Command::Begin(Primitive::Triangles),
    ///     Command::Vertex(position!(0, 0, 0)),
    ///     Command::Vertex(position!(2, 0, 0)),
    ///     Command::Vertex(position!(0, 3, -1)),
    /// ]);
    /// assert_eq!(RangeCube::from_list(sail)?, RangeCube::new(vec3!(0, 0, -1), vec3!(2, 3, 0)));
    /// # Ok::<(), nds_gx::cull::ListBoundsError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the list has no vertices, or where they land depends on more than that matrix.
    pub const fn from_list(list: DisplayList<'_>) -> Result<Self, ListBoundsError> {
        let mut reader = Reader {
            commands: list.raw_commands(),
            position: [None; 3],
            mode: MatrixMode::PositionAndDirection,
            pushes: 0,
            pops_due: 0,
        };
        match reader.scope(0) {
            Ok(Some(cube)) => Ok(cube),
            Ok(None) => Err(ListBoundsError::NoVertices),
            Err(error) => Err(error),
        }
    }
}

struct Reader<'a> {
    commands: RawCommands<'a>,
    position: [Option<Coord>; 3],
    mode: MatrixMode,
    pushes: i8,
    /// How many pushes the last pop has yet to undo.
    pops_due: i8,
}

/// What a command means for the cube.
enum Effect {
    Nothing,
    Vertex(Vec3),
    Push,
    Product(Mat4x3),
}

impl Reader<'_> {
    /// The cube round what is drawn until the current matrix is popped.
    const fn scope(&mut self, nesting: u8) -> Result<Option<RangeCube>, ListBoundsError> {
        let mut all = None;
        while self.pops_due == 0 {
            let Ok(Some(raw)) = self.commands.advance() else {
                break;
            };
            let word = raw.word();
            let effect = match raw.decode() {
                Some(command) => self.effect(&command),
                None => Some(Effect::Nothing),
            };
            let cube = match effect {
                None => return Err(ListBoundsError::DependsOnState { word }),
                Some(Effect::Nothing) => None,
                Some(Effect::Vertex(point)) => Some(RangeCube::point(point)),
                Some(_) if nesting == MAX_NESTING => return Err(ListBoundsError::TooDeep { word }),
                Some(effect) => match self.scope(nesting + 1) {
                    Ok(inner) => self.leave(&effect, inner),
                    Err(error) => return Err(error),
                },
            };
            all = match (all, cube) {
                (Some(all), Some(cube)) => Some(cube.union(&all)),
                (only, None) | (None, only) => only,
            };
        }
        Ok(all)
    }

    /// Ends the scope that `effect` opened, and gives its cube as seen from outside.
    const fn leave(&mut self, effect: &Effect, inner: Option<RangeCube>) -> Option<RangeCube> {
        match (effect, inner) {
            (Effect::Product(matrix), Some(inner)) => {
                return Some(inner.transformed_by_matrix(matrix));
            }
            (Effect::Push, _) if self.pops_due > 0 => self.pops_due -= 1,
            _ => {}
        }
        inner
    }

    /// `None` if the command's result cannot be known from the list alone.
    const fn effect(&mut self, command: &Command) -> Option<Effect> {
        let [x, y, z] = self.position;
        self.position = match *command {
            Command::Vertex(position) => known(position.to_vec3()),
            Command::VertexCoarse(position) => known(position.to_vec3()),
            Command::VertexXy(x, y) => [Some(x), Some(y), z],
            Command::VertexXz(x, z) => [Some(x), y, Some(z)],
            Command::VertexYz(y, z) => [x, Some(y), Some(z)],
            Command::VertexDelta(step) => {
                let [dx, dy, dz] = step.to_vec3().to_bits();
                [stepped(x, dx), stepped(y, dy), stepped(z, dz)]
            }
            Command::PositionTest(position) => {
                self.position = known(position.to_vec3());
                return Some(Effect::Nothing);
            }
            _ => return self.matrix_effect(command),
        };
        let [Some(x), Some(y), Some(z)] = self.position else {
            return None;
        };
        Some(Effect::Vertex(Vec3::new(
            x.to_fixed(),
            y.to_fixed(),
            z.to_fixed(),
        )))
    }

    const fn matrix_effect(&mut self, command: &Command) -> Option<Effect> {
        let effect = match *command {
            Command::MatrixMode(mode) => {
                self.mode = mode;
                return Some(Effect::Nothing);
            }
            _ if matches!(self.mode, MatrixMode::Texture) => return Some(Effect::Nothing),
            Command::PushMatrix => {
                self.pushes += 1;
                Effect::Push
            }
            Command::PopMatrix(count) if 0 < count.get() && count.get() <= self.pushes => {
                self.pushes -= count.get();
                self.pops_due = count.get();
                Effect::Nothing
            }
            Command::Translate(offset) => Effect::Product(Mat4x3::from_translation(offset)),
            Command::Scale(factors) => Effect::Product(Mat4x3::from_scale(factors)),
            Command::Multiply3x3(linear) => Effect::Product(Mat4x3::new(linear, Vec3::ZERO)),
            Command::Multiply4x3(matrix) => Effect::Product(matrix),
            Command::PopMatrix(_)
            | Command::StoreMatrix(_)
            | Command::RestoreMatrix(_)
            | Command::LoadIdentity
            | Command::Load4x3(_)
            | Command::Load4x4(_)
            | Command::Multiply4x4(_) => return None,
            _ => return Some(Effect::Nothing),
        };
        match self.mode {
            MatrixMode::Projection => None,
            _ => Some(effect),
        }
    }
}

const fn known(Vec3 { x, y, z }: Vec3) -> [Option<Coord>; 3] {
    [
        Coord::checked_from_fixed(x),
        Coord::checked_from_fixed(y),
        Coord::checked_from_fixed(z),
    ]
}

/// The hardware lets a step wrap round.
const fn stepped(coordinate: Option<Coord>, step: i32) -> Option<Coord> {
    match coordinate {
        Some(old) => Some(Coord::from_bits(old.to_bits().wrapping_add(step as i16))),
        None => None,
    }
}

/// Why a display list has no [`RangeCube`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum ListBoundsError {
    /// The list draws nothing.
    NoVertices,
    /// A command loads, stores or projects a matrix, pops one that the list did not push, or
    /// gives a vertex relative to one before the list.
    DependsOnState {
        /// The command's index in the list's words.
        word: usize,
    },
    /// More than 32 pushes and products are in force at once.
    TooDeep {
        /// The index in the list's words of the one too many.
        word: usize,
    },
}

impl fmt::Display for ListBoundsError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::NoVertices => f.write_str("the display list has no vertices to bound"),
            Self::DependsOnState { word } => write!(
                f,
                "the display list cannot be bounded: at word {word} it replaces or projects a \
                 matrix, or builds on a vertex from before it"
            ),
            Self::TooDeep { word } => write!(
                f,
                "at word {word}, the display list nests more than {MAX_NESTING} matrix commands"
            ),
        }
    }
}

impl core::error::Error for ListBoundsError {}

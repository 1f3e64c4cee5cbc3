//! Display lists, in the format of libnds' `glCallList`.

mod balanced;
pub mod constant;
mod packer;
mod recorder;

use core::fmt;

pub use balanced::{BalanceError, BalancedList, Imbalance};
pub use recorder::{Recorder, Storage};

use super::{Command, Opcode};

/// Packed geometry commands, in the format of libnds' `glCallList`: the number of words that
/// follow, then header words of four command ids, each followed by those commands' parameters.
///
/// Get one from [`display_list!`](crate::display_list), a [`Recorder`], or a file:
///
/// ```
/// use nds_gx::gx::{Command, DisplayList, Rgb15};
///
/// // With a file: `DisplayList::new(nds_gx::include_words!("model.dl"))`.
/// let list = DisplayList::new(&[2, 0x20, 0x001F])?;
/// assert!(list.commands().eq([Command::Color(Rgb15::RED)]));
/// # Ok::<(), nds_gx::gx::ListError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct DisplayList<'a> {
    packed: &'a [u32],
}

impl<'a> DisplayList<'a> {
    /// The list without commands.
    pub const EMPTY: Self = Self { packed: &[] };

    /// Checks that `words` are a count and exactly that many words of whole commands.
    pub const fn new(words: &'a [u32]) -> Result<Self, ListError> {
        let Some((&stated, packed)) = words.split_first() else {
            return Err(ListError::NoCount);
        };
        if stated as usize != packed.len() {
            return Err(ListError::WrongCount {
                stated,
                actual: packed.len(),
            });
        }
        Self::from_packed(packed)
    }

    /// Checks that `packed`, which has no count in front, is whole commands.
    pub const fn from_packed(packed: &'a [u32]) -> Result<Self, ListError> {
        let list = Self { packed };
        let mut commands = list.raw_commands();
        loop {
            match commands.advance() {
                Ok(Some(_)) => {}
                Ok(None) => return Ok(list),
                Err(error) => return Err(error),
            }
        }
    }

    /// For words that [`from_packed`](Self::from_packed) has already passed.
    #[inline]
    pub(crate) const fn trusted(packed: &'a [u32]) -> Self {
        Self { packed }
    }

    /// The count and the packed words: what `glCallList` takes.
    pub fn words(self) -> impl Iterator<Item = u32> + Clone + 'a {
        core::iter::once(self.packed.len() as u32).chain(self.packed.iter().copied())
    }

    /// The number of [`words`](Self::words).
    #[inline]
    pub const fn word_count(self) -> usize {
        1 + self.packed.len()
    }

    /// The words after the count: what the FIFO takes.
    #[inline]
    pub const fn packed(self) -> &'a [u32] {
        self.packed
    }

    /// The commands, without the ids that the hardware ignores.
    pub fn commands(self) -> impl Iterator<Item = Command> + Clone + 'a {
        self.raw_commands().filter_map(|command| command.decode())
    }

    /// The commands undecoded, with their places. Only the zero ids that pad headers are left out.
    #[inline]
    pub const fn raw_commands(self) -> RawCommands<'a> {
        RawCommands {
            rest: self.packed(),
            total: self.word_count(),
            ids: 0,
        }
    }
}

/// A command as it lies in a [`DisplayList`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct RawCommand<'a> {
    id: u8,
    word: usize,
    params: &'a [u32],
}

impl<'a> RawCommand<'a> {
    /// The command's byte in its header.
    #[inline]
    pub const fn id(&self) -> u8 {
        self.id
    }

    /// The opcode, or `None` for an id that the hardware ignores.
    #[inline]
    pub const fn opcode(&self) -> Option<Opcode> {
        Opcode::from_id(self.id)
    }

    /// The index in [`DisplayList::words`] of its first parameter; for a command without
    /// parameters, of the last word before it takes effect.
    #[inline]
    pub const fn word(&self) -> usize {
        self.word
    }

    /// The parameter words.
    #[inline]
    pub const fn params(&self) -> &'a [u32] {
        self.params
    }

    /// The typed command, or `None` for an id that the hardware ignores.
    #[inline]
    pub const fn decode(&self) -> Option<Command> {
        match self.opcode() {
            Some(opcode) => Command::decode(opcode, self.params),
            None => None,
        }
    }
}

/// The iterator of [`DisplayList::raw_commands`].
#[derive(Clone, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct RawCommands<'a> {
    rest: &'a [u32],
    total: usize,
    /// What is left of the current header.
    ids: u32,
}

impl<'a> RawCommands<'a> {
    #[inline]
    pub(crate) const fn advance(&mut self) -> Result<Option<RawCommand<'a>>, ListError> {
        while self.ids as u8 == 0 {
            if self.ids != 0 {
                self.ids >>= 8;
            } else if let [header, rest @ ..] = self.rest {
                (self.ids, self.rest) = (*header, rest);
            } else {
                return Ok(None);
            }
        }
        let id = self.ids as u8;
        self.ids >>= 8;

        let opcode = match Opcode::from_id(id) {
            Some(opcode) => opcode,
            None => Opcode::Nop,
        };
        let word = self.total - self.rest.len();
        let Some((params, rest)) = self.rest.split_at_checked(opcode.param_count()) else {
            return Err(ListError::Truncated {
                opcode,
                word,
                missing: opcode.param_count() - self.rest.len(),
            });
        };
        self.rest = rest;
        Ok(Some(RawCommand {
            id,
            word: word - params.is_empty() as usize,
            params,
        }))
    }
}

impl<'a> Iterator for RawCommands<'a> {
    type Item = RawCommand<'a>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        // The list was checked when it was made.
        self.advance().unwrap_or(None)
    }
}

/// Why there is no [`DisplayList`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum ListError {
    /// There is not even a word for the count.
    NoCount,
    /// The first word is not the number of words after it.
    WrongCount {
        /// The first word.
        stated: u32,
        /// The number of words after it.
        actual: usize,
    },
    /// The list ends inside a command's parameters.
    Truncated {
        /// The command.
        opcode: Opcode,
        /// The index at which its parameters start.
        word: usize,
        /// How many of them are missing.
        missing: usize,
    },
    /// A [`Recorder`] was given more than it holds.
    Full {
        /// The words that the whole list takes.
        needed: usize,
        /// The words that there is room for.
        capacity: usize,
    },
}

impl fmt::Display for ListError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::NoCount => {
                f.write_str("the display list is empty: it must start with a word count")
            }
            Self::WrongCount { stated, actual } => {
                write!(
                    f,
                    "word 0 of the display list says that {stated} words follow, but {actual} do"
                )
            }
            Self::Truncated {
                opcode,
                word,
                missing,
            } => write!(
                f,
                "the display list ends inside {opcode} at word {word}: {missing} of its {} parameter words are missing",
                opcode.param_count()
            ),
            Self::Full { needed, capacity } => {
                write!(
                    f,
                    "the display list needs {needed} words, but its buffer has {capacity}"
                )
            }
        }
    }
}

impl core::error::Error for ListError {}

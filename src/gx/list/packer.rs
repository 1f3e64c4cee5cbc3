//! Turns commands into the words of a display list.
//!
//! A list is a count, then groups: a header word with the ids of up to four commands, followed by
//! their parameters. Commands without parameters need care on a console. A header gets at most
//! one, so that no word makes more than one FIFO entry and a DMA burst always fits. And if it
//! comes last, a zero word follows, since a console may expect one there and ignores it if not.

use crate::gx::Opcode;

/// The state of a list being written. The words are a valid list after every command.
///
/// What does not fit is counted but not stored, so an empty buffer measures a list.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) struct Packer {
    /// Words so far, with the count and any padding.
    len: usize,
    header_index: usize,
    header: u32,
    /// Ids in the header.
    ids: u32,
    /// Whether the header has a command without parameters.
    has_parameterless: bool,
    /// Whether the last word is padding.
    padded: bool,
}

impl Packer {
    /// The most that one command adds: a header and the shininess table.
    pub const MAX_GROWTH: usize = 1 + Opcode::Shininess.param_count();

    pub const fn new() -> Self {
        Self {
            len: 1,
            header_index: 0,
            header: 0,
            ids: 4,
            has_parameterless: false,
            padded: false,
        }
    }

    pub const fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub const fn push(&mut self, words: &mut [u32], opcode: Opcode, params: &[u32]) {
        assert!(
            params.len() == opcode.param_count(),
            "wrong number of parameter words"
        );
        if matches!(opcode, Opcode::Nop) {
            return;
        }
        let is_parameterless = params.is_empty();
        if self.ids == 4 || (is_parameterless && self.has_parameterless) {
            self.start_header();
        } else if self.padded {
            // This command's parameters take the place of the zero.
            self.len -= 1;
        }
        self.header |= (opcode.id() as u32) << (8 * self.ids);
        self.ids += 1;
        self.has_parameterless |= is_parameterless;
        store(words, self.header_index, &[self.header]);

        self.padded = is_parameterless;
        let added = if is_parameterless { &[0] } else { params };
        store(words, self.len, added);
        self.len += added.len();
        store(words, 0, &[self.len as u32 - 1]);
    }

    #[inline]
    const fn start_header(&mut self) {
        self.header_index = self.len;
        self.len += 1;
        self.header = 0;
        self.ids = 0;
        self.has_parameterless = false;
    }
}

#[inline]
const fn store(words: &mut [u32], start: usize, values: &[u32]) {
    let mut index = 0;
    while index < values.len() && start + index < words.len() {
        words[start + index] = values[index];
        index += 1;
    }
}

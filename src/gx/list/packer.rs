//! Packs commands into header and parameter words, as a console needs them.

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
    has_bare: bool,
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
            has_bare: false,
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
        // With one bare command a header, no word makes more than one FIFO entry, so a DMA
        // burst always fits the free half of the FIFO.
        let bare = params.is_empty();
        if self.ids == 4 || (bare && self.has_bare) {
            (self.header_index, self.header, self.ids, self.has_bare) = (self.len, 0, 0, false);
            self.len += 1;
        } else if self.padded {
            self.len -= 1;
        }
        self.header |= (opcode.id() as u32) << (8 * self.ids);
        self.ids += 1;
        self.has_bare |= bare;
        store(words, self.header_index, &[self.header]);

        // A console may expect a word after a header's last command. Zero is harmless if not.
        self.padded = bare;
        let added = if bare { &[0] } else { params };
        store(words, self.len, added);
        self.len += added.len();
        store(words, 0, &[self.len as u32 - 1]);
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

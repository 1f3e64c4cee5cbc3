//! The names in a file, read in place. Each is its length in bytes, then UTF-8 padded to a word.

use core::fmt;

/// The name of a clip, a joint or a node. It can be displayed, and compared with a `str`.
#[derive(Clone, Copy)]
pub struct Name<'a> {
    words: &'a [u32],
    len: usize,
}

impl Name<'_> {
    /// The name's UTF-8 bytes.
    pub fn bytes(self) -> impl ExactSizeIterator<Item = u8> + Clone {
        (0..self.len).map(move |index| self.byte(index))
    }

    pub(super) const fn len(self) -> usize {
        self.len
    }

    pub(super) const fn byte(self, index: usize) -> u8 {
        self.words[index / 4].to_le_bytes()[index % 4]
    }

    const fn is(self, text: &str) -> bool {
        let (text, mut index) = (text.as_bytes(), 0);
        if text.len() != self.len {
            return false;
        }
        while index < self.len && text[index] == self.byte(index) {
            index += 1;
        }
        index == self.len
    }
}

impl PartialEq<&str> for Name<'_> {
    fn eq(&self, text: &&str) -> bool {
        self.is(text)
    }
}

impl fmt::Display for Name<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut pending = heapless::Vec::<u8, 4>::new();
        for byte in self.bytes() {
            pending.extend([byte]);
            match str::from_utf8(&pending) {
                Ok(character) => f.write_str(character)?,
                Err(error) if error.error_len().is_none() => continue,
                Err(_) => f.write_str("\u{FFFD}")?,
            }
            pending.clear();
        }
        Ok(())
    }
}

impl fmt::Debug for Name<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\"{self}\"")
    }
}

/// The names of a model's clips, joints or nodes, in order.
#[derive(Clone)]
pub struct Names<'a>(pub(super) &'a [u32]);

impl<'a> Names<'a> {
    /// `next`, for constants.
    pub(super) const fn advance(&mut self) -> Option<Name<'a>> {
        let [len, words @ ..] = self.0 else {
            return None;
        };
        let len = *len as usize;
        let Some((words, rest)) = words.split_at_checked(len.div_ceil(4)) else {
            return None;
        };
        self.0 = rest;
        Some(Name { words, len })
    }

    pub(super) const fn index_of(mut self, text: &str) -> Option<usize> {
        let mut index = 0;
        while let Some(name) = self.advance() {
            if name.is(text) {
                return Some(index);
            }
            index += 1;
        }
        None
    }

    /// How many there are, unless the last is cut short.
    pub(super) const fn checked_count(mut self) -> Option<usize> {
        let mut count = 0;
        while self.advance().is_some() {
            count += 1;
        }
        if self.0.is_empty() { Some(count) } else { None }
    }
}

impl<'a> Iterator for Names<'a> {
    type Item = Name<'a>;

    fn next(&mut self) -> Option<Name<'a>> {
        self.advance()
    }
}

impl fmt::Debug for Names<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for Name<'_> {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::Display2Format(self).format(f);
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for Names<'_> {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::Debug2Format(self).format(f);
    }
}

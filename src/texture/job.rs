//! One allocation's words, on their way to VRAM.

use core::ops::Range;

use super::blocks::Watch;
use crate::gx::{Gpu, Memory, VramError};

/// Where words that wait are: borrowed, or at a place in the buffer that their queue owns.
pub trait Words {
    fn count(&self) -> usize;
    fn within<'a>(&'a self, buffer: &'a [u32]) -> &'a [u32];
    fn skip(&mut self, count: usize);
}

impl Words for &[u32] {
    fn count(&self) -> usize {
        self.len()
    }

    fn within<'a>(&'a self, _: &'a [u32]) -> &'a [u32] {
        self
    }

    fn skip(&mut self, count: usize) {
        *self = &self[count..];
    }
}

/// A range of a queue's buffer.
#[derive(Debug)]
pub struct InBuffer(Range<usize>);

impl InBuffer {
    /// Where `words` are in `buffer`, if they are a part of it.
    pub fn find(words: &[u32], buffer: &[u32]) -> Option<Self> {
        let start = words
            .first()
            .map_or(Some(0), |first| buffer.element_offset(first))?;
        (words.len() <= buffer.len() - start).then(|| Self(start..start + words.len()))
    }
}

impl Words for InBuffer {
    fn count(&self) -> usize {
        self.0.len()
    }

    fn within<'a>(&'a self, buffer: &'a [u32]) -> &'a [u32] {
        &buffer[self.0.clone()]
    }

    fn skip(&mut self, count: usize) {
        self.0.start += count;
    }
}

/// Words on their way to an offset.
#[derive(Debug)]
pub struct Part<W> {
    pub offset: u32,
    pub words: W,
}

impl Part<&[u32]> {
    pub const NONE: Self = Self {
        offset: 0,
        words: &[],
    };
}

/// The filling of one allocation. Only a compressed texture has a second part.
#[derive(Debug)]
pub struct Job<'v, W> {
    pub watch: Watch<'v>,
    pub memory: Memory,
    pub parts: [Part<W>; 2],
}

/// What one load takes: a palette's job and a texture's, or just one of them.
pub type Jobs<'v, W> = [Option<Job<'v, W>>; 2];

impl<W: Words> Job<'_, W> {
    /// Writes what this blanking window has time for, and tells whether that was all.
    pub fn advance(&mut self, gpu: &mut impl Gpu, buffer: &[u32]) -> Result<bool, VramError> {
        for part in self.parts.iter_mut().filter(|part| part.words.count() > 0) {
            let written = gpu.write_vram(self.memory, part.offset, part.words.within(buffer))?;
            part.offset += 4 * written as u32;
            part.words.skip(written);
            if part.words.count() > 0 {
                return Ok(false);
            }
        }
        self.watch.set_ready();
        Ok(true)
    }
}

impl<'v> Job<'v, &[u32]> {
    /// Writes everything, over as many windows as that takes.
    pub fn complete(mut self, gpu: &mut impl Gpu) -> Result<(), VramError> {
        while !self.advance(gpu, &[])? {
            gpu.wait_for_blanking();
        }
        Ok(())
    }

    /// The same job without its borrow, if its words are a part of `buffer`.
    pub fn in_buffer(self, buffer: &[u32]) -> Option<Job<'v, InBuffer>> {
        let [first, second] = self.parts.map(|Part { offset, words }| {
            InBuffer::find(words, buffer).map(|words| Part { offset, words })
        });
        Some(Job {
            watch: self.watch,
            memory: self.memory,
            parts: [first?, second?],
        })
    }
}

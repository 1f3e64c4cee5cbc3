//! Texture and palette memory, and which parts of them a program has filled.

use alloc::vec::Vec;
use core::cell::Cell;

use crate::gx::Memory;

/// One address space. It holds only as much as has been written; the rest reads as 0.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct Space {
    bytes: Vec<u8>,
    /// One entry a word.
    uploaded: Vec<bool>,
}

/// The memory that the rendering engine reads.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Vram {
    texture: Space,
    palette: Space,
}

impl Vram {
    /// The caller has checked that the bytes fit, and that they are whole, aligned words.
    pub fn write(&mut self, memory: Memory, offset: usize, bytes: &[u8]) {
        if bytes.is_empty() {
            return;
        }
        let space = match memory {
            Memory::Texture => &mut self.texture,
            Memory::Palette => &mut self.palette,
        };
        let end = offset + bytes.len();
        if space.bytes.len() < end {
            space.bytes.resize(end, 0);
            space.uploaded.resize(end / 4, false);
        }
        space.bytes[offset..end].copy_from_slice(bytes);
        space.uploaded[offset / 4..end / 4].fill(true);
    }

    /// From address 0 to the last byte written.
    pub fn bytes(&self, memory: Memory) -> &[u8] {
        &self.space(memory).bytes
    }

    fn space(&self, memory: Memory) -> &Space {
        match memory {
            Memory::Texture => &self.texture,
            Memory::Palette => &self.palette,
        }
    }
}

/// Reads as the rendering engine does, and can notice reads of memory that was never written.
#[derive(Debug)]
pub(super) struct Reader<'a> {
    vram: &'a Vram,
    checked: bool,
    stray: Cell<Option<(Memory, u32)>>,
}

impl<'a> Reader<'a> {
    pub fn new(vram: &'a Vram, checked: bool) -> Self {
        Self {
            vram,
            checked,
            stray: Cell::new(None),
        }
    }

    #[inline]
    pub fn byte(&self, memory: Memory, address: u32) -> u8 {
        let address = self.locate(memory, address);
        self.vram.bytes(memory).get(address).copied().unwrap_or(0)
    }

    /// The address must be even.
    #[inline]
    pub fn halfword(&self, memory: Memory, address: u32) -> u16 {
        let address = self.locate(memory, address);
        match self.vram.bytes(memory).get(address..) {
            Some(&[low, high, ..]) => u16::from_le_bytes([low, high]),

            _ => 0,
        }
    }

    /// The first read outside what was uploaded since the last call.
    pub fn take_stray(&self) -> Option<(Memory, u32)> {
        self.stray.take()
    }

    #[inline]
    fn locate(&self, memory: Memory, address: u32) -> usize {
        let address = match memory {
            Memory::Texture => address & 0x7_FFFF,
            Memory::Palette => address & 0x1_FFFF,
        };
        if self.checked {
            self.check(memory, address);
        }
        address as usize
    }

    fn check(&self, memory: Memory, address: u32) {
        let uploaded = self.vram.space(memory).uploaded.get(address as usize / 4);
        if uploaded != Some(&true) && self.stray.get().is_none() {
            self.stray.set(Some((memory, address)));
        }
    }
}

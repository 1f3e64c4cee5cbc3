//! Notices mistakes that only show in pixels.

use alloc::vec;
use alloc::vec::Vec;

use super::buffer::PIXELS;
use crate::gx::Memory;
use crate::reference::Image;
use crate::reference::diagnostics::{Findings, Location, Problem};

/// Looks on while a frame is drawn.
#[derive(Debug)]
pub(super) struct Watch<'a> {
    findings: &'a mut Findings,
    /// Whether each pixel's latest translucent write came from the inside of a polygon.
    /// Neighbours in a mesh both draw their common edge; hiding that is what sharing an ID is for.
    inside_translucent: Vec<bool>,
    stray: Option<(Memory, u32)>,
    overlap: Option<(u8, usize)>,
}

impl<'a> Watch<'a> {
    pub fn new(findings: &'a mut Findings) -> Self {
        Self {
            findings,
            inside_translucent: vec![false; PIXELS],
            stray: None,
            overlap: None,
        }
    }

    pub fn read(&mut self, stray: Option<(Memory, u32)>) {
        self.stray = self.stray.or(stray);
    }

    pub fn translucent_write(&mut self, index: usize, id: u8, inside: bool, written: bool) {
        if written {
            self.inside_translucent[index] = inside;
        } else if inside && self.inside_translucent[index] {
            self.overlap = self.overlap.or(Some((id, index)));
        }
    }

    /// Blames a command for what has been noticed since the last call.
    pub fn blame(&mut self, location: Location) {
        if let Some((memory, address)) = self.stray.take() {
            self.findings
                .report(location, Problem::ReadOutsideUpload { memory, address });
        }
        if let Some((id, index)) = self.overlap.take() {
            let (x, y) = ((index % Image::WIDTH) as u8, (index / Image::WIDTH) as u8);
            self.findings
                .report(location, Problem::TranslucentOverlap { id, x, y });
        }
    }
}

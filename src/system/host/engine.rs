//! The reference, standing in for the hardware.

use std::vec::Vec;
use std::{eprintln, process};

use super::{Clock, Options, Video};
use crate::gx::{
    self, DisplayControl, DisplayList, GeometryStatus, Gpu, Memory, Opcode, RamCount, Readback,
    RenderSettings, Sink, VramError,
};
use crate::hw::{Allowance, Banks, Channel, Lcd};
use crate::math::{Mat3, Mat4, Vec3, Vec4};
use crate::reference::Reference;

/// The 3D engine of a [`System`](crate::system::System). On the DS, this is another name for
/// [`Hardware`](crate::hw::Hardware).
///
/// On a PC it is a [`Reference`] that counts frames, and ends the program after the last one.
#[derive(Debug)]
pub struct Engine {
    pub(super) reference: Reference,
    pub(super) options: Options,
    pub(super) clock: Clock,
    pub(super) second_screen: Video,
    pub(super) lcd: Lcd,
    pub(super) trace: Trace,
    banks: Banks,
    list_channel: Option<Channel>,
    allowance: Allowance,
}

/// Every command so far in the packed format, if they are being kept.
#[derive(Debug)]
pub(super) struct Trace(pub Option<Vec<u32>>);

impl Sink for Trace {
    fn write(&mut self, opcode: Opcode, params: &[u32]) {
        if let Some(words) = self.0.as_mut().filter(|_| opcode != Opcode::Nop) {
            words.push(opcode.id().into());
            words.extend(params);
        }
    }

    fn call(&mut self, list: DisplayList<'_>) {
        if let Some(words) = &mut self.0 {
            words.extend(list.packed());
        }
    }
}

impl Engine {
    pub(super) fn new(options: Options, clock: Clock, second_screen: Video) -> Self {
        let mut trace = Trace(options.data.is_some().then(Vec::new));
        gx::reset(&mut trace);
        Self {
            reference: Reference::new(),
            options,
            clock,
            second_screen,
            lcd: Lcd::Top,
            trace,
            banks: Banks::ALL,
            list_channel: Some(Channel::Dma0),
            allowance: Allowance::UNUSED,
        }
    }

    /// See [`Hardware::show_on`](crate::hw::Hardware::show_on).
    pub fn show_on(&mut self, lcd: Lcd) {
        self.lcd = lcd;
    }

    /// See [`Hardware::banks`](crate::hw::Hardware::banks).
    pub const fn banks(&self) -> Banks {
        self.banks
    }

    /// See [`Hardware::set_banks`](crate::hw::Hardware::set_banks).
    pub fn set_banks(&mut self, banks: Banks) {
        self.banks = banks;
    }

    /// See [`Hardware::list_channel`](crate::hw::Hardware::list_channel).
    pub const fn list_channel(&self) -> Option<Channel> {
        self.list_channel
    }

    /// See [`Hardware::set_list_channel`](crate::hw::Hardware::set_list_channel). A PC has no DMA.
    pub const fn set_list_channel(&mut self, channel: Option<Channel>) {
        self.list_channel = channel;
    }

    /// See [`Hardware::wait_until_idle`](crate::hw::Hardware::wait_until_idle). On a PC, commands
    /// take no time.
    pub fn wait_until_idle(&mut self) {}
}

impl Sink for Engine {
    fn write(&mut self, opcode: Opcode, params: &[u32]) {
        self.trace.write(opcode, params);
        self.reference.write(opcode, params);
    }

    fn call(&mut self, list: DisplayList<'_>) {
        self.trace.call(list);
        self.reference.call(list);
    }
}

impl Gpu for Engine {
    fn settings(&self) -> &RenderSettings {
        self.reference.settings()
    }

    fn set_settings(&mut self, settings: &RenderSettings) {
        self.reference.set_settings(settings);
    }

    fn wait_for_blanking(&mut self) {
        self.reference.wait_for_blanking();
        self.clock.frames.update(|frames| frames + 1);
        if self.clock.frames.get() == self.options.frames {
            let saved = self.save().inspect_err(|error| eprintln!("error: {error}"));
            process::exit(saved.is_err().into());
        }
    }

    fn write_vram(
        &mut self,
        memory: Memory,
        offset: u32,
        words: &[u32],
    ) -> Result<usize, VramError> {
        self.banks.check_write(memory, offset, words.len())?;
        let words = self.allowance.take(self.clock.frames.get(), words);
        self.reference.write_vram(memory, offset, words)
    }

    fn ram_count(&mut self) -> RamCount {
        self.reference.ram_count()
    }
}

impl Readback for Engine {
    fn status(&self) -> GeometryStatus {
        self.reference.status()
    }

    fn display_control(&self) -> DisplayControl {
        self.reference.display_control()
    }

    fn lines_in_hand(&self) -> u8 {
        self.reference.lines_in_hand()
    }

    fn clear_errors(&mut self) {
        self.reference.clear_errors();
    }

    fn clip_matrix(&mut self) -> Mat4 {
        self.reference.clip_matrix()
    }

    fn direction_matrix(&mut self) -> Mat3 {
        self.reference.direction_matrix()
    }

    fn box_result(&mut self) -> bool {
        self.reference.box_result()
    }

    fn position_result(&mut self) -> Vec4 {
        self.reference.position_result()
    }

    fn vector_result(&mut self) -> Vec3 {
        self.reference.vector_result()
    }
}

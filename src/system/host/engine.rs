//! The reference, standing in for the hardware.

use core::cell::Cell;
use std::vec::Vec;

use super::Clock;
use super::compositor::Compositor;
use super::driver::Driver;
use super::shown::{Screens, Shown};
use crate::display::setup::{Backend, Setup};
use crate::display::{Bank, Video};
use crate::gx::{
    self, DepthMode, DisplayControl, DisplayList, GeometryStatus, Gpu, Memory, Note, Opcode,
    RamCount, Readback, RenderSettings, Sink, Viewport, VramError,
};
use crate::hw::{Allowance, Banks, Channel, Lcd};
use crate::input::{Keys, Touch};
use crate::math::{Mat3, Mat4, Vec3, Vec4};
use crate::reference::Reference;
use crate::rt::{self, screen::TileMemory};

/// The 3D engine of a [`System`](crate::system::System). On the DS, this is another name for
/// [`Hardware`](crate::hw::Hardware).
///
/// On a PC it is a [`Reference`] with the 2D engines round it, that counts frames.
#[derive(Debug)]
pub struct Engine {
    reference: Reference,
    driver: Driver,
    /// The input that a test has set, in place of the driver's.
    pub(super) held: Option<(Keys, Option<Touch>)>,
    clock: Clock,
    compositor: Compositor,
    trace: Trace,
    banks: Banks,
    list_channel: Option<Channel>,
    allowance: Allowance,
}

/// Every command so far in the packed format, if they are being kept.
#[derive(Debug)]
struct Trace(Option<Vec<u32>>);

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
    pub(super) fn new(driver: Driver, clock: Clock, second_screen: TileMemory) -> Self {
        let mut trace = Trace(driver.wants_commands().then(Vec::new));
        gx::reset(&mut trace);
        rt::set_vblank_count(0);
        Self {
            reference: Reference::new(),
            driver,
            held: None,
            clock,
            compositor: Compositor::new(second_screen),
            trace,
            banks: Banks::ALL,
            list_channel: Some(Channel::Dma0),
            allowance: Allowance::UNUSED,
        }
    }

    /// The software engine, for its findings and its last frame. The DS has no such method.
    pub const fn reference(&self) -> &Reference {
        &self.reference
    }

    pub(super) fn read_input(&mut self) -> (Keys, Option<Touch>) {
        let frames = self.clock.frames.get();
        self.held.unwrap_or_else(|| self.driver.input(frames))
    }

    pub(super) fn screens(&self) -> Screens {
        self.compositor.screens(&self.reference)
    }

    /// See [`Hardware::show_on`](crate::hw::Hardware::show_on).
    pub fn show_on(&mut self, lcd: Lcd) {
        self.compositor.show_on(lcd);
    }

    /// See [`Hardware::banks`](crate::hw::Hardware::banks).
    pub const fn banks(&self) -> Banks {
        self.banks
    }

    /// See [`Hardware::set_banks`](crate::hw::Hardware::set_banks).
    #[track_caller]
    pub fn set_banks(&mut self, banks: Banks) {
        let stage = &self.compositor.stage;
        stage.wanted.assert_free(|bank| banks.contains(bank));
        if stage.is_due() {
            self.wait_for_blanking();
        }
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

    fn note(&mut self, note: Note<'_>) {
        self.reference.note(note);
    }

    fn current_viewport(&self) -> Option<Viewport> {
        self.reference.current_viewport()
    }

    fn depth_mode(&self) -> DepthMode {
        self.reference.depth_mode()
    }
}

impl Video for Engine {}

impl Backend for Engine {
    type Pixel = Cell<u16>;

    fn setup(&mut self) -> &mut Setup {
        self.compositor.setup()
    }

    fn holds_textures(&self, bank: Bank) -> bool {
        self.banks.contains(bank)
    }

    fn pixels(&self, bank: Bank) -> &[Cell<u16>] {
        self.compositor.pixels(bank)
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
        rt::set_vblank_count(self.clock.frames.get());
        self.compositor.begin_frame(&mut self.reference);
        self.driver.frame_shown(&Shown {
            frames: self.clock.frames.get(),
            reference: &self.reference,
            commands: self.trace.0.as_deref().unwrap_or_default(),
            compose: &|| self.compositor.screens(&self.reference),
        });
    }

    fn write_vram(
        &mut self,
        memory: Memory,
        offset: u32,
        words: &[u32],
    ) -> Result<usize, VramError> {
        self.banks.check_write(memory, offset, words.len())?;
        let words = self.allowance.limit(self.clock.frames.get(), words);
        self.allowance.spend(words.len());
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

//! The 3D engine as one owned value.

use core::mem;

use super::registers as reg;
use super::{Banks, Channel, DmaError, Transfer, fifo, rolled, scan, without_interrupts};
use crate::gx::registers::{RegisterWords, writes};
use crate::gx::{
    self, Commands, DisplayList, Gpu, MatrixMode, Memory, PopCount, RamCount, Readback,
    RenderSettings, SwapMode, VramError,
};

/// One of the two physical screens.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Lcd {
    /// The upper screen.
    #[default]
    Top,
    /// The touch screen.
    Bottom,
}

/// The console's 3D engine: a [`Gpu`], and so a [`Sink`](gx::Sink) for commands.
///
/// There is one. Whoever holds it mutably is the only writer to the FIFO.
#[derive(Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Hardware {
    settings: RenderSettings,
    /// `settings` as register values, while they wait for a blanking window.
    pending: Option<RegisterWords>,
    banks: Banks,
    list_channel: Option<Channel>,
    #[cfg(rt)]
    allowance: super::Allowance,
}

impl Hardware {
    /// Powers the engine, sets all of its state, gives it `banks`, and shows it as layer 0 of the
    /// main screen. That takes up to a frame.
    ///
    /// Returns `None` the second time, on any machine but a DS, and with the feature `rt`, where
    /// `System` has the engine.
    #[doc(alias = "glInit")]
    #[inline]
    pub fn take(banks: Banks) -> Option<Self> {
        // SAFETY: the claim succeeds once.
        let mut hardware = claim().then(|| unsafe { Self::steal(banks) })?;
        hardware.power_up();
        Some(hardware)
    }

    /// The engine as other code has set it up, with `banks` mapped as [`Banks`] describes. No
    /// register is touched. Its [`settings`](Gpu::settings) read as the defaults until they are set.
    ///
    /// # Safety
    ///
    /// Nothing else may use the engine or `banks` during a call to this value, or while one of
    /// its [`Transfer`]s lasts.
    #[inline]
    pub const unsafe fn steal(banks: Banks) -> Self {
        Self {
            settings: RenderSettings::DEFAULT,
            pending: None,
            banks,
            list_channel: Some(Channel::Dma0),
            #[cfg(rt)]
            allowance: super::Allowance::UNUSED,
        }
    }

    /// Assumes nothing about what a loader, or the program before, has left.
    #[inline(always)]
    pub(crate) fn power_up(&mut self) {
        const SCREENS_2D_AND_3D: u16 = 0xF;
        const LAYER_0_IS_3D_AND_SHOWN: u32 = 1 << 16 | 1 << 8 | 1 << 3;
        const DISPLAY_MODE_AND_BLANK: u32 = 3 << 16 | 1 << 7;
        // SAFETY: these registers only change what is shown.
        unsafe { reg::POWCNT1.modify(|power| power | SCREENS_2D_AND_3D) };

        self.banks.map(Banks::NONE);

        // Zeros finish a packed command that was cut short, and otherwise do nothing.
        (0..rolled(4 * 32)).for_each(|_| fifo::write_word(0));
        // A swap may be waiting for V-blank. An engine that has locked up is reported below.
        (0..1 << 17).find(|_| !self.status().busy());

        // Clearing the stack error does not empty the position stack.
        let level = self.status().position_stack_level();
        self.matrix_mode(MatrixMode::PositionAndDirection);
        self.pop_matrix(PopCount::from_field(level.into()));
        self.swap_buffers(SwapMode::DEFAULT);
        self.pending = const { Some(RenderSettings::DEFAULT.words()) };
        self.wait_for_blanking();
        self.clear_errors();
        gx::reset(self);

        // SAFETY: as above.
        unsafe {
            reg::BGOFS[0].write(0);
            reg::DISPCNT.modify(|mode| mode & !DISPLAY_MODE_AND_BLANK | LAYER_0_IS_3D_AND_SHOWN);
        }
    }

    /// Puts the 3D picture on `lcd`, and the second screen's on the other.
    #[doc(alias("lcdMainOnTop", "lcdMainOnBottom"))]
    #[inline]
    pub fn show_on(&mut self, lcd: Lcd) {
        let on_top = u16::from(lcd == Lcd::Top) << 15;
        // SAFETY: this only changes what is shown.
        unsafe { reg::POWCNT1.modify(|power| power & 0x7FFF | on_top) };
    }

    /// The VRAM banks that hold textures and palettes.
    #[inline]
    pub const fn banks(&self) -> Banks {
        self.banks
    }

    /// Changes the banks, in a blanking window. Those given up are switched off, for you to map.
    ///
    /// A bank's contents move with it, so do this before loading textures.
    pub fn set_banks(&mut self, banks: Banks) {
        while scan::in_window(|| banks.map(self.banks)).is_none() {
            self.wait_for_blanking();
        }
        self.banks = banks;
    }

    /// The channel that [`call`](gx::Sink::call) and `call_during` use; at first, channel 0.
    #[inline]
    pub const fn list_channel(&self) -> Option<Channel> {
        self.list_channel
    }

    /// Chooses that channel. With `None` the CPU sends every list, which is the way to go when an
    /// interrupt handler starts DMA of its own.
    #[inline]
    pub const fn set_list_channel(&mut self, channel: Option<Channel>) {
        self.list_channel = channel;
    }

    /// Starts sending `list` by DMA, and returns at once. The data cache is written back first.
    #[doc(alias = "glCallList")]
    #[inline]
    pub fn start_list<'a>(
        &'a mut self,
        list: DisplayList<'a>,
        channel: Channel,
    ) -> Result<Transfer<'a>, DmaError> {
        Transfer::start(list.packed(), channel).inspect(|_| fifo::trace(list.packed()))
    }

    /// Waits until every command has been executed. After a swap, that is at the next V-blank.
    #[inline]
    pub fn wait_until_idle(&mut self) {
        while self.status().busy() {}
    }

    /// Whether the V-blank that has just begun found the engine with nothing left but a swap.
    fn has_caught_up(&self) -> bool {
        // The swap itself takes a fifth of a line.
        while self.status().busy() && scan::line() == scan::VBLANK {}
        !self.status().busy()
    }
}

/// A console reads the registers as it renders, and melonDS copies them as V-blank begins. Line 191
/// is in the window and before the copy, so both apply them to the same frame.
fn write_before_vblank(words: RegisterWords) {
    scan::wait_for_window();
    for (address, value) in writes(words) {
        // SAFETY: these are the addresses of the render registers.
        unsafe { (address as *mut u32).write_volatile(value) };
    }
    while scan::line() < scan::VBLANK {}
}

/// Whether this is the first call on a DS. With `rt`, the engine is `System`'s from the start.
fn claim() -> bool {
    static mut TAKEN: bool = false;
    // SAFETY: there is one core, and interrupts are off.
    cfg!(all(nds, not(rt))) && !without_interrupts(|| unsafe { (&raw mut TAKEN).replace(true) })
}

impl Gpu for Hardware {
    #[inline]
    fn settings(&self) -> &RenderSettings {
        &self.settings
    }

    /// The registers are written in the next [blanking window](Gpu::wait_for_blanking).
    fn set_settings(&mut self, settings: &RenderSettings) {
        // This one register is the geometry engine's, and would apply to queued polygons too.
        if settings.one_dot_depth != self.settings.one_dot_depth {
            self.wait_until_idle();
            // SAFETY: it only changes the picture.
            unsafe { reg::DISP_1DOT_DEPTH.write(settings.one_dot_depth.get()) };
        }
        self.settings = *settings;
        self.pending = Some(settings.words());
    }

    /// If the engine had not reached its swap by then, this waits for the window after.
    ///
    /// # Panics
    ///
    /// If the engine makes no progress for a second. Only a power cycle brings a console back from that.
    #[inline(never)]
    fn wait_for_blanking(&mut self) {
        let (mut frames_stuck, mut queued) = (0, 0);
        while frames_stuck < 60 {
            if let Some(words) = self.pending.take() {
                write_before_vblank(words);
            } else {
                scan::wait_for_vblank();
            }
            if self.has_caught_up() {
                return;
            }
            let before = mem::replace(&mut queued, self.status().fifo_entries());
            frames_stuck = if queued == before {
                frames_stuck + 1
            } else {
                0
            };
        }
        panic!("the 3D engine has locked up: was a polygon left unfinished?");
    }

    /// With the feature `rt`, a window takes at most 40 KiB, as it does for a `System` on a PC.
    fn write_vram(
        &mut self,
        memory: Memory,
        offset: u32,
        words: &[u32],
    ) -> Result<usize, VramError> {
        self.banks.check_write(memory, offset, words.len())?;
        #[cfg(rt)]
        let words = self.allowance.take(crate::rt::vblank_count(), words);
        Ok(self.banks.write(memory, offset as usize, words))
    }

    #[inline]
    fn ram_count(&mut self) -> RamCount {
        self.wait_until_idle();
        RamCount::from_bits(reg::RAM_COUNT.read())
    }
}

//! The 3D engine as one owned value.

use core::mem;

use super::compositor::Screens;
use super::lost_windows::LostWindows;
use super::registers as reg;
use super::{
    Banks, Channel, DmaError, Transfer, blanking, fifo, not_unrolled, scan, trace, watchdog,
    without_interrupts,
};
use crate::gx::registers::RegisterWords;
use crate::gx::{
    self, Commands, DisplayList, GeometryStatus, Gpu, MatrixMode, Memory, PopCount, RamCount,
    Readback, RenderSettings, SwapMode, Viewport, VramError,
};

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
    /// The last one that was written outside a list.
    pub(super) viewport: Option<Viewport>,
    pub(super) screens: Option<Screens>,
    lost_windows: LostWindows,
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
        let mut hardware = is_first_claim().then(|| unsafe { Self::steal(banks) })?;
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
            viewport: None,
            screens: None,
            lost_windows: LostWindows::NONE,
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
        (0..not_unrolled(4 * 32)).for_each(|_| fifo::write_word(0));
        // A swap may be waiting for V-blank. An engine that has locked up is reported below.
        (0..1 << 17).find(|_| !self.status().busy());

        // Clearing the stack error does not empty the position stack.
        let level = self.status().position_stack_level();
        self.matrix_mode(MatrixMode::PositionAndDirection);
        self.pop_matrix(PopCount::from_field(level.into()));
        self.swap_buffers(SwapMode::DEFAULT);
        self.pending = const { Some(RenderSettings::DEFAULT.words()) };
        self.pending.iter().for_each(trace::settings);
        self.wait_for_blanking();
        clear_error_flags();
        gx::reset(self);

        // SAFETY: as above.
        unsafe {
            reg::BGOFS[0].write(0);
            reg::DISPCNT.modify(|mode| mode & !DISPLAY_MODE_AND_BLANK | LAYER_0_IS_3D_AND_SHOWN);
        }
    }

    /// The VRAM banks that hold textures and palettes.
    #[inline]
    pub const fn banks(&self) -> Banks {
        self.banks
    }

    /// Changes the banks, in a blanking window. Those given up are switched off, for
    /// [`display`](crate::display) or for you to map.
    ///
    /// A bank's contents move with it, so do this before loading textures.
    ///
    /// # Panics
    ///
    /// If a type of `display` still owns one of `banks`. The message names it.
    pub fn set_banks(&mut self, banks: Banks) {
        if let Some(screens) = &self.screens {
            (screens.assert_free)(&screens.stage, banks);
            if (screens.is_due)(&screens.stage) {
                self.wait_for_blanking();
            }
        }
        let before = mem::replace(&mut self.banks, banks);
        let map = || scan::in_window(|| banks.map(before)).is_some();
        if !map() {
            self.wait_for_blanking();
            if !map() {
                let _held = scan::hold_next_window();
                banks.map(before);
            }
        }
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
        Transfer::start(list.packed(), channel).inspect(|_| trace::commands(list.packed()))
    }

    /// Waits until every command has been executed. After a swap, that is at the next V-blank.
    ///
    /// # Panics
    ///
    /// If the engine has locked up. So does every other call that waits for it.
    #[inline]
    pub fn wait_until_idle(&mut self) {
        watchdog::wait_for(|| (!self.status().busy()).then_some(()));
    }

    /// See [`blanking::pass`].
    #[inline(always)]
    fn pass_vblank(&mut self) -> bool {
        match &mut self.screens {
            Some(screens) => (screens.pass_vblank)(&mut screens.stage, &mut self.pending),
            None => blanking::pass(&mut self.pending),
        }
    }
}

#[inline]
pub(super) fn clear_error_flags() {
    let stack_error = GeometryStatus::from_bits(0).with_stack_error(true);
    // SAFETY: writing a set flag clears it. The switches keep their values, and the FIFO requests
    // no interrupt.
    unsafe {
        reg::GXSTAT.write(stack_error.to_bits());
        reg::DISP3DCNT.modify(|switches_and_flags| switches_and_flags);
    }
}

/// Whether this is the first call on a DS. With `rt`, the engine is `System`'s from the start.
fn is_first_claim() -> bool {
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
        trace::settings(self.pending.insert(settings.words()));
    }

    /// If the engine had not reached its swap by then, this waits for the window after.
    ///
    /// # Panics
    ///
    /// If the engine makes no progress for a second. Only a power cycle brings a console back from that.
    #[inline(never)]
    fn wait_for_blanking(&mut self) {
        self.lost_windows.note_wait();
        // The count of V-blanks stands still while interrupts are off.
        #[cfg(rt)]
        self.allowance.renew();
        let (mut frames_stuck, mut queued) = (0, 0);
        while !self.pass_vblank() {
            let before = mem::replace(&mut queued, self.status().fifo_entries());
            frames_stuck = if queued == before {
                frames_stuck + 1
            } else {
                0
            };
            if frames_stuck == 60 {
                watchdog::locked_up();
            }
        }
    }

    /// With the feature `rt`, a window takes at most 28 KiB, as it does for a `System` on a PC.
    ///
    /// An interrupt handler may outlast the window. When three in a row were waited for and then
    /// found closed, this call waits for the next itself, and writes ahead of the handlers.
    fn write_vram(
        &mut self,
        memory: Memory,
        offset: u32,
        words: &[u32],
    ) -> Result<usize, VramError> {
        self.banks.check_write(memory, offset, words.len())?;
        #[cfg(rt)]
        let words = self.allowance.limit(super::sleep::vblank_count(), words);
        let write = || self.banks.write(memory, offset as usize, words);
        let mut written = write();
        if !words.is_empty() && self.lost_windows.is_starved(written > 0) {
            let _held = scan::hold_next_window();
            written = write();
        }
        #[cfg(rt)]
        self.allowance.spend(written);
        trace::upload(memory, offset, &words[..written]);
        Ok(written)
    }

    #[inline]
    fn ram_count(&mut self) -> RamCount {
        self.wait_until_idle();
        RamCount::from_bits(reg::RAM_COUNT.read())
    }
}

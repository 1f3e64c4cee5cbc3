//! [`System`] on the DS.

use super::{Lcd, Screen, System};
use crate::hw::{Banks, Hardware, Timer, TimerPair, show_main_on};
use crate::input::{Input, Keys, Touch};
use crate::rt::screen::{TileMemory, reset_2d};

/// The 3D engine of a [`System`]. On the DS it is the hardware itself.
pub type Engine = Hardware;

/// Counts ticks: there are [`TICKS_PER_FRAME`](crate::hw::TICKS_PER_FRAME) in a frame.
#[derive(Clone, Debug, defmt::Format)]
pub struct Clock(());

impl Clock {
    /// Ticks since start-up. The count wraps after 128 seconds, so use `wrapping_sub`.
    #[inline]
    pub fn ticks(&self) -> u32 {
        Timer::running(TimerPair::High).ticks()
    }
}

#[inline]
pub(super) fn read_input(_: &mut Engine) -> (Keys, Option<Touch>) {
    crate::rt::read_input()
}

/// What [`entry!`](crate::entry) calls.
///
/// # Safety
///
/// Only the entry point may call it.
#[inline(always)]
#[expect(unsafe_code)]
pub unsafe fn start(run: fn(System) -> !) -> ! {
    Timer::start(TimerPair::High);
    reset_2d();
    let mut system = System {
        // SAFETY: the caller is the entry point, so nothing else has the engine.
        gpu: unsafe { Hardware::steal(Banks::ALL) },
        screen: Screen::new(TileMemory::new()),
        clock: Clock(()),
        input: Input::default(),
    };
    system.gpu.power_up();
    show_main_on(Lcd::Top);
    run(system)
}

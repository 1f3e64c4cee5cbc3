//! The console's 3D engine, DMA, video memory and timers.
//!
//! Nothing here needs this library's start-up code, or knows where DTCM is: with the feature `rt`
//! off, it runs under libnds'. It compiles on other machines so that drawing code can name its
//! types, but [`Hardware::take`] gives nothing there.

#![allow(unsafe_code)]

#[cfg(any(rt, host))]
mod allowance;
mod bitmap;
mod blanking;
mod both_screens;
mod cache;
mod compositor;
mod dma;
mod fifo;
mod hardware;
mod lost_windows;
#[cfg(rt)]
pub(crate) mod mailbox;
mod mask;
mod readback;
pub mod registers;
pub(crate) mod scan;
#[cfg(rt)]
pub(crate) mod sleep;
#[cfg(rt)]
pub(crate) mod text_bank;
mod timer;
mod trace;
mod video;
mod vram;
mod watchdog;

#[cfg(any(rt, host))]
pub(crate) use allowance::Allowance;
#[cfg(rt)]
pub(crate) use compositor::show_main_on;
pub use dma::{Channel, DmaError, Transfer};
pub use hardware::Hardware;
#[cfg(rt)]
pub(crate) use mask::InterruptMask;
pub use mask::without_interrupts;
pub use timer::{TICKS_PER_FRAME, TICKS_PER_SECOND, Timer, TimerPair};
pub use vram::Banks;

pub use crate::display::{Bank, Lcd};

/// Hides a loop's length from the optimiser, which would unroll code that runs once.
#[inline(always)]
pub(crate) fn not_unrolled<T>(length: T) -> T {
    core::hint::black_box(length)
}

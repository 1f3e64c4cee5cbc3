//! The console's 3D engine, DMA, video memory and timers.
//!
//! Nothing here needs this library's start-up code, or knows where DTCM is: with the feature `rt`
//! off, it runs under libnds'. It compiles on other machines so that drawing code can name its
//! types, but [`Hardware::take`] gives nothing there.

#![allow(unsafe_code)]

#[cfg(any(rt, host))]
mod allowance;
mod cache;
mod dma;
mod fifo;
mod hardware;
mod mask;
mod readback;
pub mod registers;
mod scan;
mod timer;
mod vram;

#[cfg(any(rt, host))]
pub(crate) use allowance::Allowance;
pub use dma::{Channel, DmaError, Transfer};
pub use hardware::{Hardware, Lcd};
#[cfg(rt)]
pub(crate) use mask::InterruptMask;
pub use mask::without_interrupts;
pub use timer::{TICKS_PER_FRAME, TICKS_PER_SECOND, Timer, TimerPair};
pub use vram::{Bank, Banks};

/// Hides a loop's length from the optimiser, which would unroll code that runs once.
#[inline(always)]
pub(crate) fn rolled<T>(length: T) -> T {
    core::hint::black_box(length)
}

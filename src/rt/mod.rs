//! Start-up, interrupts, panics and logs, for programs that own the whole console.
//!
//! This module exists on the DS with the feature `rt`. Without the feature the library defines
//! no start-up symbol, panic handler or logger, and runs under libnds' start-up instead.

#![cfg(rt)]
#![allow(unsafe_code)]

mod arm7;
mod interrupt;
mod logger;
mod mailbox;
mod panic;
mod video;

pub(crate) use arm7::read_input;
pub use interrupt::{Interrupt, set_handler, vblank_count, wait_for_vblank};
pub use mailbox::{Output, exit, heartbeat, payload, send};
pub(crate) use video::{Video, reset_2d};

core::arch::global_asm!(
    include_str!("start.s"),
    include_str!("copy.s"),
    arm7_report = const arm7::REPORT,
    exception = sym panic::exception,
    interrupts = sym interrupt::STATE,
    ring = sym mailbox::RING,
);

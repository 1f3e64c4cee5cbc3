//! Start-up, interrupts, panics, logs and the heap, for programs that own the whole console.
//!
//! On the DS this module needs the feature `rt`. Without the feature the library defines no
//! start-up symbol, panic handler or logger, and runs under libnds' start-up instead.
//!
//! A PC has the part that a game uses in every frame, so that it needs no `cfg`:
//! [`vblank_count`], [`heartbeat`], [`Output`] and [`log!`](crate::log).

#![cfg_attr(rt, allow(unsafe_code))]

#[cfg(rt)]
mod arm7;
#[cfg(any(rt, test))]
mod calibration;
#[cfg(rt)]
mod critical_section;
#[cfg(all(rt, feature = "heap"))]
mod heap;
#[cfg(host)]
mod host;
#[cfg(rt)]
mod interrupt;
#[cfg(rt)]
mod logger;
mod output;
#[cfg(rt)]
mod panic;
#[cfg(rt)]
mod replay;
pub(crate) mod screen;

#[cfg(all(rt, feature = "heap"))]
pub use heap::{HeapUsage, heap_usage};
#[cfg(host)]
pub(crate) use host::set_vblank_count;
#[cfg(host)]
pub use host::{heartbeat, vblank_count};
#[cfg(rt)]
pub use interrupt::{Interrupt, set_handler};
pub use output::Output;
#[doc(hidden)]
pub use output::log as __log;

#[cfg(rt)]
pub use crate::hw::{
    mailbox::{exit, heartbeat, payload, send},
    scan::wait_for_vblank,
    sleep::vblank_count,
};

/// The keys and the touch: the player's, or those of a recording.
#[cfg(rt)]
pub(crate) fn read_input() -> (crate::input::Keys, Option<crate::input::Touch>) {
    use crate::hw::mailbox::{Request, is_requested};
    match is_requested(Request::Replay) {
        true => replay::next_input(),
        false => arm7::read_input(),
    }
}

#[cfg(rt)]
core::arch::global_asm!(
    include_str!("start.s"),
    include_str!("copy.s"),
    arm7_report = const arm7::REPORT,
    exception = sym panic::exception,
    interrupts = sym crate::hw::sleep::INTERRUPTS,
    ring = sym crate::hw::mailbox::RING,
);

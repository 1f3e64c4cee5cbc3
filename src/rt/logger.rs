//! The `defmt` logger: frames go to the runner through the mailbox.

use crate::hw::InterruptMask;
use crate::hw::mailbox::{self, Stream};

#[defmt::global_logger]
struct Logger;

static mut ENCODER: defmt::Encoder = defmt::Encoder::new();

/// Held from the start of a frame to its end, so that a handler's log cannot split it.
static mut MASK: Option<InterruptMask> = None;

fn emit(bytes: &[u8]) {
    mailbox::write(Stream::Log, bytes);
}

// SAFETY: there is one core, interrupts are off while the logger is held, and taking it twice
// panics. So the statics have one user at a time.
unsafe impl defmt::Logger for Logger {
    fn acquire() {
        let mask = InterruptMask::new();
        let (held, encoder) = (&raw mut MASK, &raw mut ENCODER);
        // SAFETY: see above.
        unsafe {
            assert!(held.replace(Some(mask)).is_none(), "log within a log");
            (*encoder).start_frame(emit);
        }
    }

    unsafe fn write(bytes: &[u8]) {
        let encoder = &raw mut ENCODER;
        // SAFETY: the caller holds the logger.
        unsafe { (*encoder).write(bytes, emit) };
    }

    unsafe fn flush() {}

    unsafe fn release() {
        let (held, encoder) = (&raw mut MASK, &raw mut ENCODER);
        // SAFETY: the caller holds the logger.
        unsafe {
            (*encoder).end_frame(emit);
            *held = None;
        }
    }
}

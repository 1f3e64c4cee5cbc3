//! Panics and processor exceptions: shown on the second screen, and sent to the runner.

use core::{fmt, panic::PanicInfo};

use super::screen::{Digits, Screen, TileMemory};
use crate::hw::mailbox::{self, Status, Stream};
use crate::hw::{not_unrolled, registers::IME};

struct Report(Screen);

impl Report {
    #[inline(never)]
    fn begin() -> Self {
        static mut BEGUN: bool = false;
        // SAFETY: interrupts go off for good, so nothing else can reach the static.
        let again = unsafe {
            IME.write(0);
            (&raw mut BEGUN).replace(true)
        };
        if again {
            // Formatting the first message has panicked. What it had written stays on show.
            mailbox::stop(Status::Panicked, 0);
        }
        Self(Screen::new(TileMemory::new()))
    }

    #[inline(never)]
    fn add(&mut self, text: &[u8]) {
        self.0.print_bytes(text);
        mailbox::write(Stream::Panic, text);
    }
}

impl fmt::Write for Report {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.add(text.as_bytes());
        Ok(())
    }

    fn write_char(&mut self, character: char) -> fmt::Result {
        self.write_str(character.encode_utf8(&mut [0; 4]))
    }
}

#[panic_handler]
fn panic(info: &PanicInfo<'_>) -> ! {
    let mut report = Report::begin();
    report.add(b"panicked at ");
    if let Some(location) = info.location() {
        report.add(location.file().as_bytes());
        for number in [location.line(), location.column()] {
            report.add(b":");
            report.add(Digits::decimal(number).as_bytes());
        }
    }
    report.add(b": ");
    // Writing to a report cannot fail.
    let _ = fmt::write(&mut report, format_args!("{}", info.message()));
    mailbox::stop(Status::Panicked, 0)
}

/// The values that start.s passes.
#[repr(u32)]
#[expect(dead_code, reason = "only start.s makes them")]
pub(super) enum Exception {
    UndefinedInstruction = 0,
    PrefetchAbort = 1,
    DataAbort = 2,
}

pub(super) extern "C" fn exception(exception: Exception, address: u32) -> ! {
    let mut report = Report::begin();
    report.add(match exception {
        Exception::UndefinedInstruction => b"undefined instruction",
        Exception::PrefetchAbort => b"jump to a bad address",
        Exception::DataAbort => b"bad address or stack overflow",
    });
    report.add(b" at 0x");
    for digit in (0..not_unrolled(8)).rev() {
        report.add(&[b"0123456789abcdef"[(address >> (4 * digit) & 0xF) as usize]]);
    }
    mailbox::stop(Status::Panicked, 0)
}

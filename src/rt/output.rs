//! Text for the programmer.

use core::fmt::{self, Write};

#[cfg(rt)]
use crate::hw::mailbox::{self, Stream};

/// Text that `ndsgx run` prints, or on a PC the standard output. A console drops it.
#[derive(Clone, Copy, Debug, Default)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Output;

impl Write for Output {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        #[cfg(rt)]
        mailbox::write(Stream::Text, text.as_bytes());
        #[cfg(host)]
        std::print!("{text}");
        Ok(())
    }
}

/// What [`log!`](crate::log) calls.
pub fn log(line: fmt::Arguments<'_>) {
    #[cfg(rt)]
    if !mailbox::is_attached() {
        return;
    }
    // Only a `Display` of the program's can fail, and then the line is simply cut short.
    let _ = writeln!(Output, "{line}");
}

/// Logs a line, with the syntax of `println!`, on the DS and on a PC alike.
///
/// `ndsgx run` prints it, as a program on a PC does. A console skips even the formatting.
///
/// ```
/// let lives = 3;
/// nds_gx::log!("frame {}: {lives} lives left", nds_gx::rt::vblank_count());
/// ```
#[doc(alias("println", "printf", "info"))]
#[macro_export]
macro_rules! log {
    ($($format:tt)+) => {
        $crate::rt::__log(::core::format_args!($($format)+))
    };
}

//! The whole console, for programs that are written once and run on the DS and on a PC.
//!
//! ```no_run
//! #![cfg_attr(target_os = "none", no_std, no_main)]
//! use nds_gx::prelude::*;
//!
//! nds_gx::entry!(run);
//!
//! fn run(mut ds: System) -> ! {
//!     ds.screen.print("Hold A for a triangle.");
//!     loop {
//!         let input = ds.input();
//!         ds.gpu.draw(|frame| {
//!             if input.held(Keys::A) {
//!                 frame.triangles(PolygonAttr::OPAQUE, |triangles| {
//!                     triangles.push([position!(0, 1, 0), position!(-1, 0, 0), position!(1, 0, 0)]);
//!                 });
//!             }
//!         });
//!     }
//! }
//! ```
//!
//! On a PC the software reference draws, input comes from a script, and after some frames the
//! program saves both screens as a PNG file and exits. Run it with `--help` for the options.

#[cfg(rt)]
mod console;
#[cfg(host)]
mod host;

#[cfg(rt)]
use console as platform;
#[cfg(host)]
use host as platform;
#[cfg(window)]
#[doc(hidden)]
pub use host::shared as __runner;
#[cfg(host)]
pub use host::{Recording, Screens, Script, ScriptError};
#[doc(hidden)]
pub use platform::start as __start;
pub use platform::{Clock, Engine};

pub use crate::hw::Lcd;
use crate::input::Input;
pub use crate::rt::screen::{Bitmap, Ink, Screen};

/// The console, as [`entry!`](crate::entry) hands it to a program.
#[derive(Debug)]
pub struct System {
    /// The 3D engine, shown on the top screen, with all of texture and palette memory.
    pub gpu: Engine,
    /// The other screen.
    pub screen: Screen,
    /// Ticks since start-up.
    pub clock: Clock,
    input: Input,
}

impl System {
    /// Reads the keys and the touch screen. Call it once a frame: presses and releases are
    /// changes since the call before.
    #[doc(alias = "scanKeys")]
    #[inline]
    pub fn input(&mut self) -> Input {
        let (keys, touch) = platform::read_input(&mut self.gpu);
        self.input = self.input.next(keys, touch);
        self.input
    }
}

/// Names the function that a program starts in: `fn run(ds: System) -> !`.
///
/// See [`system`](crate::system) for a whole program.
#[macro_export]
macro_rules! entry {
    ($run:path) => {
        #[cfg(target_os = "none")]
        #[doc(hidden)]
        #[unsafe(no_mangle)]
        extern "C" fn __nds_gx_main() -> ! {
            let run = $run;
            // SAFETY: this is the entry point.
            unsafe { $crate::system::__start(run) }
        }

        #[cfg(not(target_os = "none"))]
        fn main() {
            $crate::system::__start($run)
        }
    };
}

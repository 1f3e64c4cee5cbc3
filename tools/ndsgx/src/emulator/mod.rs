//! The emulators: melonDS's window, and two libretro cores that need none.

mod download;
mod libretro;
mod quiet;

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
pub use libretro::Frontend;
use nds_gx::input::{Keys, Touch};
pub use quiet::RealStdout;

use crate::toolchain::install;
use crate::{files, process};

/// What the player does during one frame.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Controls {
    pub keys: Keys,
    pub touch: Option<Touch>,
}

impl Controls {
    pub const RELEASED: Self = Self {
        keys: Keys::NONE,
        touch: None,
    };
}

#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum)]
pub enum Core {
    #[default]
    Melonds,
    Desmume,
}

impl Core {
    /// The core's file, which is downloaded on first use, with the libraries that it needs.
    pub fn get(self) -> Result<PathBuf> {
        let (variable, download, library, package): (_, fn() -> _, _, _) = match self {
            Self::Melonds => (
                "NDSGX_MELONDS_CORE",
                download::melonds,
                "libGL.so.1",
                "libgl1",
            ),
            Self::Desmume => (
                "NDSGX_DESMUME_CORE",
                download::desmume,
                "libtinyxml.so.2.6.2",
                "libtinyxml2.6.2v5",
            ),
        };
        if let Some(own) = process::variable(variable) {
            return Ok(std::path::absolute(own)?);
        }
        let core = download()?;
        // SAFETY: these are system libraries, which the core is about to load anyway.
        if cfg!(target_os = "linux") && unsafe { libloading::Library::new(library) }.is_err() {
            let what = format!("the library {library}");
            install::debian_packages(&what, &[package], "Install the package that has it.")?;
        }
        Ok(core)
    }

    /// Boots a ROM. `scratch` takes the save and firmware files that the core writes.
    pub fn start(self, rom: &[u8], scratch: &Path) -> Result<Frontend> {
        let core = self.get()?;
        let path = scratch.join("rom.nds");
        files::write(&path, rom)?;
        Frontend::start(&core, self.options(), &path, rom)
            .with_context(|| format!("cannot start the emulator {}", core.display()))
    }

    /// Interpreters and single threads, so that every run gives the same ticks and pictures.
    fn options(self) -> libretro::Options {
        match self {
            Self::Melonds => &[
                (c"melonds_boot_directly", c"enabled"),
                (c"melonds_console_mode", c"DS"),
                (c"melonds_jit_enable", c"disabled"),
                (c"melonds_opengl_renderer", c"disabled"),
                (c"melonds_screen_layout", c"Top/Bottom"),
                (c"melonds_threaded_renderer", c"disabled"),
                (c"melonds_touch_mode", c"Touch"),
            ],
            Self::Desmume => &[
                (c"desmume_cpu_mode", c"interpreter"),
                (c"desmume_gfx_edgemark", c"enable"),
                (c"desmume_internal_resolution", c"256x192"),
                (c"desmume_num_cores", c"1"),
                (c"desmume_pointer_mouse", c"enable"),
                (c"desmume_pointer_type", c"touch"),
                (c"desmume_screens_layout", c"top/bottom"),
            ],
        }
    }
}

/// Whether a window could open.
pub fn has_display() -> bool {
    cfg!(any(windows, target_os = "macos"))
        || ["DISPLAY", "WAYLAND_DISPLAY"]
            .into_iter()
            .any(|name| process::variable(name).is_some())
}

/// The melonDS application, if it is installed and could open a window.
pub fn desktop_melonds() -> Option<PathBuf> {
    let bundle = Path::new("/Applications/melonDS.app/Contents/MacOS/melonDS");
    let installed = process::find(&["melonDS", "melonds", "net.kuribo64.melonDS"])
        .or_else(|| bundle.is_file().then(|| bundle.to_owned()));
    process::variable("NDSGX_MELONDS").or(installed.filter(|_| has_display()))
}

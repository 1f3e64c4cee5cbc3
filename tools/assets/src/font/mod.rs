//! TrueType, OpenType and BMFont files to DS fonts.
//!
//! ```no_run
//! use nds_gx_assets::font::{self, Options};
//!
//! // In build.rs. The program then has `include_font!("title")`.
//! font::build("art/title.ttf", &Options::new().with_size(20.0));
//! ```

mod bmfont;
mod build;
mod convert;
mod converted;
mod error;
mod options;
mod sheet;
mod truetype;
mod typeface;

pub use self::build::{build, build_as};
pub use self::convert::convert;
pub use self::converted::Converted;
pub use self::error::Error;
pub use self::options::{ASCII, Options};

/// The extension of font files.
pub const EXTENSION: &str = "ndsfont";

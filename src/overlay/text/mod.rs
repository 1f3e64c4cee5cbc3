//! Fonts, and the layout of text.

pub(crate) mod ascii;
mod built_in;
mod data;
mod error;
mod font;
mod glyph;
pub mod layout;
mod lines;
mod style;

pub use self::data::FontData;
pub use self::error::FontError;
pub(super) use self::font::Cursor;
pub use self::font::Font;
pub(super) use self::glyph::Glyph;
pub use self::lines::Text;
pub(super) use self::lines::break_lines;
pub use self::style::{Align, TextStyle};

//! Drawing in pixels.

mod area;
mod canvas;
mod depth;
mod glyphs;
mod grid;
mod ids;
mod panel;
mod shapes;
mod span;
mod sprites;

pub use self::area::Rect;
pub use self::canvas::Overlay;
pub(super) use self::depth::reserve_for_sky;
pub use self::panel::Panel;

//! The 3D engine's commands and settings, as types.
//!
//! Drawing code writes to a [`Sink`] and does not know what that is: the hardware, a
//! [`Recorder`] of display lists, or the software reference. There are two levels:
//!
//! - [`Frame`] takes whole polygons and scopes its matrices, so that what locks a console up
//!   cannot be written. [`Gpu::draw`] gives you one.
//! - [`Commands`] has one method for each hardware command, and checks nothing but the types.

pub(crate) mod bits;
mod command;
mod fog_table;
mod frame;
mod gpu;
pub(crate) mod layers;
mod list;
mod note;
mod params;
pub(crate) mod pipeline;
mod polygons;
mod readback;
pub(crate) mod registers;

mod reset;
mod settings;
mod sink;
mod status;

pub use command::{Command, Commands, Opcode};
pub use fog_table::FogError;
pub use frame::Frame;
pub(crate) use frame::load_projection;
pub use gpu::{Gpu, Memory, VramError};
pub use list::{
    BalanceError, BalancedList, DisplayList, Imbalance, ListError, RawCommand, RawCommands,
    Recorder, Storage,
};
pub use note::Note;
pub use params::*;
pub use polygons::{Attribute, Lines, Polygons, Strip, Vertex};
pub use readback::Readback;
pub use registers::UnknownRegister;

pub(crate) use reset::reset;
pub use settings::{Clear, Depth, Fog, FogDensity, FogShift, RenderSettings, Toon};
pub use sink::Sink;
pub use status::{DisplayControl, FifoInterrupt, GeometryStatus, RamCount};

#[doc(hidden)]
pub use list::constant as __constant;

/// The screen's width in pixels.
pub const SCREEN_WIDTH: usize = 256;
/// The screen's height in pixels.
pub const SCREEN_HEIGHT: usize = 192;

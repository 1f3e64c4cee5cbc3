//! What each kind of work takes, in ticks of the bus, as fitted to frames in melonDS.
//!
//! Time is counted rather than read from a timer, so that the DS and the PC draw the same picture.

/// Preparing the camera and the engine.
pub(super) const FRAME: i32 = 18_000;

/// Looking at a node of the occluders' tree, drawing an occluder, and each of its rows and cells.
pub(super) const OCCLUDER_NODE: i32 = 400;
pub(super) const OCCLUDER: i32 = 1_000;
pub(super) const ROW: i32 = 40;
pub(super) const CELL: i32 = 5;

/// Looking at a node of the pieces' tree.
pub(super) const NODE: i32 = 170;

/// Drawing a piece, and choosing its detail if there is a choice.
pub(super) const PIECE: i32 = 290;
pub(super) const CHOICE: i32 = 420;

/// Sending a word of commands, and the engine's work on it.
pub(super) const WORD: i32 = 4;

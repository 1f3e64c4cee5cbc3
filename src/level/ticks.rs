//! What each kind of work takes, in ticks of the bus, as fitted to frames in melonDS.
//!
//! Time is counted rather than read from a timer, so that the DS and the PC draw the same picture.

/// Preparing the camera and the engine, and what the other estimates can fall short by.
pub(super) const FRAME: i32 = 20_000;

/// Looking at a node of the occluders' tree, drawing an occluder, and each of its rows and cells.
pub(super) const OCCLUDER_NODE: i32 = 400;
pub(super) const OCCLUDER: i32 = 950;
pub(super) const ROW: i32 = 45;
pub(super) const CELL: i32 = 7;

/// Looking at a node of the pieces' tree, in the walk and in the skim.
pub(super) const NODE: i32 = 175;
pub(super) const LATE_NODE: i32 = 215;

/// Testing a piece that the game has moved.
pub(super) const MOVED: i32 = 800;

/// Finding how much detail a piece could use.
pub(super) const DEMAND: i32 = 130;

/// Drawing a piece that is only glimpsed.
pub(super) const GLIMPSE: i32 = 230;

/// Drawing a piece, and choosing its detail if there is a choice.
pub(super) const PIECE: i32 = 240;
pub(super) const CHOICE: i32 = 470;

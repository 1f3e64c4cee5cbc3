//! What the user of a window asks of a runner.

/// What the user wants next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(not(window), allow(dead_code))]
pub enum Request {
    /// It is time for another frame.
    NextFrame,
    /// Save the picture.
    Screenshot,
    /// Save the frame for the frame debugger.
    SaveFrame,
    /// Stop.
    Quit,
}

//! What the project checks of the template, beyond the template's own test.

mod autopilot;
#[path = "../tests/play.rs"]
mod play;
mod source;

//! The tool as its users run it, and the library in emulators.

mod harness;

//! Any settings, video memory and commands, through the reference.

#![no_main]

#[path = "../../tests/reference/exercise.rs"]
mod exercise;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    exercise::exercise(bytes);
});

//! The feature `trace`: a copy for the runner of all that the 3D engine is given. Without the
//! feature, these functions are empty.

#![cfg_attr(not(all(rt, feature = "trace")), expect(unused_variables))]

#[cfg(all(rt, feature = "trace"))]
use super::mailbox::{self, Request, Stream};
use crate::gx::Memory;
use crate::gx::registers::RegisterWords;

/// Commands in the packed format.
#[inline(always)]
pub(super) fn commands(words: &[u32]) {
    #[cfg(all(rt, feature = "trace"))]
    match mailbox::is_requested(Request::Events) {
        true => mailbox::write_words(Stream::Commands, words),
        false => mailbox::write_words(Stream::Data, words),
    }
}

/// For each register, the event `[1, address, value]`.
#[inline(always)]
pub(super) fn settings(words: &RegisterWords) {
    #[cfg(all(rt, feature = "trace"))]
    for (address, value) in crate::gx::registers::writes(*words) {
        event(&[1, address, value]);
    }
}

/// The event `[2, memory, offset, count, words..]`.
#[inline(always)]
pub(super) fn upload(memory: Memory, offset: u32, words: &[u32]) {
    #[cfg(all(rt, feature = "trace"))]
    if !words.is_empty() {
        event(&[2, memory as u32, offset, words.len() as u32]);
        event(words);
    }
}

#[cfg(all(rt, feature = "trace"))]
fn event(words: &[u32]) {
    if mailbox::is_requested(Request::Events) {
        mailbox::write_words(Stream::Events, words);
    }
}

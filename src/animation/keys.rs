//! Reads a clip's keys at a time.

use super::channel::{self, FRACTION_BITS, Local, ONE, Value};
use super::layout::GroupHeader;
use crate::math::Fixed;
use crate::math::divider::div64_32_low;

/// Tracks that have their keys at the same times.
pub(super) struct Group<'a> {
    /// For each track: 3 × its joint's index, plus 0 for rotation, 1 for translation or 2 for scale.
    /// They rise, so posing some of the joints reads one stretch of each row.
    pub channels: &'a [u32],
    /// The bits of each key's time in frames, rising.
    pub times: &'a [u32],
    rows: &'a [Value],
    steps: bool,
}

impl<'a> Group<'a> {
    /// The first group of `words`, and the words after it.
    #[inline(always)]
    pub const fn split_first(words: &'a [u32]) -> Option<(Self, &'a [u32])> {
        let [header, words @ ..] = words else {
            return None;
        };
        let GroupHeader {
            tracks,
            keys,
            steps,
        } = GroupHeader::from_word(*header);
        let Some((words, rest)) = words.split_at_checked(tracks + keys * (1 + 2 * tracks)) else {
            return None;
        };
        let (channels, words) = words.split_at(tracks);
        let (times, rows) = words.split_at(keys);
        let group = Self {
            channels,
            times,
            rows: rows.as_chunks().0,
            steps,
        };
        Some((group, rest))
    }

    /// The last key at or before `time`, and how far it is from there to the next.
    #[inline(always)]
    fn find(&self, time: u32) -> (usize, i16) {
        let next = self.times.partition_point(|&key| key <= time);
        let key = next.saturating_sub(1);
        match self.times.get(key..) {
            Some(&[from, to, ..]) if !self.steps && from < time && time < to => {
                let elapsed = i64::from(time - from) << FRACTION_BITS;
                (key, div64_32_low(elapsed, (to - from) as i32) as i16)
            }
            _ => (key, 0),
        }
    }

    #[inline(always)]
    fn sample(&self, time: u32, first: usize, values: &mut [Value]) {
        let wanted = first..first + values.len();
        let start = self
            .channels
            .iter()
            .position(|&channel| channel as usize >= first);
        let Some(start) = start.filter(|&start| wanted.contains(&(self.channels[start] as usize)))
        else {
            return;
        };
        let ((key, share), width) = (self.find(time), self.channels.len());
        let row = |key: usize| self.rows.get(key * width + start..).unwrap_or_default();
        let (from, to) = (row(key), row(key + usize::from(share != 0)));
        for ((&channel, &from), &to) in self.channels[start..].iter().zip(from).zip(to) {
            let Some(value) = values.get_mut((channel as usize).wrapping_sub(first)) else {
                return;
            };
            *value = channel::mix(from, ONE as i16 - share, to, share);
        }
    }
}

/// Sets the channels that a clip has tracks for, of the joints from the index `first` on.
///
/// Before its first key and after its last, a
/// track holds still.
#[inline(never)]
pub(super) fn sample(mut keys: &[u32], time: Fixed, first: usize, locals: &mut [Local]) {
    let time = time.to_bits().max(0) as u32;
    while let Some((group, rest)) = Group::split_first(keys) {
        group.sample(time, 3 * first, locals.as_flattened_mut());
        keys = rest;
    }
}

//! Reads a clip's keys at a time.

use core::ops::Range;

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

    /// The first track that has a channel in `wanted`.
    #[inline(always)]
    fn first_track(&self, wanted: Range<usize>) -> Option<usize> {
        let mut channels = self
            .channels
            .iter()
            .map(|&channel| channel as usize)
            .enumerate();
        let (track, channel) = channels.find(|&(_, channel)| channel >= wanted.start)?;
        (channel < wanted.end).then_some(track)
    }
}

/// Samples the first group of `words`, from `track` on.
#[inline(never)]
fn interpolate(words: &[u32], track: usize, time: u32, first: usize, values: &mut [Value]) {
    let Some((group, _)) = Group::split_first(words) else {
        return;
    };
    let ((key, share), width) = (group.find(time), group.channels.len());
    let row = |key: usize| group.rows.get(key * width + track..).unwrap_or_default();
    let pairs = row(key).iter().zip(row(key + usize::from(share != 0)));
    let mixed = pairs.map(|(&from, &to)| channel::mix(from, ONE as i16 - share, to, share));
    set(
        group.channels.get(track..).unwrap_or_default(),
        mixed,
        first,
        values,
    );
}

/// Sets each of `channels` from `row`, as far as `values` go. They start at the channel `first`.
#[inline(always)]
fn set(channels: &[u32], row: impl Iterator<Item = Value>, first: usize, values: &mut [Value]) {
    for (&channel, sampled) in channels.iter().zip(row) {
        match values.get_mut((channel as usize).wrapping_sub(first)) {
            Some(value) => *value = sampled,
            None => return,
        }
    }
}

/// Sets the channels that a clip has tracks for, of the joints from the index `first` on.
///
/// Before its first key and after its last, a track holds still.
#[cfg_attr(
    nds,
    allow(unsafe_code),
    unsafe(link_section = ".itcm.nds_gx.animation_sample")
)]
#[inline(never)]
pub(super) fn sample(mut keys: &[u32], time: Fixed, first: usize, locals: &mut [Local]) {
    let time = time.to_bits().max(0) as u32;
    let (first, values) = (3 * first, locals.as_flattened_mut());
    while let Some((group, rest)) = Group::split_first(keys) {
        match group.first_track(first..first + values.len()) {
            None => {}
            Some(track) if group.times.len() == 1 => {
                let row = group.rows.get(track..).unwrap_or_default();
                set(&group.channels[track..], row.iter().copied(), first, values);
            }
            Some(track) => interpolate(keys, track, time, first, values),
        }
        keys = rest;
    }
}

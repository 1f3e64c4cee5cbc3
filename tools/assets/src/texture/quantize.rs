//! The choice of a palette.

use std::collections::BTreeMap;

use super::cluster::{self, Group, Index, Sample};
use super::color::{self, Levels, Point};

/// At most `count` colours that stand for the samples with little squared error.
///
/// The result is sorted, and exact if the samples round to no more than `count` colours.
pub fn quantize(samples: impl IntoIterator<Item = Sample<3>>, count: usize) -> Vec<Levels> {
    const MAX_ROUNDS: usize = 12;
    let samples = merge_alike(samples);
    let members = (0..samples.len()).collect();
    if samples.len() <= count {
        return representatives(&samples, (0..samples.len()).map(|member| vec![member]));
    }
    let groups = cluster::split(&samples, vec![Group { members, cost: 1 }], count, 0.0);
    let mut palette = representatives(&samples, groups.into_iter().map(|group| group.members));
    for _ in 0..MAX_ROUNDS {
        let better = improve(&samples, &palette, count);
        if better == palette {
            break;
        }
        palette = better;
    }
    palette
}

/// One sample for each 15-bit colour, which bounds the work whatever the image's size.
fn merge_alike(samples: impl IntoIterator<Item = Sample<3>>) -> Vec<Sample<3>> {
    let mut cells = BTreeMap::<u16, ([f64; 3], f64)>::new();
    for Sample { point, weight } in samples {
        let cell = color::to_bits(color::nearest(point));
        let (sum, total) = cells.entry(cell).or_default();
        for (sum, value) in sum.iter_mut().zip(point) {
            *sum += f64::from(value) * f64::from(weight);
        }
        *total += f64::from(weight);
    }
    let merged = cells.into_values().map(|(sum, total)| Sample {
        point: sum.map(|sum| (sum / total) as f32),
        weight: total as f32,
    });
    merged.collect()
}

/// A round of k-means. Entries that rounding has merged are spent again on the worst groups.
fn improve(samples: &[Sample<3>], palette: &[Levels], count: usize) -> Vec<Levels> {
    let index = Index::new(palette.iter().copied().map(color::shown_point));
    let mut members = vec![Vec::new(); palette.len()];
    for (position, sample) in samples.iter().enumerate() {
        members[index.nearest(&sample.point)].push(position);
    }
    members.retain(|members| !members.is_empty());
    if members.len() < count {
        let groups = members
            .into_iter()
            .map(|members| Group { members, cost: 1 });
        let groups = cluster::split(samples, groups.collect(), count, 0.0);
        members = groups.into_iter().map(|group| group.members).collect();
    }
    representatives(samples, members.into_iter())
}

fn representatives(samples: &[Sample<3>], groups: impl Iterator<Item = Vec<usize>>) -> Vec<Levels> {
    let centers = groups.map(|members| cluster::mean(samples, &members).point);
    let mut palette: Vec<_> = centers.map(color::nearest).collect();
    palette.sort_by_key(|&color| brightness_order(color));
    palette.dedup();
    palette
}

/// Sorts colours from dark to light.
pub fn brightness_order(color: Levels) -> (u16, Levels) {
    let [red, green, blue] = color.map(u16::from);
    (3 * red + 6 * green + blue, color)
}

/// Finds the entry of a palette that looks most like a colour.
pub struct Matcher {
    /// By 15-bit colour, the entry that is exactly that colour.
    exact: Vec<Option<u8>>,
    index: Index<3>,
}

impl Matcher {
    pub fn new(palette: &[Levels]) -> Self {
        let mut exact = vec![None; 1 << 15];
        for (&color, entry) in palette.iter().zip(0..=u8::MAX) {
            exact[usize::from(color::to_bits(color))] = Some(entry);
        }
        let index = Index::new(palette.iter().copied().map(color::shown_point));
        Self { exact, index }
    }

    pub fn entry(&self, wanted: Point) -> u8 {
        let exact = self.exact[usize::from(color::to_bits(color::nearest(wanted)))];
        exact.unwrap_or_else(|| self.index.nearest(&wanted) as u8)
    }
}

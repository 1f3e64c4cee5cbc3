//! Grouping of weighted points, and the search for near ones: colours, or a block's four colours.

use std::collections::BinaryHeap;

/// A point, and how much it matters.
#[derive(Clone, Copy)]
pub struct Sample<const D: usize> {
    pub point: [f32; D],
    pub weight: f32,
}

/// Samples that will share one representative.
pub struct Group {
    /// Indices of the samples.
    pub members: Vec<usize>,
    /// What a representative takes from the budget.
    pub cost: usize,
}

/// The squared distance between two points.
pub fn distance<const D: usize>(a: &[f32; D], b: &[f32; D]) -> f32 {
    let mut sum = 0.0;
    for axis in 0..D {
        sum += (a[axis] - b[axis]) * (a[axis] - b[axis]);
    }
    sum
}

/// The centre of mass of some samples, with their whole weight.
pub fn mean<const D: usize>(samples: &[Sample<D>], members: &[usize]) -> Sample<D> {
    let (mut sum, mut weight) = ([0.0f64; D], 0.0);
    for sample in members.iter().map(|&member| &samples[member]) {
        for (sum, value) in sum.iter_mut().zip(sample.point) {
            *sum += f64::from(value * sample.weight);
        }
        weight += f64::from(sample.weight);
    }
    Sample {
        point: sum.map(|sum| (sum / weight) as f32),
        weight: weight as f32,
    }
}

/// Halves groups, always the one where that pays best, until their costs reach `budget` or no
/// split removes more than `min_gain` of squared error for each unit of cost.
pub fn split<const D: usize>(
    samples: &[Sample<D>],
    groups: Vec<Group>,
    budget: usize,
    min_gain: f32,
) -> Vec<Group> {
    let mut spent: usize = groups.iter().map(|group| group.cost).sum();
    let mut splits = BinaryHeap::new();
    let propose = |splits: &mut BinaryHeap<_>, index: usize, group: &Group| {
        if let Some((gain, halves)) = bisect(samples, &group.members) {
            let gain = gain / group.cost as f32;
            if gain > min_gain {
                // The bits of positive floats sort as the floats do.
                splits.push((gain.to_bits(), index, halves));
            }
        }
    };
    let mut groups = groups;
    for (index, group) in groups.iter().enumerate() {
        propose(&mut splits, index, group);
    }
    while let Some((_, index, [kept, members])) = splits.pop() {
        let cost = groups[index].cost;
        if spent + cost <= budget {
            spent += cost;
            groups[index].members = kept;
            groups.push(Group { members, cost });
            if spent < budget {
                propose(&mut splits, index, &groups[index]);
                propose(&mut splits, groups.len() - 1, &groups[groups.len() - 1]);
            }
        }
    }
    groups
}

/// Two-means from the outermost sample: the halves, and the squared error that they remove.
fn bisect<const D: usize>(
    samples: &[Sample<D>],
    members: &[usize],
) -> Option<(f32, [Vec<usize>; 2])> {
    const ROUNDS: usize = 3;
    let center = mean(samples, members).point;
    let points = members.iter().map(|&member| samples[member].point);
    let outermost = points.max_by_key(|point| distance(point, &center).to_bits())?;
    let opposite = std::array::from_fn(|axis| 2.0 * center[axis] - outermost[axis]);
    let mut poles = [outermost, opposite];
    let mut result = None;
    for _ in 0..ROUNDS {
        let (near, far): (Vec<_>, Vec<_>) = members.iter().partition(|&&member| {
            let point = &samples[member].point;
            distance(point, &poles[0]) < distance(point, &poles[1])
        });
        if near.is_empty() || far.is_empty() {
            break;
        }
        let (a, b) = (mean(samples, &near), mean(samples, &far));
        let gain = a.weight * b.weight / (a.weight + b.weight) * distance(&a.point, &b.point);
        poles = [a.point, b.point];
        result = Some((gain, [near, far]));
    }
    result
}

/// Points sorted along the grey axis, so that a search can stop early.
pub struct Index<const D: usize> {
    sorted: Vec<(f32, usize, [f32; D])>,
}

impl<const D: usize> Index<D> {
    pub fn new(points: impl IntoIterator<Item = [f32; D]>) -> Self {
        let points = points.into_iter().enumerate();
        let mut sorted: Vec<_> = points.map(|(i, point)| (gray(&point), i, point)).collect();
        sorted.sort_by(|a, b| a.0.total_cmp(&b.0));
        Self { sorted }
    }

    /// The position of the nearest point in the order given.
    pub fn nearest(&self, point: &[f32; D]) -> usize {
        self.search::<1>(point)[0]
    }

    /// The positions of the `K` nearest points, nearest first; 0 fills in if there are fewer.
    pub fn search<const K: usize>(&self, point: &[f32; D]) -> [usize; K] {
        let key = gray(point);
        let mut best = [(f32::INFINITY, 0); K];
        let mut worth_going_on = |(other_key, position, other): &(f32, usize, [f32; D])| {
            if (key - other_key) * (key - other_key) >= best[K - 1].0 {
                return false;
            }
            let distance = distance(point, other);
            if distance < best[K - 1].0 {
                let rank = best.partition_point(|found| found.0 <= distance);
                best.copy_within(rank..K - 1, rank + 1);
                best[rank] = (distance, *position);
            }
            true
        };
        let start = self.sorted.partition_point(|entry| entry.0 < key);
        let (mut darker, mut lighter) = self.sorted.split_at(start);
        while !darker.is_empty() || !lighter.is_empty() {
            darker = match darker {
                [rest @ .., next] if worth_going_on(next) => rest,
                _ => &[],
            };
            lighter = match lighter {
                [next, rest @ ..] if worth_going_on(next) => rest,
                _ => &[],
            };
        }
        best.map(|(_, position)| position)
    }
}

/// The projection on the diagonal: two points are at least as far apart as their projections.
fn gray<const D: usize>(point: &[f32; D]) -> f32 {
    point.iter().sum::<f32>() / (D as f32).sqrt()
}

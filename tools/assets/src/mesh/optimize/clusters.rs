//! Groups runs that lie close together or face alike, so that they are culled together.
//!
//! Strips are built first and never cut, since a cut costs more than most tests save. Costs are
//! in bytes of commands: in melonDS, a byte takes about a tick.

use std::cmp::Reverse;

use super::strips::Run;
use super::vertices::Vertex;
use super::{Polygon, encode};
use crate::mesh::vector::{Vector, area_normal, bounds};

/// What one more cluster costs the console: its tests, and a transfer of its own.
const CLUSTER_BYTES: f64 = 250.0;

/// The half-angles tried for a normal cone, in degrees.
const CONE_ANGLES: [f64; 3] = [4.0, 20.0, 40.0];

/// How many runs are tried as the axis of each cone. It keeps the time linear.
const AXES: usize = 24;

/// Something with a place in the model, and a number of polygons.
struct Placed<T> {
    item: T,
    centre: Vector,
    polygons: usize,
}

/// Splits polygons by place, into regions of at most `limit`.
pub(super) fn regions(
    vertices: &[Vertex],
    polygons: Vec<Polygon>,
    limit: usize,
) -> Vec<Vec<Polygon>> {
    let placed = |item: Polygon| Placed {
        item,
        centre: centre(vertices, (0..item.len()).map(|corner| item.corner(corner))),
        polygons: 1,
    };
    by_place(polygons.into_iter().map(placed).collect(), limit)
}

/// Splits a region's runs into clusters of at most `limit` polygons; first by facing, if asked.
pub(super) fn clusters(
    vertices: &[Vertex],
    runs: Vec<Run>,
    limit: usize,
    facing_counts: bool,
) -> Vec<Vec<Run>> {
    let placed = |item: Run| Placed {
        centre: centre(vertices, item.vertices.iter().copied()),
        polygons: item.polygons().count(),
        item,
    };
    let groups = if facing_counts {
        by_facing(vertices, runs, limit)
    } else {
        vec![runs]
    };
    groups
        .into_iter()
        .flat_map(|runs| by_place(runs.into_iter().map(placed).collect(), limit))
        .collect()
}

fn centre(vertices: &[Vertex], indices: impl Iterator<Item = usize>) -> Vector {
    let (low, high) = bounds(indices.map(|index| vertices[index].point.into()));
    low.lerp(high, 0.5)
}

/// Cuts across the longest side, again and again. Neighbours in the result are neighbours on the
/// model, so visible clusters come in runs.
fn by_place<T>(mut items: Vec<Placed<T>>, limit: usize) -> Vec<Vec<T>> {
    let total: usize = items.iter().map(|item| item.polygons).sum();
    if total <= limit || items.len() == 1 {
        return vec![items.into_iter().map(|placed| placed.item).collect()];
    }
    let (low, high) = bounds(items.iter().map(|item| item.centre));
    let axis = (high - low).longest_axis();
    items.sort_by(|a, b| a.centre.0[axis].total_cmp(&b.centre.0[axis]));
    // Not at the middle, but where both sides make full groups.
    let groups = total.div_ceil(limit);
    let mut room = total * (groups / 2) / groups;
    let fitting = items
        .iter()
        .map_while(|item| room.checked_sub(item.polygons).map(|left| room = left))
        .count();
    let second = items.split_off(fitting.clamp(1, items.len() - 1));
    [items, second]
        .into_iter()
        .flat_map(|half| by_place(half, limit))
        .collect()
}

/// A run, and the directions that it faces.
struct Faced {
    run: Run,
    normals: Vec<Vector>,
    bytes: usize,
}

/// A normal cone that runs could share.
#[derive(Clone, Copy)]
struct Cone {
    axis: Vector,
    sine: f64,
    cosine: f64,
}

/// Takes out groups that fit a narrow cone for as long as one pays; the last group is the rest.
fn by_facing(vertices: &[Vertex], runs: Vec<Run>, limit: usize) -> Vec<Vec<Run>> {
    let mut rest: Vec<Faced> = runs
        .into_iter()
        .map(|run| Faced::new(vertices, run))
        .collect();
    rest.sort_by_key(|faced| Reverse(faced.bytes));
    let mut groups = Vec::new();
    while let Some(cone) = best_cone(&rest, limit) {
        groups.push(
            rest.extract_if(.., |faced| cone.holds(faced))
                .map(|faced| faced.run)
                .collect(),
        );
    }
    groups.extend((!rest.is_empty()).then(|| rest.into_iter().map(|faced| faced.run).collect()));
    groups
}

fn best_cone(runs: &[Faced], limit: usize) -> Option<Cone> {
    let samples = runs.iter().step_by(runs.len().div_ceil(AXES).max(1));
    let axes = samples.filter_map(|faced| {
        faced
            .normals
            .iter()
            .fold(Vector::ZERO, |sum, &normal| sum + normal)
            .normalized()
    });
    let cones = axes.flat_map(|axis| {
        CONE_ANGLES.map(|degrees| {
            let (sine, cosine) = degrees.to_radians().sin_cos();
            Cone { axis, sine, cosine }
        })
    });
    let paying = cones
        .map(|cone| (cone, cone.saving(runs, limit)))
        .filter(|&(_, saving)| saving > 0.0);
    paying
        .max_by(|a, b| a.1.total_cmp(&b.1))
        .map(|(cone, _)| cone)
}

impl Faced {
    fn new(vertices: &[Vertex], run: Run) -> Self {
        let normal = |polygon: Polygon| {
            area_normal([0, 1, 2].map(|corner| vertices[polygon.corner(corner)].point.into()))
                .normalized()
        };
        Self {
            normals: run.polygons().filter_map(normal).collect(),
            bytes: encode::bytes(vertices, std::slice::from_ref(&run)),
            run,
        }
    }
}

impl Cone {
    fn holds(&self, faced: &Faced) -> bool {
        faced
            .normals
            .iter()
            .all(|normal| normal.dot(self.axis) >= self.cosine)
    }

    /// The bytes that this cone saves, on average over all directions of view.
    fn saving(&self, runs: &[Faced], limit: usize) -> f64 {
        let held = runs.iter().filter(|faced| self.holds(faced));
        let (bytes, polygons) = held.fold((0, 0), |(bytes, polygons), faced| {
            (bytes + faced.bytes, polygons + faced.normals.len())
        });
        let faces_away = (1.0 - self.sine) / 2.0;
        faces_away * bytes as f64 - CLUSTER_BYTES * polygons.div_ceil(limit) as f64
    }
}

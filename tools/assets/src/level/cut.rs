//! Cuts a large mesh into chunks that can be culled and simplified one by one.

use std::collections::{HashMap, HashSet};

use super::bvh::{Aabb, sort_by_place};
use crate::mesh::scene::Triangle;
use crate::mesh::vector::Vector;

/// Triangles that stay together.
struct Unit {
    members: Vec<usize>,
    centre: Vector,
}

/// Chunks of about `limit` triangles at most. Loose parts that fit one are kept whole.
pub(super) fn chunks(triangles: &[Triangle], limit: usize) -> Vec<Vec<Triangle>> {
    let mut units = Vec::new();
    for part in loose_parts(triangles) {
        let unit = |members: &[usize]| Unit {
            centre: Aabb::around(
                members
                    .iter()
                    .flat_map(|&index| triangles[index].positions()),
            )
            .centre(),
            members: members.to_vec(),
        };
        if part.len() <= limit {
            units.push(unit(&part));
        } else {
            let faces = part.chunk_by(|&a, &b| triangles[a].face == triangles[b].face);
            units.extend(faces.flat_map(|face| face.chunks(limit)).map(unit));
        }
    }
    let mut chunks = Vec::new();
    halve(&mut units, limit, &mut |units| {
        let mut members: Vec<usize> = units
            .iter()
            .flat_map(|unit| unit.members.iter().copied())
            .collect();
        members.sort_unstable();
        chunks.push(members.into_iter().map(|index| triangles[index]).collect());
    });
    chunks
}

fn halve(units: &mut [Unit], limit: usize, emit: &mut impl FnMut(&[Unit])) {
    let total: usize = units.iter().map(|unit| unit.members.len()).sum();
    if total <= limit || units.len() == 1 {
        return emit(units);
    }
    sort_by_place(units, |unit| unit.centre);
    let mut room = total / 2;
    let fitting = units
        .iter()
        .map_while(|unit| room.checked_sub(unit.members.len()).map(|left| room = left));
    let middle = fitting.count().clamp(1, units.len() - 1);
    let (first, second) = units.split_at_mut(middle);
    halve(first, limit, emit);
    halve(second, limit, emit);
}

/// The sets of triangles that share corners, each in order.
fn loose_parts(triangles: &[Triangle]) -> Vec<Vec<usize>> {
    fn root(parents: &mut [usize], mut index: usize) -> usize {
        while parents[index] != index {
            parents[index] = parents[parents[index]];
            index = parents[index];
        }
        index
    }
    let mut parents: Vec<usize> = (0..triangles.len()).collect();
    let mut owners = HashMap::new();
    for (index, triangle) in triangles.iter().enumerate() {
        for position in triangle.positions() {
            let owner = *owners.entry(position.key()).or_insert(index);
            let [a, b] = [owner, index].map(|member| root(&mut parents, member));
            parents[a.max(b)] = a.min(b);
        }
    }
    let mut parts = vec![Vec::new(); triangles.len()];
    for index in 0..triangles.len() {
        parts[root(&mut parents, index)].push(index);
    }
    parts.retain(|part| !part.is_empty());
    parts
}

/// The positions that more than one chunk has. They must stay, or the chunks would crack apart.
pub(super) fn seams(chunks: &[Vec<Triangle>]) -> HashSet<[u64; 3]> {
    let (mut owners, mut seams) = (HashMap::new(), HashSet::new());
    for (index, chunk) in chunks.iter().enumerate() {
        for key in chunk.iter().flat_map(Triangle::positions).map(Vector::key) {
            if *owners.entry(key).or_insert(index) != index {
                seams.insert(key);
            }
        }
    }
    seams
}

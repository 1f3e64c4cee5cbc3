//! Joins a simplified mesh's triangles into quads, wherever the pictures hardly show it.

use std::collections::HashMap;

use super::canvas::Canvas;
use super::surface::{Face, Point, Surface};
use crate::mesh::scene::{Corner, Triangle};
use crate::mesh::vector::{Vector, area_normal};

/// The cosine of the most that the planes of a quad's corners may differ by. It is a little
/// stricter than the optimiser, which sees the quad after rounding.
const LEAST_FLATNESS: f64 = 0.95;

/// How far the optimiser may move a quad's surface, as a share of its longer diagonal.
const SLACK: f64 = 0.1;

/// A mesh of quads and triangles.
pub(super) struct Paired {
    /// The two halves of each quad, and then the single triangles.
    pub faces: Vec<Face>,
    quads: usize,
}

/// Two faces as one. Points 0 and 2 are the ends of the edge that they share.
struct Quad {
    faces: [usize; 2],
    halves: [Face; 2],
    cost: f64,
}

impl Paired {
    pub fn polygons(&self) -> usize {
        self.faces.len() - self.quads
    }

    pub fn triangles(&self) -> Vec<Triangle> {
        let (halves, singles) = self.faces.split_at(2 * self.quads);
        let polygons = halves.chunks(2).chain(singles.chunks(1)).enumerate();
        let triangles = polygons.flat_map(|(number, faces)| {
            let ([a, b, c], [_, d, _]) = (faces[0].positions(), faces[faces.len() - 1].positions());
            faces.iter().map(move |face| Triangle {
                corners: face.points.map(|point| point.corner),
                material: face.material,
                face: number,
                node: face.node,
                slack: SLACK * (c - a).length().max((d - b).length()),
            })
        });
        triangles.collect()
    }
}

/// Joins as many pairs as it can, of those that each add at most `limit` to the wrong area.
pub(super) fn join(surface: &Surface, canvas: &mut Canvas, limit: f64) -> Paired {
    let (mut quads, mut open_edges) = (Vec::new(), HashMap::new());
    for (index, face) in surface.faces() {
        for (side, [from, to]) in face.edges().into_iter().enumerate() {
            match open_edges.remove(&[to, from]) {
                Some(other) => quads.extend(best_quad(canvas, other, (index, face, side))),
                None => _ = open_edges.insert([from, to], (index, face, side)),
            }
        }
    }
    quads.retain(|quad| quad.cost <= limit + f64::EPSILON);
    quads.sort_by(|a, b| a.cost.total_cmp(&b.cost));
    let pairs: Vec<_> = quads.iter().map(|quad| quad.faces).collect();
    let (chosen, is_taken) = matching(&pairs);
    let singles = surface
        .faces()
        .filter(|&(index, _)| is_taken.get(index) != Some(&true));
    let halves = chosen.iter().flat_map(|&quad| quads[quad].halves);
    Paired {
        faces: halves.chain(singles.map(|(_, face)| *face)).collect(),
        quads: chosen.len(),
    }
}

/// About how many polygons the optimiser makes of triangles as they are.
pub(super) fn plain_count(triangles: &[Triangle]) -> usize {
    let (mut pairs, mut open_edges) = (Vec::new(), HashMap::new());
    for (index, triangle) in triangles.iter().enumerate() {
        for side in 0..3 {
            let [from, to, apex] =
                [0, 1, 2].map(|step| triangle.corners[(side + step) % 3].position);
            match open_edges.remove(&[to.key(), from.key()]) {
                Some((other, far)) if is_flat_and_convex([to, apex, from, far], 0.999) => {
                    pairs.push([other, index])
                }
                _ => _ = open_edges.insert([from.key(), to.key()], (index, apex)),
            }
        }
    }
    triangles.len() - matching(&pairs).0.len()
}

/// A face, its index, and one of its sides.
type Side<'a> = (usize, &'a Face, usize);

fn best_quad(canvas: &mut Canvas, first: Side, second: Side) -> Option<Quad> {
    // Each face from the far end of the shared edge, by its apex, to the near end.
    let [own, other] =
        [first, second].map(|(_, face, side)| [1, 2, 0].map(|step| face.points[(side + step) % 3]));
    let positions = [own[0], own[1], own[2], other[1]].map(|point| point.corner.position);
    let is_alike = (first.1.material, first.1.node) == (second.1.material, second.1.node);
    if !is_alike || !is_flat_and_convex(positions, LEAST_FLATNESS) {
        return None;
    }
    let is_seamless = own[0].corner == other[2].corner && own[2].corner == other[0].corner;
    // Corners from two cells of an atlas would smear all that lies between them.
    let is_one_cell =
        own[0].corner.uv == other[2].corner.uv && own[2].corner.uv == other[0].corner.uv;
    let mut choices = Vec::new();
    for (own, apex) in [(own, other[1]), (other, own[1])]
        .into_iter()
        .take(if is_seamless { 1 } else { 2 })
    {
        let mut joined = [own[0], own[1], own[2], apex];
        if !is_seamless {
            let spread = spread(own, apex);
            choices.push(spread);
            if !is_one_cell {
                joined[3].corner.uv = spread[3].corner.uv;
            }
        }
        choices.push(joined);
    }
    let faces = [first.0, second.0];
    let quads = choices.into_iter().map(|points| {
        let half = |corners: [usize; 3]| Face {
            points: corners.map(|corner| points[corner]),
            ..*first.1
        };
        let (halves, crosswise) = (
            [[0, 1, 2], [2, 3, 0]].map(half),
            [[1, 2, 3], [3, 0, 1]].map(half),
        );
        // The hardware draws something between the two ways of cutting a quad.
        let as_cut = if is_seamless {
            0.0
        } else {
            canvas.change(&faces, &halves).area
        };
        Quad {
            faces,
            halves,
            cost: as_cut.midpoint(canvas.change(&faces, &crosswise).area),
        }
    });
    quads.min_by(|a, b| a.cost.total_cmp(&b.cost))
}

/// A face with a fourth point, which takes the attributes of the nearer end of the shared edge.
fn spread([start, apex, end]: [Point; 3], fourth: Point) -> [Point; 4] {
    let distance = |point: Point| (point.corner.position - fourth.corner.position).length();
    let nearer = if distance(start) < distance(end) {
        start
    } else {
        end
    };
    let Corner {
        position,
        influences,
        ..
    } = fourth.corner;
    [
        start,
        apex,
        end,
        Point {
            corner: Corner {
                position,
                influences,
                ..nearer.corner
            },
            ..fourth
        },
    ]
}

fn is_flat_and_convex(points: [Vector; 4], least_flatness: f64) -> bool {
    let normals = [0, 1, 2, 3].map(|at| {
        let [before, at, after] = [3, 0, 1].map(|step| points[(at + step) % 4]);
        // A corner that is almost straight could turn the other way once it is rounded.
        let least_area = 0.03 * (before - at).length() * (after - at).length();
        let normal = area_normal([before, at, after]);
        normal
            .normalized()
            .filter(|_| normal.length() > least_area)
            .unwrap_or_default()
    });
    normals
        .iter()
        .all(|a| normals.iter().all(|&b| a.dot(b) >= least_flatness))
}

/// Pairs that share no face, and which faces they take. Earlier pairs come first, except that a
/// face with only one pair left always gets it, which can never cost a quad.
fn matching(pairs: &[[usize; 2]]) -> (Vec<usize>, Vec<bool>) {
    let faces = pairs.iter().flatten().max().map_or(0, |last| last + 1);
    let mut offers = vec![Vec::new(); faces];
    for (index, pair) in pairs.iter().enumerate() {
        pair.iter().for_each(|&face| offers[face].push(index));
    }
    let (mut chosen, mut is_taken) = (Vec::new(), vec![false; faces]);
    let mut forced: Vec<usize> = offers
        .iter()
        .filter(|offers| offers.len() == 1)
        .map(|offers| offers[0])
        .collect();
    let mut in_order = 0..pairs.len();
    while let Some(index) = forced.pop().or_else(|| in_order.next()) {
        if pairs[index].iter().any(|&face| is_taken[face]) {
            continue;
        }
        chosen.push(index);
        for face in pairs[index] {
            is_taken[face] = true;
            for lost in std::mem::take(&mut offers[face]) {
                let rival = pairs[lost][usize::from(pairs[lost][0] == face)];
                offers[rival].retain(|&offer| offer != lost);
                if let [last] = offers[rival][..] {
                    forced.push(last);
                }
            }
        }
    }
    (chosen, is_taken)
}

//! The faces that result from pulling the two ends of an edge together.

use super::surface::{Face, Point, Surface};
use crate::mesh::scene::{Affine, Corner};
use crate::mesh::vector::Vector;

/// The cosine of the most that a face may turn.
const LEAST_TURN: f64 = 0.2;

/// Normals that differ by less than this are the same.
const SAME_NORMAL: f64 = 0.03;

/// The hub of a fan with more faces waits until its rim has thinned. Pricing its moves would take
/// time by the cube of their number.
const MOST_MOVED_FACES: usize = 24;

/// `from` joins `to`, and both go to `position`.
#[derive(Clone, Copy)]
pub(super) struct Collapse {
    pub from: usize,
    pub to: usize,
    pub position: Vector,
}

/// Faces to take out, and those that take the places of some of them.
#[derive(Default)]
pub(super) struct Edit {
    pub removed: Vec<usize>,
    pub added: Vec<(usize, Face)>,
    /// Roughly the area that the faces sweep, seen or not.
    pub sweep: f64,
}

impl Collapse {
    /// The ways to collapse an edge: to either end, or to where the planes round it meet.
    pub fn choices(surface: &Surface, [a, b]: [usize; 2]) -> impl Iterator<Item = Self> + use<> {
        let is_light = |vertex: usize| surface.vertices[vertex].faces.len() <= MOST_MOVED_FACES;
        let onto = |from: usize, to: usize| {
            let (mover, target) = (&surface.vertices[from], &surface.vertices[to]);
            (is_light(from) && mover.hold.allows(target.position, surface.nearness)).then_some(
                Self {
                    from,
                    to,
                    position: target.position,
                },
            )
        };
        let meeting = (is_light(a) && is_light(b)).then(|| Self::at_meeting(surface, a, b));
        [onto(a, b), onto(b, a), meeting.flatten()]
            .into_iter()
            .flatten()
    }

    /// The point nearest to the faces' planes, which turns a bevel back into a corner.
    fn at_meeting(surface: &Surface, a: usize, b: usize) -> Option<Self> {
        let ends = [a, b].map(|vertex| surface.vertices[vertex].position);
        let (middle, length) = (ends[0].lerp(ends[1], 0.5), (ends[1] - ends[0]).length());
        let (mut matrix, mut pull, mut total) = (Affine::IDENTITY * 0.0, Vector::ZERO, 0.0);
        for (_, face) in surface.faces_at(a).chain(surface.faces_at(b)) {
            let (normal, weight) = (
                face.area_normal().normalized().unwrap_or_default(),
                face.area_normal().length(),
            );
            matrix = matrix
                + Affine {
                    axes: normal.0.map(|part| normal * part),
                    origin: Vector::ZERO,
                } * weight;
            pull = pull + normal * (normal.dot(face.points[0].corner.position - middle) * weight);
            total += weight;
        }
        // A slight pull to the middle settles the directions that the planes leave open.
        let matrix = matrix * total.recip() + Affine::IDENTITY * 1e-4;
        let best = middle + matrix.inverse()?.direction(pull * total.recip());
        let hold = surface.vertices[a].hold.and(surface.vertices[b].hold);
        let position = surface.nearest(hold, best)?;
        let [to_a, to_b] = ends.map(|end| (position - end).length());
        let (from, to) = if to_a < to_b { (b, a) } else { (a, b) };
        (to_a.min(to_b) > 0.05 * length && to_a.min(to_b) < 2.0 * length).then_some(Self {
            from,
            to,
            position,
        })
    }

    /// Nothing if a face would turn over.
    pub fn edit(&self, surface: &Surface) -> Option<Edit> {
        let Self { from, to, position } = *self;
        let on_edge: Vec<_> = surface
            .faces_at(from)
            .filter(|(_, face)| face.point_at(to).is_some())
            .collect();
        let survivor = on_edge.first()?.1.point_at(to)?;
        let mut edit = Edit {
            removed: on_edge.iter().map(|&(index, _)| index).collect(),
            ..Edit::default()
        };
        for (end, other) in [(from, to), (to, from)] {
            let start = surface.vertices[end].position;
            if end == to && start == position {
                continue;
            }
            let (along, step) = (surface.vertices[other].position - start, position - start);
            let share = (step.dot(along) / along.dot(along).max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
            edit.sweep += 0.01 * step.dot(step);
            for (index, face) in surface
                .faces_at(end)
                .filter(|(_, face)| face.point_at(other).is_none())
            {
                let mut moved = *face;
                let point = moved.points.iter_mut().find(|point| point.vertex == end)?;
                let guides = on_edge
                    .iter()
                    .filter(|(_, guide)| guide.material == face.material);
                let guides = guides.filter_map(|(_, guide)| {
                    Some([&guide.point_at(end)?.corner, &guide.point_at(other)?.corner])
                });
                let corner = Corner {
                    position,
                    influences: survivor.corner.influences,
                    ..slide(&point.corner, guides, share)
                };
                *point = Point {
                    corner,
                    ..*survivor
                };

                let (before, after) = (face.area_normal(), moved.area_normal());
                let (old_area, new_area) = (before.length(), after.length());
                let is_flat = new_area <= 1e-4 * old_area;
                if old_area > 0.0
                    && (is_flat || before.dot(after) < LEAST_TURN * old_area * new_area)
                {
                    return None;
                }
                edit.sweep += before.dot(step).abs() / old_area.sqrt().max(f64::MIN_POSITIVE);
                edit.removed.push(index);
                edit.added.push((index, moved));
            }
        }
        Some(edit)
    }
}

/// A corner's attributes once it has gone `share` of the way along an edge.
///
/// `guides` are the edge's two corners in each face that has it. An attribute follows the edge only
/// where it runs on into such a face. Otherwise it stays, and so never leaves its cell of an atlas.
fn slide<'a>(corner: &Corner, guides: impl Iterator<Item = [&'a Corner; 2]>, share: f64) -> Corner {
    // The ends are exact, so that corners which meet can still share a vertex.
    let mix = |from: Vector, to: Vector| from * (1.0 - share) + to * share;
    let mut slid = *corner;
    for [here, there] in guides {
        if (here.normal - corner.normal).length() < SAME_NORMAL {
            slid.normal = mix(here.normal, there.normal)
                .normalized()
                .unwrap_or(there.normal);
        }
        if here.color == corner.color {
            slid.color = mix(here.color, there.color);
        }
        if let (Some([u, v]), Some([s, t])) = (here.uv, there.uv)
            && here.uv == corner.uv
        {
            let Vector([u, v, _]) = mix(Vector([u, v, 0.0]), Vector([s, t, 0.0]));
            slid.uv = Some([u, v]);
        }
    }
    slid
}

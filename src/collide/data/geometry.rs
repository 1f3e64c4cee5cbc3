//! One mesh's triangles and their tree.

use super::layout::*;
use super::placement::Placement;
use super::probe::Probe;
use super::tree::walk;
use crate::collide::Search;
use crate::collide::search::{Label, Piece};
use crate::math::Vec3;

/// Three 16-bit indices of vertices, and a tag.
type TriangleWords = [u32; 2];

#[derive(Clone, Copy)]
pub(super) struct Geometry<'a> {
    grid: &'a [u32; 4],
    nodes: &'a [NodeWords],
    pub triangles: &'a [TriangleWords],
    vertices: &'a [VertexWords],
}

impl<'a> Geometry<'a> {
    #[inline]
    pub fn new(words: &'a [u32]) -> Option<Self> {
        let (grid, rest) = words.split_first_chunk()?;
        let (&[nodes, triangles, vertices], mut rest) = rest.split_first_chunk()?;
        Some(Self {
            grid,
            nodes: take(&mut rest, nodes)?,
            triangles: take(&mut rest, triangles)?,
            vertices: take(&mut rest, vertices)?,
        })
    }

    #[inline]
    pub fn grid(&self) -> Grid {
        Grid::from_words(self.grid, Grid::MESH_EXPONENTS)
    }

    /// The box round the triangles in the world, unless it is out of range.
    pub fn bounds(&self, placement: &Placement<'_>) -> Option<[Vec3; 2]> {
        let &[x, y, z, _] = self.nodes.first().unwrap_or(&[0; 4]);
        placement.bounds(
            [low_half(x), low_half(y), low_half(z)],
            [high_half(x), high_half(y), high_half(z)],
        )
    }

    /// Offers the triangles near a search, whose region must touch the mesh's bounds.
    #[inline(never)]
    pub fn search(&self, placement: &Placement<'_>, object: usize, search: &mut Search<'_>) {
        let mut probe = Probe::everything();
        placement.aim(&mut probe, &search.region);
        walk(self.nodes, &mut probe, &mut |leaf, probe| {
            for triangle in self.triangles.get(leaf).unwrap_or_default() {
                if let Some(vertices) = self.vertices_of(triangle)
                    && probe.touches_triangle(vertices)
                    && offer(
                        vertices,
                        placement,
                        search.label(object, tag(triangle)),
                        search,
                    )
                {
                    placement.refit(probe, &search.region);
                }
            }
        });
    }

    /// A triangle's corners in the world, and its tag.
    pub fn triangle(
        &self,
        triangle: &TriangleWords,
        placement: &Placement<'_>,
    ) -> Option<([Vec3; 3], u16)> {
        Some((
            placed(self.vertices_of(triangle)?, placement),
            tag(triangle),
        ))
    }

    #[inline(always)]
    fn vertices_of(&self, &[first, second]: &TriangleWords) -> Option<[&'a VertexWords; 3]> {
        let vertex = |index: u32| self.vertices.get(usize::from(index as u16));
        Some([vertex(first)?, vertex(first >> 16)?, vertex(second)?])
    }
}

#[inline(always)]
fn tag(triangle: &TriangleWords) -> u16 {
    (triangle[1] >> 16) as u16
}

#[inline(always)]
fn coordinates(&[xy, z]: &VertexWords) -> [i32; 3] {
    [low_half(xy), high_half(xy), low_half(z)]
}

/// Returns whether the search's region has shrunk.
#[inline(never)]
fn offer(
    vertices: [&VertexWords; 3],
    placement: &Placement<'_>,
    label: Label,
    search: &mut Search<'_>,
) -> bool {
    let revision = search.region.revision;
    search.offer(&Piece::triangle(placed(vertices, placement), label));
    search.region.revision != revision
}

#[inline(always)]
fn placed([a, b, c]: [&VertexWords; 3], placement: &Placement<'_>) -> [Vec3; 3] {
    let (b, c) = if placement.is_mirrored() {
        (c, b)
    } else {
        (b, c)
    };
    [
        placement.point(coordinates(a)),
        placement.point(coordinates(b)),
        placement.point(coordinates(c)),
    ]
}

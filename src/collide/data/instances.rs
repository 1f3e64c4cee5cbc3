//! A level's collision: shared meshes, a tree over the places where they stand, and those that
//! move.

use super::Tags;
use super::geometry::Geometry;
use super::layout::*;
use super::mesh::Placed;
use super::placement::Placement;
use super::probe::Probe;
use super::tree::walk;
use crate::collide::Search;

use crate::collide::unit::{reach, saturating_add, saturating_sub};
use crate::cull::Triangle;
use crate::math::{Fixed, Transform, Vec3};

/// The origin of a mesh's grid, and `object << 16 | pose`.
type InstanceWords = [u32; 4];
/// A basis, and where its mesh starts. Instances that are turned alike share one.
type PoseWords = [u32; 20];
/// An object, where its mesh starts, and how far that reaches from the object's origin.
type MoverWords = [u32; 3];

#[derive(Clone, Copy)]
pub(crate) struct Instances<'a> {
    section: Section<'a>,
    grid: &'a [u32; 4],
    nodes: &'a [NodeWords],
    fixed: &'a [InstanceWords],
    poses: &'a [PoseWords],
    movers: &'a [MoverWords],
}

impl<'a> Instances<'a> {
    #[inline]
    pub fn new(words: &'a [u32]) -> Option<Self> {
        let section = Section::new(words)?;
        let (grid, rest) = section.from(HEADER_WORDS as u32).split_first_chunk()?;
        let (&[nodes, fixed, poses, movers], mut rest) = rest.split_first_chunk()?;
        Some(Self {
            section,
            grid,
            nodes: take(&mut rest, nodes)?,
            fixed: take(&mut rest, fixed)?,
            poses: take(&mut rest, poses)?,
            movers: take(&mut rest, movers)?,
        })
    }

    pub fn error(&self) -> Fixed {
        self.section.error()
    }

    pub fn tags(&self) -> Tags<'a> {
        self.section.tags()
    }

    pub fn is_mover(&self, object: usize) -> bool {
        self.movers.iter().any(|mover| mover[0] as usize == object)
    }

    /// Offers what is near a search. `is_solid` and `transform_of` are asked about objects.
    pub fn search(
        &self,
        search: &mut Search<'_>,
        is_solid: impl Fn(u16) -> bool,
        transform_of: impl Fn(u16) -> Transform,
    ) {
        let grid = Grid::from_words(self.grid, Grid::LEVEL_EXPONENTS);
        let region = &search.region;
        let start = on_grid(region.center, &grid) - on_grid(grid.origin, &grid);
        let half_size = on_grid(region.half_size, &grid) + Vec3::from_bits([4; 3]);
        let mut probe = Probe::everything();
        probe.aim(
            start,
            on_grid(region.motion, &grid),
            half_size,
            region.limit,
        );
        walk(self.nodes, &mut probe, &mut |leaf, probe| {
            let limit = search.region.limit;
            for instance in self.fixed.get(leaf).unwrap_or_default() {
                if let Some((geometry, placement, object)) = self.instance(instance)
                    && is_solid(object)
                {
                    geometry.search(&placement, object.into(), search);
                }
            }
            if search.region.limit != limit {
                probe.shorten(search.region.limit);
            }
        });
        for &[object, mesh, radius] in self.movers {
            let transform = transform_of(object as u16);
            let radius =
                Vec3::splat(Fixed::from_bits(radius as i32).saturating_mul(reach(transform.scale)));
            let (low, high) = (
                saturating_sub(transform.position, radius),
                saturating_add(transform.position, radius),
            );
            if search.region.touches(&low, &high)
                && is_solid(object as u16)
                && let Some(placed) = self.mover(mesh, &transform)
            {
                placed.search((object as u16).into(), search);
            }
        }
    }

    /// Every triangle in the world, with its object and its tag.
    pub fn triangles(
        self,
        transform_of: impl Fn(u16) -> Transform,
    ) -> impl Iterator<Item = (Triangle, u16, u16)> {
        let fixed = self
            .fixed
            .iter()
            .filter_map(move |instance| self.instance(instance));
        let fixed = fixed.flat_map(|(geometry, placement, object)| {
            geometry.triangles.iter().filter_map(move |triangle| {
                let (corners, tag) = geometry.triangle(triangle, &placement)?;
                Some((Triangle(corners), object, tag))
            })
        });
        let movers = self.movers.iter().flat_map(move |&[object, mesh, _]| {
            let placed = self.mover(mesh, &transform_of(object as u16));
            let triangles = placed.into_iter().flat_map(Placed::triangles);
            triangles.map(move |(triangle, tag)| (triangle, object as u16, tag))
        });
        fixed.chain(movers)
    }

    #[inline]
    fn instance(
        &self,
        &[x, y, z, indices]: &InstanceWords,
    ) -> Option<(Geometry<'a>, Placement<'a>, u16)> {
        let [basis @ .., mesh] = self.poses.get(usize::from(indices as u16))?;
        let placement = Placement {
            origin: vector([x, y, z]),
            basis,
        };
        Some((
            Geometry::new(self.section.from(*mesh))?,
            placement,
            (indices >> 16) as u16,
        ))
    }

    fn mover(&self, mesh: u32, transform: &Transform) -> Option<Placed<'a>> {
        Placed::at(Geometry::new(self.section.from(mesh))?, transform)
    }
}

#[inline(always)]
fn on_grid(vector: Vec3, grid: &Grid) -> Vec3 {
    let [x, y, z] = vector.to_bits();
    Vec3::from_bits([x >> grid.exponent, y >> grid.exponent, z >> grid.exponent])
}

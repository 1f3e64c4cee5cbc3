//! A mesh's collision triangles, and the same under a transform.

use core::fmt;

use super::Tags;
use super::geometry::Geometry;
use super::layout::{HEADER_WORDS, MESH_SECTION, Section};
use super::placement::{self, Basis, Placement};
use crate::collide::search::is_small;
use crate::collide::{Collider, Search};
use crate::cull::{RangeCube, Triangle};
use crate::math::{Fixed, Transform, Vec3};
use crate::mesh::MeshData;

/// The triangles that the converter made for a mesh to collide with, and their tree.
///
/// It is a [`Collider`] in the model's own space. [`at`](Self::at) puts it in the world.
#[derive(Clone, Copy)]
#[doc(alias("TriMesh", "MeshCollider"))]
pub struct CollisionMesh<'a> {
    section: Section<'a>,
    rest: Placed<'a>,
}

impl<'a> MeshData<'a> {
    /// The mesh's collision triangles, if it was converted with them.
    pub fn collision(&self) -> Option<CollisionMesh<'a>> {
        CollisionMesh::__from_section(self.section(MESH_SECTION)?)
    }
}

impl<'a> CollisionMesh<'a> {
    #[doc(hidden)]
    pub fn __from_section(words: &'a [u32]) -> Option<Self> {
        let section = Section::new(words)?;
        let geometry = Geometry::new(section.from(HEADER_WORDS as u32))?;
        let grid = geometry.grid();
        let rest = Placed::new(geometry, grid.origin, placement::plain_basis(&grid))?;
        Some(Self { section, rest })
    }

    /// The mesh where `transform` draws it. Any scale will do, uneven or negative.
    ///
    /// # Panics
    ///
    /// If [`checked_at`](Self::checked_at) gives `None`.
    #[track_caller]
    pub fn at(&self, transform: &Transform) -> PlacedMesh<'a> {
        self.checked_at(transform)
            .expect("a placed mesh must measure at most 16,384 units, and lie in Fixed's range")
    }

    /// The mesh where `transform` draws it, or `None` if it would be larger than
    /// [`MAX_SIZE`](crate::collide::MAX_SIZE) or reach past [`Fixed`]'s range.
    pub fn checked_at(&self, transform: &Transform) -> Option<PlacedMesh<'a>> {
        Some(PlacedMesh {
            placed: Placed::at(self.rest.geometry, transform)?,
            transform: *transform,
        })
    }

    /// The most that its surface is from the model's, in the model's units.
    pub fn error(&self) -> Fixed {
        self.section.error()
    }

    /// The materials that its contacts' tags stand for.
    pub fn tags(&self) -> Tags<'a> {
        self.section.tags()
    }

    /// Its bounding box.
    pub const fn range_cube(&self) -> RangeCube {
        self.rest.range_cube()
    }

    /// Its triangles, each with its tag.
    pub fn triangles(&self) -> impl Iterator<Item = (Triangle, u16)> + use<'a> {
        self.rest.triangles()
    }
}

impl Collider for CollisionMesh<'_> {
    #[inline]
    fn search(&self, search: &mut Search<'_>) {
        self.rest.search(0, search);
    }
}

/// A [`CollisionMesh`] under a transform. Make a new one whenever that changes.
#[derive(Clone, Copy)]
pub struct PlacedMesh<'a> {
    placed: Placed<'a>,
    transform: Transform,
}

impl<'a> PlacedMesh<'a> {
    /// Its bounding box in the world.
    pub const fn range_cube(&self) -> RangeCube {
        self.placed.range_cube()
    }

    /// Its triangles in the world, exactly as queries see them, each with its tag.
    pub fn triangles(&self) -> impl Iterator<Item = (Triangle, u16)> + use<'a> {
        self.placed.triangles()
    }
}

impl Collider for PlacedMesh<'_> {
    #[inline]
    fn search(&self, search: &mut Search<'_>) {
        self.placed.search(0, search);
    }

    fn transform_of(&self, object: usize) -> Option<Transform> {
        (object == 0).then_some(self.transform)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Placed<'a> {
    geometry: Geometry<'a>,
    origin: Vec3,
    basis: Basis,
    bounds: [Vec3; 2],
}

impl<'a> Placed<'a> {
    fn new(geometry: Geometry<'a>, origin: Vec3, basis: Basis) -> Option<Self> {
        let bounds = geometry.bounds(&Placement {
            origin,
            basis: &basis,
        })?;
        is_small(bounds[0], bounds[1]).then_some(Self {
            geometry,
            origin,
            basis,
            bounds,
        })
    }

    pub fn at(geometry: Geometry<'a>, transform: &Transform) -> Option<Self> {
        let (origin, axes) = placement::transformed(&geometry.grid(), transform)?;
        Self::new(geometry, origin, placement::basis(axes))
    }

    #[inline]
    pub fn search(&self, object: usize, search: &mut Search<'_>) {
        if search.region.touches(&self.bounds[0], &self.bounds[1]) {
            self.geometry.search(&self.placement(), object, search);
        }
    }

    const fn range_cube(&self) -> RangeCube {
        RangeCube::new(self.bounds[0], self.bounds[1])
    }

    #[inline]
    fn placement(&self) -> Placement<'_> {
        Placement {
            origin: self.origin,
            basis: &self.basis,
        }
    }

    pub fn triangles(self) -> impl Iterator<Item = (Triangle, u16)> + use<'a> {
        self.geometry.triangles.iter().filter_map(move |triangle| {
            let (corners, tag) = self.geometry.triangle(triangle, &self.placement())?;
            Some((Triangle(corners), tag))
        })
    }
}

macro_rules! describe {
    ($name:ident.$placed:ident) => {
        impl fmt::Debug for $name<'_> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_struct(stringify!($name))
                    .field("triangles", &self.$placed.geometry.triangles.len())
                    .field("range_cube", &self.range_cube())
                    .finish_non_exhaustive()
            }
        }

        #[cfg(feature = "defmt")]
        impl defmt::Format for $name<'_> {
            fn format(&self, f: defmt::Formatter<'_>) {
                let (name, triangles) = (stringify!($name), self.$placed.geometry.triangles.len());
                defmt::write!(f, "{=str} {{ triangles: {}, .. }}", name, triangles);
            }
        }
    };
}

describe!(CollisionMesh.rest);
describe!(PlacedMesh.placed);

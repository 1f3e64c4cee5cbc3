//! Gives an animated mesh its textures.

use super::AnimatedData;
use crate::cull::ModelBounds;
use crate::gx::Gpu;
use crate::mesh::{Mesh, MeshData, MeshError};
use crate::texture::{Texture, Uploads, Vram};

/// An animated mesh that is ready to draw. It holds no pose, so many characters can share it.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[doc(alias = "SkinnedMesh")]
pub struct AnimatedMesh<'a> {
    pub(super) data: AnimatedData<'a>,
    pub(super) mesh: Mesh<'a>,
    /// Level 0, which most draws are spared the search for.
    pub(super) finest: MeshData<'a>,
    pub(super) loose_bounds: ModelBounds,
    /// Whether the box of every pose holds the origin of the lists.
    pub(super) stays_on_origin: bool,
}

impl<'d> AnimatedData<'d> {
    /// Puts the textures in VRAM, as [`MeshData::load`](crate::mesh::MeshData::load) does.
    ///
    /// # Errors
    ///
    /// VRAM is full, or the file does not include its textures.
    pub fn load<'a, const BLOCKS: usize>(
        self,
        vram: &'a Vram<BLOCKS>,
        gpu: &mut impl Gpu,
    ) -> Result<AnimatedMesh<'a>, MeshError>
    where
        'd: 'a,
    {
        Ok(self.with_mesh(self.mesh.load(vram, gpu)?))
    }

    /// Queues the textures, as [`MeshData::queue`](crate::mesh::MeshData::queue) does.
    ///
    /// # Errors
    ///
    /// VRAM or the queue is full, or the file does not include its textures.
    pub fn queue<'a, const JOBS: usize>(
        self,
        uploads: &mut Uploads<'a, 'd, JOBS>,
    ) -> Result<AnimatedMesh<'a>, MeshError>
    where
        'd: 'a,
    {
        Ok(self.with_mesh(self.mesh.queue(uploads)?))
    }

    /// Shares textures that are already in VRAM, as
    /// [`MeshData::with_textures`](crate::mesh::MeshData::with_textures) does.
    ///
    /// # Errors
    ///
    /// The textures are not as many, or as large, as the mesh's.
    pub fn with_textures<'a>(self, textures: &[Texture<'a>]) -> Result<AnimatedMesh<'a>, MeshError>
    where
        'd: 'a,
    {
        Ok(self.with_mesh(self.mesh.with_textures(textures)?))
    }

    /// Borrows any number of textures, as
    /// [`MeshData::with_borrowed_textures`](crate::mesh::MeshData::with_borrowed_textures) does.
    ///
    /// # Errors
    ///
    /// The textures are not as many, or as large, as the mesh's.
    pub fn with_borrowed_textures<'a>(
        self,
        textures: &'a [Texture<'a>],
    ) -> Result<AnimatedMesh<'a>, MeshError>
    where
        'd: 'a,
    {
        Ok(self.with_mesh(self.mesh.with_borrowed_textures(textures)?))
    }

    fn with_mesh<'a>(self, mesh: Mesh<'a>) -> AnimatedMesh<'a>
    where
        'd: 'a,
    {
        AnimatedMesh {
            loose_bounds: self.loose_bounds(),
            finest: self.mesh.level(0).unwrap_or(self.mesh),
            stays_on_origin: self.stays_on_origin(),
            data: self,
            mesh,
        }
    }
}

impl<'a> AnimatedMesh<'a> {
    /// The file: its names, bounds and joints.
    #[inline]
    pub const fn data(&self) -> &AnimatedData<'a> {
        &self.data
    }

    /// The plain mesh, which has the textures and draws in the rest pose.
    #[inline]
    pub const fn mesh(&self) -> &Mesh<'a> {
        &self.mesh
    }
}

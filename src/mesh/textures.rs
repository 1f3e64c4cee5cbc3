//! The textures of one mesh file, in VRAM.

use core::ops::Deref;

use heapless::Vec;

use super::{MeshData, MeshError};
use crate::gx::Gpu;
use crate::texture::{LoadError, Texture, TextureData, Uploads, Vram};

/// Room for `N` textures of a mesh file, for a mesh that has more than a [`Mesh`](super::Mesh)
/// holds itself.
///
/// ```
/// # use nds_gx::prelude::*;
/// use nds_gx::mesh::{MeshError, Textures};
/// # fn play(gpu: &mut impl Gpu, data: MeshData) -> Result<(), MeshError> {
/// let vram = Vram::new();
/// let textures = Textures::<48>::load(&data, &vram, gpu)?;
/// let castle = data.with_borrowed_textures(&textures)?;
/// # Ok(())
/// # }
/// ```
#[derive(Clone, Debug)]
pub struct Textures<'v, const N: usize>(Vec<Texture<'v>, N>);

impl<'v, const N: usize> Textures<'v, N> {
    /// Puts the file's textures in VRAM, and waits until they are there, as [`Vram::load`] does.
    ///
    /// # Errors
    ///
    /// VRAM is full, or the file has more than `N` textures or does not include them.
    pub fn load<const BLOCKS: usize>(
        data: &MeshData,
        vram: &'v Vram<BLOCKS>,
        gpu: &mut impl Gpu,
    ) -> Result<Self, MeshError> {
        Self::with_each(data, |texture| vram.load(gpu, texture))
    }

    /// Queues the file's textures, for loading during play.
    ///
    /// # Errors
    ///
    /// VRAM or the queue is full, or the file has more than `N` textures or does not include them.
    pub fn queue<'d, const JOBS: usize>(
        data: &MeshData<'d>,
        uploads: &mut Uploads<'v, 'd, JOBS>,
    ) -> Result<Self, MeshError> {
        Self::with_each(data, |texture| uploads.push(texture))
    }

    pub(super) fn cloned(textures: &[Texture<'v>]) -> Result<Self, MeshError> {
        let copy = Vec::from_slice(textures);
        copy.map(Self).map_err(|_| Self::too_many(textures.len()))
    }

    fn with_each<'d>(
        data: &MeshData<'d>,
        mut load: impl FnMut(TextureData<'d>) -> Result<Texture<'v>, LoadError>,
    ) -> Result<Self, MeshError> {
        let count = data.textures.len();
        if count > N {
            return Err(Self::too_many(count));
        }
        let mut textures = Vec::new();
        for index in 0..count {
            let texture = data.texture(index);
            let texture = texture.ok_or(MeshError::TextureNotIncluded { index })?;
            textures.extend([load(texture)?]);
        }
        Ok(Self(textures))
    }

    fn too_many(count: usize) -> MeshError {
        MeshError::TooManyTextures { count, room: N }
    }
}

impl<'v, const N: usize> Deref for Textures<'v, N> {
    type Target = [Texture<'v>];

    #[inline]
    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

#[cfg(feature = "defmt")]
impl<const N: usize> defmt::Format for Textures<'_, N> {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(f, "{}", &self[..]);
    }
}

//! Gives a mesh its textures.

use heapless::Vec;

use super::ending::Ending;
use super::{MAX_TEXTURES, MeshData, MeshError};
use crate::gx::Gpu;
use crate::texture::{LoadError, Texture, TextureData, Uploads, Vram};

/// A mesh that is ready to draw. Its textures leave VRAM with their last owner.
#[derive(Clone, Debug)]
pub struct Mesh<'a> {
    pub(super) data: MeshData<'a>,
    pub(super) textures: Vec<Texture<'a>, MAX_TEXTURES>,
    pub(super) ending: Ending,
}

impl<'d> MeshData<'d> {
    /// Puts the mesh's textures in VRAM, and waits until they are there, as [`Vram::load`] does.
    ///
    /// # Errors
    ///
    /// VRAM is full, or the file does not include its textures.
    pub fn load<'a, const BLOCKS: usize>(
        self,
        vram: &'a Vram<BLOCKS>,
        gpu: &mut impl Gpu,
    ) -> Result<Mesh<'a>, MeshError>
    where
        'd: 'a,
    {
        self.with_each_texture(|texture| vram.load(gpu, texture))
    }

    /// Queues the mesh's textures, for loading during play. Until a texture has arrived, its
    /// polygons are drawn without it.
    ///
    /// # Errors
    ///
    /// VRAM or the queue is full, or the file does not include its textures.
    pub fn queue<'a, const JOBS: usize>(
        self,
        uploads: &mut Uploads<'a, 'd, JOBS>,
    ) -> Result<Mesh<'a>, MeshError>
    where
        'd: 'a,
    {
        self.with_each_texture(|texture| uploads.push(texture))
    }

    /// Shares textures that are already in VRAM, in place of any in the file: one atlas for a
    /// whole kit of models, or another skin. A mesh without textures takes `&[]`.
    ///
    /// # Errors
    ///
    /// The textures are not as many, or as large, as [`texture_sizes`](Self::texture_sizes).
    pub fn with_textures<'a>(self, textures: &[Texture<'a>]) -> Result<Mesh<'a>, MeshError>
    where
        'd: 'a,
    {
        if textures.len() != self.textures.len() {
            return Err(MeshError::TextureCount {
                expected: self.textures.len(),
                given: textures.len(),
            });
        }
        for (index, (texture, expected)) in textures.iter().zip(self.texture_sizes()).enumerate() {
            let given = [texture.width(), texture.height()];
            if given != expected {
                return Err(MeshError::TextureSize {
                    index,
                    expected,
                    given,
                });
            }
        }
        Ok(Mesh {
            data: self,
            ending: Ending::of(&self),
            textures: textures.iter().cloned().collect(),
        })
    }

    fn with_each_texture<'a>(
        self,
        mut load: impl FnMut(TextureData<'d>) -> Result<Texture<'a>, LoadError>,
    ) -> Result<Mesh<'a>, MeshError>
    where
        'd: 'a,
    {
        let mut mesh = Mesh {
            data: self,
            ending: Ending::of(&self),
            textures: Vec::new(),
        };
        for index in 0..self.textures.len() {
            let texture = self
                .texture(index)
                .ok_or(MeshError::TextureNotIncluded { index })?;
            mesh.textures.extend([load(texture)?]);
        }
        Ok(mesh)
    }
}

impl<'a> Mesh<'a> {
    /// The file: the mesh's range cube, counts and lists.
    #[inline]
    pub const fn data(&self) -> &MeshData<'a> {
        &self.data
    }

    /// The textures, for another mesh to share by [`MeshData::with_textures`].
    #[inline]
    pub fn textures(&self) -> &[Texture<'a>] {
        &self.textures
    }

    /// Whether every texture has arrived in VRAM.
    pub fn is_ready(&self) -> bool {
        self.textures.iter().all(Texture::is_ready)
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for Mesh<'_> {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(
            f,
            "Mesh {{ data: {}, textures: {} }}",
            self.data,
            self.textures()
        );
    }
}

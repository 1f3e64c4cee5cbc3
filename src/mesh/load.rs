//! Gives a mesh its textures.

use super::bounds::Bounds;
use super::ending::Ending;
use super::{MAX_TEXTURES, MeshData, MeshError, Textures};
use crate::gx::Gpu;
use crate::texture::{Texture, Uploads, Vram};

/// A mesh that is ready to draw. Its textures leave VRAM with their last owner.
#[derive(Clone, Debug)]
pub struct Mesh<'a> {
    pub(super) data: MeshData<'a>,
    pub(super) bounds: Bounds,
    pub(super) ending: Ending,
    textures: Held<'a>,
}

#[derive(Clone, Debug)]
#[allow(clippy::large_enum_variant, reason = "there is no heap")]
enum Held<'a> {
    Owned(Textures<'a, MAX_TEXTURES>),
    Borrowed(&'a [Texture<'a>]),
}

impl<'d> MeshData<'d> {
    /// Puts the mesh's textures in VRAM, and waits until they are there, as [`Vram::load`] does.
    ///
    /// # Errors
    ///
    /// VRAM is full, or the file does not include its textures or has more
    /// than [`MAX_TEXTURES`].
    pub fn load<'a, const BLOCKS: usize>(
        self,
        vram: &'a Vram<BLOCKS>,
        gpu: &mut impl Gpu,
    ) -> Result<Mesh<'a>, MeshError>
    where
        'd: 'a,
    {
        Ok(self.holding(Held::Owned(Textures::load(&self, vram, gpu)?)))
    }

    /// Queues the mesh's textures, for loading during play. Until a texture has arrived, its
    /// polygons are drawn without it.
    ///
    /// # Errors
    ///
    /// VRAM or the queue is full, or the file does not include its textures or has more
    /// than [`MAX_TEXTURES`].
    pub fn queue<'a, const JOBS: usize>(
        self,
        uploads: &mut Uploads<'a, 'd, JOBS>,
    ) -> Result<Mesh<'a>, MeshError>
    where
        'd: 'a,
    {
        Ok(self.holding(Held::Owned(Textures::queue(&self, uploads)?)))
    }

    /// Shares textures that are already in VRAM, in place of any in the file: one atlas for a
    /// whole kit of models, or another skin. A mesh without textures takes `&[]`.
    ///
    /// # Errors
    ///
    /// The textures are not as many, or as large, as [`texture_sizes`](Self::texture_sizes), or
    /// are more than [`MAX_TEXTURES`].
    pub fn with_textures<'a>(self, textures: &[Texture<'a>]) -> Result<Mesh<'a>, MeshError>
    where
        'd: 'a,
    {
        self.check_sizes(textures)?;
        Ok(self.holding(Held::Owned(Textures::cloned(textures)?)))
    }

    /// Like [`with_textures`](Self::with_textures), for any number of textures, which the mesh
    /// borrows. [`Textures`] loads those in the file.
    ///
    /// # Errors
    ///
    /// The textures are not as many, or as large, as [`texture_sizes`](Self::texture_sizes).
    pub fn with_borrowed_textures<'a>(
        self,
        textures: &'a [Texture<'a>],
    ) -> Result<Mesh<'a>, MeshError>
    where
        'd: 'a,
    {
        self.check_sizes(textures)?;
        Ok(self.holding(Held::Borrowed(textures)))
    }

    fn check_sizes(&self, textures: &[Texture]) -> Result<(), MeshError> {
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
        Ok(())
    }

    fn holding<'a>(self, textures: Held<'a>) -> Mesh<'a>
    where
        'd: 'a,
    {
        Mesh {
            data: self,
            bounds: Bounds::of(&self),
            ending: Ending::of(&self),
            textures,
        }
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
        match &self.textures {
            Held::Owned(textures) => textures,
            Held::Borrowed(textures) => textures,
        }
    }

    /// Whether every texture has arrived in VRAM.
    pub fn is_ready(&self) -> bool {
        self.textures().iter().all(Texture::is_ready)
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

//! How to convert a level.

use crate::{mesh, texture};

/// How to convert a level. The defaults suit most.
#[derive(Clone, Debug, PartialEq)]
pub struct Options {
    pub(super) mesh: mesh::Options,
    pub(super) max_bytes: usize,
}

impl Options {
    /// The default of [`with_max_bytes`](Self::with_max_bytes), which leaves a program half a
    /// mebibyte of the DS's main RAM.
    pub const DEFAULT_MAX_BYTES: usize = 3 << 20;
    /// The default of [`with_texture_options`](Self::with_texture_options): fitted into half of
    /// texture memory.
    pub const DEFAULT_TEXTURE_OPTIONS: texture::Options =
        mesh::Options::DEFAULT_TEXTURE_OPTIONS.with_max_bytes(256 << 10);

    /// The defaults.
    pub const fn new() -> Self {
        Self {
            mesh: mesh::Options::new().with_texture_options(Self::DEFAULT_TEXTURE_OPTIONS),
            max_bytes: Self::DEFAULT_MAX_BYTES,
        }
    }

    /// Multiplies every coordinate, to bring the level to the game's units.
    #[must_use]
    pub const fn with_scale(mut self, scale: f64) -> Self {
        self.mesh.scale = scale;
        self
    }

    /// How the level's textures are converted. Their byte limit is for all of them together.
    #[must_use]
    pub const fn with_texture_options(mut self, options: texture::Options) -> Self {
        self.mesh.texture_options = options;
        self
    }

    /// Adds triangles to collide with, for [`Level::collision`](nds_gx::level::Level::collision).
    #[must_use]
    pub const fn with_collision(mut self, options: mesh::CollisionOptions) -> Self {
        self.mesh.collision = Some(options);
        self
    }

    /// Changes the options that a level has in common with a mesh, such as shading and sides.
    ///
    /// ```
    /// use nds_gx_assets::{level, mesh::Shading};
    ///
    /// let options = level::Options::new().with_mesh_options(|mesh| mesh.with_shading(Shading::Unlit));
    /// ```
    #[must_use]
    pub fn with_mesh_options(
        mut self,
        change: impl FnOnce(mesh::Options) -> mesh::Options,
    ) -> Self {
        self.mesh = change(self.mesh);
        self
    }

    /// The largest file to make. A larger one is an error that says what takes the room.
    #[must_use]
    pub const fn with_max_bytes(mut self, bytes: usize) -> Self {
        self.max_bytes = bytes;
        self
    }
}

impl Default for Options {
    fn default() -> Self {
        Self::new()
    }
}

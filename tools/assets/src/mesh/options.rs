//! How to convert a model.

use std::path::PathBuf;

use nds_gx::gx::TextureSize;

use super::animation::settings::Settings;
use super::collision::CollisionOptions;
pub use super::read::ColorSpace;
use super::read::ReadOptions;
use crate::texture;

/// How to convert a model. The defaults suit most.
#[derive(Clone, Debug, PartialEq)]
pub struct Options {
    pub(crate) scale: f64,
    pub(crate) position_error: f64,
    pub(crate) texel_error: f64,
    pub(crate) cluster_polygons: usize,
    pub(crate) shading: Shading,
    pub(crate) sides: Sides,
    pub(crate) texture: Option<PathBuf>,
    pub(crate) texture_size: Option<(u32, u32)>,
    pub(crate) texture_options: texture::Options,
    pub(crate) reading: ReadOptions,
    pub(crate) animation: Settings,
    pub(crate) collision: Option<CollisionOptions>,
    pub(crate) max_polygons: Option<usize>,
    pub(crate) detail_levels: bool,
}

/// Whether a mesh is lit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Shading {
    /// Lit, but for materials that are marked unlit or painted with vertex colours.
    #[default]
    Auto,
    /// Lit, vertex colours too. Each change of colour then costs a normal as well.
    Lit,
    /// Colours and textures as they are, without normals.
    Unlit,
}

/// Which sides of a mesh's polygons are drawn.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Sides {
    /// The front, and the back too where a glTF material is `doubleSided`.
    #[default]
    Auto,
    /// Only the front, which about halves the polygons that a closed model stores.
    Front,
    /// Both.
    Both,
    /// As [`Auto`](Self::Auto), but only the front of a closed, opaque surface, whose back shows
    /// only to a camera inside it. This is `--sides auto` on the command line.
    Visible,
}

impl Options {
    /// The default of [`with_position_error`](Self::with_position_error).
    pub const DEFAULT_POSITION_ERROR: f64 = 0.001;
    /// The default of [`with_texel_error`](Self::with_texel_error).
    pub const DEFAULT_TEXEL_ERROR: f64 = 4.0;
    /// The default of [`with_cluster_polygons`](Self::with_cluster_polygons).
    pub const DEFAULT_CLUSTER_POLYGONS: usize = 96;
    /// The default of [`with_texture_options`](Self::with_texture_options): fitted into a
    /// quarter of texture memory.
    pub const DEFAULT_TEXTURE_OPTIONS: texture::Options = texture::Options::new()
        .with_fit(true)
        .with_max_bytes(128 << 10);

    /// The defaults.
    pub const fn new() -> Self {
        Self {
            scale: 1.0,
            position_error: Self::DEFAULT_POSITION_ERROR,
            texel_error: Self::DEFAULT_TEXEL_ERROR,
            cluster_polygons: Self::DEFAULT_CLUSTER_POLYGONS,
            shading: Shading::Auto,
            sides: Sides::Auto,
            texture: None,
            texture_size: None,
            texture_options: Self::DEFAULT_TEXTURE_OPTIONS,
            animation: Settings::new(),
            collision: None,
            reading: ReadOptions {
                search_folders: Vec::new(),
                mtl_colors: ColorSpace::Auto,
            },
            max_polygons: None,
            detail_levels: false,
        }
    }

    /// Multiplies the model's coordinates, to bring it to the game's units. No scale is needed to
    /// fit the hardware's range.
    #[must_use]
    pub const fn with_scale(mut self, scale: f64) -> Self {
        self.scale = scale;
        self
    }

    /// How far the surface may move, as a share of the longest side of the model's box: from
    /// 0.00002 to 0.1. Below the default, many vertices take a second word.
    #[must_use]
    pub const fn with_position_error(mut self, share: f64) -> Self {
        self.position_error = share;
        self
    }

    /// How many texels a texture may slide where two triangles become a quad. It never slides by
    /// more than an eighth of the quad, and not at all on the quad's edges.
    #[must_use]
    pub const fn with_texel_error(mut self, texels: f64) -> Self {
        self.texel_error = texels;
        self
    }

    /// The most polygons in a cluster. Smaller clusters are culled more closely, and take more
    /// tests and shorter strips.
    #[must_use]
    pub const fn with_cluster_polygons(mut self, polygons: usize) -> Self {
        self.cluster_polygons = polygons;
        self
    }

    /// Simplifies the model until it has at most this many polygons.
    #[must_use]
    #[doc(alias = "decimate")]
    pub const fn with_max_polygons(mut self, polygons: usize) -> Self {
        self.max_polygons = Some(polygons);
        self
    }

    /// Adds automatic levels of detail, for `Mesh::draw_detailed`. An artist's own, in nodes named
    /// `_LOD1` and so on, are used with or without it.
    #[must_use]
    #[doc(alias = "LOD")]
    pub const fn with_detail_levels(mut self, detail_levels: bool) -> Self {
        self.detail_levels = detail_levels;
        self
    }

    /// Adds triangles to collide with, for [`nds_gx::collide`].
    #[must_use]
    pub const fn with_collision(mut self, options: CollisionOptions) -> Self {
        self.collision = Some(options);
        self
    }

    /// Whether the mesh is lit.
    #[must_use]
    pub const fn with_shading(mut self, shading: Shading) -> Self {
        self.shading = shading;
        self
    }

    /// Which sides are drawn. Blender marks materials as double-sided unless told otherwise.
    #[must_use]
    pub const fn with_sides(mut self, sides: Sides) -> Self {
        self.sides = sides;
        self
    }

    /// Puts this image on every face that has texture coordinates, in place of the model's own.
    #[must_use]
    pub fn with_texture(mut self, image: impl Into<PathBuf>) -> Self {
        self.texture = Some(image.into());
        self
    }

    /// Leaves the textures out, for the game to supply at this size.
    #[must_use]
    pub const fn with_texture_size(mut self, width: u32, height: u32) -> Self {
        self.texture_size = Some((width, height));
        self
    }

    /// How the model's textures are converted. Their byte limit is for all of them together.
    #[must_use]
    pub const fn with_texture_options(mut self, options: texture::Options) -> Self {
        self.texture_options = options;
        self
    }

    /// Adds a folder in which to look for the textures and other files that the model names.
    ///
    /// It acts when the model is read, so give it to [`Model::open_with`](super::Model::open_with)
    /// or [`build`](super::build).
    #[must_use]
    pub fn with_search_folder(mut self, folder: impl Into<PathBuf>) -> Self {
        self.reading.search_folders.push(folder.into());
        self
    }

    /// What the colours in an OBJ model's MTL files mean. It too acts when the model is read.
    #[must_use]
    pub const fn with_mtl_colors(mut self, space: ColorSpace) -> Self {
        self.reading.mtl_colors = space;
        self
    }

    pub(crate) fn check(&self) -> Result<(), String> {
        Err(if !(self.scale.is_normal() && self.scale > 0.0) {
            format!("the scale must be above 0, not {}", self.scale)
        } else if !(0.000_02..=0.1).contains(&self.position_error) {
            format!(
                "the position error is a share of the model's size from 0.00002 to 0.1, not {}",
                self.position_error
            )
        } else if !(0.0..).contains(&self.texel_error) {
            format!(
                "the texel error must be 0 or more, not {}",
                self.texel_error
            )
        } else if self.cluster_polygons == 0 {
            "a cluster needs at least one polygon".into()
        } else if self.max_polygons == Some(0) {
            "a mesh needs at least one polygon, so the limit cannot be 0".into()
        } else if let Some((width, height)) = self.texture_size
            && [width, height]
                .map(TextureSize::checked_from_texels)
                .contains(&None)
        {
            format!("no texture is {width}x{height}: a side is a power of two from 8 to 1024")
        } else if self.texture.is_some() && self.texture_size.is_some() {
            "a texture size leaves textures to the game, so it does not go with a texture".into()
        } else {
            self.collision
                .iter()
                .try_for_each(CollisionOptions::check)?;
            return self.animation.check();
        })
    }
}

impl Default for Options {
    fn default() -> Self {
        Self::new()
    }
}

//! What the subcommands that take a model share: its options and its warnings.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use nds_gx::mesh::MeshData;
use nds_gx_assets::mesh::{self, CollisionOptions, ColorSpace, Model, Options, Shading, Sides};
use nds_gx_assets::texture;

use crate::animation::Conversion;
use crate::files;

/// What display lists are usually called.
const LIST_EXTENSIONS: [&str; 6] = ["bin", "dat", "dl", "gx", "list", "raw"];

/// How to convert a model.
#[derive(clap::Args)]
#[group(id = "model-options")]
#[command(next_help_heading = "Converting a model")]
pub struct Args {
    /// Multiply the coordinates, to bring them to the game's units
    #[arg(long, value_name = "FACTOR", default_value_t = 1.0)]
    scale: f64,
    /// How far the surface may move, as a share of the model's longest side
    #[arg(long, value_name = "SHARE", default_value_t = Options::DEFAULT_POSITION_ERROR)]
    position_error: f64,
    /// How far a texture may slide where two triangles become a quad
    #[arg(long, value_name = "TEXELS", default_value_t = Options::DEFAULT_TEXEL_ERROR)]
    texel_error: f64,
    /// The most polygons that are culled together
    #[arg(long, value_name = "N", default_value_t = Options::DEFAULT_CLUSTER_POLYGONS)]
    cluster_polygons: usize,
    /// Simplify the model until it has at most this many polygons
    #[arg(long, value_name = "N")]
    max_polygons: Option<usize>,
    /// Add automatic levels of detail
    #[arg(long, visible_alias = "lod")]
    detail_levels: bool,
    /// Light vertex colours too, or light nothing [default: light all but vertex colours]
    #[arg(long)]
    shading: Option<ShadingName>,
    /// Which sides to draw [default: as the materials say]
    #[arg(long)]
    sides: Option<SidesName>,
    /// Use this image in place of the model's own textures
    #[arg(long, value_name = "IMAGE")]
    pub texture: Option<PathBuf>,
    /// Leave the textures out, for the game to supply at this size
    #[arg(long, value_name = "WxH", value_parser = parse_size, conflicts_with = "texture")]
    texture_size: Option<(u32, u32)>,
    /// The texture memory that the model's textures are fitted into [default: 131072]
    #[arg(long, value_name = "BYTES")]
    pub texture_bytes: Option<u32>,
    /// Make this colour of the textures transparent, such as FF00FF
    #[arg(long, value_name = "RRGGBB", value_parser = parse_color)]
    transparent: Option<[u8; 3]>,
    /// Look in this folder too for textures and other files that the model names; may be repeated
    #[arg(long, value_name = "FOLDER")]
    search: Vec<PathBuf>,
    /// What the colours in an MTL file mean [default: linear if it names Blender, otherwise srgb]
    #[arg(long, value_name = "SPACE")]
    mtl_colors: Option<ColorSpaceName>,
    /// Add triangles to collide with
    #[arg(long)]
    collision: bool,
    /// How far those may be from the surface; implies --collision [default: 1.5% of each mesh's size, at most 0.06]
    #[arg(long, value_name = "UNITS")]
    collision_error: Option<f64>,
    #[command(flatten)]
    animation: Conversion,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum ShadingName {
    Lit,
    Unlit,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum SidesName {
    /// As the materials say, but only the front of closed, opaque surfaces
    Auto,
    /// Only the front
    Front,
    /// The front and the back
    Both,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum ColorSpaceName {
    Linear,
    Srgb,
}

impl Args {
    pub fn options(&self) -> Options {
        let mut options = Options::new()
            .with_scale(self.scale)
            .with_position_error(self.position_error)
            .with_texel_error(self.texel_error)
            .with_cluster_polygons(self.cluster_polygons)
            .with_shading(match self.shading {
                None => Shading::Auto,
                Some(ShadingName::Lit) => Shading::Lit,
                Some(ShadingName::Unlit) => Shading::Unlit,
            })
            .with_sides(match self.sides {
                None => Sides::Auto,
                Some(SidesName::Auto) => Sides::Visible,
                Some(SidesName::Front) => Sides::Front,
                Some(SidesName::Both) => Sides::Both,
            })
            .with_mtl_colors(match self.mtl_colors {
                None => ColorSpace::Auto,
                Some(ColorSpaceName::Linear) => ColorSpace::Linear,
                Some(ColorSpaceName::Srgb) => ColorSpace::Srgb,
            })
            .with_detail_levels(self.detail_levels)
            .with_texture_options(self.texture_options(Options::DEFAULT_TEXTURE_OPTIONS));
        if let Some(polygons) = self.max_polygons {
            options = options.with_max_polygons(polygons);
        }
        if let Some(image) = &self.texture {
            options = options.with_texture(image);
        }
        if let Some((width, height)) = self.texture_size {
            options = options.with_texture_size(width, height);
        }
        if let Some(collision) = self.collision_options() {
            options = options.with_collision(collision);
        }
        let options = self.animation.apply(options);
        self.search
            .iter()
            .fold(options, Options::with_search_folder)
    }

    /// Nothing unless the arguments ask for collision.
    pub fn collision_options(&self) -> Option<CollisionOptions> {
        let options = CollisionOptions::new();
        let with_error = self.collision_error.map(|units| options.with_error(units));
        with_error.or(self.collision.then_some(options))
    }

    /// The given defaults, changed as the arguments say.
    pub fn texture_options(&self, mut options: texture::Options) -> texture::Options {
        if let Some(bytes) = self.texture_bytes {
            options = options.with_max_bytes(bytes);
        }
        if let Some(color) = self.transparent {
            options = options.with_transparent(color);
        }
        options
    }

    /// Reads a model, with the options that bear on reading.
    pub fn open(&self, path: &Path) -> Result<Model> {
        Ok(Model::open_with(path, &self.options())?)
    }

    /// The mesh of a model, or of a mesh file.
    pub fn load(&self, path: &Path) -> Result<LoadedMesh> {
        if is_mesh_file(path) {
            return LoadedMesh::read(path);
        }
        let model = self.open(path)?;
        let mesh = mesh::convert(&model, &self.options())?;
        warn(mesh.report().warnings());
        Ok(LoadedMesh {
            words: mesh.words().to_vec(),
            sources: mesh.sources().to_vec(),
        })
    }

    /// The files that no output may replace.
    pub fn sources(&self, model: &Model) -> Vec<PathBuf> {
        model
            .sources()
            .iter()
            .chain(&self.texture)
            .cloned()
            .collect()
    }
}

/// Whether the name is that of a model or of a mesh file.
pub fn is_model(path: &Path) -> bool {
    Model::is_model_path(path) || is_mesh_file(path)
}

/// Why a file that failed as a display list cannot be shown. Unless it is named like a list, it is
/// most likely a model in some other format.
pub fn explain_unreadable(path: &Path, as_list: impl Into<anyhow::Error>) -> anyhow::Error {
    let extension = path.extension().map(OsStr::to_ascii_lowercase);
    let is_list = extension.is_none_or(|name| LIST_EXTENSIONS.iter().any(|list| name == *list));
    match Model::open(path) {
        Err(as_model) if path.is_file() && !is_list => as_model.into(),
        _ => as_list.into(),
    }
}

/// Reads `FF00FF`, with or without `#` or `0x`.
pub fn parse_color(text: &str) -> Result<[u8; 3], &'static str> {
    let digits = text.strip_prefix('#').or(text.strip_prefix("0x"));
    let digits = digits.unwrap_or(text);
    match u32::from_str_radix(digits, 16).map(u32::to_be_bytes) {
        Ok([_, color @ ..]) if digits.len() == 6 && !digits.starts_with('+') => Ok(color),
        _ => Err("a colour is six hexadecimal digits, such as FF00FF"),
    }
}

/// Reads `256x128`, or `256` for a square.
pub fn parse_size(text: &str) -> Result<(u32, u32), &'static str> {
    let (width, height) = text.split_once(['x', 'X', '×']).unwrap_or((text, text));
    let side = |side: &str| {
        side.trim()
            .parse()
            .map_err(|_| "a size is written as 256x128")
    };
    Ok((side(width)?, side(height)?))
}

fn is_mesh_file(path: &Path) -> bool {
    path.extension()
        .is_some_and(|extension| extension.eq_ignore_ascii_case(mesh::EXTENSION))
}

pub fn warn<'a>(warnings: impl IntoIterator<Item = &'a String>) {
    warnings
        .into_iter()
        .for_each(|warning| eprintln!("warning: {warning}"));
}

/// A mesh file in memory, and the files that it came from.
pub struct LoadedMesh {
    pub words: Vec<u32>,
    pub sources: Vec<PathBuf>,
}

impl LoadedMesh {
    fn read(path: &Path) -> Result<Self> {
        let bytes = files::read(path)?;
        let (words, rest) = bytes.as_chunks();
        let words: Vec<u32> = words.iter().copied().map(u32::from_le_bytes).collect();
        MeshData::parse(&words).with_context(|| path.display().to_string())?;
        ensure!(
            rest.is_empty(),
            "{}: there are bytes after the end of the mesh",
            path.display()
        );
        Ok(Self {
            words,
            sources: vec![path.to_owned()],
        })
    }
}

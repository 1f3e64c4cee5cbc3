//! Decides which texture each material gets, and converts them.

pub(crate) mod atlas;
mod images;

use std::collections::BTreeMap;
use std::fmt;

use nds_gx::gx::Wrap;

use super::error::{Error, Warnings};
use super::model::Model;
use super::optimize::vertices::TextureSpace;
use super::options::Options;
use super::scene::{AlphaUse, ImageSource, TextureUse};
use crate::texture::{self, Source};

/// A mesh's textures, and for each of the model's materials the one that it uses.
pub(crate) struct Textures {
    pub slots: Vec<Slot>,
    /// Here `image` is an index into `slots`.
    pub by_material: Vec<Option<TextureUse>>,
}

pub(crate) struct Slot {
    pub name: String,
    pub size: [u32; 2],
    /// Nothing where the game supplies it.
    pub converted: Option<texture::Converted>,
    /// Whether it is known to hide what is behind it.
    pub is_opaque: bool,
}

impl Textures {
    pub fn of(model: &Model, options: &Options, warnings: &mut Warnings) -> Result<Self, Error> {
        Self::sized(model, options, warnings, |source| {
            source.keeping_pixels(&options.texture_options)
        })
    }

    /// For a plain list, whose textures must have the sizes that `ndsgx texture --fit` gives them.
    pub fn for_list(
        model: &Model,
        options: &Options,
        warnings: &mut Warnings,
    ) -> Result<Self, Error> {
        Self::sized(model, options, warnings, |source| source)
    }

    fn sized(
        model: &Model,
        options: &Options,
        warnings: &mut Warnings,
        size: impl Fn(Source) -> Source,
    ) -> Result<Self, Error> {
        if options.texture.is_some() || options.texture_size.is_some() {
            for image in &model.images {
                if let ImageSource::Missing { warning, .. } = image {
                    warnings.remove(warning);
                }
            }
        }
        let given = options.texture.clone().map(ImageSource::File);
        let sources = if given.is_some() {
            given.as_slice()
        } else {
            &model.images
        };
        let one_for_all = given.is_some() || (options.texture_size.is_some() && sources.is_empty());
        let uses = uses(model, one_for_all, warnings);
        // Each image in use, and the most that any material makes of its alpha.
        let mut wanted = BTreeMap::new();
        for texture in uses.iter().flatten() {
            let alpha = wanted.entry(texture.image).or_insert(texture.alpha);
            *alpha = texture.alpha.max(*alpha);
        }
        let name = |image: usize| {
            sources
                .get(image)
                .map_or_else(String::new, ImageSource::name)
        };
        let (images, slots): (Vec<usize>, Vec<Slot>) = match options.texture_size {
            Some((width, height)) => wanted
                .into_iter()
                .map(|(image, alpha)| {
                    (
                        image,
                        Slot {
                            name: name(image),
                            size: [width, height],
                            converted: None,
                            is_opaque: alpha == AlphaUse::Ignore,
                        },
                    )
                })
                .unzip(),
            None => {
                let prepare = |image| size(Source::new(image, &options.texture_options)).reduced();
                let (images, pictures) =
                    decode_all(sources, wanted, prepare, given.is_some(), warnings)
                        .map_err(|cause| Error::in_file(&model.path, cause))?;
                let converted = texture::convert_sources(&pictures, &options.texture_options);
                let converted = converted.map_err(|cause| Error::in_file(&model.path, cause))?;
                images
                    .into_iter()
                    .zip(converted)
                    .map(|(image, texture)| (image, Slot::included(name(image), texture, warnings)))
                    .unzip()
            }
        };
        let in_slot = |texture: TextureUse| {
            Some(TextureUse {
                image: images.binary_search(&texture.image).ok()?,
                ..texture
            })
        };
        Ok(Self {
            slots,
            by_material: uses.into_iter().map(|texture| in_slot(texture?)).collect(),
        })
    }

    /// Whether a material's texture, if it has one, hides what is behind it.
    pub fn is_opaque(&self, material: usize) -> bool {
        self.by_material[material].is_none_or(|texture| self.slots[texture.image].is_opaque)
    }

    pub fn space(&self, material: usize) -> Option<TextureSpace> {
        let TextureUse { image, wrap, .. } = self.by_material[material]?;
        Some(TextureSpace {
            size: self.slots[image].size,
            wrap,
        })
    }
}

impl Slot {
    fn included(name: String, texture: texture::Converted, warnings: &mut Warnings) -> Self {
        if let Some(note) = texture.note() {
            warnings.push(format_args!("texture `{name}` was {note}"));
        }
        Self {
            name,
            size: [texture.width(), texture.height()],
            is_opaque: texture
                .preview()
                .pixels()
                .iter()
                .all(|pixel| pixel[3] == u8::MAX),
            converted: Some(texture),
        }
    }
}

/// The texture of each material whose faces can show one.
fn uses(model: &Model, one_for_all: bool, warnings: &mut Warnings) -> Vec<Option<TextureUse>> {
    // Nothing for a material without faces.
    let mut has_uvs = vec![None; model.materials.len()];
    for triangle in &model.triangles {
        *has_uvs[triangle.material].get_or_insert(false) |= triangle.corners[0].uv.is_some();
    }
    let plain = TextureUse {
        image: 0,
        wrap: [Wrap::Repeat; 2],
        alpha: AlphaUse::Blend,
    };
    let materials = model.materials.iter().zip(has_uvs);
    let uses = materials.map(|(material, has_uvs)| {
        let texture = if one_for_all {
            TextureUse {
                image: 0,
                ..material.texture.unwrap_or(plain)
            }
        } else {
            material.texture?
        };
        if !has_uvs? {
            let (file, name) = (model.path.display(), &material.name);
            let faces = if name.is_empty() {
                "faces".into()
            } else {
                format!("the faces of material `{name}`")
            };
            warnings.push(format_args!(
                "{file}: {faces} have no texture coordinates: they are untextured"
            ));
        }
        has_uvs?.then_some(texture)
    });
    uses.collect()
}

/// The images that can be read, with their indices. The others are a warning, unless `required`.
fn decode_all(
    sources: &[ImageSource],
    wanted: BTreeMap<usize, AlphaUse>,
    prepare: impl Fn(texture::Image) -> Source,
    required: bool,
    warnings: &mut Warnings,
) -> Result<(Vec<usize>, Vec<Source>), String> {
    let (mut indices, mut pictures) = (Vec::new(), Vec::new());
    for (image, alpha) in wanted {
        match sources[image].decode(alpha) {
            Ok(picture) => {
                indices.push(image);
                pictures.push(prepare(picture));
                texture::limit_memory(&mut pictures);
            }
            // Reading the model gave the warning.
            Err(_) if matches!(sources[image], ImageSource::Missing { .. }) => {}
            Err(cause) if required => return Err(cause),
            Err(cause) => warnings.push(format_args!("{cause}: its faces are untextured")),
        }
    }
    Ok((indices, pictures))
}

impl fmt::Display for Slot {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.name.is_empty() {
            write!(f, "{}: ", self.name)?;
        }
        match &self.converted {
            Some(texture) => texture.fmt(f),
            None => write!(
                f,
                "{}x{}, which the game supplies",
                self.size[0], self.size[1]
            ),
        }
    }
}

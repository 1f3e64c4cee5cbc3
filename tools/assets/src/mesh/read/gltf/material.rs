//! glTF materials, reduced to what the DS can show.

use std::collections::HashMap;

use gltf::material::AlphaMode;
use gltf::texture::{Info, WrappingMode};
use nds_gx::gx::Wrap;

use super::container::{self, Resource};
use super::extras;
use super::reader::{Reader, name_or};
use crate::mesh::error::Error;
use crate::mesh::read::files::MAX_MODEL_BYTES;
use crate::mesh::scene::{AlphaUse, ImageSource, Material, TextureUse, to_srgb};
use crate::mesh::vector::Vector;

/// The materials and images met so far, by their indices in the document.
#[derive(Default)]
pub(super) struct Materials {
    surfaces: HashMap<Option<usize>, Surface>,
    images: HashMap<usize, usize>,
    embedded_bytes: u64,
}

/// A material of the scene, and how its primitives' texture coordinates are to be read.
#[derive(Clone, Copy)]
pub(super) struct Surface {
    pub material: usize,
    pub mapping: Mapping,
}

#[derive(Clone, Copy)]
pub(super) struct Mapping {
    /// The n of `TEXCOORD_n`.
    pub set: u32,
    scale: [f64; 2],
    rotation: f64,
    offset: [f64; 2],
}

impl Materials {
    pub fn surface(
        &mut self,
        reader: &mut Reader,
        source: &gltf::Material,
    ) -> Result<Surface, Error> {
        if let Some(&surface) = self.surfaces.get(&source.index()) {
            return Ok(surface);
        }
        let (factor, info) = base_color(source);
        let [red, green, blue, opacity] = factor.map(f64::from);
        let alpha = alpha_use(source, opacity);
        let mut material = Material {
            color: to_srgb(Vector([red, green, blue])),
            // Without its mask, the factor of an emissive texture would light up the whole surface.
            emission: match source.emissive_texture() {
                None => to_srgb(source.emissive_factor().into()),
                Some(_) => Vector::ZERO,
            },
            alpha: if alpha == Some(AlphaUse::Blend) {
                opacity
            } else {
                1.0
            },
            cut_out: alpha.is_none(),
            double_sided: source.double_sided(),
            unlit: source.unlit(),
            ..Material::plain("")
        };
        if let Some(index) = source.index() {
            let place = format!("materials[{index}]");
            if material.cut_out {
                reader.warn(
                    &place,
                    "its alpha is below its cutoff: its faces are cut out",
                );
            }
            material.name = name_or(source.name(), place);
            material.properties = extras::properties(&reader.document.json["materials"][index]);
        }
        if let (Some(info), Some(alpha)) = (&info, alpha) {
            let (texture, sampler) = (info.texture(), info.texture().sampler());
            material.texture = Some(TextureUse {
                image: self.image(reader, &texture)?,
                wrap: [sampler.wrap_s(), sampler.wrap_t()].map(wrap),
                alpha,
            });
        }
        let materials = &mut reader.draft.scene.materials;
        let surface = Surface {
            material: materials.len(),
            mapping: info.as_ref().map_or(Mapping::PLAIN, Mapping::of),
        };
        materials.push(material);
        self.surfaces.insert(source.index(), surface);
        Ok(surface)
    }

    fn image(&mut self, reader: &mut Reader, texture: &gltf::Texture) -> Result<usize, Error> {
        let Some(index) = texture.source().map(|image| image.index()) else {
            let place = format!("textures[{}]", texture.index());
            let cause = "it has no PNG or JPEG image: its faces are untextured";
            let warning = reader.document.error(&place, cause);
            return Ok(reader.draft.missing_image(place, &warning));
        };
        if let Some(&image) = self.images.get(&index) {
            return Ok(image);
        }
        let image = self.load(reader, index)?;
        self.images.insert(index, image);
        Ok(image)
    }

    fn load(&mut self, reader: &mut Reader, index: usize) -> Result<usize, Error> {
        let (document, files) = (reader.document, &mut reader.draft.files);
        // The crate's own `Image::source` panics without a MIME type.
        let (image, place) = (
            &document.gltf.as_json().images[index],
            format!("images[{index}]"),
        );
        let view = image
            .buffer_view
            .and_then(|view| document.gltf.views().nth(view.value()));
        let resource = match (view, &image.uri) {
            (Some(view), _) => Resource::Data(reader.buffers.view(&view, files)?.to_vec()),
            (None, Some(uri)) => container::resolve(document.file, uri, files)
                .map_err(|cause| document.error(format!("{place}.uri"), cause))?,
            (None, None) => return Err(document.error(place, "`uri` is missing")),
        };
        let source = match resource {
            Resource::Data(bytes) => {
                // Images may share one view, so the files' size does not bound their copies.
                self.embedded_bytes += bytes.len() as u64;
                if self.embedded_bytes > MAX_MODEL_BYTES {
                    let cause = format!("the embedded images exceed {} MiB", MAX_MODEL_BYTES >> 20);
                    return Err(document.error(place, cause));
                }
                ImageSource::Embedded {
                    name: name_or(image.name.as_deref(), place),
                    bytes: bytes.into(),
                }
            }
            Resource::File(path) => ImageSource::File(path),
            Resource::Missing(name) => {
                files.miss(document.file);
                let cause = format!("texture `{name}` is missing: its faces are untextured");
                return Ok(reader
                    .draft
                    .missing_image(name, &document.error(place, cause)));
            }
        };
        Ok(reader.draft.image(source))
    }
}

/// The base colour's factor and texture, in either lighting model.
fn base_color<'a>(material: &gltf::Material<'a>) -> ([f32; 4], Option<Info<'a>>) {
    let metallic = material.pbr_metallic_roughness();
    match material.pbr_specular_glossiness() {
        Some(glossy) => (glossy.diffuse_factor(), glossy.diffuse_texture()),
        None => (metallic.base_color_factor(), metallic.base_color_texture()),
    }
}

/// Nothing where a mask lets no texel through. `opacity` multiplies each texel's alpha.
fn alpha_use(material: &gltf::Material, opacity: f64) -> Option<AlphaUse> {
    let cutoff = f64::from(material.alpha_cutoff().unwrap_or(0.5)).clamp(0.0, 1.0);
    match material.alpha_mode() {
        AlphaMode::Opaque => Some(AlphaUse::Ignore),
        AlphaMode::Blend => Some(AlphaUse::Blend),
        AlphaMode::Mask if opacity < cutoff => None,
        AlphaMode::Mask => {
            // Less a little, since the file's 0.2 is an `f32` just above 51/255.
            let least = cutoff / opacity.max(f64::MIN_POSITIVE) * 255.0 - 1e-4;
            Some(AlphaUse::Cut(least.ceil() as u8))
        }
    }
}

fn wrap(mode: WrappingMode) -> Wrap {
    match mode {
        WrappingMode::ClampToEdge => Wrap::Clamp,
        WrappingMode::MirroredRepeat => Wrap::Mirror,
        WrappingMode::Repeat => Wrap::Repeat,
    }
}

impl Mapping {
    const PLAIN: Self = Self {
        set: 0,
        scale: [1.0; 2],
        rotation: 0.0,
        offset: [0.0; 2],
    };

    fn of(info: &Info) -> Self {
        let set = info.tex_coord();
        let Some(transform) = info.texture_transform() else {
            return Self { set, ..Self::PLAIN };
        };
        Self {
            set: transform.tex_coord().unwrap_or(set),
            scale: transform.scale().map(f64::from),
            rotation: transform.rotation().into(),
            offset: transform.offset().map(f64::from),
        }
    }

    pub fn apply(&self, [u, v]: [f64; 2]) -> [f64; 2] {
        let (u, v) = (u * self.scale[0], v * self.scale[1]);
        let (sin, cos) = self.rotation.sin_cos();
        [
            cos * u + sin * v + self.offset[0],
            cos * v - sin * u + self.offset[1],
        ]
    }
}

//! glTF materials, reduced to what the DS can show.

use std::collections::HashMap;

use nds_gx::gx::Wrap;

use super::container::{self, Buffers, Resource};
use super::json::Json;
use crate::mesh::error::Error;
use crate::mesh::model::{AlphaUse, ImageSource, MAX_MODEL_BYTES, Material, TextureUse};
use crate::mesh::read::Draft;
use crate::mesh::vector::Vector;

/// The materials and images met so far, by their indices in the document.
#[derive(Default)]
pub(super) struct Materials {
    surfaces: HashMap<Option<usize>, Surface>,
    images: HashMap<usize, Option<usize>>,
    embedded_bytes: u64,
}

/// A material of the model, and how its primitives' texture coordinates are to be read.
#[derive(Clone, Copy)]
pub(super) struct Surface {
    pub material: usize,
    pub mapping: Mapping,
}

#[derive(Clone, Copy)]
pub(super) struct Mapping {
    /// The n of `TEXCOORD_n`.
    pub set: usize,
    scale: [f64; 2],
    rotation: f64,
    offset: [f64; 2],
}

impl Materials {
    pub fn of_primitive(
        &mut self,
        root: &Json,
        primitive: &Json,
        buffers: &mut Buffers,
        draft: &mut Draft,
    ) -> Result<Surface, Error> {
        let reference = primitive.get("material");
        let key = reference.as_ref().map(Json::index).transpose()?;
        if let Some(&surface) = self.surfaces.get(&key) {
            return Ok(surface);
        }
        let (mut material, mut mapping) = (Material::plain(""), Mapping::PLAIN);
        if let Some(reference) = reference {
            let json = root.lookup("materials", &reference)?;
            let (factor, texture) = base_color(&json);
            material = untextured(&json, factor)?;
            if let Some(info) = texture {
                mapping = Mapping::of(&info)?;
                let texture = root.lookup("textures", &info.require("index")?)?;
                let (wrap, alpha) = (wrap(root, &texture)?, alpha_use(&json)?);
                let image = self.image(root, &texture, buffers, draft)?;
                material.texture = image.map(|image| TextureUse { image, wrap, alpha });
            }
        }
        draft.materials.push(material);
        let surface = Surface {
            material: draft.materials.len() - 1,
            mapping,
        };
        self.surfaces.insert(key, surface);
        Ok(surface)
    }

    fn image(
        &mut self,
        root: &Json,
        texture: &Json,
        buffers: &mut Buffers,
        draft: &mut Draft,
    ) -> Result<Option<usize>, Error> {
        let Some(reference) = texture.get("source") else {
            draft
                .warnings
                .push(texture.error("it has no PNG or JPEG image: its faces are untextured"));
            return Ok(None);
        };
        if let Some(&image) = self.images.get(&reference.index()?) {
            return Ok(image);
        }
        let image = self
            .load(&root.lookup("images", &reference)?, buffers, draft)?
            .map(|source| {
                draft.images.push(source);
                draft.images.len() - 1
            });
        self.images.insert(reference.index()?, image);
        Ok(image)
    }

    fn load(
        &mut self,
        image: &Json,
        buffers: &mut Buffers,
        draft: &mut Draft,
    ) -> Result<Option<ImageSource>, Error> {
        let resource = match image.get("bufferView") {
            Some(view) => Resource::Data(buffers.view(&view, &mut draft.files)?.to_vec()),
            None => container::resolve(&image.require("uri")?, &mut draft.files)?,
        };
        Ok(match resource {
            Resource::Data(bytes) => {
                // Images may share one view, so the files' size does not bound their copies.
                self.embedded_bytes += bytes.len() as u64;
                if self.embedded_bytes > MAX_MODEL_BYTES {
                    return Err(image.error(format!(
                        "the embedded images exceed {} MiB",
                        MAX_MODEL_BYTES >> 20
                    )));
                }
                Some(ImageSource::Embedded {
                    name: image.name().to_owned(),
                    bytes,
                })
            }
            Resource::File(path) => Some(ImageSource::File(path)),
            Resource::Missing(name) => {
                draft.files.miss(image.file());
                draft.warnings.push(image.error(format!(
                    "texture `{name}` is missing: its faces are untextured"
                )));
                None
            }
        })
    }
}

/// The members that hold the base colour's factor and texture, in either lighting model.
fn base_color<'a>(material: &Json<'a>) -> (Option<Json<'a>>, Option<Json<'a>>) {
    match (
        material.extension("KHR_materials_pbrSpecularGlossiness"),
        material.get("pbrMetallicRoughness"),
    ) {
        (Some(model), _) => (model.get("diffuseFactor"), model.get("diffuseTexture")),
        (None, Some(model)) => (model.get("baseColorFactor"), model.get("baseColorTexture")),
        (None, None) => (None, None),
    }
}

fn untextured(json: &Json, factor: Option<Json>) -> Result<Material, Error> {
    let [red, green, blue, alpha] = factor.map_or(Ok([1.0; 4]), |factor| factor.numbers())?;
    // Without its mask, the factor of an emissive texture would light up the whole surface.
    let glows_evenly = json.get("emissiveTexture").is_none();
    let emission = json.or("emissiveFactor", [0.0; 3], Json::numbers)?;
    Ok(Material {
        color: to_srgb([red, green, blue]),
        emission: if glows_evenly {
            to_srgb(emission)
        } else {
            Vector::ZERO
        },
        alpha: if alpha_use(json)? == AlphaUse::Blend {
            alpha
        } else {
            1.0
        },
        double_sided: json.or("doubleSided", false, Json::flag)?,
        unlit: json.extension("KHR_materials_unlit").is_some(),
        ..Material::plain(json.name())
    })
}

fn alpha_use(material: &Json) -> Result<AlphaUse, Error> {
    let cutoff = material.or("alphaCutoff", 0.5, Json::number)?;
    material.or("alphaMode", AlphaUse::Ignore, |mode| match mode.text()? {
        "OPAQUE" => Ok(AlphaUse::Ignore),
        "MASK" => Ok(AlphaUse::Cut((cutoff.clamp(0.0, 1.0) * 255.0).ceil() as u8)),
        "BLEND" => Ok(AlphaUse::Blend),
        _ => Err(mode.error("expected OPAQUE, MASK or BLEND")),
    })
}

fn wrap(root: &Json, texture: &Json) -> Result<[Wrap; 2], Error> {
    let Some(reference) = texture.get("sampler") else {
        return Ok([Wrap::Repeat; 2]);
    };
    let sampler = root.lookup("samplers", &reference)?;
    let read = |code: &Json| match code.index()? {
        33071 => Ok(Wrap::Clamp),
        10497 => Ok(Wrap::Repeat),
        33648 => Ok(Wrap::Mirror),
        other => Err(code.error(format!("{other} is not a wrapping mode"))),
    };
    Ok([
        sampler.or("wrapS", Wrap::Repeat, read)?,
        sampler.or("wrapT", Wrap::Repeat, read)?,
    ])
}

/// glTF's colours are linear; its images, and the DS's screen, are not.
pub(super) fn to_srgb(linear: [f64; 3]) -> Vector {
    Vector(linear).map(|value| match value {
        ..0.003_130_8 => 12.92 * value.max(0.0),
        1.0.. => 1.0,
        _ => 1.055 * value.powf(1.0 / 2.4) - 0.055,
    })
}

impl Mapping {
    const PLAIN: Self = Self {
        set: 0,
        scale: [1.0; 2],
        rotation: 0.0,
        offset: [0.0; 2],
    };

    fn of(info: &Json) -> Result<Self, Error> {
        let set = info.or("texCoord", 0, Json::index)?;
        let Some(transform) = info.extension("KHR_texture_transform") else {
            return Ok(Self { set, ..Self::PLAIN });
        };
        Ok(Self {
            set: transform.or("texCoord", set, Json::index)?,
            scale: transform.or("scale", [1.0; 2], Json::numbers)?,
            rotation: transform.or("rotation", 0.0, Json::number)?,
            offset: transform.or("offset", [0.0; 2], Json::numbers)?,
        })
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

//! The level's materials and textures, which all its meshes share.

use std::sync::Arc;

use nds_gx::gx::{Alpha, Faces, Material, PolygonAttr, Rgb15, TextureFormat, TextureParams, Wrap};
use nds_gx::level::write as layout;

use super::kit::Kit;
use crate::mesh::error::{Error, Warnings};
use crate::mesh::parts::{self, Look};
use crate::mesh::scene::{self, Scene, Triangle};
use crate::mesh::textures::Textures;
use crate::mesh::{Model, Options, Sides};

/// Each of the scene's materials is here twice: as it is, and then for the faces whose backs are
/// sheltered, which show only from below a mesh or inside it.
pub(super) struct Palette {
    pub materials: Vec<scene::Material>,
    pub looks: Vec<Look>,
    pub textures: Textures,
    /// The artist wants every back drawn.
    keeps_backs: bool,
}

impl Palette {
    pub fn of(
        scene: &Arc<Scene>,
        kit: &Kit,
        options: &Options,
        warnings: &mut Warnings,
    ) -> Result<Self, Error> {
        let levels = kit
            .originals
            .iter()
            .flat_map(|original| original.coarser.iter().chain([&original.triangles]));
        let model = Model::from_triangles(Arc::clone(scene), levels.flatten().copied().collect());
        let mut textures = Textures::of(&model, options, warnings)?;
        if textures.slots.len() > layout::MAX_TEXTURES {
            let (count, most) = (textures.slots.len(), layout::MAX_TEXTURES);
            let cause = format!(
                "it has {count} textures, and a level may have {most}: put some in an atlas, or split the level"
            );
            return Err(Error::in_file(&scene.path, cause));
        }
        let mut looks = parts::looks(&model, options, &textures);
        let (mut materials, count) = (model.materials, looks.len());
        textures.by_material.extend_from_within(..);
        looks.extend_from_within(..);
        materials.extend_from_within(..);
        for (index, (material, look)) in materials.iter_mut().zip(&mut looks).enumerate() {
            look.double_sided &= index < count;
            (material.double_sided, material.unlit) = (look.double_sided, !look.lit);
        }
        Ok(Self {
            materials,
            looks,
            textures,
            keeps_backs: options.sides == Sides::Both,
        })
    }

    /// Whether nothing shows through it.
    pub fn is_opaque(&self, triangle: &Triangle) -> bool {
        self.looks[triangle.material].alpha == Alpha::OPAQUE.get()
            && self.textures.is_opaque(triangle.material)
    }

    /// The material for the same faces if their backs are sheltered.
    pub fn sheltered(&self, material: usize) -> Option<usize> {
        (self.looks[material].double_sided && !self.keeps_backs)
            .then_some(material + self.looks.len() / 2)
    }

    pub fn record(&self, material: usize) -> layout::Material {
        let look = &self.looks[material];
        let [color, emission] =
            [look.color, look.emission].map(|[red, green, blue]| Rgb15::new(red, green, blue));
        let colors = Material::matte(color).with_emission(emission);
        let attr = if look.lit {
            PolygonAttr::LIT
        } else {
            PolygonAttr::OPAQUE
        };
        let faces = if look.double_sided {
            Faces::Both
        } else {
            Faces::Front
        };
        let (slot, [across, down]) = look.texture.unwrap_or((u16::MAX.into(), [Wrap::Repeat; 2]));
        let texture = self
            .textures
            .slots
            .get(slot)
            .and_then(|slot| slot.converted.as_ref());
        let blends = texture.is_some_and(|texture| {
            matches!(
                texture.data().format(),
                TextureFormat::A3I5 | TextureFormat::A5I3
            )
        });
        let flag = |is_set: bool, flag: u16| if is_set { flag } else { 0 };
        layout::Material {
            attr: attr
                .with_faces(faces)
                .with_alpha(Alpha::new(look.alpha))
                .to_bits(),
            colors: [
                colors.diffuse_ambient.to_bits(),
                colors.specular_emission.to_bits(),
            ],
            params: TextureParams::NONE.with_wrap(across, down).to_bits(),
            texture: slot as u16,
            flags: flag(
                material >= self.looks.len() / 2,
                layout::Material::SHELTERED_BACKS,
            ) | flag(
                blends || look.alpha < Alpha::OPAQUE.get(),
                layout::Material::TRANSLUCENT,
            ),
        }
    }
}

//! What colours a vertex: a plain colour or the lights, and either faded by depth.

use super::cue::amount_at_step;
use super::{DepthCue, Ground};
use crate::gx::{Commands, Lights, Material, Normal, Rgb15, Sink};
use crate::math::Fixed;

/// A colour channel has no more levels than this to fade through.
const LAST_STEP: u32 = 31;

pub(super) const UP: Normal = crate::normal!(0, 1, 0);

#[derive(Debug)]
pub(super) struct Shading {
    pub lit: bool,
    material: Material,
    fade: Option<Fade>,
}

#[derive(Debug)]
struct Fade {
    cue: DepthCue,
    /// A normal replaces the vertex colour, so lit vertices are faded through their material.
    materials: [Material; LAST_STEP as usize + 1],
}

impl Shading {
    pub fn new(ground: &Ground<'_>) -> Self {
        let lit = ground.attr.lights() != Lights::NONE;
        let material = ground.material;
        let fade = ground.vertex_fog.map(|cue| Fade {
            cue,
            materials: core::array::from_fn(|step| {
                let amount = amount_at_step(step as u32, LAST_STEP);
                let (first, second) = (material.diffuse_ambient, material.specular_emission);
                let dimmed = |color: Rgb15| color.lerp(Rgb15::BLACK, amount);
                if !lit {
                    return material.with_diffuse(first.diffuse().lerp(cue.color(), amount));
                }
                material
                    .with_diffuse(dimmed(first.diffuse()))
                    .with_ambient(dimmed(first.ambient()))
                    .with_specular(dimmed(second.specular()))
                    .with_emission(second.emission().lerp(cue.color(), amount))
            }),
        });
        Self {
            lit,
            material,
            fade,
        }
    }

    #[inline]
    pub fn fades(&self) -> bool {
        self.fade.is_some()
    }

    /// The colour of ground that is neither lit nor faded.
    #[inline]
    pub fn color(&self) -> Rgb15 {
        self.material.diffuse_ambient.diffuse()
    }

    /// Sends the colour that every vertex of a flat ground has, unless it fades.
    pub fn start(&self, sink: &mut impl Sink) {
        if self.lit {
            sink.diffuse_ambient(self.material.diffuse_ambient);
            sink.specular_emission(self.material.specular_emission);
            sink.normal(UP);
        } else {
            sink.color(self.color());
        }
    }

    /// The step of the fade at the depth that `depth` gives.
    #[inline(always)]
    pub fn step(&self, depth: impl FnOnce() -> i32) -> u32 {
        let step = |fade: &Fade| fade.cue.step(Fixed::from_bits(depth()), LAST_STEP);
        self.fade.as_ref().map_or(0, step)
    }

    /// Sends the colour or the material for a step of the fade.
    #[inline(always)]
    pub fn send_faded(&self, sink: &mut impl Sink, step: u32) {
        let Some(fade) = &self.fade else { return };
        let material = &fade.materials[(step & LAST_STEP) as usize];
        if self.lit {
            sink.diffuse_ambient(material.diffuse_ambient);
            sink.specular_emission(material.specular_emission);
        } else {
            sink.color(material.diffuse_ambient.diffuse());
        }
    }
}

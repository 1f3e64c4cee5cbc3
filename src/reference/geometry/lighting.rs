//! The colour that a NORMAL command gives.

use crate::gx::{
    Commands, DiffuseAmbient, LightId, Lights, MatrixMode, Normal, Rgb15, Shininess, Sink,
    SpecularEmission,
};
use crate::math::Mat4;

/// The low `BITS` bits, as a signed number.
#[inline]
const fn wrap<const BITS: u32>(value: i32) -> i32 {
    value << (32 - BITS) >> (32 - BITS)
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(in crate::reference) struct Light {
    /// Points at the light, with nine fraction bits.
    towards: [i32; 3],
    /// Scales the half-way vector of the specular term.
    reciprocal: i32,
    pub color: Rgb15,
}

impl Light {
    /// `direction` has been through the direction matrix.
    pub fn with_direction(self, direction: [i64; 3]) -> Self {
        let direction = direction.map(|component| wrap::<11>(component as i32));
        Self {
            towards: direction.map(|component| wrap::<11>(-component)),
            reciprocal: (1_i32 << 18).checked_div(512 - direction[2]).unwrap_or(0),
            ..self
        }
    }

    /// Of the angle between the light and a normal; 0 for a surface that faces away.
    #[inline(always)]
    fn cosine(&self, normal: [i32; 3]) -> i32 {
        let term = |i: usize| (self.towards[i] * normal[i]) >> 9;
        (term(0) + term(1) + term(2)).max(0)
    }

    /// The specular level, from 0 to 511.
    #[inline]
    fn shine(&self, cosine: i32, normal: [i32; 3]) -> i32 {
        let half_way = (wrap::<11>(cosine + normal[2]).pow(2) >> 10) & 0x3FF;
        let shine = ((half_way * self.reciprocal) >> 8) - 512;
        if cosine == 0 || shine < 0 {
            0
        } else {
            wrap::<14>(shine).clamp(0, 511)
        }
    }
}

/// What lighting has in common from one normal to the next.
#[derive(Clone, Debug)]
pub(super) struct Mix {
    /// Emission and ambient light, with 14 fraction bits.
    constant: [i32; 3],
    terms: heapless::Vec<Term, 4>,
}

/// A light, and its colour times the material's.
#[derive(Clone, Debug)]
struct Term {
    light: Light,
    diffuse: [i32; 3],
    specular: [i32; 3],
}

#[derive(Clone, Debug)]
pub(in crate::reference) struct Lighting {
    pub lights: [Light; 4],
    pub diffuse_ambient: DiffuseAmbient,
    pub specular_emission: SpecularEmission,
    /// Reads as zeros until it is loaded.
    pub shininess: Option<Shininess>,
}

impl Lighting {
    pub fn new() -> Self {
        Self {
            lights: [Light::default(); 4],
            diffuse_ambient: DiffuseAmbient::from_bits(0),
            specular_emission: SpecularEmission::from_bits(0),
            shininess: None,
        }
    }

    /// The lights that are on, multiplied out with the material.
    pub(super) fn mix(&self, enabled: Lights) -> Mix {
        let channels = |color: Rgb15| color.channels().map(i32::from);
        let mut mix = Mix {
            constant: channels(self.specular_emission.emission()).map(|emission| emission << 14),
            terms: heapless::Vec::new(),
        };
        for (_, &light) in LightId::ALL
            .into_iter()
            .zip(&self.lights)
            .filter(|&(id, _)| enabled.contains(id))
        {
            let lit = |color: Rgb15| {
                let (own, light) = (channels(color), channels(light.color));
                [0, 1, 2].map(|i| own[i] * light[i])
            };
            let ambient = lit(self.diffuse_ambient.ambient());
            mix.constant = [0, 1, 2].map(|i| mix.constant[i] + 512 * ambient[i]);
            mix.terms.extend([Term {
                light,
                diffuse: lit(self.diffuse_ambient.diffuse()),
                specular: lit(self.specular_emission.specular()),
            }]);
        }
        mix
    }

    /// `normal` has been through the direction matrix.
    #[inline(always)]
    pub(super) fn color(&self, mix: &Mix, normal: [i64; 3]) -> [u8; 3] {
        let normal = normal.map(|component| wrap::<11>(component as i32));
        let mut sums = mix.constant;
        for Term {
            light,
            diffuse,
            specular,
        } in &mix.terms
        {
            let cosine = light.cosine(normal);
            for (sum, diffuse) in sums.iter_mut().zip(diffuse) {
                *sum += (diffuse * wrap::<11>(cosine)) & 0xF_FFFF;
            }
            if *specular != [0; 3] {
                let shine = self.shaped(light.shine(cosine, normal));
                for (sum, specular) in sums.iter_mut().zip(specular) {
                    *sum += specular * shine;
                }
            }
        }
        sums.map(|sum| (sum >> 14).min(31) as u8)
    }

    /// A specular level through the shininess table, if that is on.
    fn shaped(&self, shine: i32) -> i32 {
        match (self.specular_emission.shininess(), &self.shininess) {
            (false, _) => shine,
            (true, Some(table)) => 2 * i32::from(table.0[shine as usize / 4]),
            (true, None) => 0,
        }
    }

    /// Sends the commands that take an engine from reset to this state. They change the
    /// matrices and the colour.
    pub fn replay(&self, sink: &mut impl Sink) {
        sink.matrix_mode(MatrixMode::PositionAndDirection);
        for (id, light) in LightId::ALL.into_iter().zip(&self.lights) {
            if (light.towards, light.reciprocal) != ([0; 3], 0) {
                // The smallest step along x, through a matrix that makes it the direction.
                let mut matrix = [0; 16];
                matrix[..3].copy_from_slice(&light.towards.map(|component| -component << 12));
                sink.load_4x4(&Mat4::from_bits(matrix));
                sink.light_direction(id, Normal::from_bits(1));
            }
            sink.light_color(id, light.color);
        }
        sink.diffuse_ambient(self.diffuse_ambient);
        sink.specular_emission(self.specular_emission);
        if let Some(table) = &self.shininess {
            sink.shininess(table);
        }
    }
}

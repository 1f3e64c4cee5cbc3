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

    /// The diffuse and the specular level.
    #[inline]
    fn levels(&self, normal: [i32; 3]) -> (i32, i32) {
        let cosine: i32 = (0..3).map(|i| (self.towards[i] * normal[i]) >> 9).sum();
        if cosine <= 0 {
            return (0, 0);
        }
        let half_way = (wrap::<11>(cosine + normal[2]).pow(2) >> 10) & 0x3FF;
        let shine = ((half_way * self.reciprocal) >> 8) - 512;
        (
            wrap::<11>(cosine),
            if shine < 0 {
                0
            } else {
                wrap::<14>(shine).clamp(0, 511)
            },
        )
    }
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

    /// `normal` has been through the direction matrix.
    #[inline]
    pub fn color(&self, normal: [i64; 3], enabled: Lights) -> [u8; 3] {
        let channels = |color: Rgb15| color.channels().map(i32::from);
        let diffuse = channels(self.diffuse_ambient.diffuse());
        let ambient = channels(self.diffuse_ambient.ambient());
        let specular = channels(self.specular_emission.specular());
        let normal = normal.map(|component| wrap::<11>(component as i32));

        let mut sums = channels(self.specular_emission.emission()).map(|emission| emission << 14);
        for (id, light) in LightId::ALL.into_iter().zip(&self.lights) {
            if !enabled.contains(id) {
                continue;
            }
            let (brightness, mut shine) = light.levels(normal);
            if self.specular_emission.shininess() {
                shine = self
                    .shininess
                    .as_ref()
                    .map_or(0, |table| 2 * i32::from(table.0[shine as usize / 4]));
            }
            for (i, color) in channels(light.color).into_iter().enumerate() {
                sums[i] += (diffuse[i] * color * brightness) & 0xF_FFFF;
                sums[i] += (specular[i] * shine + 512 * ambient[i]) * color;
            }
        }
        sums.map(|sum| (sum >> 14).min(31) as u8)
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

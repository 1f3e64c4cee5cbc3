//! The state in which a program starts.

use super::params::*;
use super::{Commands, Sink};

/// Sets all of the geometry state, since a loader may have left anything there.
pub(crate) fn reset(sink: &mut impl Sink) {
    sink.viewport(Viewport::FULL);
    for mode in [
        MatrixMode::Projection,
        MatrixMode::Texture,
        MatrixMode::PositionAndDirection,
    ] {
        sink.matrix_mode(mode);
        sink.load_identity();
    }
    for light in LightId::ALL {
        sink.light_direction(light, crate::normal!(0, 0, -1));
        sink.light_color(light, Rgb15::BLACK);
    }
    let material = Material::matte(Rgb15::WHITE);
    sink.diffuse_ambient(material.diffuse_ambient);
    sink.specular_emission(material.specular_emission);
    sink.shininess(&Shininess::LINEAR);
    sink.polygon_attr(PolygonAttr::OPAQUE);
    TextureBinding::default().send(sink);
    sink.tex_coord(TexCoord::default());
    sink.color(Rgb15::WHITE);
}

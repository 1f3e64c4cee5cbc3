//! Lights and draws a level. The viewer ROM and `ndsgx render` both draw with it.

use nds_gx::gx::DepthMode;
use nds_gx::level::{DrawOptions, Drawn, Level, LevelData};
use nds_gx::prelude::*;

pub const OPTIONS: DrawOptions =
    DrawOptions::new().with_attr(PolygonAttr::OPAQUE.with_lights(Lights::L0.with(LightId::L1)));

/// W depth keeps far surfaces apart, but a parallel projection needs Z.
pub fn settings(camera: &Camera) -> RenderSettings {
    let is_parallel = camera.w_scale() == Fixed::ZERO;
    RenderSettings::DEFAULT
        .with_clear_color(Rgb15::new(6, 7, 10))
        .with_depth_mode(if is_parallel {
            DepthMode::Z
        } else {
            DepthMode::W
        })
}

/// One of the file's cameras or, past the last, one that looks down on the whole level.
pub fn camera(data: &LevelData, index: usize) -> Camera {
    if let Some((_, camera)) = data.cameras().nth(index) {
        return camera;
    }
    let radius = radius(data).min(fx!(1000));
    let (centre, far) = (data.range_cube().center(), radius * 4);
    Camera::perspective(Angle::from_degrees(60), far / 512, far)
        .looking_at(centre + vec3!(0.7, 0.9, 1.2) * radius, centre)
}

/// That of the sphere round the level, and at least 1.
pub fn radius(data: &LevelData) -> Fixed {
    let cube = data.range_cube();
    (cube.max() - cube.center()).length().max(Fixed::ONE)
}

/// With the lights of the model viewer, which go round with the camera.
pub fn draw(
    frame: &mut Frame<impl Gpu>,
    level: &Level,
    camera: &Camera,
    options: DrawOptions,
) -> Drawn {
    frame.set_view(&Mat4x3::IDENTITY);
    frame.set_light(LightId::L0, normal!(2, -3, -3), Rgb15::gray(25));
    frame.set_light(LightId::L1, normal!(-3, 1, -2), Rgb15::new(8, 9, 11));
    frame.set_camera(camera);
    level.draw_with(frame, camera, options)
}

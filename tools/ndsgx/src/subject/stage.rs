//! A camera and lights for a display list that brings none.

use nds_gx::cull::RangeCube;
use nds_gx::gx::{
    Command, Commands, Depth, DepthMode, DisplayList, Fog, FogShift, Frame, Gpu, LightId, Lights,
    Material, MatrixMode, MatrixSlot, Opcode, PolygonAttr, Recorder, RenderSettings, Rgb15, Sink,
};
use nds_gx::math::{Angle, Camera, Fixed, Vec3};
use nds_gx::reference::{Model, Reference};
use nds_gx::{fx, normal, vec3};

/// The radius that every model is scaled to. It is large, so that the scale is precise.
const RADIUS: f64 = 16.0;
/// Three radii from the centre, a little to the right and above.
const EYE: Vec3 = vec3!(24, 18, 37.5);

/// A bare list brings no textures, so they are off.
const SETTINGS: RenderSettings = RenderSettings::DEFAULT
    .with_clear_color(Rgb15::new(6, 7, 10))
    .with_texturing(false)
    .with_anti_aliasing(true);
/// Darkens from the model's front to its back, which shows the shape of one without normals.
const DEPTH_CUE: Fog = Fog::new(Rgb15::BLACK, Depth::new(36 * 8), FogShift::new(7));

/// Draws `list`. Returns the engine, and the number of frames that came before the list's own.
pub fn play(list: DisplayList<'_>, model: Model) -> (Reference, u32) {
    let has = |opcode| {
        list.raw_commands()
            .any(|command| command.opcode() == Some(opcode))
    };
    let mut gpu = Reference::with_model(model);
    gpu.set_settings(&SETTINGS);

    let swaps = has(Opcode::SwapBuffers);
    let own_camera = list
        .commands()
        .any(|command| command == Command::MatrixMode(MatrixMode::Projection));
    if !own_camera {
        if !has(Opcode::Normal) && !has(Opcode::Color) {
            gpu.set_settings(&SETTINGS.with_fog(DEPTH_CUE).with_depth_mode(DepthMode::W));
        }
        // In a frame of its own, so that the budget and the findings are the list's alone.
        gpu.draw(|frame| set_up(frame, bounds(list)));
    }

    let setup_frames = gpu.frame_count();
    gpu.call(list);
    if !swaps {
        gpu.swap_buffers(gpu.settings().swap);
    }
    (gpu, setup_frames)
}

fn set_up(frame: &mut Frame<Reference>, bounds: RangeCube) {
    frame.set_camera(
        &Camera::perspective(Angle::from_degrees(40), fx!(16), fx!(128))
            .looking_at(EYE, Vec3::ZERO),
    );
    frame.set_light(LightId::L0, normal!(-1, -4, -3), Rgb15::gray(27));
    frame.set_light(LightId::L1, normal!(-3, 1, 1), Rgb15::new(9, 10, 13));
    frame.set_material(Material::matte(Rgb15::gray(27)).with_ambient(Rgb15::gray(6)));
    frame.set_color(Rgb15::WHITE);
    frame.set_polygon_attr(
        PolygonAttr::OPAQUE
            .with_lights(Lights::L0 | Lights::L1)
            .with_fog(true),
    );

    let [low, high] = [bounds.min(), bounds.max()]
        .map(|corner| [corner.x, corner.y, corner.z].map(Fixed::to_f64));
    let diagonal = (0..3)
        .map(|axis| (high[axis] - low[axis]).powi(2))
        .sum::<f64>()
        .sqrt();
    let scale = Fixed::saturating_from_f32((2.0 * RADIUS / diagonal.max(0.01)) as f32);
    let [x, y, z] =
        [0, 1, 2].map(|axis| Fixed::saturating_from_f32(-(low[axis] + high[axis]) as f32 / 2.0));

    let sink = frame.unchecked();
    sink.scale(Vec3::new(scale, scale, scale));
    sink.translate(Vec3::new(x, y, z));
    // A skinned model restores a slot for each joint.
    for slot in 0..=MatrixSlot::MAX.get() {
        sink.store_matrix(MatrixSlot::new(slot));
    }
}

/// The cube round the list or, if its matrices cannot be followed, round its vertices as sent.
fn bounds(list: DisplayList<'_>) -> RangeCube {
    let as_sent = || {
        let mut vertices = Recorder::new(Vec::new());
        vertices.position_test(Default::default());
        for command in list
            .commands()
            .filter(|command| command.opcode().is_vertex())
        {
            vertices.send(&command);
        }
        RangeCube::from_list(vertices.list().ok()?).ok()
    };
    RangeCube::from_list(list)
        .ok()
        .or_else(as_sent)
        .unwrap_or(RangeCube::around(Vec3::ZERO, Vec3::ONE))
}

//! Drawing in pixels, command by command.

use nds_gx::gx::{
    Commands, Faces, Gpu, MatrixMode, PolygonAttr, Position, Primitive, RenderSettings, SwapMode,
};
use nds_gx::math::Mat4;
use nds_gx::reference::{Model, Reference};

pub const SOLID: PolygonAttr = PolygonAttr::OPAQUE.with_faces(Faces::Both);

/// An engine on which a [`point`] lands exactly on its pixel.
pub fn flat_screen(model: Model, settings: &RenderSettings) -> Reference {
    let mut gpu = Reference::with_model(model);
    gpu.set_settings(settings);
    gpu.matrix_mode(MatrixMode::Projection);
    gpu.load_4x4(&diagonal([4096, 4096, 4096, 12288]));
    gpu.matrix_mode(MatrixMode::PositionAndDirection);
    gpu
}

pub fn screen() -> Reference {
    flat_screen(Model::MelonDs, &RenderSettings::DEFAULT)
}

pub fn diagonal([x, y, z, w]: [i32; 4]) -> Mat4 {
    Mat4::from_bits([x, 0, 0, 0, 0, y, 0, 0, 0, 0, z, 0, 0, 0, 0, w])
}

/// A larger `z` is further away.
pub fn point(x: i16, y: i16, z: i16) -> Position {
    Position::from_bits([(x - 128) * 96, (96 - y) * 128, z])
}

/// A whole vertex list at one depth.
pub fn list(
    gpu: &mut Reference,
    attr: PolygonAttr,
    primitive: Primitive,
    points: &[(i16, i16)],
    z: i16,
) {
    gpu.polygon_attr(attr);
    gpu.begin(primitive);
    for &(x, y) in points {
        gpu.vertex(point(x, y, z));
    }
    gpu.end();
}

pub fn triangle(gpu: &mut Reference, attr: PolygonAttr) {
    list(
        gpu,
        attr,
        Primitive::Triangles,
        &[(10, 10), (10, 50), (50, 50)],
        0,
    );
}

/// A front face over the columns `left..right` and the rows `top..bottom`.
pub fn rectangle(
    gpu: &mut Reference,
    attr: PolygonAttr,
    [left, top, right, bottom]: [i16; 4],
    z: i16,
) {
    list(
        gpu,
        attr,
        Primitive::Quads,
        &[(left, top), (left, bottom), (right, bottom), (right, top)],
        z,
    );
}

pub fn swap(gpu: &mut Reference) {
    gpu.swap_buffers(SwapMode::DEFAULT);
}

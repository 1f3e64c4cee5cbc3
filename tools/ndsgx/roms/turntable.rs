//! Frames and lights a mesh of any size. The viewer ROM and `ndsgx render` both draw with it.

use nds_gx::prelude::*;

pub const SETTINGS: RenderSettings = RenderSettings::DEFAULT
    .with_clear_color(Rgb15::new(6, 7, 10))
    .with_anti_aliasing(true);

pub const ATTR: PolygonAttr = PolygonAttr::OPAQUE.with_lights(Lights::L0.with(LightId::L1));

/// About the radius that every mesh is scaled to. It is large, so that its matrices are precise.
const RADIUS: Fixed = fx!(16);

/// A mesh at the origin, and a camera that circles it.
pub struct Turntable {
    transform: Transform,
    radius: Fixed,
    pub turn: Angle,
    pub tilt: Angle,
    /// In radii.
    pub distance: Fixed,
}

impl Turntable {
    pub fn new(mesh: &MeshData) -> Self {
        let cube = mesh.range_cube();
        let radius = (cube.max() - cube.center()).length();
        let scale = (RADIUS / radius).max(Fixed::EPSILON);
        Self {
            transform: Transform::at(-cube.center() * scale).with_scale(Vec3::splat(scale)),
            radius: radius * scale,
            turn: Angle::from_degrees(35),
            tilt: Angle::from_degrees(25),
            distance: fx!(2.9),
        }
    }

    pub fn draw(&self, frame: &mut Frame<impl Sink>, mesh: &Mesh, attr: PolygonAttr) {
        // Set before the camera, the lights go round with it.
        frame.set_view(&Mat4x3::IDENTITY);
        frame.set_light(LightId::L0, normal!(2, -3, -3), Rgb15::gray(25));
        frame.set_light(LightId::L1, normal!(-3, 1, -2), Rgb15::new(8, 9, 11));
        let camera = self.camera();
        frame.set_camera(&camera);
        mesh.draw_with(frame, attr, &camera, &self.transform);
    }

    fn camera(&self) -> Camera {
        let rotation = Mat3::from_rotation_y(-self.turn) * Mat3::from_rotation_x(self.tilt);
        let distance = self.radius * self.distance;
        let near = (distance - self.radius).max(self.radius / 16) / 2;
        let projection =
            Camera::perspective(Angle::from_degrees(40), near, distance + self.radius * 2)
                .projection;
        Camera::new(
            projection,
            Mat4x3::new(rotation, Vec3::new(Fixed::ZERO, Fixed::ZERO, -distance)),
        )
    }
}

//! The sky, and trees that stand on the ground.

use nds_gx::ground::{AxisPlane, FirstPerson, Footprint, Map, WorldPoint};
use nds_gx::prelude::*;

use crate::art::{SIDE, TILES, WOOD};
use crate::flight::NEAR;

/// Trees shrink away before this depth, so that none appears all at once.
const TREE_RANGE: Fixed = Fixed::new(30.0);

/// The point on a circle round the y axis, at one of `steps` even steps.
fn on_circle(step: u32, steps: u32, radius: Fixed, y: Fixed) -> Position {
    let (sin, cos) = Angle::from_bits((step * (0x10000 / steps)) as u16).sin_cos();
    Position::saturating_from_vec3(Vec3::new(sin * radius, y, cos * radius))
}

/// A dome behind everything else. It leaves the camera's view set, for the lights.
pub fn sky(frame: &mut Frame<impl Sink>, camera: &FirstPerson, [horizon, zenith]: [Rgb15; 2]) {
    // Far away for a W buffer, and with z just short of w for a Z buffer. The far plane is
    // then at 2,048, behind the dome.
    let mut behind = camera.view().camera;
    behind.projection.rows[2].z = -Fixed::ONE - Fixed::EPSILON;
    behind.projection.rows[3].z = fx!(-0.5);
    frame.set_camera(&behind);
    frame.clear_texture();
    frame.with_scale(vec3!(400, 400, 400), |frame| {
        frame.triangles(PolygonAttr::OPAQUE, |dome| {
            for step in 0..8 {
                let [low, next_low] = [step, step + 1].map(|at| on_circle(at, 8, fx!(4), fx!(0)));
                let [high, next_high] =
                    [step, step + 1].map(|at| on_circle(at, 8, fx!(3), fx!(1.5)));
                dome.push([(horizon, low), (zenith, high), (zenith, next_high)]);
                dome.push([(horizon, low), (zenith, next_high), (horizon, next_low)]);
                dome.push([high, position!(0, 3, 0), next_high].map(|at| (zenith, at)));
            }
        });
    });
}

/// A pine on each wooded cell nearby. The ground has set the camera.
pub fn trees(frame: &mut Frame<impl Sink>, map: &Map, camera: &FirstPerson) {
    // Measured from a corner of the cell under the camera, a footprint's cells are the map's.
    let [x, _, z] = camera.position.to_units();
    let origin = WorldPoint::from_units(x, 0, z);
    let Some(eye) = camera.position.checked_offset_from(origin) else {
        return;
    };
    let range = TREE_RANGE.min(camera.far());
    let lens = Camera::perspective(camera.fov_y() + Angle::from_degrees(10), NEAR, range);
    let clip = Mat4x3::view_from(eye, &camera.rotation()) * lens.projection;
    let footprint = Footprint::of_slab(&clip, AxisPlane::Xz, fx!(0)..=fx!(6));

    let forward = camera.forward();
    frame.clear_texture();
    frame.set_material(Material::matte(rgb!(7, 17, 6)).with_ambient(rgb!(1, 7, 5)));
    for row in footprint.rows(map.cell_size()) {
        let tiles = &TILES[z.wrapping_add(row.index) as usize % SIDE * SIDE..][..SIDE];
        for column in row
            .cells
            .filter(|&at| tiles[x.wrapping_add(at) as usize % SIDE] == WOOD)
        {
            let [across, along] = [column, row.index].map(|at| Fixed::from_int(at) + Fixed::HALF);
            let spot = Vec3::new(across, Fixed::ZERO, along);
            let height = map.height_at(origin + spot).unwrap_or_default();
            let offset = spot + Vec3::Y * height - eye;
            let size = ((range - offset.dot(forward)) / 8).min(Fixed::ONE);
            if size > Fixed::ZERO {
                frame.with_transform(&Transform::at(offset).with_scale(Vec3::splat(size)), pine);
            }
        }
    }
}

fn pine(frame: &mut Frame<impl Sink>) {
    const SKIRT: [(Normal, Position); 4] = [
        (normal!(0, 1, 3), position!(0, -0.1, 0.4)),
        (normal!(3, 1, 0), position!(0.4, -0.1, 0)),
        (normal!(0, 1, -3), position!(0, -0.1, -0.4)),
        (normal!(-3, 1, 0), position!(-0.4, -0.1, 0)),
    ];
    frame.triangles(PolygonAttr::LIT.with_fog(true), |cone| {
        for side in 0..4 {
            cone.push([
                SKIRT[side],
                SKIRT[(side + 1) % 4],
                (normal!(0, 1, 0), position!(0, 1.2, 0)),
            ]);
        }
    });
}

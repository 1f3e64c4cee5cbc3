//! The modes that draw more than a ground, to show how it works.

use nds_gx::ground::{
    AxisPlane, FirstPerson, Footprint, Ground, GroundStats, WorldPoint, WorldView, subdivide,
};
use nds_gx::gx::Viewport;
use nds_gx::prelude::*;

use crate::art::Art;
use crate::flight::Flight;

const WIRE: Rgb15 = Rgb15::new(2, 4, 6);

/// The same view with half the depth, so that in a W buffer it is drawn over the first.
fn in_front(mut camera: Camera) -> Camera {
    camera.projection = Mat4::from_bits(camera.projection.to_bits().map(|element| element / 2));
    camera
}

/// The whole map as one quad, split once more each second and a half.
pub fn one_quad(frame: &mut Frame<impl Sink>, art: &Art, flight: &Flight) -> GroundStats {
    const QUAD: [(TexCoord, Position); 4] = [
        (tex_coord!(0, 0), position!(0, 0, 0)),
        (tex_coord!(0, 255.9), position!(0, 0, 4)),
        (tex_coord!(255.9, 255.9), position!(4, 0, 4)),
        (tex_coord!(255.9, 0), position!(4, 0, 0)),
    ];
    let mut sent = GroundStats::default();
    let view = flight.camera.view();
    let corner = WorldPoint::ORIGIN.checked_offset_from(view.origin);
    let Some(corner) = corner.filter(|corner| corner.length() < fx!(1000)) else {
        return sent;
    };
    let place = Transform::at(corner).with_scale(vec3!(16, 16, 16));
    let splits = (flight.frames / 90 + 3) % 5;
    let mut pass = |frame: &mut Frame<_>, camera: Camera, attr| {
        let clip = place.applied_to(&camera.view) * camera.projection;
        frame.set_camera(&camera);
        sent.quads = frame.with_transform(&place, |frame| {
            frame.quads(attr, |quads| {
                subdivide(QUAD, splits, &clip, |part| quads.push(part))
            })
        });
        sent.polygons += sent.quads;
    };
    frame.set_texture(&art.overview);
    frame.set_color(Rgb15::WHITE);
    pass(frame, view.camera, PolygonAttr::OPAQUE);
    frame.set_color(WIRE);
    pass(frame, in_front(view.camera), PolygonAttr::WIREFRAME);
    sent
}

/// The camera and its footprint, seen from high above.
pub fn footprint(
    frame: &mut Frame<impl Sink>,
    ground: &Ground,
    camera: &FirstPerson,
) -> GroundStats {
    let [x, _, z] = camera.position.to_units();
    let origin = WorldPoint::from_units(x, 0, z);
    let eye = camera
        .position
        .checked_offset_from(origin)
        .unwrap_or_default();
    let eye = eye.min(vec3!(1, 7, 1));
    let clip = Mat4x3::view_from(eye, &camera.rotation()) * *camera.projection();
    let seen = Footprint::new(&clip, AxisPlane::Xz, Fixed::ZERO);

    let above = Vec3 {
        y: fx!(34),
        ..eye + camera.forward() * (camera.far() / 2)
    };
    let lens = Camera::perspective(Angle::from_degrees(56), fx!(8), fx!(40)).projection;
    let down = Mat3::from_rotation_x(-Angle::QUARTER_TURN);
    let overhead = Camera::new(lens, Mat4x3::view_from(above, &down));
    let dimmed = ground
        .clone()
        .with_material(Material::matte(Rgb15::gray(18)));
    let mut sent = dimmed.draw(
        frame,
        &WorldView {
            camera: overhead,
            origin,
        },
    );
    sent.quads = 0;

    // Positions are in eighths, so that they reach 64 cells.
    let at = |point: Vec3| Position::saturating_from_vec3(point / 8);
    let flat = |place| at(AxisPlane::Xz.point(place, Fixed::ZERO));
    frame.set_camera(&in_front(overhead));
    frame.clear_texture();
    frame.with_scale(vec3!(8, 8, 8), |frame| {
        frame.quads(PolygonAttr::OPAQUE.with_alpha(Alpha::new(14)), |quads| {
            for row in seen.rows(fx!(1)) {
                for column in row.cells {
                    let is_border = !row.covered.contains(&column);
                    quads.set(if is_border {
                        rgb!(31, 15, 0)
                    } else {
                        rgb!(31, 31, 27)
                    });
                    let [x, z] = [column, row.index].map(Fixed::from_int);
                    let [left, right, top, bottom] = [x, x + fx!(0.8), z, z + fx!(0.8)];
                    quads.push(
                        [[left, top], [left, bottom], [right, bottom], [right, top]].map(flat),
                    );
                    sent.quads += 1;
                }
            }
        });
    });
    frame.set_camera(&in_front(in_front(overhead)));
    frame.with_scale(vec3!(8, 8, 8), |frame| {
        frame.lines(PolygonAttr::OPAQUE, |lines| {
            for (from, to) in seen.corners().zip(seen.corners().cycle().skip(1)) {
                lines.set(Rgb15::WHITE);
                lines.push([flat(from), flat(to)]);
                lines.set(Rgb15::YELLOW);
                lines.push([flat([eye.x, eye.z]), flat(from)]);
            }
        });
    });
    sent.polygons += sent.quads;
    sent
}

/// The ground, with the outline of each polygon over it.
pub fn with_wireframe(
    frame: &mut Frame<impl Sink>,
    ground: &Ground,
    camera: &FirstPerson,
) -> GroundStats {
    let mut view = camera.view();
    let sent = ground.draw(frame, &view);
    view.camera = in_front(view.camera);
    let wires = ground.clone().with_attr(PolygonAttr::WIREFRAME);
    wires
        .with_material(Material::matte(WIRE))
        .draw(frame, &view);
    sent
}

/// The same view twice: with full-size tiles on the left, and by depth on the right.
pub fn beside_full_size(
    frame: &mut Frame<impl Sink>,
    ground: &Ground,
    art: &Art,
    camera: &FirstPerson,
) -> GroundStats {
    let [large, ..] = art.atlases();
    let full_size = Ground::new(*ground.map()).with_atlas(large).unwrap();
    let mut view = camera.view();
    view.camera.projection.rows[0].x *= 2;
    frame.set_viewport(Viewport::new(0, 0, 127, 192));
    full_size.draw(frame, &view);
    frame.set_viewport(Viewport::new(129, 0, 127, 192));
    let sent = ground.draw(frame, &view);
    frame.set_viewport(Viewport::FULL);
    sent
}

//! A town of 1,280 quads as one mesh, with and without the culling within it.

use core::hint::black_box;

use nds_gx::hw::Hardware;
use nds_gx::mesh::View;
use nds_gx::prelude::*;

use crate::measure::{Bench, report};

const VIEWS: u32 = 16;

pub fn run(bench: &mut Bench) {
    // A test of nds-gx-assets keeps this file current.
    let words = nds_gx::include_words!("town.ndsmesh");
    let ticks = bench.time(|_| _ = black_box(MeshData::parse(black_box(words))));
    report("mesh_parse", ticks, 1);

    let town = MeshData::parse(words).unwrap().with_textures(&[]).unwrap();
    let place = black_box(Transform::IDENTITY);
    let lens = Camera::perspective(Angle::from_degrees(50), fx!(0.5), fx!(160));
    let ahead = |view: u32| {
        Mat3::from_rotation_y(Angle::from_degrees(23 * view as i32))
            .transform_vector(vec3!(0, 0, 1))
    };
    let street = |view| lens.looking_at(vec3!(0, 1, 0), vec3!(0, 1, 0) + ahead(view));
    let above = |view| lens.looking_at(vec3!(0, 40, 0) + ahead(view) * fx!(64), Vec3::ZERO);
    let away = |view| lens.looking_at(ahead(view) * fx!(64), ahead(view) * fx!(65));

    let culled = |frame: &mut Frame<Hardware>, view: &View| town.draw(frame, view.camera(), &place);
    let shared = |frame: &mut Frame<Hardware>, view: &View| town.draw_in(frame, view, &place);
    let whole =
        |frame: &mut Frame<Hardware>, _: &View| town.draw_unculled(frame, PolygonAttr::LIT, &place);
    let stored = time_views(bench, "mesh_street", &street, culled);
    assert_eq!(
        stored,
        time_views(bench, "mesh_street_unculled", &street, whole)
    );
    let stored = time_views(bench, "mesh_above", &above, culled);
    assert_eq!(
        stored,
        time_views(bench, "mesh_above_unculled", &above, whole)
    );
    assert_eq!(time_views(bench, "mesh_out_of_view", &away, culled), 0);
    assert_eq!(
        time_views(bench, "mesh_out_of_shared_view", &away, shared),
        0
    );
    let camera = street(0);
    bench.measure("mesh_view", 256, |_, _| {
        _ = black_box(View::new(black_box(&camera)))
    });
}

/// Reports the ticks until the geometry engine has finished, and returns the polygons stored.
fn time_views(
    bench: &mut Bench,
    name: &str,
    camera: &dyn Fn(u32) -> Camera,
    draw: impl Fn(&mut Frame<Hardware>, &View),
) -> u32 {
    let (mut ticks, mut stored) = (0, 0);
    for camera in (0..VIEWS).map(camera) {
        Frame::new(&mut bench.gpu).set_camera(&camera);
        let view = View::new(&camera);
        ticks += bench.time(|gpu| {
            draw(&mut Frame::new(gpu), &view);
            stored += u32::from(gpu.ram_count().polygons);
        });
    }
    report(name, ticks, VIEWS);
    stored
}

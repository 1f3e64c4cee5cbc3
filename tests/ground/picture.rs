//! What the reference draws, against a pass over every cell and against rays in floating point.

use std::ops::Range;

use nds_gx::ground::{
    Atlas, DepthCue, FirstPerson, Ground, GroundStats, Map, WorldPoint, WorldView,
};
use nds_gx::gx::{Clear, Memory, TextureAddress, TextureParams, TextureSize};
use nds_gx::math::Bounds;
use nds_gx::prelude::*;
use nds_gx::reference::{Image, Model, Reference};

use crate::common::Rng;
use crate::scenario::{Land, cases, floats, place};

const SKY: Rgb15 = Rgb15::new(31, 0, 31);
const PLAIN: RenderSettings = RenderSettings::DEFAULT.with_clear_color(SKY);

pub fn pixels() -> impl Iterator<Item = (usize, usize)> {
    (0..192).flat_map(|y| (0..256).map(move |x| (x, y)))
}

/// The ray through a place on the screen, as the point at each depth.
pub fn ray(camera: &FirstPerson, x: f64, y: f64) -> impl Fn(f64) -> [f64; 3] + use<> {
    let [right, up, back] = camera.rotation().rows.map(floats);
    let scale = camera.projection().rows;
    let (x, y) = (
        (x / 128.0 - 1.0) / scale[0].x.to_f64(),
        (1.0 - y / 96.0) / scale[1].y.to_f64(),
    );
    let eye = place(camera.position);
    move |depth| [0, 1, 2].map(|i| eye[i] + depth * (x * right[i] + y * up[i] - back[i]))
}

/// The rays through a pixel and round it, as far as snapping to pixels can move a vertex.
fn rays_round(
    camera: &FirstPerson,
    x: usize,
    y: usize,
) -> impl Iterator<Item = impl Fn(f64) -> [f64; 3]> {
    let offsets = [
        (0.5, 0.5),
        (-1.0, -1.0),
        (2.5, -1.0),
        (-1.0, 2.5),
        (2.5, 2.5),
    ];
    offsets
        .into_iter()
        .map(move |(dx, dy)| ray(camera, x as f64 + dx, y as f64 + dy))
}

/// Each tile has four colours of its own, one in each quarter. Blue tells the atlases apart.
fn color_of(tile: u8, quarter: [bool; 2], atlas: u8) -> Rgb15 {
    Rgb15::new(
        2 * tile + 1,
        6 + 8 * u8::from(quarter[0]) + 16 * u8::from(quarter[1]),
        9 * atlas,
    )
}

/// Loads a 128×128 texture whose tile at each column and row is `tile`'s.
pub fn load(
    gpu: &mut Reference,
    slot: u8,
    tile_size: u32,
    tile: impl Fn(u32, u32) -> u8,
) -> Atlas<'static> {
    let texel = |at: u32| {
        let place = [at % 128, at / 128];
        let quarter = place.map(|along| along % tile_size >= tile_size / 2);
        let color = color_of(
            tile(place[0] / tile_size, place[1] / tile_size),
            quarter,
            slot,
        );
        u32::from(color.to_bits()) | 0x8000
    };
    let words: Vec<u32> = (0..128 * 64)
        .map(|at| texel(2 * at) | texel(2 * at + 1) << 16)
        .collect();
    let address = TextureAddress::new(u32::from(slot) << 15);
    gpu.load(Memory::Texture, address.offset(), &words).unwrap();
    let side = TextureSize::S128;
    Atlas::from_binding(
        TextureParams::new(address, TextureFormat::Direct, side, side).into(),
        tile_size,
    )
    .unwrap()
}

pub fn load_tiles(gpu: &mut Reference, slot: u8, tile_size: u32) -> Atlas<'static> {
    load(gpu, slot, tile_size, |column, row| {
        ((row * (128 / tile_size) + column) % 16) as u8
    })
}

pub fn engine() -> Reference {
    let mut gpu = Reference::new();
    gpu.configure(&PLAIN);
    gpu
}

fn draw(gpu: &mut Reference, ground: &Ground, view: &WorldView, all: Option<u16>) -> GroundStats {
    gpu.draw(|frame| {
        frame.set_camera(&view.camera);
        frame.set_light(LightId::L0, normal!(1, -2, 1), Rgb15::WHITE);
        match all {
            Some(cells) => ground.draw_unculled(frame, view, cells),
            None => ground.draw(frame, view),
        }
    })
}

/// A ground with some of everything.
pub fn varied_ground<'a>(
    gpu: &mut Reference,
    rng: &mut Rng,
    land: &'a Land,
    uniform: bool,
) -> Ground<'a> {
    let mut ground = Ground::new(land.map())
        .with_atlas(load_tiles(gpu, 0, 32))
        .unwrap();
    let depth = |cells: f64| Fixed::new(cells * land.cell);
    if !uniform {
        ground = ground.with_detail(land.detail(rng)).unwrap();
    }
    if rng.one_in(2) {
        ground = ground
            .with_atlas_beyond(depth(6.0), load_tiles(gpu, 1, 8))
            .unwrap();
    }
    if rng.one_in(3) {
        ground =
            ground.with_vertex_fog(DepthCue::new(Rgb15::BLACK, depth(2.0), depth(20.0)).unwrap());
    }
    let lights = rng.pick(&[Lights::NONE, Lights::L0]);
    ground.with_attr(
        PolygonAttr::OPAQUE
            .with_faces(Faces::Both)
            .with_lights(lights),
    )
}

/// The first pixel of sky whose rays all pass from one side of the ground to the other.
fn hole(image: &Image, land: &Land, camera: &FirstPerson, merged: bool) -> Option<(usize, usize)> {
    let slab = land.map().height_range();
    let (lowest, highest) = (slab.start().to_f64(), slab.end().to_f64());
    let (near, far) = (1.2 * camera.near().to_f64(), 0.9 * camera.far().to_f64());
    let leeway = 0.02 * land.cell + land.heights.as_ref().map_or(0.0, |(_, step)| step.to_f64());
    let side = |[x, y, z]: [f64; 3]| {
        let height = land.height(x, z)?;
        // Merged cells cut across the hills.
        let (low, high) = if merged {
            (lowest, highest)
        } else {
            (height, height)
        };
        (y < low - leeway || y > high + leeway).then_some(y > high)
    };
    pixels()
        .filter(|&(x, y)| image.pixel(x, y) == SKY.into())
        .find(|&(x, y)| {
            rays_round(camera, x, y).all(|ray| {
                let ends = [ray(near)[1], ray(far)[1]];
                if ends[0].min(ends[1]) > highest || ends[0].max(ends[1]) < lowest {
                    return false;
                }
                let mut sides =
                    (0..=8).filter_map(|n| side(ray(near + (far - near) * f64::from(n) / 8.0)));
                sides
                    .next()
                    .is_some_and(|first| sides.any(|later| later != first))
            })
        })
}

#[test]
fn the_frame_is_that_of_a_pass_over_every_cell() {
    let (mut frames, mut polygons, mut left_out) = (0, 0, 0);
    for seed in cases(480) {
        let (mut rng, mut gpu) = (Rng::new(seed), engine());
        let land = Land::random(&mut rng, seed / 8 % 2 > 0, seed / 16 % 2 > 0);
        let ground = varied_ground(&mut gpu, &mut rng, &land, seed / 32 % 3 == 0);
        let mut view = land.camera(&mut rng, seed, 13.0).view();
        if rng.one_in(6) {
            let [left, right, near, far] =
                [-5.0, 7.0, -2.0, 12.0].map(|cells| Fixed::new(cells * land.cell));
            view.camera.projection = Mat4::orthographic(&Bounds {
                left,
                right,
                bottom: left,
                top: right,
                near,
                far,
            });
        }

        let all = draw(&mut gpu, &ground, &view, Some(24));
        let expected = gpu.last_frame().clone();
        let expected_image = (seed % 5 == 0).then(|| gpu.render());
        let culled = draw(&mut gpu, &ground, &view, None);
        if expected.ram_overflow() {
            continue;
        }
        let [expected, found] = [&expected, gpu.last_frame()].map(|frame| {
            let polygons = frame.polygons().iter();
            polygons
                .map(|it| (it.vertices().to_vec(), it.texture(), it.attr()))
                .collect::<Vec<_>>()
        });
        assert!(
            found == expected,
            "seed {seed}: {} polygons for {}",
            found.len(),
            expected.len()
        );
        assert!(
            expected_image.is_none_or(|image| image == gpu.render()),
            "seed {seed}"
        );
        frames += 1;
        polygons += found.len();
        left_out += all.polygons - culled.polygons;
    }
    println!("{frames} frames, {polygons} polygons");
    assert!(
        polygons > 20_000 && left_out > 200_000,
        "{polygons} and {left_out}"
    );
}

/// The seeds whose frames have a pixel of sky inside the ground, and those pixels.
fn holes(seeds: Range<u64>, hilly: bool, settings: &RenderSettings) -> Vec<(u64, (usize, usize))> {
    let found = seeds.filter_map(|seed| {
        let mut rng = Rng::new(seed);
        let mut gpu = Reference::with_model(rng.pick(&[Model::Console, Model::MelonDs]));
        gpu.configure(settings);
        let land = Land::random(&mut rng, hilly, seed / 8 % 4 > 0);
        let uniform = rng.one_in(3);
        let mut ground = varied_ground(&mut gpu, &mut rng, &land, uniform);
        let camera = land.camera(&mut rng, seed, if uniform { 16.0 } else { 24.0 });
        if camera.position.height() > *land.map().height_range().end()
            && rng.one_in(2)
            && land.endless
        {
            ground = ground.with_attr(PolygonAttr::OPAQUE);
        }
        draw(&mut gpu, &ground, &camera.view(), None);
        let pixel = hole(&gpu.render(), &land, &camera, !uniform)?;
        (!gpu.last_frame().ram_overflow()).then_some((seed, pixel))
    });
    found.collect()
}

#[test]
fn no_sky_shows_through_flat_ground() {
    assert_eq!(holes(cases(240), false, &PLAIN), []);
}

#[test]
fn no_sky_shows_through_hills_whose_edges_are_filled() {
    let unmarked = Clear::new(SKY).with_id(PolygonId::ZERO);
    let marking = PLAIN
        .with_clear(unmarked)
        .with_edge_marking([Rgb15::BLACK; 8]);
    assert_eq!(holes(cases(160), true, &marking), []);
    assert_eq!(holes(cases(160), true, &PLAIN.with_anti_aliasing(true)), []);
}

/// Why hills need their edges filled: no mesh avoids this, however well it is joined.
#[test]
fn the_rasteriser_leaves_a_pinhole_beside_a_triangle_that_snapping_turns_over() {
    let gaps = |settings: &RenderSettings| {
        let mut gpu = Reference::new();
        gpu.configure(settings);
        // A rectangle in four triangles, in 64ths of a pixel. One is seen almost edge-on.
        let at = |[x, y]: [i16; 2]| Position::from_bits([x, y, 0]);
        let [a, b, c, d] = [[690, 650], [690, 1330], [3850, 1330], [3850, 650]].map(at);
        gpu.draw(|frame| {
            frame.set_camera(&Camera::SCREEN);
            frame.set_color(Rgb15::WHITE);
            frame.triangles(PolygonAttr::OPAQUE.with_faces(Faces::Both), |mesh| {
                let middle = at([3080, 1154]);
                for triangle in [[a, c, d], [a, middle, c], [a, b, middle], [middle, b, c]] {
                    mesh.push(triangle);
                }
            });
        });
        let image = gpu.render();
        let inside = pixels().filter(|(x, y)| (12..58).contains(x) && (11..19).contains(y));
        inside
            .filter(|&(x, y)| image.pixel(x, y) == SKY.into())
            .count()
    };
    assert_ne!(gaps(&PLAIN), 0);
    assert_eq!(gaps(&PLAIN.with_anti_aliasing(true)), 0);
}

#[test]
fn a_missing_strip_of_ground_is_found() {
    let (mut rng, mut gpu) = (Rng::new(0), engine());
    let land = Land::random(&mut rng, false, true);
    let camera = land.camera(&mut rng, 6, 30.0);
    draw(&mut gpu, &Ground::new(land.map()), &camera.view(), Some(12));
    assert!(hole(&gpu.render(), &land, &camera, false).is_some());
}

#[test]
fn nearly_all_flat_cells_that_are_sent_are_stored() {
    let (mut sent, mut stored, mut frames, mut poor) = (0, 0, 0, Vec::new());
    for seed in cases(2000) {
        let (mut rng, mut gpu) = (Rng::new(seed), engine());
        let land = Land::random(&mut rng, false, seed / 8 % 2 > 0);
        let cells = rng.float(5.0, 28.0);
        let stats = draw(
            &mut gpu,
            &Ground::new(land.map()),
            &land.camera(&mut rng, seed, cells).view(),
            None,
        );
        let kept = u32::from(gpu.last_frame().budget().stored.polygons);
        (sent, stored) = (sent + stats.quads, stored + kept);
        frames += usize::from(stats.quads > 0);
        if 10 * kept < 9 * stats.quads {
            poor.push((seed, kept, stats.quads));
        }
    }
    println!("{stored} of {sent} cells stored; of {frames} frames, under 90% in {poor:?}");
    assert!(sent > 100_000 && 100 * u64::from(stored) >= 99 * u64::from(sent));
    // A few cells, or one row that is square to the camera, can lie wholly in the margin.
    assert!(200 * poor.len() <= frames);
}

#[test]
fn each_pixel_shows_its_own_cell_from_the_atlas_for_its_depth() {
    let mut checked = [0; 3];
    for seed in cases(48) {
        let (mut rng, mut gpu) = (Rng::new(seed), engine());
        let land = Land::random(&mut rng, false, seed / 8 % 2 > 0);
        let centre = |index: u32| (f64::from(index) + 0.5) * land.cell;
        let overview = load(&mut gpu, 2, 2, |x, z| {
            land.tile(centre(x), centre(z)).unwrap_or(0)
        });
        let ground = Ground::new(land.map())
            .with_atlas(load_tiles(&mut gpu, 0, 32))
            .and_then(|it| {
                it.with_atlas_beyond(Fixed::new(4.0 * land.cell), load_tiles(&mut gpu, 1, 8))
            })
            .and_then(|it| {
                it.with_overview(overview)?
                    .with_detail(land.detail(&mut rng))
            })
            .unwrap();
        let camera = land.camera(&mut rng, seed, 14.0);
        draw(&mut gpu, &ground, &camera.view(), None);
        let image = gpu.render();
        for (x, y) in pixels().step_by(7) {
            let mut spots = rays_round(&camera, x, y).map(|ray| {
                let depth = ray(0.0)[1] / (ray(0.0)[1] - ray(1.0)[1]) / land.cell;
                let [x, _, z] = ray(depth * land.cell);
                // Away from the quarters' edges, by as much as the interpolation can be off.
                let halves = [x, z].map(|along| 2.0 * along / land.cell);
                let clear = halves
                    .iter()
                    .all(|half| (0.2..0.8).contains(&half.rem_euclid(1.0)));
                let tile = land
                    .tile(x, z)
                    .filter(|_| clear && (1.0..12.0).contains(&depth))?;
                Some(((halves.map(|half| half.floor() as i32), tile), depth))
            });
            let Some(((halves, tile), depth)) = spots.next().flatten() else {
                continue;
            };
            if spots.all(|spot| spot.is_some_and(|(other, _)| other == (halves, tile))) {
                let color = |atlas| color_of(tile, halves.map(|half| half & 1 == 1), atlas).into();
                let atlas = (0..3).find(|&atlas| image.pixel(x, y) == color(atlas));
                let atlas = atlas.unwrap_or_else(|| panic!("seed {seed}: pixel {x}, {y}"));
                assert!(atlas == 2 || (depth - 4.0).abs() < 0.8 || (atlas == 1) == (depth > 4.0));
                checked[usize::from(atlas)] += 1;
            }
        }
    }
    assert!(checked.iter().all(|&pixels| pixels > 300), "{checked:?}");
}

#[test]
fn frames_at_the_origin_and_a_million_cells_away_are_identical() {
    for seed in cases(16) {
        let (mut rng, mut gpu) = (Rng::new(seed), engine());
        let mut land = Land::random(&mut rng, seed / 8 % 2 > 0, true);
        // A million is a whole number of laps of this map.
        land.reshape([40, 32]);
        let ground = varied_ground(&mut gpu, &mut rng, &land, false);
        let mut camera = land.camera(&mut rng, seed, 20.0);
        draw(&mut gpu, &ground, &camera.view(), None);
        let here = gpu.render();

        let [x, y, z] = camera.position.to_bits();
        let million = (1e6 * land.cell * 2f64.powi(32)) as i64;
        camera.position = WorldPoint::from_bits([x + million, y, z - million]);
        draw(&mut gpu, &ground, &camera.view(), None);
        assert!(here == gpu.render(), "seed {seed}");
    }
}

#[test]
fn a_plain_camera_draws_what_a_first_person_one_does() {
    let mut gpu = engine();
    let map = Map::endless([3, 1], fx!(1), &[0, 5, 9]).unwrap();
    let ground = Ground::new(map)
        .with_atlas(load_tiles(&mut gpu, 0, 32))
        .unwrap();
    let mut camera = FirstPerson::new(Angle::from_degrees(60), fx!(0.5), fx!(20));
    let eye = vec3!(-400_000, 2, 300_000.25);
    camera.position = eye.into();
    camera.set_angles(
        Angle::from_degrees(25),
        Angle::from_degrees(-20),
        Angle::ZERO,
    );
    draw(&mut gpu, &ground, &camera.view(), None);
    let expected = gpu.render();

    let plain = Camera::new(
        *camera.projection(),
        Mat4x3::view_from(eye, &camera.rotation()),
    );
    gpu.draw(|frame| ground.draw(frame, &plain.into()));
    assert!(gpu.render().differences(&expected).count() < 1000);
}

#[test]
fn a_console_would_have_no_complaint() {
    for seed in cases(64) {
        let (mut rng, mut gpu) = (Rng::new(seed), engine());
        let land = Land::random(&mut rng, seed / 8 % 2 > 0, true);
        let ground = varied_ground(&mut gpu, &mut rng, &land, false);
        draw(
            &mut gpu,
            &ground,
            &land.camera(&mut rng, seed, 12.0).view(),
            None,
        );
        gpu.assert_no_findings();
    }
}

//! The three fogs, as the reference draws them.

use nds_gx::ground::{Atlas, DepthCue, Detail, FirstPerson, Ground, Map, PaletteFog};
use nds_gx::gx::{DepthMode, Fog, FogError};
use nds_gx::math::Bounds;
use nds_gx::prelude::*;
use nds_gx::reference::Reference;

use crate::picture::{pixels, ray};

fn plain() -> Ground<'static> {
    Ground::new(Map::endless([1, 1], fx!(1), &[0]).unwrap())
}

fn camera() -> FirstPerson {
    let mut camera = FirstPerson::new(Angle::from_degrees(50), fx!(1), fx!(24));
    camera.position += vec3!(0.3, 6, 0.6);
    camera.set_angles(
        Angle::from_degrees(20),
        Angle::from_degrees(-32),
        Angle::from_degrees(10),
    );
    camera
}

/// How far a fade of white ground to black, from depth 9 to 19, is from an even one.
fn worst_error(gpu: &mut Reference, ground: &Ground, channel: usize) -> f64 {
    let camera = camera();
    gpu.draw(|frame| {
        frame.set_camera(&camera.view().camera);
        frame.set_light(LightId::L0, normal!(0, -1, 0), Rgb15::WHITE);
        ground.draw(frame, &camera.view())
    });
    gpu.assert_no_findings();
    let image = gpu.render();
    let errors = pixels().filter_map(|(x, y)| {
        let ray = ray(&camera, x as f64 + 1.0, y as f64 + 1.0);
        let depth = ray(0.0)[1] / (ray(0.0)[1] - ray(1.0)[1]);
        let shown = f64::from(image.pixel(x, y).to_rgba8()[channel]) / 255.0;
        (0.0..22.0)
            .contains(&depth)
            .then(|| (shown - ((19.0 - depth) / 10.0).clamp(0.0, 1.0)).abs())
    });
    errors.reduce(f64::max).unwrap()
}

#[test]
fn vertex_fog_fades_evenly_lit_or_not() {
    let ground = plain().with_vertex_fog(DepthCue::new(Rgb15::BLUE, fx!(9), fx!(19)).unwrap());
    let lit = ground.clone().with_attr(PolygonAttr::LIT);
    let lit = lit.with_material(Material::matte(Rgb15::WHITE).with_ambient(Rgb15::BLACK));
    for ground in [ground, lit] {
        let mut gpu = Reference::new();
        let error = worst_error(&mut gpu, &ground, 0);
        assert!(error < 0.09, "{error}");
        let image = gpu.render();
        assert!(
            (0..256).all(|x| image.pixel(x, 100).to_rgba8()[2] > 230),
            "blue stays"
        );
    }
}

#[test]
fn palette_fog_fades_in_steps() {
    let cue = DepthCue::new(Rgb15::BLACK, fx!(9), fx!(19)).unwrap();
    let fog = PaletteFog::new(cue, 4, 16).unwrap();
    let split = Detail::UNIFORM.with_splits(&[fx!(12)]).unwrap();
    for (format, words) in [(TextureFormat::Palette4, 4), (TextureFormat::Palette16, 8)] {
        let (mut gpu, vram, mut buffer) = (Reference::new(), Vram::new(), [0; 64]);
        let _before = vram.load_palette(&mut gpu, &[0x1234; 12]).unwrap();
        let copies = vram
            .load_palette(&mut gpu, fog.blend(&[0x7FFF], &mut buffer).unwrap())
            .unwrap();
        let data = TextureData::new(format, 8, 8, &[0; 8][..words], &[0x7FFF]);
        let texture = vram.load_with_palette(&mut gpu, data, &copies).unwrap();
        let ground = plain()
            .with_atlas(Atlas::new(&texture, 8).unwrap())
            .unwrap();
        let error = worst_error(
            &mut gpu,
            &ground.with_palette_fog(fog).with_detail(split).unwrap(),
            1,
        );
        assert!(error < 0.13, "{error}");

        let last = fog.apply((&texture).into(), fx!(500)).palette;
        assert_eq!(Some(last), copies.base(format, 15 * 8));
    }
}

#[test]
fn hardware_fog_fades_evenly_in_both_depth_modes() {
    for mode in DepthMode::ALL {
        let fog = Fog::linear(Rgb15::BLACK, fx!(9), fx!(19), camera().projection(), mode).unwrap();
        let mut gpu = Reference::new();
        gpu.configure(&RenderSettings::DEFAULT.with_depth_mode(mode).with_fog(fog));
        let error = worst_error(
            &mut gpu,
            &plain().with_attr(PolygonAttr::OPAQUE.with_fog(true)),
            2,
        );
        assert!(error < 0.07, "{mode:?}: {error}");
    }
}

/// How much of a wall at `distance` the fog hides.
fn fog_on_a_wall(fog: Fog, projection: Mat4, mode: DepthMode, distance: Fixed) -> f64 {
    let mut gpu = Reference::new();
    gpu.configure(&RenderSettings::DEFAULT.with_depth_mode(mode).with_fog(fog));
    let wall = Transform::at(-Vec3::Z * distance).with_scale(Vec3::splat(distance / 50));
    gpu.draw(|frame| {
        frame.set_camera(&Camera::new(projection, Mat4x3::IDENTITY));
        frame.set_color(Rgb15::BLACK);
        frame.with_transform(&wall, |frame| {
            frame.triangles(PolygonAttr::OPAQUE.with_fog(true), |wall| {
                wall.push([
                    position!(-4, -4, 0),
                    position!(4, -4, 0),
                    position!(0, 4, 0),
                ]);
            });
        });
    });
    f64::from(gpu.render().pixel(128, 96).to_rgba8()[0]) / 255.0
}

fn parallel() -> Mat4 {
    let (left, right, near, far) = (fx!(-2), fx!(2), fx!(0), fx!(64));
    Mat4::orthographic(&Bounds {
        left,
        right,
        bottom: left,
        top: right,
        near,
        far,
    })
}

#[test]
fn the_table_serves_any_range_without_a_ground() {
    let lens = |near, far| Camera::perspective(Angle::from_degrees(60), near, far).projection;
    let ranges = [
        (lens(fx!(0.25), fx!(60)), DepthMode::W, 0.0, 50.0),
        (lens(fx!(0.25), fx!(60)), DepthMode::W, 30.0, 33.0),
        (lens(fx!(8), fx!(4000)), DepthMode::W, 500.0, 3900.0),
        (lens(fx!(0.25), fx!(60)), DepthMode::Z, 20.0, 55.0),
        (lens(fx!(4), fx!(40)), DepthMode::Z, 10.0, 80.0),
        (parallel(), DepthMode::Z, 10.0, 50.0),
    ];
    for (projection, mode, start, end) in ranges {
        let fog = Fog::linear(
            Rgb15::WHITE,
            Fixed::new(start),
            Fixed::new(end),
            &projection,
            mode,
        );
        for part in [-0.1, 0.05, 0.25, 0.4, 0.8, 1.01] {
            let distance = start + part * (end - start);
            let clip = projection.transform_point(-Vec3::Z * Fixed::new(distance));
            if clip.z.abs() < clip.w {
                let found = fog_on_a_wall(fog.unwrap(), projection, mode, Fixed::new(distance));
                let tolerance = if (0.0..1.0).contains(&part) {
                    0.05
                } else {
                    0.0
                };
                let error = (found - part.clamp(0.0, 1.0)).abs();
                assert!(
                    error <= tolerance,
                    "{mode:?} {start}..{end} at {distance}: {found}"
                );
            }
        }
    }
}

#[test]
fn impossible_tables_are_refused() {
    let fog = |start, end, mode| Fog::linear(Rgb15::WHITE, start, end, &parallel(), mode);
    assert_eq!(fog(fx!(3), fx!(3), DepthMode::Z), Err(FogError::Range));
    assert_eq!(fog(fx!(-1), fx!(3), DepthMode::Z), Err(FogError::Range));
    assert_eq!(fog(fx!(1), fx!(3), DepthMode::W), Err(FogError::NoDepth));
}

#[test]
fn any_matrix_gives_a_table_that_never_thins() {
    let mut rng = crate::common::Rng::new(1);
    for _ in 0..20_000 {
        let mut number = || rng.u32() as i32 >> rng.below(32);
        let projection = Mat4::from_bits([0; 16].map(|_| number()));
        let [start, end] = [0; 2].map(|_| Fixed::from_bits(number()));
        if let Ok(fog) = Fog::linear(
            Rgb15::RED,
            start,
            end,
            &projection,
            rng.pick(&DepthMode::ALL),
        ) {
            assert!(fog.densities.is_sorted(), "{projection:?} {start} {end}");
        }
    }
}

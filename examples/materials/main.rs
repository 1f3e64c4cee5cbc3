//! Four lights, specular highlights, toon shading, a wireframe, fog and edge marking.

#![cfg_attr(target_os = "none", no_std, no_main)]

mod torus;

use nds_gx::gx::{Depth, DepthMode, Fog, FogShift, PolygonMode, Shininess, Toon};
use nds_gx::prelude::*;

use torus::TORUS;

const SKY: Rgb15 = rgb!(17, 20, 26);

/// In W mode a depth step is an eighth of a unit: this fog runs from 7 units to 23.
const FOG: Fog = Fog::new(SKY, Depth::new(7 * 8), FogShift::new(8));

const SETTINGS: RenderSettings = RenderSettings::DEFAULT
    .with_clear_color(SKY)
    .with_depth_mode(DepthMode::W)
    .with_toon(Toon::bands(&[
        rgb!(17, 5, 6),
        rgb!(27, 12, 4),
        rgb!(31, 21, 5),
        rgb!(31, 29, 16),
    ]));

const FOGGED: PolygonAttr = PolygonAttr::LIT.with_fog(true);

/// The tori, from left to right. Copies of the second go on into the fog.
const SURFACES: [(PolygonAttr, Material); 4] = [
    (
        FOGGED.with_lights(Lights::L1.with(LightId::L2).with(LightId::L3)),
        Material::matte(Rgb15::WHITE),
    ),
    (
        FOGGED,
        Material::matte(rgb!(3, 9, 26))
            .with_specular(Rgb15::WHITE)
            .with_shininess(true),
    ),
    (
        FOGGED.with_mode(PolygonMode::Toon),
        Material::matte(Rgb15::WHITE).with_ambient(Rgb15::gray(2)),
    ),
    (
        FOGGED.with_alpha(Alpha::ZERO),
        Material::matte(rgb!(4, 16, 8)).with_emission(rgb!(2, 14, 5)),
    ),
];

struct Switches {
    fog: bool,
    outlines: bool,
}

impl Switches {
    fn settings(&self) -> RenderSettings {
        let mut settings = SETTINGS;
        settings.fog = self.fog.then_some(FOG);
        settings.edge_marking = self.outlines.then_some([rgb!(2, 2, 5); 8]);
        settings
    }
}

fn set_lights(frame: &mut Frame<impl Sink>, time: Angle) {
    frame.set_light(LightId::L0, normal!(2, -3, -4), Rgb15::WHITE);
    let lamps = [
        (LightId::L1, Rgb15::RED),
        (LightId::L2, Rgb15::GREEN),
        (LightId::L3, Rgb15::BLUE),
    ];
    for (third, (light, color)) in (0..).zip(lamps) {
        let (sin, cos) = (time * 2 + Angle::from_degrees(120) * third).sin_cos();
        frame.set_light(
            light,
            Normal::from_direction(Vec3::new(cos, sin, fx!(-0.6))),
            color,
        );
    }
}

fn draw_floor(frame: &mut Frame<impl Sink>) {
    let corner =
        |x: i32, z: i32| Position::saturating_from_vec3(Vec3::X * x + Vec3::Z * z - Vec3::Y / 2);
    // With the background's ID, the floor gets no outline.
    let attr = PolygonAttr::OPAQUE.with_fog(true).with_id(PolygonId::MAX);
    frame.with_scale(Vec3::splat(fx!(2.5)), |frame| {
        frame.quads(attr, |quads| {
            for (x, z) in (-7..7).flat_map(|x| (-8..2).map(move |z| (x, z))) {
                quads.set(if (x + z) % 2 == 0 {
                    rgb!(27, 26, 24)
                } else {
                    rgb!(12, 13, 16)
                });
                quads.push([
                    corner(x, z + 1),
                    corner(x + 1, z + 1),
                    corner(x + 1, z),
                    corner(x, z),
                ]);
            }
        });
    });
}

fn draw_tori(frame: &mut Frame<impl Sink>, time: Angle) {
    let rotation = Mat3::from_axis_angle(vec3!(0.4, 1, 0), time);
    let front = [
        vec3!(-3.3, 0, 0),
        vec3!(-1.1, 0, 0),
        vec3!(1.1, 0, 0),
        vec3!(3.3, 0, 0),
    ];
    let distant = [vec3!(-3, 0, -5), vec3!(0, 0, -9), vec3!(5, 0, -13)];
    let surfaces = SURFACES.into_iter().chain([SURFACES[1]; 3]);
    for ((id, position), (attr, material)) in
        (0..).zip(front.into_iter().chain(distant)).zip(surfaces)
    {
        frame.set_polygon_attr(attr.with_id(PolygonId::new(id)));
        frame.set_material(material);
        frame.with_transform(&Transform::at(position).with_rotation(rotation), |frame| {
            frame.call(TORUS)
        });
    }
}

nds_gx::entry!(run);

fn run(mut ds: System) -> ! {
    let mut switches = Switches {
        fog: true,
        outlines: true,
    };
    ds.gpu.configure(&switches.settings());
    ds.screen
        .print("From the left:\n  three coloured lights\n  specular highlights\n");
    ds.screen
        .print("  toon shading\n  emissive wireframe\n\nA  fog\nB  edge marking");

    let camera = Camera::perspective(Angle::from_degrees(55), fx!(1), fx!(32))
        .looking_at(vec3!(0, 2.4, 6.4), vec3!(0, 0.3, 0));
    let mut time = Angle::ZERO;
    loop {
        let input = ds.input();
        if input.pressed(Keys::A | Keys::B) {
            switches.fog ^= input.pressed(Keys::A);
            switches.outlines ^= input.pressed(Keys::B);
            ds.gpu.set_settings(&switches.settings());
        }
        time += Angle::from_bits(100);

        ds.gpu.draw(|frame| {
            frame.set_camera(&camera);
            frame.set_shininess(&const { Shininess::from_exponent(4) });
            set_lights(frame, time);
            draw_floor(frame);
            draw_tori(frame, time);
        });
    }
}

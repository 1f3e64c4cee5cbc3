//! A fair of 256 animated villagers, who share one model. Only those in view are posed.
//!
//! The camera circles by itself. The pad moves it, and holding A makes everybody dance.

#![cfg_attr(target_os = "none", no_std, no_main)]

mod art;
mod villager;

use nds_gx::gx::{DepthMode, Fog};
use nds_gx::mesh::View;
use nds_gx::prelude::*;
use static_cell::ConstStaticCell;

use villager::{MODEL, Villager};

const VILLAGERS: usize = 256;
const SKY: Rgb15 = rgb!(22, 27, 31);
const SIGHT: Fixed = fx!(19);
const ATTR: PolygonAttr = PolygonAttr::OPAQUE
    .with_lights(Lights::L0.with(LightId::L1))
    .with_fog(true);

nds_gx::entry!(run);

fn run(mut ds: System) -> ! {
    static CROWD: ConstStaticCell<[Villager; VILLAGERS]> =
        ConstStaticCell::new([Villager::NOBODY; VILLAGERS]);
    let crowd = CROWD.take();
    for (number, villager) in (0..).zip(crowd.iter_mut()) {
        *villager = Villager::new(number);
    }

    let lens = Camera::perspective(Angle::from_degrees(45), fx!(0.5), SIGHT);
    let haze = Fog::linear(SKY, fx!(12), SIGHT - fx!(1), &lens.projection, DepthMode::W);
    let settings = RenderSettings::DEFAULT
        .with_clear_color(SKY)
        .with_depth_mode(DepthMode::W)
        .with_anti_aliasing(true)
        .with_fog(haze.expect("the fog starts before it ends"));
    ds.gpu.configure(&settings);
    let vram = Vram::new();
    let [outfits, lawn] = [art::OUTFITS, art::LAWN]
        .map(|texture| vram.load(&mut ds.gpu, texture).expect("VRAM is empty"));
    let mesh = MODEL
        .with_textures(&[outfits])
        .expect("the model is made for 8x8");
    ds.screen
        .print("256 villagers\n\nPad  move the camera\nA    hold to dance");

    let (mut bearing, mut distance) = (Angle::ZERO, fx!(15));
    loop {
        let start = ds.clock.ticks();
        let input = ds.input();
        bearing += Angle::from_bits(24) * (1 + 6 * input.axis(Keys::LEFT, Keys::RIGHT));
        distance = (distance + fx!(0.1) * input.axis(Keys::UP, Keys::DOWN)).clamp(fx!(6), fx!(22));
        let (sin, cos) = bearing.sin_cos();
        let (outwards, across) = (Vec3::new(sin, fx!(0), cos), Vec3::new(cos, fx!(0), -sin));
        let eye = outwards * distance + vec3!(0, 3.4, 0);
        let camera = lens.looking_at(
            eye,
            eye - outwards * fx!(8) + across * fx!(3) - vec3!(0, 2.4, 0),
        );
        let view = View::new(&camera).with_tolerance(fx!(3));

        let (polygons, ticks) = ds.gpu.draw(|frame| {
            frame.set_camera(&camera);
            frame.set_light(LightId::L0, normal!(-2, -3, -1), Rgb15::WHITE);
            frame.set_light(LightId::L1, normal!(2, -1, 2), rgb!(15, 15, 18));
            art::draw_lawn(frame, &lawn, ATTR);
            for villager in crowd.iter_mut() {
                villager.update(input.held(Keys::A));
                villager.draw(frame, &view, &mesh, eye);
            }
            (
                frame.ram_count().polygons,
                ds.clock.ticks().wrapping_sub(start),
            )
        });
        ds.screen
            .move_to(0, 6)
            .print("Polygons ")
            .print_number(polygons.into(), 6)
            .print(" of 2048");
        ds.screen
            .move_to(0, 7)
            .print("Ticks    ")
            .print_number(ticks, 6)
            .print(" of 560190");
    }
}

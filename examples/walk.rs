//! A character in a yard: stairs, a ramp, a ferry to ride, and coins to collect.

#![cfg_attr(target_os = "none", no_std, no_main)]

use nds_gx::collide::{Body, Collider, FollowCamera, Platform};
use nds_gx::cull::{Quad, Sphere};
use nds_gx::prelude::*;

const START: Vec3 = vec3!(0, 0, 2);
const SPEED: Fixed = fx!(0.09);

const fn block(low: Vec3, high: Vec3) -> RangeCube {
    RangeCube::new(low, high)
}

const GRASS: RangeCube = block(vec3!(-9, -1, -10), vec3!(9, 0, 9));

const STONE: [RangeCube; 10] = [
    // The stairs, and a terrace at each end of the ferry's way.
    block(vec3!(-6, 0, -4), vec3!(-3, 0.4, 0)),
    block(vec3!(-6, 0.4, -4), vec3!(-3, 0.8, -1)),
    block(vec3!(-6, 0.8, -4), vec3!(-3, 1.2, -2)),
    block(vec3!(-6, 1.2, -4), vec3!(-3, 1.6, -3)),
    block(vec3!(-8, 0, -9), vec3!(-3, 2, -4)),
    block(vec3!(4, 0, -9), vec3!(8, 2, -4)),
    // A gateway to bump a head on, and a wall for the camera to keep in front of.
    block(vec3!(-2, 0, -3), vec3!(-1.25, 2.4, -2)),
    block(vec3!(1.25, 0, -3), vec3!(2, 2.4, -2)),
    block(vec3!(-2, 2.4, -3), vec3!(2, 3, -2)),
    block(vec3!(-9, 0, 8), vec3!(9, 5, 9)),
];

const RAMP: Quad = Quad([
    vec3!(4, 0, 1),
    vec3!(7, 0, 1),
    vec3!(7, 2, -4),
    vec3!(4, 2, -4),
]);

const FERRY: RangeCube = block(vec3!(-1, -0.3, -1.25), vec3!(1, 0, 1.25));

const COINS: [Vec3; 4] = [
    vec3!(0, 1, -2.5),
    vec3!(-6, 3, -7),
    vec3!(0.5, 4.5, -7),
    vec3!(6, 3, -7),
];

nds_gx::entry!(run);

fn run(mut ds: System) -> ! {
    let settings = RenderSettings::DEFAULT.with_clear_color(rgb!(15, 22, 30));
    ds.gpu.configure(&settings.with_anti_aliasing(true));
    ds.screen
        .print("Pad   walk\nA     jump\nL, R  turn the camera");

    let lens = Camera::perspective(Angle::from_degrees(60), fx!(0.25), fx!(50));
    let mut follower = FollowCamera::new(&lens, fx!(7)).with_trailing(true);
    let mut hero = Body::new(START, fx!(0.4), fx!(1.8));
    let mut coins = COINS.map(|center| Some(Sphere::new(center, fx!(0.3))));
    let mut phase = Angle::ZERO;
    loop {
        let input = ds.input();
        phase += Angle::from_bits(150);
        let place = Transform::at(vec3!(0.5, 2, -7) + Vec3::X * (phase.sin() * fx!(2.5)));
        let ferry = FERRY.translated(place.position);
        let world = (GRASS, &STONE, RAMP, Platform::new(ferry, place));

        follower.turn(Angle::from_degrees(2) * input.axis(Keys::R, Keys::L));
        let right = Fixed::from_int(input.axis(Keys::LEFT, Keys::RIGHT));
        let ahead = Fixed::from_int(input.axis(Keys::DOWN, Keys::UP));
        if input.pressed(Keys::A) {
            hero.jump(fx!(1.3));
        }
        hero.walk(&world, follower.direction(right, ahead) * SPEED);
        if hero.position().y < fx!(-20) {
            hero.set_position(START);
            follower.cut();
        }
        for coin in &mut coins {
            coin.take_if(|coin| coin.overlap(hero.capsule()).is_some());
        }
        ds.screen.move_to(0, 4).print("Coins left");
        ds.screen
            .print_number(coins.iter().flatten().count() as u32, 2);

        let camera = follower.follow(&world, hero.position() + vec3!(0, 1.4, 0));
        let floor = world.floor_under(hero.position() + Vec3::Y, fx!(10));
        ds.gpu.draw(|frame| {
            frame.set_camera(&camera);
            frame.set_light(LightId::L0, normal!(-2, -4, -3), Rgb15::WHITE);
            draw_yard(frame, &ferry);
            for coin in coins.iter().flatten() {
                draw_box(frame, &coin.range_cube(), rgb!(31, 26, 3));
            }
            draw_box(frame, &hero.capsule().range_cube(), rgb!(29, 7, 6));
            if let Some(floor) = floor {
                let shadow = RangeCube::around(floor.point, vec3!(0.3, 0.03, 0.3));
                draw_box(frame, &shadow, rgb!(4, 5, 5));
            }
        });
    }
}

fn draw_yard(frame: &mut Frame<impl Sink>, ferry: &RangeCube) {
    draw_box(frame, &GRASS, rgb!(11, 22, 9));
    for (shade, stone) in (0..).zip(&STONE) {
        draw_box(frame, stone, Rgb15::new(25 - shade / 2, 24 - shade % 3, 21));
    }
    draw_box(frame, ferry, rgb!(24, 15, 7));
    frame.quads(PolygonAttr::LIT.with_faces(Faces::Both), |quads| {
        quads.set(normal!(0, 5, 2));
        quads.push(RAMP.0.map(Position::saturating_from_vec3));
    });
}

fn draw_box(frame: &mut Frame<impl Sink>, cube: &RangeCube, color: Rgb15) {
    /// Bits 0, 1 and 2 of a corner choose the high x, y and z.
    const FACES: [(Normal, [usize; 4]); 6] = [
        (normal!(-1, 0, 0), [0, 4, 6, 2]),
        (normal!(1, 0, 0), [1, 3, 7, 5]),
        (normal!(0, -1, 0), [0, 1, 5, 4]),
        (normal!(0, 1, 0), [2, 6, 7, 3]),
        (normal!(0, 0, -1), [0, 2, 3, 1]),
        (normal!(0, 0, 1), [4, 5, 7, 6]),
    ];
    let corner =
        |bits: usize| Position::from_bits([0, 1, 2].map(|axis| (bits as i16 >> axis & 1) << 12));
    frame.set_material(Material::matte(color));
    frame.with_transform(
        &Transform::at(cube.min()).with_scale(cube.size()),
        |frame| {
            frame.quads(PolygonAttr::LIT, |quads| {
                for (normal, corners) in FACES {
                    quads.set(normal);
                    quads.push(corners.map(corner));
                }
            });
        },
    );
}

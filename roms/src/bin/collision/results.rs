//! Every collision query, a body and a camera, on seeded inputs. The host runs this file too.

use nds_gx::collide::{Body, Capsule, Collider, Contact, FollowCamera};
use nds_gx::cull::Segment;
use nds_gx::ground::Map;
use nds_gx::level::LevelData;
use nds_gx::prelude::*;

use super::random::Random;

pub const ROUNDS: usize = 1500;

/// Gives `take` one word for each kind of result, in each round. It is 0 if nothing was met.
#[inline(never)]
pub fn rounds(gpu: &mut impl Gpu, mut take: impl FnMut([u32; 9])) {
    let ring = MeshData::parse(nds_gx::include_words!("../bench/collide/ring.ndsmesh"));
    let ring = ring.unwrap().collision().unwrap();
    let vram = Vram::new();
    let halls = LevelData::parse(nds_gx::include_words!("../bench/collide/halls.ndslevel"));
    let halls = halls.unwrap().load(&vram, gpu).unwrap();
    let hills = Map::endless([2, 2], fx!(3), &[0, 1, 2, 3]).unwrap();
    let hills = hills.with_heights(&[-3, 2, -1, 1], fx!(0.25)).unwrap();
    let post = Capsule::new(vec3!(9, 0, 3), vec3!(8, 2, 4), fx!(0.5));
    let chest = RangeCube::new(vec3!(2, 0, 8), vec3!(4, 0.9, 10));

    let (mut random, room) = (
        Random(7),
        RangeCube::new(vec3!(0, -0.5, 0), vec3!(12, 3, 12)),
    );
    let cube = |reach| RangeCube::around(Vec3::ZERO, Vec3::splat(reach));
    let (mut body, mut pace) = (Body::new(vec3!(6, 1, 6), fx!(0.4), fx!(1.8)), Vec3::ZERO);
    let mut follower = FollowCamera::new(
        &Camera::perspective(Angle::from_degrees(60), fx!(0.25), fx!(60)),
        fx!(5),
    )
    .with_trailing(true);
    for number in 0..ROUNDS {
        let spin = Transform::at(vec3!(6, 0.25, 6)).with_yaw(Angle::from_bits(40 * number as u16));
        let world = (
            halls.collision(),
            ring.at(&spin.with_scale(vec3!(1.5, 1, -1.25))),
            &hills,
            (post, chest),
        );
        let (start, motion) = (random.point_in(&room), random.point_in(&cube(fx!(5))));
        let capsule = Capsule::new(start, start + random.point_in(&cube(fx!(1))), fx!(0.3));
        let sphere = Capsule::new(start, start, fx!(0.6));
        let segment = if number % 2 == 0 {
            random.segment_across(&room)
        } else {
            random.segment_through(&room)
        };

        if number % 25 == 0 {
            pace = random.point_in(&cube(fx!(0.2))) + (room.center() - body.position()) / 100;
            body.jump(Fixed::from_int(random.below(2) as i32));
        }
        body.walk(&world, if number % 97 == 0 { motion } else { pace });
        let camera = follower.follow(&world, body.position() + vec3!(0, 1.4, 0));
        take([
            digest(world.cast_ray(&Segment::new(start, start + motion)))
                ^ digest(world.cast_ray(&segment)),
            digest(world.floor_under(start, fx!(2))),
            digest(world.overlap(sphere)),
            digest(world.overlap(capsule)),
            digest(world.overlap_box(&capsule.range_cube())),
            digest(world.sweep(sphere, motion)),
            digest(world.sweep(capsule, motion)),
            digest(body.floor()) ^ digest(body.wall()) ^ mix(body.position().to_bits()),
            mix(camera.view.to_bits()),
        ]);
    }
}

fn digest(contact: Option<Contact>) -> u32 {
    contact.map_or(0, |contact| {
        let vectors = [contact.point, contact.normal, contact.offset]
            .into_iter()
            .flat_map(Vec3::to_bits);
        mix(vectors.chain([
            contact.distance.to_bits(),
            contact.object as i32,
            contact.tag.into(),
        ]))
    })
}

fn mix(values: impl IntoIterator<Item = i32>) -> u32 {
    values.into_iter().fold(1, |sum: u32, value| {
        sum.wrapping_mul(0x0100_0193) ^ value as u32
    })
}

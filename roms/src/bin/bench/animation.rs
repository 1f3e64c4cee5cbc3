//! The villager of the `crowd` example: posed and drawn, culled, and asked for a joint.

use core::hint::black_box;

use nds_gx::animation::{AnimatedData, Player, Pose};
use nds_gx::hw::Hardware;
use nds_gx::mesh::View;
use nds_gx::prelude::*;

use crate::measure::{Bench, report};

const POSES: u32 = 32;

pub fn run(bench: &mut Bench) {
    let words = nds_gx::include_words!("../../../../examples/crowd/villager.ndsmesh");
    let data = AnimatedData::parse(words).unwrap();
    let blank = TextureData::new(TextureFormat::Palette4, 8, 8, &[0; 4], &[0; 2]);
    let vram = Vram::new();
    let texture = vram.load(&mut bench.gpu, blank).unwrap();
    let mesh = black_box(data.with_textures(&[texture]).unwrap());
    let [walk, dance] = ["Walk", "Dance"].map(|name| data.clip(name));
    let time = |call: u32| fx!(0.3) + fx!(1.47) * (call % POSES) as i32;
    let plain = |call: u32| Pose::at(walk, time(call));
    let blended = |call: u32| plain(call).with_blend(&Pose::at(dance, time(call)), fx!(0.4));

    let camera = Camera::perspective(Angle::from_degrees(50), fx!(0.5), fx!(40))
        .looking_at(vec3!(2, 2, 4), Vec3::Y);
    let view = black_box(View::new(&camera));
    let [ahead, behind] = black_box([Vec3::ZERO, vec3!(6, 0, 12)].map(Transform::at));
    Frame::new(&mut bench.gpu).set_camera(&camera);
    time_poses(bench, "animation_draw", &|frame, call| {
        mesh.draw_in(frame, &view, &plain(call), &ahead);
    });
    time_poses(bench, "animation_draw_blended", &|frame, call| {
        mesh.draw_in(frame, &view, &blended(call), &ahead);
    });
    bench.measure("animation_out_of_view", 256, |gpu, call| {
        mesh.draw_in(
            &mut Frame::new(gpu),
            &view,
            &plain(call),
            black_box(&behind),
        );
    });
    let hand = data.joint("Hand.L");
    bench.measure("animation_joint", 256, |_, call| {
        black_box(data.joint_transform(hand, &plain(call), &ahead));
    });
    let mut player = Player::new(walk);
    bench.measure("animation_player", 256, |_, _| {
        black_box(&mut player).advance();
        black_box(&player.pose());
    });
}

/// Reports the ticks until the geometry engine has finished.
fn time_poses(bench: &mut Bench, name: &str, draw: &dyn Fn(&mut Frame<Hardware>, u32)) {
    let ticks = (0..POSES).map(|call| {
        bench.time(|gpu| {
            draw(&mut Frame::new(gpu), call);
            assert!(gpu.ram_count().polygons > 20);
        })
    });
    report(name, ticks.sum(), POSES);
}

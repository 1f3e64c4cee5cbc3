//! `with_max_polygons`.

use nds_gx::animation::Pose;
use nds_gx::prelude::*;
use nds_gx::reference::Reference;
use nds_gx_assets::mesh::{self, Model, Options, Sides};

use crate::pictures::Picture;
use crate::shapes::Obj;
use crate::{camera_at, common};

#[test]
fn a_model_nearly_fills_its_budget() {
    let ball = Obj::default().ball(16);
    for most in [100, 40, 12] {
        let fitted = ball
            .convert(&Options::new().with_max_polygons(most))
            .unwrap();
        let polygons = fitted.data().polygon_count() as usize;
        assert!(
            (most * 4 / 5..=most).contains(&polygons),
            "{polygons} for {most}"
        );
    }
}

#[test]
fn a_model_within_its_budget_is_left_alone() {
    let ball = Obj::default().ball(16);
    let full = ball.convert(&Options::new()).unwrap();
    for most in [full.report().polygons(), usize::MAX] {
        assert!(
            ball.convert(&Options::new().with_max_polygons(most))
                .unwrap()
                .words()
                == full.words()
        );
    }
}

#[test]
fn the_knight_at_600_polygons_looks_like_the_knight_in_motion() {
    let Some(path) = common::shared("models/animated/knight.glb") else {
        return;
    };
    let clips = ["Idle", "Running_A", "1H_Melee_Attack_Chop", "Cheer"];
    let options = Options::new().with_clips(clips).with_sides(Sides::Front);
    let model = Model::open(path).unwrap();
    let converted = [options.clone(), options.with_max_polygons(600)]
        .map(|options| mesh::convert(&model, &options).unwrap());
    assert!((570..=600).contains(&converted[1].report().polygons()));

    let (mut gpu, vram) = (Reference::new(), Vram::new());
    gpu.lift_ram_limits();
    let knights = converted
        .each_ref()
        .map(|file| file.animated_data().unwrap().load(&vram, &mut gpu).unwrap());
    let (mut covered, mut off, mut outline_off) = (0, 0, 0);
    for (clip, eye) in clips.into_iter().zip([
        vec3!(2, 2, 4),
        vec3!(-4, 2, 2),
        vec3!(1, 3, 4),
        vec3!(2, 2, -4),
    ]) {
        let [full, fitted] = knights.each_ref().map(|knight| {
            let pose = Pose::at(knight.data().clip(clip), fx!(25));
            Picture::of(
                &mut gpu,
                &camera_at(eye, vec3!(0, 1.2, 0)),
                |frame, view| knight.draw_in(frame, view, &pose, &Transform::IDENTITY),
            )
        });
        covered += full.covered();
        off += full.pixels_off(&fitted);
        outline_off += full.outline_off(&fitted);
    }
    let [off, outline_off] =
        [off, outline_off].map(|pixels| 100.0 * pixels as f64 / covered as f64);
    println!("{off:.1}% of the knight's pixels are off, and {outline_off:.1}% of its silhouette");
    assert!(off < 20.0 && outline_off < 5.0);
}

#[test]
fn a_very_fine_model_fits_too() {
    let fine = Obj::default().ball(116);
    let converted = [
        Obj::default().ball(32).convert(&Options::new()),
        fine.convert(&Options::new().with_max_polygons(300)),
    ];
    let [ball, fitted] = converted.map(Result::unwrap);
    assert!((280..=300).contains(&fitted.report().polygons()));
    let [ball, fitted] = [ball, fitted].map(|file| {
        let mesh = file.data().with_textures(&[]).unwrap();
        Picture::of_level(
            &mut Reference::new(),
            &camera_at(vec3!(1, 1, 2.5), Vec3::ZERO),
            &mesh,
            0,
        )
    });
    assert!(ball.outline_off(&fitted) < ball.covered() / 40);
}

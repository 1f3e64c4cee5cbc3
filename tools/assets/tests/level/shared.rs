//! The two real levels of ../shared, against their targets.

use nds_gx_assets::level::{CollisionOptions, Converted, Options, Source};

use crate::common::{Rng, shared};
use crate::stroll::stroll;
use crate::studio::{OPTIONS, PIXELS, Studio, pixels_off, seeded_camera};

fn convert(name: &str, options: &Options) -> Option<Converted> {
    let source = Source::open(shared(&format!("levels/{name}.glb"))?, options);
    Some(source.unwrap().convert().unwrap())
}

/// `limits` are the mean and the worst percentage of pixels that are off.
fn meets_targets(name: &str, limits: [f64; 2]) {
    let Some(level) = convert(
        name,
        &Options::new().with_collision(CollisionOptions::new()),
    ) else {
        return;
    };
    println!("{}", level.report());
    assert!(level.to_bytes().len() <= 1 << 20);
    let mut studio = Studio::new(level.data());
    let (mut sum, mut worst, mut changed) = (0.0, 0.0_f64, 0);
    assert_eq!(level.data().cameras().len(), 32);
    for (view, camera) in level.data().cameras() {
        let (truth, _) = studio.in_full(&camera, false);
        let (picture, drawn) = studio.picture(&camera);
        let off = 100.0 * pixels_off(&picture, &truth) as f64 / PIXELS as f64;
        assert_eq!(drawn.omitted, 0);
        println!("{name} {view}: {off:.2}% off, {drawn:?}");
        changed += studio.in_full(&camera, true).0.differences(&truth).count();
        (sum, worst) = (sum + off, worst.max(off));
    }
    let mean = sum / 32.0;
    println!("{name}: {mean:.2}% off, at worst {worst:.2}%; occlusion changes {changed} pixels");
    assert!(mean <= limits[0] && worst <= limits[1] && changed <= 16);
    looks_steady(name, &mut studio);
    // The long run, of 2,000, takes minutes.
    let cameras = std::env::var("NDSGX_CAMERAS").map_or(20, |count| count.parse().unwrap());
    holds_from_anywhere(name, &mut studio, cameras);
}

fn looks_steady(name: &str, studio: &mut Studio) {
    let flaws = stroll(studio);
    for (what, counts, limits) in [
        ("popped", flaws.popped, [50.0, 750.0]),
        ("pinholes", flaws.pinholes, [5.0, 40.0]),
    ] {
        let mean = counts.iter().sum::<usize>() as f64 / counts.len() as f64;
        let worst = counts.into_iter().max().unwrap() as f64;
        println!("{name}, pixels {what} in a walk: {mean:.1}, at worst {worst}");
        assert!(mean <= limits[0] && worst <= limits[1]);
    }
}

fn holds_from_anywhere(name: &str, studio: &mut Studio, cameras: usize) {
    let (mut rng, mut omitting) = (Rng::new(1), 0);
    for _ in 0..cameras {
        let camera = seeded_camera(&mut rng, studio.level.data());
        omitting += usize::from(studio.draw(&camera, OPTIONS).omitted > 0);
    }
    let [changed, some, all] = studio.survey(1, cameras);
    println!(
        "{name}, {cameras} cameras: {omitting} omit objects; occlusion changes {changed} pixels, and leaves {some} of {all} objects"
    );
    assert!(changed * 100_000 < cameras * PIXELS);
}

#[test]
fn keep_meets_its_targets() {
    meets_targets("keep", [1.0, 4.0]);
}

#[test]
fn town_meets_its_targets() {
    meets_targets("town", [8.0, 30.0]);
}

//! Converts levels, and takes pictures of them as `ndsgx render` does.

#[path = "../../../ndsgx/roms/level_stage.rs"]
#[allow(dead_code)]
pub mod stage;

use std::sync::LazyLock;

use nds_gx::level::{DrawOptions, Drawn, Level, LevelData};
use nds_gx::prelude::*;
use nds_gx::reference::{Image, Reference};
use nds_gx_assets::level::{Converted, Options, Source};

pub use self::stage::OPTIONS;
use crate::common::Rng;
use crate::document::Document;

pub const FULL: DrawOptions = OPTIONS.with_full_detail(true);
pub const PIXELS: usize = 256 * 192;

pub static MAZE: LazyLock<Converted> = LazyLock::new(|| convert(&crate::maze::maze()));

pub fn convert(document: &Document) -> Converted {
    let folder = tempfile::tempdir().unwrap();
    let source = Source::open(document.write(folder.path()), &Options::new());
    source.unwrap().convert().unwrap()
}

pub fn camera_at(eye: Vec3, target: Vec3) -> Camera {
    Camera::perspective(Angle::from_degrees(60), fx!(0.25), fx!(100)).looking_at(eye, target)
}

/// Anywhere over the level, inside its walls too, and most often low down. It looks any way.
pub fn seeded_camera(rng: &mut Rng, data: &LevelData) -> Camera {
    let cube = data.range_cube();
    let [low, high] = [cube.min(), cube.max()].map(|corner| corner.to_array().map(Fixed::to_f64));
    let (heights, slope) = if rng.one_in(4) {
        (2.5, -1.5)
    } else {
        (0.7, -0.3)
    };
    let height = low[1] + (high[1] - low[1]) * rng.float(0.05, heights);
    let eye = [
        rng.float(low[0], high[0]),
        height,
        rng.float(low[2], high[2]),
    ];
    let (sine, cosine) = rng.float(0.0, std::f64::consts::TAU).sin_cos();
    let [eye, ahead] = [eye, [sine, rng.float(slope, 0.3), cosine]].map(|point| {
        let [x, y, z] = point.map(Fixed::new);
        Vec3::new(x, y, z)
    });
    stage::camera(data, 0).looking_at(eye, eye + ahead)
}

/// The pixels in which some channel differs by more than 32 of 255.
pub fn pixels_off(picture: &Image, truth: &Image) -> usize {
    let pairs = picture.pixels().iter().zip(truth.pixels());
    let pairs = pairs.map(|(a, b)| (a.to_rgba8(), b.to_rgba8()));
    pairs
        .filter(|(a, b)| (0..3).any(|channel| a[channel].abs_diff(b[channel]) > 32))
        .count()
}

pub struct Studio<'a> {
    pub level: Level<'a>,
    pub gpu: Reference,
    /// The same, with endless RAM.
    endless: Reference,
}

impl<'a> Studio<'a> {
    pub fn new(data: LevelData<'a>) -> Self {
        let mut gpu = Reference::new();
        let level = data
            .load(Box::leak(Box::new(Vram::new())), &mut gpu)
            .unwrap();
        let mut endless = gpu.clone();
        endless.lift_ram_limits();
        Self {
            level,
            gpu,
            endless,
        }
    }

    /// Draws a frame after the earlier ones, and checks that it fits the RAM.
    pub fn draw(&mut self, camera: &Camera, options: DrawOptions) -> Drawn {
        self.gpu.configure(&stage::settings(camera));
        let drawn = self
            .gpu
            .draw(|frame| stage::draw(frame, &self.level, camera, options));
        assert!(!self.gpu.last_frame().ram_overflow(), "{camera:?}");
        drawn
    }

    /// A picture that depends on its camera alone.
    pub fn picture(&mut self, camera: &Camera) -> (Image, Drawn) {
        self.level.forget_detail();
        let drawn = self.draw(camera, OPTIONS);
        (self.gpu.render(), drawn)
    }

    pub fn in_full(&mut self, camera: &Camera, occlusion: bool) -> (Image, Drawn) {
        let options = FULL.with_occlusion(occlusion);
        self.endless.configure(&stage::settings(camera));
        let drawn = self
            .endless
            .draw(|frame| stage::draw(frame, &self.level, camera, options));
        (self.endless.render(), drawn)
    }

    /// The pixels that occlusion changes, and the objects that are drawn with it and without it.
    pub fn effect_of_occlusion(&mut self, camera: &Camera) -> [usize; 3] {
        let [(with, some), (without, all)] = [true, false].map(|on| self.in_full(camera, on));
        [
            with.differences(&without).count(),
            some.objects as usize,
            all.objects as usize,
        ]
    }

    /// The sums of [`effect_of_occlusion`](Self::effect_of_occlusion) over seeded cameras.
    pub fn survey(&mut self, seed: u64, cameras: usize) -> [usize; 3] {
        let mut rng = Rng::new(seed);
        (0..cameras).fold([0; 3], |sums, _| {
            let camera = seeded_camera(&mut rng, self.level.data());
            let effect = self.effect_of_occlusion(&camera);
            if effect[0] > 0 {
                println!(
                    "{} pixels change from {:?}, looking along {:?}",
                    effect[0],
                    camera.eye(),
                    camera.forward()
                );
            }
            [0, 1, 2].map(|index| sums[index] + effect[index])
        })
    }
}

//! Flies through the level that `ndsgx view` has appended to it, or measures what it costs.

#![no_std]
#![no_main]

mod level_stage;

use core::fmt::Write;
use core::mem::MaybeUninit;

use level_stage as stage;
use nds_gx::gx::{RamCount, Readback};
use nds_gx::level::{DrawOptions, Drawn, Level, LevelData};
use nds_gx::prelude::*;
use nds_gx::rt;

const HELP: &str = "
 Pad     fly and turn
 L, R    step aside
 X, B    look up or down
 Y+pad   rise, sink, step aside
 A       hold to go faster
 START   next camera
 SELECT  occlusion off or on";

const TURN: Angle = Angle::from_degrees(2);

nds_gx::entry!(run);

fn run(mut ds: System) -> ! {
    let &[is_measuring, has_occlusion, first, end, ref words @ ..] = rt::payload() else {
        panic!("the tool appends a request");
    };
    let level = load(&mut ds, words);
    if is_measuring == 0 {
        fly(&mut ds, level, first as usize, has_occlusion != 0);
    }
    let options = stage::OPTIONS.with_occlusion(has_occlusion != 0);
    for index in first..end {
        measure(
            &mut ds,
            level,
            &stage::camera(level.data(), index as usize),
            options,
        );
    }
    rt::exit(0)
}

/// Into statics, as a game should: that leaves the stack in DTCM for drawing.
#[inline(never)]
fn load(ds: &mut System, words: &'static [u32]) -> &'static Level<'static> {
    static mut VRAM: MaybeUninit<Vram<512>> = MaybeUninit::uninit();
    static mut LEVEL: MaybeUninit<Level> = MaybeUninit::uninit();
    let places = (&raw mut VRAM, &raw mut LEVEL);
    // SAFETY: this function runs once, and nothing else can name the statics.
    let (vram, place) = unsafe { (&mut *places.0, &mut *places.1) };
    let vram = &*vram.write(Vram::with_capacity());
    let level = LevelData::parse(words).and_then(|data| data.load(vram, &mut ds.gpu));
    place.write(level.unwrap_or_else(|error| panic!("{error}")))
}

/// Prints the `sample` line of a frame that has no help from earlier ones.
fn measure(ds: &mut System, level: &Level, camera: &Camera, options: DrawOptions) {
    level.forget_detail();
    ds.gpu.configure(&stage::settings(camera));
    ds.gpu.clear_errors();
    let (ticks, stored, _) = draw(ds, level, camera, options);
    let overflows = u8::from(ds.gpu.display_control().ram_overflow());
    writeln!(rt::Output, "sample {ticks} {} {overflows}", stored.polygons).unwrap();
}

/// The ticks last until the engine is idle.
#[inline(never)]
fn draw(
    ds: &mut System,
    level: &Level,
    camera: &Camera,
    options: DrawOptions,
) -> (u32, RamCount, Drawn) {
    ds.gpu.draw(|frame| {
        let start = ds.clock.ticks();
        let drawn = stage::draw(frame, level, camera, options);
        let stored = frame.ram_count();
        (ds.clock.ticks().wrapping_sub(start), stored, drawn)
    })
}

fn fly(ds: &mut System, level: &Level, mut index: usize, mut has_occlusion: bool) -> ! {
    let data = level.data();
    ds.screen.move_to(0, 10).print(HELP);
    loop {
        let mut camera = stage::camera(data, index);
        let name = data
            .cameras()
            .nth(index)
            .map_or("Overview", |(name, _)| name);
        let name = &name[..name.floor_char_boundary(30)];
        write!(ds.screen.move_to(1, 1), "{name:30}").unwrap();
        ds.gpu.configure(&stage::settings(&camera));
        let mut flight = Flight::new(&camera, stage::radius(data) / 1024);
        loop {
            let (ticks, stored, drawn) = draw(
                ds,
                level,
                &camera,
                stage::OPTIONS.with_occlusion(has_occlusion),
            );
            show(ds, ticks, stored, drawn);
            let input = ds.input();
            has_occlusion ^= input.pressed(Keys::SELECT);
            if input.pressed(Keys::START) {
                break;
            }
            if flight.steer(input) {
                camera.view = Mat4x3::view_from(flight.eye, &flight.orientation());
            }
        }
        index = (index + 1) % (data.cameras().len() + 1);
    }
}

/// A camera that is steered from where the file has it.
struct Flight {
    eye: Vec3,
    start: Mat3,
    yaw: Angle,
    pitch: Angle,
    speed: Fixed,
}

impl Flight {
    fn new(camera: &Camera, speed: Fixed) -> Self {
        Self {
            eye: camera.eye(),
            start: camera.view.linear().transpose(),
            yaw: Angle::ZERO,
            pitch: Angle::ZERO,
            speed,
        }
    }

    fn orientation(&self) -> Mat3 {
        Mat3::from_rotation_x(self.pitch)
            .then(&self.start)
            .then(&Mat3::from_rotation_y(self.yaw))
    }

    /// Returns whether any key is held.
    fn steer(&mut self, input: Input) -> bool {
        let (across, along) = (
            input.axis(Keys::LEFT, Keys::RIGHT),
            input.axis(Keys::DOWN, Keys::UP),
        );
        let [right, _, back] = self.orientation().rows;
        let mut step = right * input.axis(Keys::L, Keys::R);
        if input.held(Keys::Y) {
            step += right * across + Vec3::Y * along;
        } else {
            step -= back * along;
            self.yaw -= TURN * across;
        }
        self.pitch += TURN * input.axis(Keys::B, Keys::X);
        self.eye += step * (self.speed * if input.held(Keys::A) { 4 } else { 1 });
        !input.keys().is_empty()
    }
}

fn show(ds: &mut System, ticks: u32, stored: RamCount, drawn: Drawn) {
    let rows = [
        ("Polygons   ", stored.polygons.into()),
        ("Vertices   ", stored.vertices.into()),
        ("Objects    ", drawn.objects),
        ("Simplified ", drawn.simplified),
        ("Omitted    ", drawn.omitted),
        ("Occluders  ", drawn.occluders),
        ("Ticks      ", ticks),
    ];
    for (row, (label, count)) in (3..).zip(rows) {
        ds.screen
            .move_to(1, row)
            .print(label)
            .print_number(count, 7);
    }
}

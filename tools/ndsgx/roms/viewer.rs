//! Turns and plays the mesh file that `ndsgx view` has appended to it, or measures what it costs.

#![no_std]
#![no_main]

mod turntable;

use core::fmt::Write;

use nds_gx::animation::{Clip, Player};
use nds_gx::gx::{RamCount, Readback};
use nds_gx::prelude::*;
use nds_gx::rt;
use turntable::{ATTR, Exhibit, MAX_BLOCKS, MAX_TEXTURES, Request, SETTINGS, Turntable};

const STEP: Angle = Angle::from_degrees(1);

const HELP: &str = "
 Pad   turn and tilt
 L, R  zoom
 A     stop or start turning
 B     hold for the wireframe";

const CLIP_HELP: &str = "
 X, Y  next or previous clip
 START pause or play";

/// The poses or views that are measured, over all the clips, and the fewest for any one clip.
const SAMPLES: usize = 64;
const SAMPLES_PER_CLIP: usize = 4;

nds_gx::entry!(run);

fn run(ds: System) -> ! {
    let request = Request::parse(rt::payload()).expect("the tool appends a request");
    // Room for many textures pushes the stack out of DTCM, which would slow what is measured.
    match MeshData::parse(request.mesh).map(|data| data.texture_sizes().len()) {
        Ok(..=16) => view::<64, 16>(ds, request),
        _ => view::<MAX_BLOCKS, MAX_TEXTURES>(ds, request),
    }
}

#[inline(never)]
fn view<const BLOCKS: usize, const TEXTURES: usize>(mut ds: System, request: Request) -> ! {
    let vram = Vram::<BLOCKS>::with_capacity();
    let textures: Result<heapless::Vec<_, TEXTURES>, _> = request.load_textures(&vram, &mut ds.gpu);
    let textures = textures.unwrap_or_else(|error| panic!("{error}"));
    let exhibit = request.exhibit(&textures);
    let exhibit = exhibit.unwrap_or_else(|error| panic!("{error}"));
    ds.gpu.configure(&SETTINGS);
    if request.is_measuring {
        measure_all(&mut ds, &exhibit, request.clip);
        rt::exit(0);
    }
    ds.screen.move_to(0, 7).print(HELP);
    if exhibit.animated.is_some() {
        ds.screen.print(CLIP_HELP);
    }

    let mut clips = Clips::new(&exhibit, &request);
    let mut turntable = Turntable::new(&exhibit.subject(clips.clip()));
    let (mut is_turning, mut is_first) = (true, true);
    loop {
        let input = ds.input();
        let attr = if input.held(Keys::B) {
            ATTR.with_alpha(Alpha::ZERO)
        } else {
            ATTR
        };
        let pose = clips
            .clip()
            .map(|clip| exhibit.pose(clip, clips.player.time()));
        let stored = ds.gpu.draw(|frame| {
            let camera = turntable.set_up(frame);
            exhibit.draw(frame, attr, &camera, pose.as_ref(), &turntable.transform);
            frame.ram_count()
        });
        show(&mut ds, stored);
        clips.show(&mut ds);
        if core::mem::take(&mut is_first) {
            let (polygons, vertices) = (stored.polygons, stored.vertices);
            writeln!(rt::Output, "polygons {polygons} vertices {vertices}").unwrap();
        }
        is_turning ^= input.pressed(Keys::A);
        steer(&mut turntable, input, is_turning);
        if clips.update(input) {
            turntable.look_at(&exhibit.subject(clips.clip()));
        }
    }
}

/// Steps through the rest pose and each clip.
struct Clips<'a> {
    exhibit: &'a Exhibit<'a>,
    /// 0 for the rest pose, or 1 + a clip's index.
    number: usize,
    player: Player,
    is_paused: bool,
}

impl<'a> Clips<'a> {
    fn new(exhibit: &'a Exhibit<'a>, request: &Request) -> Self {
        let clip = request.clip.and_then(|index| exhibit.clip(index));
        let mut player = Player::new(clip.unwrap_or(Clip::REST));
        player.set_time(request.time.unwrap_or_default());
        Self {
            exhibit,
            number: request.clip.map_or(0, |index| index + 1),
            player,
            is_paused: request.time.is_some(),
        }
    }

    fn clip(&self) -> Option<Clip> {
        self.exhibit.clip(self.number.checked_sub(1)?)
    }

    /// Returns whether the clip has changed.
    fn update(&mut self, input: Input) -> bool {
        let Some(mesh) = &self.exhibit.animated else {
            return false;
        };
        self.is_paused ^= input.pressed(Keys::START);
        if !self.is_paused {
            self.player.advance();
        }
        let count = mesh.data().clips().len() + 1;
        let step = match (input.pressed(Keys::X), input.pressed(Keys::Y)) {
            (true, false) => 1,
            (false, true) => count - 1,
            _ => return false,
        };
        self.number = (self.number + step) % count;
        self.player.play(self.clip().unwrap_or(Clip::REST));
        self.is_paused = false;
        true
    }

    fn show(&self, ds: &mut System) {
        let Some(mesh) = &self.exhibit.animated else {
            return;
        };
        let (index, mut names) = (self.number.checked_sub(1), mesh.data().clip_names());
        let screen = ds.screen.move_to(1, 4);
        match index.and_then(|index| names.nth(index)) {
            Some(name) => write!(screen, "{name}").unwrap(),
            None => _ = screen.print("Rest pose"),
        }
        screen.clear_rest_of_row();
        // A long name runs on to a second row.
        screen.print("\n").clear_rest_of_row();
        let frames =
            [self.player.time(), self.player.clip().duration()].map(|time| time.floor() as u32);
        let line = screen.move_to(1, 6).print("Frame    ");
        line.print_number(frames[0], 4)
            .print(" of ")
            .print_number(frames[1], 4);
    }
}

/// Measures one clip, or else every clip, or else the mesh at rest.
fn measure_all(ds: &mut System, exhibit: &Exhibit, chosen: Option<usize>) {
    let count = exhibit
        .animated
        .as_ref()
        .map_or(0, |mesh| mesh.data().clips().len());
    let indices = chosen.map_or(0..count.max(1), |index| index..index + 1);
    let samples = SAMPLES.div_ceil(indices.len()).max(SAMPLES_PER_CLIP);
    for index in indices {
        measure(ds, exhibit, exhibit.clip(index), samples as i32);
    }
}

/// Prints a `sample` line for each of some poses, from views all round the model.
fn measure(ds: &mut System, exhibit: &Exhibit, clip: Option<Clip>, samples: i32) {
    let mut turntable = Turntable::new(&exhibit.range_cube(clip));
    // From here, the whole sphere round the box is in view.
    turntable.distance = fx!(3);
    for sample in 0..samples {
        // An odd share of each step keeps the poses off the keys.
        let share = (Fixed::from_int(sample) + fx!(0.382)) / samples;
        turntable.turn += Angle::from_degrees(137);
        let mut camera = Camera::default();
        ds.gpu.draw(|frame| camera = turntable.set_up(frame));
        ds.gpu.clear_errors();
        let start = ds.clock.ticks();
        let pose = clip.map(|clip| exhibit.pose(clip, clip.duration() * share));
        let frame = &mut Frame::new(&mut ds.gpu);
        exhibit.draw(
            frame,
            PolygonAttr::LIT,
            &camera,
            pose.as_ref(),
            &turntable.transform,
        );
        let polygons = frame.ram_count().polygons;
        let ticks = ds.clock.ticks().wrapping_sub(start);
        let overflows = u8::from(ds.gpu.display_control().ram_overflow());
        ds.gpu.clear_errors();
        writeln!(rt::Output, "sample {ticks} {polygons} {overflows}").unwrap();
    }
    ds.gpu.draw(|_| {});
}

fn steer(turntable: &mut Turntable, input: Input, is_turning: bool) {
    let turn = match input.axis(Keys::LEFT, Keys::RIGHT) {
        0 => i32::from(is_turning),
        pressed => 2 * pressed,
    };
    turntable.turn += STEP * turn;
    turntable.tilt += STEP * (2 * input.axis(Keys::DOWN, Keys::UP));
    let zoom = turntable.distance * input.axis(Keys::R, Keys::L) / 32;
    turntable.distance = (turntable.distance + zoom).clamp(fx!(0.125), fx!(16));
}

fn show(ds: &mut System, stored: RamCount) {
    let rows = [
        ("Polygons ", stored.polygons, RamCount::CAPACITY.polygons),
        ("Vertices ", stored.vertices, RamCount::CAPACITY.vertices),
    ];
    for (row, (label, count, capacity)) in (1..).zip(rows) {
        let line = ds.screen.move_to(1, row).print(label);
        line.print_number(count.into(), 4)
            .print(" of ")
            .print_number(capacity.into(), 4);
    }
}

//! A field of pyramids, culled and drawn in a program whose start-up is not nds-gx's.

#![no_std]

mod mode;

use core::mem;

use mode::Mode;
use nds_gx::cull::{RangeCube, ViewVolume};
use nds_gx::display::{Fade, Video};
use nds_gx::display_list;
use nds_gx::gx::{Command, Primitive};
use nds_gx::hw::{Banks, Hardware};
use nds_gx::prelude::*;

const SIDE: i32 = 16;
const SPACING: i32 = 4;
const BOUNDS: RangeCube = RangeCube::new(vec3!(-1, 0, -1), vec3!(1, 1.5, 1));

const PYRAMID: BalancedList = {
    const TIP: Command = Command::Vertex(position!(0, 1.5, 0));
    const BASE: [Command; 4] = [
        Command::Vertex(position!(-1, 0, 1)),
        Command::Vertex(position!(1, 0, 1)),
        Command::Vertex(position!(1, 0, -1)),
        Command::Vertex(position!(-1, 0, -1)),
    ];
    const fn side(index: usize, normal: Normal) -> [Command; 4] {
        [
            Command::Normal(normal),
            BASE[index],
            BASE[(index + 1) % 4],
            TIP,
        ]
    }
    const SIDES: [[Command; 4]; 4] = [
        side(0, normal!(0, 2, 3)),
        side(1, normal!(3, 2, 0)),
        side(2, normal!(0, 2, -3)),
        side(3, normal!(-3, 2, 0)),
    ];
    const COMMANDS: [Command; 17] = {
        let mut commands = [Command::Begin(Primitive::Triangles); 17];
        commands
            .split_at_mut(1)
            .1
            .copy_from_slice(SIDES.as_flattened());
        commands
    };
    display_list!(COMMANDS).expect_balanced()
};

/// What a frame held.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C)]
pub struct Stats {
    /// Pyramids in the field.
    pub total: u16,
    /// Pyramids sent to the 3D engine.
    pub drawn: u16,
    /// Polygons that it stored.
    pub polygons: u16,
}

/// The 3D engine, and a camera that turns in the middle of the field.
#[derive(Debug)]
pub struct Field {
    gpu: Hardware,
    heading: Angle,
    mode: Mode,
}

impl Field {
    /// Takes the 3D engine, which succeeds once. There are no textures, so it needs no VRAM.
    pub fn take() -> Option<Self> {
        let mut gpu = Hardware::take(Banks::NONE)?;
        gpu.configure(&RenderSettings::DEFAULT.with_clear_color(rgb!(4, 7, 12)));
        let heading = Angle::from_degrees(20);
        Some(Self {
            gpu,
            heading,
            mode: Mode::Plain,
        })
    }

    /// Draws a frame and waits for V-blank. The README has the keys.
    pub fn draw(&mut self, held: Keys) -> Stats {
        let input = Input::default().next(held, None);
        self.heading += Angle::from_degrees(2 * input.axis(Keys::LEFT, Keys::RIGHT));
        let (sin, cos) = self.heading.sin_cos();
        let camera = Camera::perspective(Angle::from_degrees(60), fx!(0.5), fx!(60))
            .looking_at(vec3!(0, 4, 0), Vec3::new(sin, fx!(3.65), -cos));
        let steps = if input.held(Keys::L) { 8 } else { 0 };
        self.gpu.set_fade_both(Fade::to_black(steps));
        self.mode = mem::replace(&mut self.mode, Mode::Plain).next(&mut self.gpu, held);

        let mut stats = Stats::default();
        self.mode.draw(&mut self.gpu, &camera, |frame, camera| {
            stats = pyramids(frame, camera, !input.held(Keys::A));
        });
        stats
    }
}

fn pyramids(frame: &mut Frame<Hardware>, camera: &Camera, culls: bool) -> Stats {
    let view = ViewVolume::from_camera(camera);
    let is_wanted = |place: &Vec3| !culls || view.is_visible(&BOUNDS.translated(*place));
    frame.set_camera(camera);
    frame.set_light(LightId::L0, normal!(2, -3, -1), Rgb15::WHITE);
    frame.set_material(Material::matte(rgb!(30, 24, 14)));
    frame.set_polygon_attr(PolygonAttr::LIT);
    let mut drawn = 0;
    for place in places().filter(is_wanted) {
        frame.with_translation(place, |frame| frame.call(PYRAMID));
        drawn += 1;
    }
    Stats {
        total: (SIDE * SIDE) as u16,
        drawn,
        polygons: frame.ram_count().polygons,
    }
}

fn places() -> impl Iterator<Item = Vec3> {
    let along = |index: i32| fx!(0.5) * ((2 * index + 1 - SIDE) * SPACING);
    (0..SIDE * SIDE)
        .map(move |index| Vec3::new(along(index % SIDE), Fixed::ZERO, along(index / SIDE)))
}

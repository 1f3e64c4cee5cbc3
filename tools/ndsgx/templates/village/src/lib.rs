//! The game. It draws on any `Gpu`: the console's, or the software reference in a test.

#![no_std]

use nds_gx::cull::PackedHierarchy;
use nds_gx::mesh::View;
use nds_gx::prelude::*;

pub const HOUSES: usize = 64;

const HOUSE: MeshData = include_mesh!("house");

/// A village of eight rows of eight, every other house turned.
static PLACES: [Transform; HOUSES] = {
    let mut places = [Transform::IDENTITY; HOUSES];
    let mut index = 0;
    while index < HOUSES {
        let (column, row) = (index as i32 % 8, index as i32 / 8);
        let (x, z) = (
            Fixed::from_int(6 * column - 21),
            Fixed::from_int(6 * row - 21),
        );
        let turn = Mat3::from_rotation_y(Angle::from_degrees(90 * ((column + row) % 2)));
        places[index] = Transform::at(Vec3::new(x, Fixed::ZERO, z)).with_rotation(turn);
        index += 1;
    }
    places
};

const BOUNDS: [RangeCube; HOUSES] = {
    let mut bounds = [HOUSE.range_cube(); HOUSES];
    let mut index = 0;
    while index < HOUSES {
        bounds[index] = HOUSE.range_cube_at(&PLACES[index]);
        index += 1;
    }
    bounds
};

/// The compiler builds this tree, which finds the houses in view.
static VILLAGE: PackedHierarchy = nds_gx::packed_hierarchy!(BOUNDS);

pub struct Game<'a> {
    house: Mesh<'a>,
    eye: Vec3,
    heading: Angle,
}

impl<'a> Game<'a> {
    pub fn new(gpu: &mut impl Gpu, vram: &'a Vram) -> Self {
        gpu.configure(&RenderSettings::DEFAULT.with_clear_color(rgb!(17, 24, 31)));
        Self {
            house: HOUSE.load(vram, gpu).expect("the texture fits in VRAM"),
            eye: vec3!(0, 2.5, 9),
            heading: Angle::from_degrees(10),
        }
    }

    pub fn update(&mut self, input: Input) {
        self.heading += Angle::from_degrees(2 * input.axis(Keys::LEFT, Keys::RIGHT));
        self.eye += self.forward() * (fx!(0.1) * input.axis(Keys::DOWN, Keys::UP));
    }

    /// Returns how many houses were in view.
    pub fn draw(&self, frame: &mut Frame<impl Sink>) -> usize {
        let camera = Camera::perspective(Angle::from_degrees(55), fx!(0.25), fx!(64))
            .looking_at(self.eye, self.eye + self.forward() - vec3!(0, 0.15, 0));
        frame.set_camera(&camera);
        frame.set_light(LightId::L0, normal!(1, -2, -2), Rgb15::WHITE);
        draw_grass(frame);

        let (view, mut buffer) = (View::new(&camera), [0; HOUSES]);
        let visible = VILLAGE.cull(view.volume(), &mut buffer);
        let visible = visible.expect("the buffer holds every house");
        for &index in visible.iter() {
            let place = &PLACES[usize::from(index)];
            self.house.draw_in(frame, &view, place);
        }
        visible.len()
    }

    fn forward(&self) -> Vec3 {
        let (sin, cos) = self.heading.sin_cos();
        Vec3::new(sin, Fixed::ZERO, -cos)
    }
}

fn draw_grass(frame: &mut Frame<impl Sink>) {
    frame.clear_texture();
    frame.set_color(rgb!(10, 19, 8));
    // A vertex stays within ±8, so large things are scaled.
    frame.with_scale(vec3!(40, 1, 40), |frame| {
        frame.quads(PolygonAttr::OPAQUE, |quads| {
            quads.push([
                position!(-1, 0, 1),
                position!(1, 0, 1),
                position!(1, 0, -1),
                position!(-1, 0, -1),
            ]);
        });
    });
}

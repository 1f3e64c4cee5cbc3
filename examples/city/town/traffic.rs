//! The moving objects: cars, boats and airships, each on a straight line that wraps round.

use nds_gx::cull::PackedCube;
use nds_gx::prelude::*;

use super::models::Catalog;
use super::plan::{BLOCKS, BRIDGE_SPACING, HALF_WIDTH, RIVER, RIVER_COLUMN};
use super::{GRID, Object, STEP, VEHICLES, scatter};

const AIRSHIPS: i32 = 4;
const BOATS: i32 = 12;
/// +x, +z, −x and −z.
const HEADINGS: [Vec3; 4] = [
    vec3!(1, 0, 0),
    vec3!(0, 0, 1),
    vec3!(-1, 0, 0),
    vec3!(0, 0, -1),
];

/// The vehicles that drive along x, then those that drive along z.
pub struct Traffic {
    cubes: [PackedCube; VEHICLES],
    /// In the grid's steps a frame.
    speeds: [i8; VEHICLES],
    along_x: usize,
}

impl Traffic {
    /// Puts each of `objects` on its way.
    pub fn start(catalog: &'static Catalog, objects: &mut [Object]) -> Self {
        let all = (0..VEHICLES as i32).map(|number| match number {
            ..AIRSHIPS => airship(catalog, number),
            _ if number < AIRSHIPS + BOATS => boat(catalog, number - AIRSHIPS),
            _ => car(catalog, number),
        });
        let mut traffic = Self {
            cubes: [PackedCube::ZERO; _],
            speeds: [0; _],
            along_x: 0,
        };
        let mut along_z = VEHICLES;
        for (object, velocity) in all {
            let number = if velocity.z == Fixed::ZERO {
                traffic.along_x += 1;
                traffic.along_x - 1
            } else {
                along_z -= 1;
                along_z
            };
            let cube = GRID.pack(&object.cube()).expect("the grid covers the city");
            let place = [0, 1, 2].map(|axis| object.place[axis] - cube.min()[axis]);
            objects[number] = Object { place, ..object };
            traffic.cubes[number] = cube;
            traffic.speeds[number] = ((velocity.x + velocity.z).to_bits() / STEP) as i8;
        }
        traffic
    }

    pub fn advance(&mut self) {
        let (along_x, along_z) = self.cubes.split_at_mut(self.along_x);
        drive::<0>(along_x, &self.speeds);
        drive::<2>(along_z, &self.speeds[self.along_x..]);
    }

    pub fn cubes(&self) -> &[PackedCube; VEHICLES] {
        &self.cubes
    }
}

const EDGE: i32 = HALF_WIDTH.to_bits() / STEP;

#[inline(never)]
fn drive<const AXIS: usize>(cubes: &mut [PackedCube], speeds: &[i8]) {
    for (cube, &speed) in cubes.iter_mut().zip(speeds) {
        let ends = i32::from(cube.min()[AXIS]) + i32::from(cube.max()[AXIS]);
        if (-2 * EDGE..2 * EDGE).contains(&ends) {
            shift::<AXIS>(cube, speed.into());
        } else {
            wrap_round::<AXIS>(cube, -ends.signum());
        }
    }
}

#[cold]
#[inline(never)]
fn wrap_round<const AXIS: usize>(cube: &mut PackedCube, direction: i32) {
    // The whole way across is too many steps for one move.
    (0..2).for_each(|_| shift::<AXIS>(cube, (direction * EDGE) as i16));
}

#[inline(always)]
fn shift<const AXIS: usize>(cube: &mut PackedCube, by: i16) {
    let steps = core::array::from_fn(|axis| if axis == AXIS { by } else { 0 });
    *cube = cube
        .translated(steps)
        .expect("the grid reaches past the city");
}

fn airship(catalog: &'static Catalog, number: i32) -> (Object, Vec3) {
    let position = [
        vec3!(6, 8.2, -9.5),
        vec3!(-24, 7.8, 17),
        vec3!(25, 8, -27),
        vec3!(-40, 8.8, 0),
    ];
    let (model, position) = (&catalog.airship, position[number as usize]);
    (Object::new(model, position), vec3!(0.006, 0, 0))
}

fn boat(catalog: &'static Catalog, number: i32) -> (Object, Vec3) {
    let (x, speed) = [(fx!(2.7), fx!(0.008)), (fx!(4.3), fx!(-0.011))][number as usize % 2];
    let z = Fixed::from_int(8 * number + 3) - HALF_WIDTH;
    let (model, position) = (&catalog.boat, Vec3::new(RIVER.start + x, Fixed::ZERO, z));
    (Object::new(model, position), Vec3::Z * speed)
}

/// Cars in one lane keep the same speed, and so their distance.
fn car(catalog: &'static Catalog, number: i32) -> (Object, Vec3) {
    const AVENUES: i32 = 2 * BLOCKS - 1;
    const STREETS: i32 = 2 * BLOCKS / BRIDGE_SPACING;
    const LANES: i32 = 2 * (AVENUES + STREETS);
    let (lane, place) = (number % LANES, number / LANES);
    let (block, axis) = match lane / 2 {
        street @ ..STREETS => (street * BRIDGE_SPACING - BLOCKS, 0),
        avenue => {
            let column = avenue - STREETS - BLOCKS;
            (column + i32::from(column > RIVER_COLUMN), 1)
        }
    };
    let heading = (axis + 2 * (lane % 2)) as usize;
    let across = Fixed::from_int(4 * block) + [fx!(0.72), fx!(0.28), fx!(0.28), fx!(0.72)][heading];
    let along = Fixed::from_int(10 * place + scatter([lane, place, 0], 9)) - HALF_WIDTH;
    let [x, z] = if axis == 0 {
        [along, across]
    } else {
        [across, along]
    };
    let model = &catalog.cars[4 * scatter([number, 0, 1], 4) as usize + heading];
    let speed = fx!(0.018) + fx!(0.002) * scatter([lane, 0, 2], 6);
    (
        Object::new(model, Vec3::new(x, Fixed::ZERO, z)),
        HEADINGS[heading] * speed,
    )
}

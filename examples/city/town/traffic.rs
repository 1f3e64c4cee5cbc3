//! The moving objects: cars, boats and airships, each on a straight line that wraps round.

use nds_gx::prelude::*;
use static_cell::ConstStaticCell;

use super::models::Catalog;
use super::plan::{BLOCKS, BRIDGE_SPACING, HALF_WIDTH, RIVER, RIVER_COLUMN};
use super::{OBJECTS, Object, STATIC_OBJECTS, scatter};

const COUNT: usize = OBJECTS - STATIC_OBJECTS;
const AIRSHIPS: i32 = 4;
const BOATS: i32 = 12;
/// +x, +z, −x and −z.
const HEADINGS: [Vec3; 4] = [
    vec3!(1, 0, 0),
    vec3!(0, 0, 1),
    vec3!(-1, 0, 0),
    vec3!(0, 0, -1),
];

pub struct Traffic {
    velocities: [Vec3; COUNT],
    cubes: [RangeCube; COUNT],
}

impl Traffic {
    /// Puts each of `objects` on its way.
    pub fn start(catalog: &'static Catalog, objects: &mut [Object]) -> &'static mut Self {
        static TRAFFIC: ConstStaticCell<Traffic> = ConstStaticCell::new(Traffic {
            velocities: [Vec3::ZERO; COUNT],
            cubes: [RangeCube::point(Vec3::ZERO); COUNT],
        });
        let traffic = TRAFFIC.take();
        for ((number, object), velocity) in (0..).zip(&mut *objects).zip(&mut traffic.velocities) {
            (*object, *velocity) = match number {
                ..AIRSHIPS => airship(catalog, number),
                _ if number < AIRSHIPS + BOATS => boat(catalog, number - AIRSHIPS),
                _ => car(catalog, number),
            };
        }
        traffic.advance(objects);
        traffic
    }

    pub fn advance(&mut self, objects: &mut [Object]) {
        let wrapped = |coordinate: Fixed| match coordinate {
            beyond if beyond >= HALF_WIDTH => beyond - HALF_WIDTH * 2,
            before if before < -HALF_WIDTH => before + HALF_WIDTH * 2,
            within => within,
        };
        for ((object, velocity), cube) in objects
            .iter_mut()
            .zip(&self.velocities)
            .zip(&mut self.cubes)
        {
            let Vec3 { x, z, .. } = &mut object.position;
            (*x, *z) = (wrapped(*x + velocity.x), wrapped(*z + velocity.z));
            *cube = object.cube();
        }
    }

    pub fn cubes(&self) -> &[RangeCube] {
        &self.cubes
    }
}

fn airship(catalog: &'static Catalog, number: i32) -> (Object, Vec3) {
    let position = [
        vec3!(6, 8.2, -9.5),
        vec3!(-24, 7.8, 17),
        vec3!(25, 8, -27),
        vec3!(-40, 8.8, 0),
    ];
    let (model, position) = (&catalog.airship, position[number as usize]);
    (Object { model, position }, vec3!(0.006, 0, 0))
}

fn boat(catalog: &'static Catalog, number: i32) -> (Object, Vec3) {
    let (x, speed) = [(fx!(2.7), fx!(0.008)), (fx!(4.3), fx!(-0.011))][number as usize % 2];
    let z = Fixed::from_int(8 * number + 3) - HALF_WIDTH;
    let (model, position) = (&catalog.boat, Vec3::new(RIVER.start + x, Fixed::ZERO, z));
    (Object { model, position }, Vec3::Z * speed)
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
        Object {
            model,
            position: Vec3::new(x, Fixed::ZERO, z),
        },
        HEADINGS[heading] * speed,
    )
}

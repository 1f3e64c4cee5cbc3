//! A display list that the compiler builds.

use nds_gx::display_list;
use nds_gx::gx::{Command, Primitive};
use nds_gx::prelude::*;

const AROUND: usize = 20;
const ACROSS: usize = 10;
const RADIUS: Fixed = fx!(0.7);
const THICKNESS: Fixed = fx!(0.32);

/// BEGIN, a normal and a position for both ends of each rung, and END.
const STRIP_COMMANDS: usize = 2 + 4 * (AROUND + 1);

pub const TORUS: BalancedList = display_list!(commands()).expect_balanced();

const fn commands() -> [Command; ACROSS * STRIP_COMMANDS] {
    let mut commands = [Command::End; ACROSS * STRIP_COMMANDS];
    let mut strip = 0;
    while strip < ACROSS {
        let first = strip * STRIP_COMMANDS;
        commands[first] = Command::Begin(Primitive::QuadStrip);
        let mut vertex = 0;
        while vertex < 2 * (AROUND + 1) {
            let (normal, position) = surface(
                turn(vertex / 2, AROUND),
                turn(strip + 1 - vertex % 2, ACROSS),
            );
            commands[first + 1 + 2 * vertex] = Command::Normal(normal);
            commands[first + 2 + 2 * vertex] = Command::Vertex(position);
            vertex += 1;
        }
        strip += 1;
    }
    commands
}

const fn turn(step: usize, steps: usize) -> Angle {
    Angle::from_bits((step % steps * 0x1_0000 / steps) as u16)
}

const fn surface(around: Angle, across: Angle) -> (Normal, Position) {
    // From the centre of the tube's cross-section to the torus's own space.
    let section = Mat4x3::from_translation(Vec3::new(RADIUS, Fixed::ZERO, Fixed::ZERO))
        .then(&Mat4x3::new(Mat3::from_rotation_z(around), Vec3::ZERO));
    let outward = Vec3::new(across.cos(), Fixed::ZERO, across.sin());
    let point = Mat3::from_scale(Vec3::splat(THICKNESS)).transform_vector(outward);
    (
        Normal::from_const_direction(section.transform_vector(outward)),
        Position::checked_from_vec3(section.transform_point(point)).unwrap(),
    )
}

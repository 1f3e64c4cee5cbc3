//! Findings about lights, normals and materials.

use nds_gx::gx::{
    Commands, LightId, Lights, Material, MatrixMode, Normal, Opcode, Primitive, RenderSettings,
    Rgb15,
};
use nds_gx::math::{Angle, Camera, Mat3, Mat4, Mat4x3, Vec3};
use nds_gx::reference::{Model, Problem, Reference};
use nds_gx::{fx, normal, vec3};

use super::{problems, vertices};
use crate::draw::{SOLID, diagonal, list};

fn lit_triangle(gpu: &mut Reference, normal: Normal) {
    gpu.polygon_attr(SOLID.with_lights(Lights::L0));
    gpu.begin(Primitive::Triangles);
    gpu.normal(normal);
    vertices(gpu, 3);
}

#[test]
fn normals_and_lights_that_overflow() {
    let unit = normal!(1, 1, 1);
    let expected = [(Problem::NormalTooLong, Opcode::Normal)];
    assert_eq!(
        problems(|gpu| lit_triangle(gpu, Normal::from_bits(511 | 511 << 10))),
        expected
    );
    let scaled = |scale: fn(&mut Reference)| {
        problems(|gpu| {
            scale(gpu);
            lit_triangle(gpu, unit);
        })
    };
    assert_eq!(scaled(|gpu| gpu.scale(vec3!(2, 2, 2))), []);
    assert_eq!(
        scaled(|gpu| gpu.multiply_4x4(&diagonal([8192, 8192, 8192, 4096]))),
        expected
    );

    assert_eq!(problems(|gpu| gpu.light_direction(LightId::L2, unit)), []);
    assert_eq!(
        problems(|gpu| gpu.light_direction(LightId::L2, Normal::from_bits(512 | 512 << 10))),
        [(
            Problem::LightVectorTooLong { light: 2 },
            Opcode::LightDirection
        )]
    );
}

#[test]
fn lighting_changed_without_a_normal() {
    let between = |change: fn(&mut Reference)| {
        problems(|gpu| {
            lit_triangle(gpu, normal!(0, 0, 1));
            change(gpu);
            vertices(gpu, 3);
        })
    };
    let blames = |opcode| [(Problem::LightingWithoutNormal, opcode)];
    assert_eq!(
        between(|gpu| gpu.light_color(LightId::L0, Rgb15::RED)),
        blames(Opcode::LightColor)
    );
    assert_eq!(
        between(|gpu| gpu.light_direction(LightId::L0, normal!(1, 0, 0))),
        blames(Opcode::LightDirection)
    );
    assert_eq!(
        between(|gpu| gpu.diffuse_ambient(Material::matte(Rgb15::RED).diffuse_ambient)),
        blames(Opcode::DiffuseAmbient)
    );
    assert_eq!(
        between(|gpu| list(
            gpu,
            SOLID.with_lights(Lights::ALL),
            Primitive::Triangles,
            &[(0, 0); 3],
            0
        ))[..1],
        blames(Opcode::Begin)
    );

    assert_eq!(
        between(|gpu| gpu.light_color(LightId::L1, Rgb15::RED)),
        [],
        "that light is off"
    );
    assert_eq!(
        between(|gpu| gpu.light_color(LightId::L0, Rgb15::BLACK)),
        [],
        "it was black already"
    );
    assert_eq!(
        between(|gpu| {
            gpu.light_color(LightId::L0, Rgb15::RED);
            gpu.normal(normal!(0, 1, 0));
        }),
        []
    );
    assert_eq!(
        between(|gpu| {
            gpu.light_color(LightId::L0, Rgb15::RED);
            gpu.color(Rgb15::BLUE);
        }),
        []
    );
}

#[test]
fn specular_light_under_a_rotated_projection() {
    let under = |projection: Mat4, turn: Mat3, specular| {
        problems(|gpu| {
            gpu.matrix_mode(MatrixMode::Projection);
            gpu.load_4x4(&Mat4x3::new(turn, Vec3::ZERO).then_project(&projection));
            gpu.specular_emission(
                Material::matte(Rgb15::RED)
                    .with_specular(specular)
                    .specular_emission,
            );
            lit_triangle(gpu, normal!(0, 0, 1));
        })
    };
    let expected = [(Problem::SpecularWithRotatedProjection, Opcode::Normal)];
    let (angle, perspective) = (
        Angle::from_degrees(30),
        Camera::perspective(Angle::from_degrees(70), fx!(0.1), fx!(40)).projection,
    );
    for projection in [perspective, Mat4::IDENTITY] {
        assert_eq!(
            under(projection, Mat3::from_rotation_y(angle), Rgb15::WHITE),
            expected
        );
        assert_eq!(
            under(projection, Mat3::from_rotation_x(angle), Rgb15::WHITE),
            expected
        );
        assert_eq!(
            under(projection, Mat3::from_rotation_z(angle), Rgb15::WHITE),
            []
        );
        assert_eq!(
            under(projection, Mat3::from_rotation_y(angle), Rgb15::BLACK),
            []
        );
    }
    assert_eq!(
        under(
            perspective,
            Mat3::from_rotation_y(Angle::from_degrees(180)),
            Rgb15::WHITE
        ),
        expected
    );
}

#[test]
fn a_shininess_table_that_was_never_loaded() {
    let mut gpu = Reference::from_reset(Model::Console, &RenderSettings::DEFAULT);
    gpu.specular_emission(
        Material::matte(Rgb15::RED)
            .with_specular(Rgb15::WHITE)
            .with_shininess(true)
            .specular_emission,
    );
    lit_triangle(&mut gpu, normal!(0, 0, 1));
    assert_eq!(gpu.findings()[0].problem, Problem::ShininessNotLoaded);
}

//! The words that the hardware's documentation gives for each parameter.

use nds_gx::gx::*;
use nds_gx::math::{Coord, Vec3};
use nds_gx::{normal, position, rgb, tex_coord, vec3};

use crate::common::Rng;
use crate::record;

#[track_caller]
fn assert_words(command: Command, id: u32, params: &[u32]) {
    let recorder = record(&[command]);
    assert_eq!(
        recorder.words().unwrap()[1..],
        [&[id], params].concat(),
        "{command:?}"
    );
}

#[test]
fn vertex_data() {
    assert_words(Command::Color(rgb!(1, 2, 3)), 0x20, &[0x0C41]);
    assert_words(Command::Normal(normal!(0, -1, 0)), 0x21, &[0x201 << 10]);
    assert_words(Command::TexCoord(tex_coord!(-1, 2.5)), 0x22, &[0x0028_FFF0]);
    assert_words(
        Command::Vertex(position!(-1, 2, -3)),
        0x23,
        &[0x2000_F000, 0xD000],
    );
    let coarse = CoarsePosition::checked_from_vec3(vec3!(-1, 2, 0.5)).unwrap();
    assert_words(
        Command::VertexCoarse(coarse),
        0x24,
        &[0x3C0 | 128 << 10 | 32 << 20],
    );
    assert_words(
        Command::VertexXz(Coord::new(-1.0), Coord::new(1.0)),
        0x26,
        &[0x1000_F000],
    );
    let step = PositionDelta::checked_from_vec3(Vec3::from_bits([1, -1, 511])).unwrap();
    assert_words(
        Command::VertexDelta(step),
        0x28,
        &[1 | 0x3FF << 10 | 511 << 20],
    );
    assert_eq!(PositionDelta::checked_from_vec3(vec3!(0.125, 0, 0)), None);
}

#[test]
fn polygon_attributes() {
    assert_eq!(PolygonAttr::OPAQUE.to_bits(), 0x001F_1080);
    let attr = PolygonAttr::from_bits(0)
        .with_lights(Lights::L1 | Lights::L3)
        .with_mode(PolygonMode::Toon)
        .with_faces(Faces::Back)
        .with_translucent_depth(true)
        .with_far_dots(true)
        .with_depth_test(DepthTest::Equal)
        .with_fog(true)
        .with_alpha(Alpha::new(12))
        .with_id(PolygonId::new(33));
    assert_words(Command::PolygonAttr(attr), 0x29, &[0x210C_E86A]);
}

#[test]
fn textures_and_palettes() {
    let address = TextureAddress::new(0x7FFF8);
    let params = TextureParams::new(
        address,
        TextureFormat::Compressed,
        TextureSize::S16,
        TextureSize::S1024,
    )
    .with_wrap(Wrap::Repeat, Wrap::Mirror)
    .with_transparent_zero(true)
    .with_source(TexCoordSource::Normal);
    assert_words(Command::TextureParams(params), 0x2A, &[0xB79B_FFFF]);
    assert_eq!(params.wrap(), [Wrap::Repeat, Wrap::Mirror]);
    assert_eq!([4, 0x80000].map(TextureAddress::checked_new), [None; 2]);
    assert_eq!(
        [4, 24, 2048].map(TextureSize::checked_from_texels),
        [None; 3]
    );

    let base = |offset, format| PaletteBase::checked_new(offset, format).map(PaletteBase::to_bits);
    assert_eq!(
        [8, 0xFFF8, 0x10000].map(|at| base(at, TextureFormat::Palette4)),
        [Some(1), Some(0x1FFF), None]
    );
    assert_eq!(
        [8, 0x17FF0, 0x18000].map(|at| base(at, TextureFormat::A3I5)),
        [None, Some(0x17FF), None]
    );
}

#[test]
fn lights_and_materials() {
    assert_words(
        Command::LightColor(LightId::L2, Rgb15::BLUE),
        0x33,
        &[0x8000_7C00],
    );
    assert_words(
        Command::LightDirection(LightId::L3, normal!(1, 0, 0)),
        0x32,
        &[0xC000_01FF],
    );
    let material = Material::matte(Rgb15::RED)
        .with_emission(Rgb15::GREEN)
        .with_shininess(true);
    assert_words(
        Command::DiffuseAmbient(material.diffuse_ambient),
        0x30,
        &[0x0007_001F],
    );
    assert_words(
        Command::SpecularEmission(material.specular_emission),
        0x31,
        &[0x03E0_8000],
    );
    let table = Shininess(std::array::from_fn(|index| index as u8));
    assert_eq!(
        record(&[Command::Shininess(table)]).words().unwrap()[3],
        0x0706_0504
    );
    assert_eq!(
        [0, 64, 127].map(|index| Shininess::from_exponent(2).0[index]),
        [0, 65, 255]
    );
}

#[test]
fn screen_and_stacks() {
    assert_words(Command::Viewport(Viewport::FULL), 0x60, &[0xBFFF_0000]);
    let viewport = Viewport::new(16, 0, 100, 50);
    assert_words(
        Command::Viewport(viewport),
        0x60,
        &[u32::from_le_bytes([16, 142, 115, 191])],
    );
    assert_eq!(
        [
            viewport.left(),
            viewport.top(),
            viewport.width(),
            viewport.height()
        ],
        [16, 0, 100, 50]
    );
    assert_eq!(Viewport::checked_new(200, 0, 57, 1), None);
    assert_words(
        Command::SwapBuffers(SwapMode::DEFAULT.with_depth_mode(DepthMode::W)),
        0x50,
        &[2],
    );
    assert_words(Command::PopMatrix(PopCount::new(-1)), 0x12, &[63]);
    assert_eq!(MatrixSlot::checked_new(31), None);
}

#[test]
fn a_test_box_cannot_wrap() {
    let test_box = TestBox::new(position!(1, 2, 3), position!(4, 5, -6));
    assert_words(
        Command::BoxTest(test_box),
        0x70,
        &[0x2000_1000, 0x4000_3000, 0xA000_5000],
    );
    assert_eq!(
        (test_box.origin(), test_box.size()),
        (position!(1, 2, 3), position!(4, 5, -6))
    );
    assert_eq!(
        TestBox::checked_new(position!(0, 4, 0), position!(1, 4, 1)),
        None
    );
}

#[test]
fn status_words() {
    let idle = GeometryStatus::from_bits(0x0600_0000);
    assert!(idle.fifo_empty() && idle.fifo_below_half() && !idle.busy());
    let full = GeometryStatus::from_bits(0x4900_9F00);
    assert_eq!(
        (full.fifo_entries(), full.position_stack_level()),
        (256, 31)
    );
    assert!(full.busy() && full.stack_error() && full.fifo_interrupt() == FifoInterrupt::BelowHalf);
    assert_eq!(RamCount::from_bits(0x1800_0800), RamCount::CAPACITY);
}

#[test]
fn normals_are_just_short_of_one() {
    let mut rng = Rng::new(1);
    for _ in 0..50_000 {
        let direction = Vec3::from_bits([(); 3].map(|()| rng.range(-9000..=9000)));
        let normal = Normal::from_direction(direction);
        let square: i32 = normal
            .components()
            .iter()
            .map(|part| i32::from(part.to_bits()).pow(2))
            .sum();
        assert!((510 * 510..512 * 512).contains(&square), "{normal:?}");
        assert_eq!(normal, Normal::from_const_direction(direction));
    }
}

//! Rules of the geometry engine that no recorded scene reaches, and the budget.

use nds_gx::gx::{
    Command, Commands, Depth, DisplayList, Gpu, LightId, Material, MatrixMode, Normal, Opcode,
    PolygonAttr, Primitive, RamCount, Readback, RenderSettings, Rgb15, Sink, TestBox, Viewport,
};
use nds_gx::math::{Mat4, Vec3};
use nds_gx::reference::{Model, Reference, TestResult};
use nds_gx::{normal, position, vec3};

use crate::draw::{SOLID, diagonal, flat_screen, list, point, screen, swap, triangle};

fn is_blank(gpu: &Reference) -> bool {
    gpu.render()
        .pixels()
        .iter()
        .all(|&pixel| pixel == Rgb15::BLACK.into())
}

#[test]
fn a_light_along_plus_z_has_no_specular_term() {
    let mut gpu = screen();
    // The light's z becomes exactly 1.0, which makes the specular term's divisor 0.
    gpu.load_4x4(&diagonal([4096, 4096, 8192, 4096]));
    gpu.light_direction(LightId::L0, Normal::from_bits(256 << 20));
    gpu.load_identity();
    gpu.light_color(LightId::L0, Rgb15::WHITE);
    let material = Material::matte(Rgb15::RED)
        .with_ambient(Rgb15::BLACK)
        .with_specular(Rgb15::BLUE);
    gpu.diffuse_ambient(material.diffuse_ambient);
    gpu.specular_emission(material.specular_emission);
    gpu.polygon_attr(PolygonAttr::LIT);
    gpu.begin(Primitive::Triangles);
    gpu.normal(normal!(0, 0, -1));
    triangle(&mut gpu, PolygonAttr::LIT);
    swap(&mut gpu);
    // Red is 31 · 31 · 511 / 2¹⁴.
    assert_eq!(
        gpu.last_frame().polygons()[0].vertices()[0].color,
        [29, 0, 0]
    );
}

#[test]
fn a_vertex_at_w_zero_is_stored_but_not_drawn() {
    let mut gpu = Reference::new();
    gpu.begin(Primitive::Triangles);
    gpu.vertex(position!(-1, -1, 0));
    gpu.vertex(position!(1, -1, 0));
    gpu.load_4x4(&diagonal([0; 4]));
    gpu.vertex(position!(0, 1, 0));
    swap(&mut gpu);

    let vertex = gpu.last_frame().polygons()[0].vertices()[2];
    assert_eq!(
        (vertex.x, vertex.y, vertex.w, vertex.depth),
        (0, 0, 0, 0x7F_FE00)
    );
    assert!(is_blank(&gpu));
}

#[test]
fn a_polygon_that_ends_below_the_screen_is_stored_but_not_drawn() {
    let mut gpu = screen();
    // The top row is 191 − 190, and the height (190 − 255 + 1) mod 256 = 192.
    gpu.viewport(Viewport::from_bits(0xBEFF_FF00));
    list(
        &mut gpu,
        SOLID,
        Primitive::Triangles,
        &[(0, 0), (0, 192), (99, 99)],
        0,
    );
    swap(&mut gpu);
    assert_eq!(gpu.last_frame().polygons()[0].vertices()[1].y, 193);
    assert!(is_blank(&gpu));
}

#[test]
fn shared_strip_vertices_keep_their_place_when_the_viewport_changes() {
    let mut gpu = screen();
    list(
        &mut gpu,
        SOLID,
        Primitive::TriangleStrip,
        &[(0, 0), (0, 100), (100, 0)],
        0,
    );
    gpu.viewport(Viewport::new(0, 0, 128, 96));
    gpu.vertex(point(100, 100, 0));
    swap(&mut gpu);

    let second = gpu.last_frame().polygons()[1]
        .vertices()
        .iter()
        .map(|v| (v.x, v.y));
    assert_eq!(second.collect::<Vec<_>>(), [(100, 0), (0, 100), (50, 50)]);
    assert_eq!(
        gpu.last_frame().budget().stored,
        RamCount {
            polygons: 2,
            vertices: 4
        }
    );
}

#[test]
fn a_polygon_begun_before_a_swap_is_finished_after_it() {
    let mut gpu = screen();
    list(
        &mut gpu,
        SOLID,
        Primitive::Triangles,
        &[(0, 0), (0, 100)],
        0,
    );
    swap(&mut gpu);
    assert_eq!(gpu.last_frame().polygons(), []);
    gpu.vertex(point(100, 100, 0));
    swap(&mut gpu);
    assert_eq!(gpu.last_frame().polygons().len(), 1);
}

#[test]
fn lists_skip_zero_and_unknown_ids() {
    // NOP, an unknown id, COLOR, END_VTXS; the colour; a header of padding.
    let words = [0x4120_FF00, 0x001F, 0];
    let mut gpu = Reference::new();
    gpu.call(DisplayList::from_packed(&words).unwrap());
    swap(&mut gpu);
    let commands: Vec<_> = gpu.last_frame().commands().take(2).collect();
    assert_eq!(commands, [Command::Color(Rgb15::RED), Command::End]);
    assert_eq!(gpu.last_frame().budget().fifo_words, 4);
}

#[test]
fn interrupted_commands_share_one_parameter_buffer() {
    let mut gpu = Reference::new();
    gpu.write(Opcode::Scale, &[4096, 8192]);
    gpu.color(Rgb15::RED);
    // Its first word completes three, so it runs on those. The other two wait.
    gpu.translate(vec3!(3, 4, 5));
    gpu.write(Opcode::PositionTest, &[0]);
    swap(&mut gpu);

    let frame = gpu.last_frame();
    assert_eq!(frame.clip_matrix().rows[3].truncate(), vec3!(1, 2, 3));
    assert_eq!(
        frame.tests(),
        [TestResult::Position(vec3!(5, 2, 8).extend(nds_gx::fx!(1)))]
    );
}

#[test]
fn the_vector_test_sets_but_never_clears_its_top_bits() {
    let mut gpu = Reference::new();
    gpu.load_4x4(&diagonal([8192, 16384, -16384, 4096]));
    gpu.vector_test(Normal::from_bits(256 | 256 << 10 | 256 << 20));
    swap(&mut gpu);
    assert_eq!(
        gpu.last_frame().tests(),
        [TestResult::Vector(Vec3::from_bits([-4096, 8192, -8192]))]
    );
}

#[test]
fn the_budget_accounts_for_every_polygon_word_and_cycle() {
    let mut gpu = flat_screen(
        Model::Console,
        &RenderSettings::DEFAULT.with_one_dot_depth(Depth::ZERO),
    );
    swap(&mut gpu);
    let polygons = [
        [(10, 10), (10, 50), (50, 50)],
        [(10, 10), (50, 50), (10, 50)],
        [(300, 10), (300, 50), (350, 50)],
        [(7, 7); 3],
    ];
    list(
        &mut gpu,
        PolygonAttr::OPAQUE,
        Primitive::Triangles,
        polygons.as_flattened(),
        0,
    );
    gpu.multiply_4x4(&Mat4::IDENTITY);
    gpu.matrix_mode(MatrixMode::Position);
    gpu.multiply_4x4(&Mat4::IDENTITY);
    assert_eq!(
        gpu.ram_count(),
        RamCount {
            polygons: 1,
            vertices: 3
        }
    );
    swap(&mut gpu);

    let budget = gpu.last_frame().budget();
    assert_eq!((budget.polygons_sent, budget.vertices_sent), (4, 12));
    assert_eq!(
        [
            budget.dropped_by_facing,
            budget.dropped_by_clipping,
            budget.dropped_as_dots
        ],
        [1; 3]
    );
    assert_eq!(
        budget.stored,
        RamCount {
            polygons: 1,
            vertices: 3
        }
    );
    assert_eq!(budget.commands, 3 + 12 + 3 + 1);
    assert_eq!(budget.fifo_words, 3 + 12 * 2 + 16 + 1 + 16 + 1);
    assert_eq!(budget.cycles, 3 + 12 * 9 + 65 + 1 + 35 + 392);
    assert_eq!(gpu.ram_count(), RamCount::ZERO);
}

#[test]
fn the_status_shows_stacks_tests_and_errors_until_they_are_cleared() {
    let mut gpu = screen();
    assert_eq!(gpu.status().to_bits(), 0x0600_0000);
    let unit = TestBox::new(position!(0, 0, 0), position!(1, 1, 1));
    gpu.draw(|frame| {
        assert!(frame.test_box(unit, SOLID));
        assert_eq!(
            frame.test_position(position!(1, 2, 3)),
            vec3!(1, 2, 3).extend(nds_gx::fx!(3))
        );
        assert_eq!(frame.test_vector(Normal::from_bits(256)), vec3!(0.5, 0, 0));
    });
    (0..2049).for_each(|_| triangle(&mut gpu, SOLID));
    (0..3).for_each(|_| gpu.push_matrix());
    gpu.matrix_mode(MatrixMode::Projection);
    (0..3).for_each(|_| gpu.push_matrix());
    swap(&mut gpu);

    let status = gpu.status();
    assert_eq!(
        (
            status.position_stack_level(),
            status.projection_stack_level()
        ),
        (3, 1)
    );
    assert!(status.box_visible() && status.stack_error() && gpu.display_control().ram_overflow());

    gpu.clear_errors();
    let status = gpu.status();
    assert_eq!(
        (
            status.position_stack_level(),
            status.projection_stack_level()
        ),
        (3, 0)
    );
    assert!(!status.stack_error());
    assert_eq!(
        gpu.display_control().to_bits(),
        0b1001,
        "textures and blending are on"
    );
}

//! Each finding is raised by its mistake, at the right command, and not by the correct code.

mod frames;
mod lighting;

use nds_gx::gx::{
    Alpha, Clear, Commands, Gpu, MatrixMode, Memory, Opcode, PolygonAttr, PolygonId, PopCount,
    Primitive, RenderSettings, Rgb15, Sink, TestBox, TextureAddress, TextureFormat, TextureParams,
    TextureSize,
};
use nds_gx::math::Vec3;
use nds_gx::reference::{Model, Problem, Reference, Scene};
use nds_gx::{position, tex_coord, vec3};

use crate::common::shared;
use crate::draw::{SOLID, flat_screen, list, point, rectangle, screen, swap, triangle};
use crate::scenes::folders;

/// Each problem of one frame, with the command that it blames.
fn problems(draw: impl FnOnce(&mut Reference)) -> Vec<(Problem, Opcode)> {
    let mut gpu = screen();
    draw(&mut gpu);
    swap(&mut gpu);
    gpu.findings()
        .iter()
        .map(|finding| (finding.problem, finding.location.opcode))
        .collect()
}

fn vertices(gpu: &mut Reference, count: i16) {
    (0..count).for_each(|i| gpu.vertex(point(10 * (i / 2), 10 * (i % 2), 0)));
}

#[test]
fn a_finding_gives_the_place_the_cause_and_the_remedy() {
    let mut gpu = Reference::new();
    for _ in 0..3 {
        swap(&mut gpu);
        gpu.begin(Primitive::Quads);
        vertices(&mut gpu, 3);
    }
    assert_eq!(
        gpu.findings()[0].to_string(),
        "frame 1, command 4 (SWAP_BUFFERS): an unfinished polygon still lacks 1 vertex, which locks a console up (the first of 2)\n  \
         remedy: send whole polygons: 3 vertices a triangle, 4 a quad, and pairs in a quad strip"
    );
    gpu.clear_findings();
    assert_eq!(gpu.findings(), []);
}

#[test]
fn unfinished_polygons() {
    for primitive in Primitive::ALL {
        for count in 0..9 {
            for opcode in [Opcode::SwapBuffers, Opcode::Begin] {
                let found = problems(|gpu| {
                    gpu.begin(primitive);
                    (0..count).for_each(|_| gpu.vertex(point(0, 0, 0)));
                    if opcode == Opcode::Begin {
                        gpu.begin(primitive);
                    }
                });
                let missing = (0..).find(|more| primitive.is_whole(count + more)).unwrap() as u8;
                let expected =
                    (missing != 0).then_some((Problem::UnfinishedPolygon { missing }, opcode));
                assert_eq!(
                    found,
                    expected.as_slice(),
                    "{count} vertices of {primitive:?}"
                );
            }
        }
    }
}

#[test]
fn vertices_outside_a_list() {
    let expected = [(Problem::VertexOutsideList, Opcode::Vertex)];
    assert_eq!(problems(|gpu| vertices(gpu, 3)), expected);
    let closers: [fn(&mut Reference); 3] = [
        |gpu| gpu.end(),
        swap,
        |gpu| gpu.write(Opcode::BoxTest, &[0; 3]),
    ];
    for close in closers {
        let found = problems(|gpu| {
            gpu.polygon_attr(SOLID.with_far_dots(true));
            gpu.begin(Primitive::Triangles);
            close(gpu);
            vertices(gpu, 3);
        });
        assert_eq!(found, expected);
    }
}

#[test]
fn wrong_parameter_counts() {
    assert_eq!(
        problems(|gpu| gpu.write(Opcode::Color, &[1, 2])),
        [(Problem::ParameterCount, Opcode::Color)]
    );
}

#[test]
fn matrix_stack_errors() {
    for (mode, depth) in [
        (MatrixMode::Projection, 1),
        (MatrixMode::Position, 31),
        (MatrixMode::Texture, 1),
    ] {
        let after = |pushes, pops| {
            problems(|gpu| {
                gpu.matrix_mode(mode);
                (0..pushes).for_each(|_| gpu.push_matrix());
                (0..pops).for_each(|_| gpu.pop_matrix(PopCount::ONE));
            })
        };
        assert_eq!(after(depth, depth), []);
        assert_eq!(
            after(depth + 1, 0),
            [(Problem::StackOverflow(mode), Opcode::PushMatrix)]
        );
        assert_eq!(
            after(depth, depth + 1),
            [(Problem::StackUnderflow(mode), Opcode::PopMatrix)]
        );
    }
    for opcode in [Opcode::StoreMatrix, Opcode::RestoreMatrix] {
        assert_eq!(problems(|gpu| gpu.write(opcode, &[30])), []);
        assert_eq!(
            problems(|gpu| gpu.write(opcode, &[31])),
            [(Problem::StackSlotOutOfRange, opcode)]
        );
    }
}

#[test]
fn ram_overflow_names_the_first_polygon_lost() {
    let triangles = |count| problems(|gpu| (0..count).for_each(|_| triangle(gpu, SOLID)));
    assert_eq!(triangles(2048), []);
    assert_eq!(
        triangles(2100),
        [(Problem::PolygonOverflow { polygon: 2048 }, Opcode::Vertex)]
    );
    let quads = problems(|gpu| {
        rectangle(gpu, SOLID, [300, 0, 310, 10], 0);
        (0..1600).for_each(|_| rectangle(gpu, SOLID, [0, 0, 2, 2], 0));
    });
    assert_eq!(
        quads,
        [(
            Problem::VertexOverflow {
                polygon: 1 + 6144 / 4
            },
            Opcode::Vertex
        )]
    );
}

#[test]
fn crossed_and_concave_quads() {
    let quad = |primitive, corners: [(i16, i16); 4]| {
        problems(|gpu| list(gpu, SOLID, primitive, &corners, 0))
    };
    let (round, zigzag) = (
        [(0, 0), (0, 90), (90, 90), (90, 0)],
        [(0, 0), (0, 90), (90, 0), (90, 90)],
    );
    assert_eq!(quad(Primitive::Quads, round), []);
    assert_eq!(quad(Primitive::QuadStrip, zigzag), []);
    assert_eq!(
        quad(Primitive::Quads, zigzag),
        [(Problem::CrossedQuad, Opcode::Vertex)]
    );
    assert_eq!(
        quad(Primitive::QuadStrip, round),
        [(Problem::CrossedQuad, Opcode::Vertex)]
    );
    assert_eq!(
        quad(Primitive::Quads, [(0, 0), (0, 90), (45, 45), (90, 0)]),
        []
    );
    assert_eq!(
        quad(Primitive::Quads, [(0, 0), (0, 90), (90, 0), (90, 0)]),
        []
    );
    for turn in 0..4 {
        let mut dart = [(0, 0), (0, 90), (40, 40), (90, 0)];
        dart.rotate_left(turn);
        assert_eq!(
            quad(Primitive::Quads, dart),
            [(Problem::ConcaveQuad, Opcode::Vertex)]
        );
    }
}

#[test]
fn a_quad_placed_by_its_matrices_is_judged_as_placed() {
    let walk = |steps: [Vec3; 4]| {
        problems(|gpu| {
            gpu.begin(Primitive::Quads);
            for step in steps {
                gpu.translate(step);
                gpu.vertex(position!(0, 0, 0));
            }
        })
    };
    assert_eq!(
        walk([Vec3::ZERO, vec3!(1, 0, 0), vec3!(0, 1, 0), vec3!(-1, 0, 0)]),
        []
    );
    assert_eq!(
        walk([Vec3::ZERO, vec3!(1, 0, 0), vec3!(-1, 1, 0), vec3!(1, 0, 0)]),
        [(Problem::CrossedQuad, Opcode::Vertex)]
    );
}

#[test]
fn vertex_steps_that_wrap() {
    let step = |x: u32| {
        problems(|gpu| {
            gpu.begin(Primitive::Triangles);
            gpu.write(Opcode::Vertex, &[0x7FF0, 0]);
            gpu.write(Opcode::VertexDelta, &[0]);
            gpu.write(Opcode::VertexDelta, &[x]);
        })
    };
    assert_eq!(step(15), []);
    assert_eq!(step(16), [(Problem::VertexDiffWraps, Opcode::VertexDelta)]);
}

#[test]
fn attributes_after_begin() {
    let with = |attr, following| {
        problems(|gpu| {
            gpu.begin(Primitive::Triangles);
            gpu.polygon_attr(attr);
            vertices(gpu, following);
            triangle(gpu, attr);
        })
    };
    assert_eq!(
        with(SOLID, 3),
        [(Problem::AttributesAfterBegin, Opcode::PolygonAttr)]
    );
    assert_eq!(with(SOLID, 0), [], "they are meant for the next list");
    assert_eq!(with(PolygonAttr::OPAQUE, 3), [], "they change nothing");
}

#[test]
fn box_tests_without_their_preconditions() {
    let unit = TestBox::new(position!(0, 0, 0), position!(1, 1, 1));
    let test = |attr, activate: bool, test: &dyn Fn(&mut Reference)| {
        problems(|gpu| {
            gpu.polygon_attr(attr);
            if activate {
                gpu.begin(Primitive::Triangles);
                gpu.end();
            }
            test(gpu);
        })
    };
    let (ready, expected) = (
        SOLID.with_far_dots(true),
        [(Problem::BoxTestAttributes, Opcode::BoxTest)],
    );
    assert_eq!(test(ready, true, &|gpu| gpu.box_test(unit)), []);
    assert_eq!(test(ready, false, &|gpu| gpu.box_test(unit)), expected);
    assert_eq!(test(SOLID, true, &|gpu| gpu.box_test(unit)), expected);
    assert_eq!(
        test(ready.with_far_clipping(false), true, &|gpu| gpu
            .box_test(unit)),
        expected
    );
    assert_eq!(
        test(ready, true, &|gpu| gpu
            .write(Opcode::BoxTest, &[0x7000, 0x1000_0000, 0])),
        [(Problem::BoxTestWraps, Opcode::BoxTest)]
    );
}

#[test]
fn reads_outside_what_was_uploaded() {
    // An 8×8 texture of 256 colours, all of whose texels are index 4.
    let draw = |texture_words: usize, palette_words: usize, row| {
        problems(|gpu| {
            gpu.load(Memory::Texture, 64, &vec![0x0404_0404; texture_words])
                .unwrap();
            gpu.load(Memory::Palette, 0, &vec![0; palette_words])
                .unwrap();
            gpu.texture_params(TextureParams::new(
                TextureAddress::new(64),
                TextureFormat::Palette256,
                TextureSize::S8,
                TextureSize::S8,
            ));
            gpu.tex_coord(row);
            triangle(gpu, SOLID);
        })
    };
    let outside = |memory, address| {
        [(
            Problem::ReadOutsideUpload { memory, address },
            Opcode::Vertex,
        )]
    };
    assert_eq!(draw(16, 3, tex_coord!(0, 7)), []);
    assert_eq!(
        draw(14, 3, tex_coord!(0, 6)),
        [],
        "the missing row is not shown"
    );
    assert_eq!(
        draw(14, 3, tex_coord!(0, 7)),
        outside(Memory::Texture, 64 + 56)
    );
    assert_eq!(draw(16, 2, tex_coord!(0, 7)), outside(Memory::Palette, 8));

    let mut gpu = flat_screen(
        Model::Console,
        &RenderSettings::DEFAULT.with_clear(Clear::new(Rgb15::RED).with_bitmap([0, 0])),
    );
    swap(&mut gpu);
    assert_eq!(
        gpu.findings()[0].problem,
        Problem::ReadOutsideUpload {
            memory: Memory::Texture,
            address: 0x4_0000
        }
    );
}

#[test]
fn translucent_polygons_that_share_an_id() {
    let glass = |id| SOLID.with_alpha(Alpha::new(12)).with_id(PolygonId::new(id));
    let panes = |id| {
        problems(|gpu| {
            rectangle(gpu, glass(3), [10, 10, 50, 50], 100);
            rectangle(gpu, glass(id), [30, 30, 70, 70], 0);
        })
    };
    assert_eq!(
        panes(3),
        [(
            Problem::TranslucentOverlap {
                id: 3,
                x: 31,
                y: 31
            },
            Opcode::Vertex
        )]
    );
    assert_eq!(panes(4), []);
    let mesh = [(10, 10), (20, 90), (100, 15), (130, 100), (200, 40)];
    assert_eq!(
        problems(|gpu| list(gpu, glass(3), Primitive::TriangleStrip, &mesh, 0)),
        [],
        "they only share edges"
    );
}

/// Each of these was checked against the scene's commands and picture.
#[test]
fn real_programs_raise_only_true_findings() {
    let Some(parent) = shared("scenes") else {
        return;
    };
    let mut found = Vec::new();
    for folder in folders(&parent) {
        let name = folder.file_name().unwrap().to_str().unwrap().to_owned();
        if name.starts_with("real-") {
            let findings = Scene::load(&folder)
                .unwrap()
                .play(Model::Console)
                .findings();
            found.extend(
                findings
                    .iter()
                    .map(|finding| format!("{name}: {:?}", finding.problem)),
            );
        }
    }
    let expected = [
        // The spout in front of the body, in a texture with translucent texels.
        "real-blocksds-modulation-vs-decal: TranslucentOverlap { id: 1, x: 174, y: 101 }",
        // (−1, −1, 0) twice and (0, −1, −1): each 1.41 long.
        "real-ne-box-tower: LightVectorTooLong { light: 0 }",
        "real-ne-box-tower: LightVectorTooLong { light: 1 }",
        "real-ne-fog: LightVectorTooLong { light: 0 }",
    ];
    assert_eq!(found, expected);
}

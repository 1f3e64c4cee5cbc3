use nds_gx::gx::{Command, Opcode, PopCount, Recorder};
use nds_gx::{display_list, prelude::*};

type Recording = Recorder<Vec<u32>>;

fn opcodes(draw: impl FnOnce(&mut Frame<Recording>)) -> Vec<Opcode> {
    let mut recorder = Recorder::new(Vec::new());
    draw(&mut Frame::new(&mut recorder));
    let list = recorder.list().unwrap();
    BalancedList::new(list).expect("a frame is always balanced");
    list.commands()
        .skip(1)
        .map(|command| command.opcode())
        .collect()
}

const P: Position = position!(0, 0, 0);

#[test]
fn a_frame_adds_nothing_to_the_commands() {
    use Opcode as O;
    let sent = opcodes(|frame| {
        frame.with_transform(&Transform::at(Vec3::X), |frame| {
            frame.lines(PolygonAttr::OPAQUE, |lines| {
                lines.push([(Rgb15::RED, tex_coord!(0, 0), P); 2])
            });
        });
    });
    let end = [O::Color, O::TexCoord, O::Vertex];
    let start = [O::PushMatrix, O::Multiply4x3, O::PolygonAttr, O::Begin];
    assert_eq!(
        sent,
        [
            &start[..],
            &end,
            &end,
            &[O::VertexDelta, O::End, O::PopMatrix]
        ]
        .concat()
    );
}

#[test]
fn every_primitive_is_whole() {
    let attr = PolygonAttr::OPAQUE;
    let sent = opcodes(|frame| {
        frame.set_camera(&Camera::SCREEN);
        frame.set_texture_matrix(&Mat4::IDENTITY);
        frame.triangles(attr, |triangles| triangles.push([P; 3]));
        frame.quads(attr, |quads| quads.push([P; 4]));
        frame.triangle_strip(attr, [P; 3], |strip| strip.push([P]));
        frame.quad_strip(attr, [P; 4], |strip| strip.push([P; 2]));
    });
    assert_eq!(
        sent.iter().filter(|opcode| opcode.is_vertex()).count(),
        3 + 4 + 4 + 6
    );
}

fn nest(frame: &mut Frame<Recording>, depth: u32, innermost: &dyn Fn(&mut Frame<Recording>)) {
    match depth {
        0 => innermost(frame),
        _ => frame.with_scale(Vec3::ONE, |frame| nest(frame, depth - 1, innermost)),
    }
}

const PUSHES: BalancedList =
    display_list!([Command::PushMatrix, Command::PopMatrix(PopCount::ONE)]).expect_balanced();

#[test]
fn the_whole_stack_can_be_used() {
    let sent = opcodes(|frame| {
        nest(frame, 31, &|_| {});
        nest(frame, 30, &|frame| frame.call(PUSHES));
    });
    assert_eq!(
        sent.iter()
            .filter(|&&opcode| opcode == Opcode::PushMatrix)
            .count(),
        62
    );
}

#[test]
#[should_panic(expected = "only 31 deep")]
fn scopes_cannot_overflow_the_stack() {
    opcodes(|frame| nest(frame, 32, &|_| {}));
}

#[test]
#[should_panic(expected = "only 31 deep")]
fn a_list_cannot_overflow_the_stack() {
    opcodes(|frame| nest(frame, 31, &|frame| frame.call(PUSHES)));
}

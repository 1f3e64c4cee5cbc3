//! The cheapest commands for runs of vertices.

use nds_gx::gx::{
    CoarsePosition, Command, Material, Normal, Position, PositionDelta, Primitive, Rgb15, TexCoord,
};
use nds_gx::math::{Coord, NormalCoord, Texels};

use super::grid::Point;
use super::strips::{Run, Shape};
use super::vertices::Vertex;

/// A command of one word takes that word, and a byte of a header.
const COMMAND_BYTES: usize = 5;

pub(super) const BEGIN_BYTES: usize = COMMAND_BYTES;

/// The commands that draw `runs`, whatever was sent before. END_VTXS does nothing, so no run has
/// one.
pub(crate) fn commands<'a>(
    vertices: &'a [Vertex],
    runs: &'a [Run],
) -> impl Iterator<Item = Command> {
    by_matrix(vertices, runs).map(|(_, command)| command)
}

/// The same commands, each with the number of the matrix that it is sent under.
pub(crate) fn by_matrix<'a>(
    vertices: &'a [Vertex],
    runs: &'a [Run],
) -> impl Iterator<Item = (usize, Command)> {
    let (mut shape, mut before) = (None, None);
    let steps = runs.iter().flat_map(move |run| {
        let continues = shape.replace(run.shape) == Some(run.shape) && !run.shape.is_strip();
        let mut begin = (!continues).then_some(run.shape);
        run.vertices
            .iter()
            .map(move |&index| (begin.take(), &vertices[index]))
    });
    steps.flat_map(move |(begin, vertex)| {
        let changes = Changes::between(before.replace(vertex), vertex);
        begin
            .map(|shape| Command::Begin(primitive(shape)))
            .into_iter()
            .chain(changes.commands(vertex))
            .map(|command| (vertex.matrix, command))
    })
}

/// What [`commands`] take when packed.
pub(super) fn bytes(vertices: &[Vertex], runs: &[Run]) -> usize {
    commands(vertices, runs)
        .map(|command| 1 + 4 * command.opcode().param_count())
        .sum()
}

/// What `vertex` takes after the vertex `before`.
pub(super) fn vertex_bytes(before: Option<&Vertex>, vertex: &Vertex) -> usize {
    let Changes {
        texel,
        color,
        normal,
        form,
    } = Changes::between(before, vertex);
    let second_word = if matches!(form, Form::Full) { 4 } else { 0 };
    COMMAND_BYTES * (1 + usize::from(texel) + usize::from(color) + usize::from(normal))
        + second_word
}

fn primitive(shape: Shape) -> Primitive {
    match shape {
        Shape::Triangle => Primitive::Triangles,
        Shape::Quad => Primitive::Quads,
        Shape::TriangleStrip => Primitive::TriangleStrip,
        Shape::QuadStrip => Primitive::QuadStrip,
    }
}

/// What has to be sent to get from one vertex to the next.
struct Changes {
    texel: bool,
    color: bool,
    normal: bool,
    form: Form,
}

impl Changes {
    fn between(before: Option<&Vertex>, vertex: &Vertex) -> Self {
        let color = vertex.color != before.and_then(|before| before.color);
        let matrix = before.is_some_and(|before| before.matrix != vertex.matrix);
        // A new material colour or matrix shows only once a normal has been lit with it.
        let relight = (color || matrix) && vertex.normal.is_some();
        Self {
            texel: vertex.texel != before.and_then(|before| before.texel),
            color,
            normal: relight || vertex.normal != before.and_then(|before| before.normal),
            form: Form::cheapest(before.map(|before| before.point), vertex.point),
        }
    }

    fn commands(self, vertex: &Vertex) -> impl Iterator<Item = Command> + use<> {
        let texel = vertex.texel.filter(|_| self.texel).map(|texel| {
            let [s, t] = texel.map(Texels::from_bits);
            Command::TexCoord(TexCoord::new(s, t))
        });
        let color = vertex
            .color
            .filter(|_| self.color)
            .map(|[red, green, blue]| {
                let color = Rgb15::new(red, green, blue);
                match vertex.normal {
                    Some(_) => Command::DiffuseAmbient(Material::matte(color).diffuse_ambient),
                    None => Command::Color(color),
                }
            });
        let normal = vertex.normal.filter(|_| self.normal).map(|normal| {
            let [x, y, z] = normal.map(NormalCoord::from_bits);
            Command::Normal(Normal::new(x, y, z))
        });
        [texel, color, normal, Some(self.form.command(vertex.point))]
            .into_iter()
            .flatten()
    }
}

/// The six vertex commands. All but the last take one word.
#[derive(Clone, Copy)]
enum Form {
    Coarse,
    Xy,
    Xz,
    Yz,
    Delta(PositionDelta),
    Full,
}

impl Form {
    fn cheapest(before: Option<Point>, point: Point) -> Self {
        if point.iter().all(|bits| bits % 64 == 0) {
            return Self::Coarse;
        }
        let Some(before) = before else {
            return Self::Full;
        };
        let [from, to] = [before, point].map(|point| Position::from_bits(point).to_vec3());
        match (to - from).to_bits() {
            [_, _, 0] => Self::Xy,
            [_, 0, _] => Self::Xz,
            [0, _, _] => Self::Yz,
            _ => PositionDelta::checked_from_vec3(to - from).map_or(Self::Full, Self::Delta),
        }
    }

    fn command(self, point: Point) -> Command {
        let ([x, y, z], position) = (point.map(Coord::from_bits), Position::from_bits(point));
        match self {
            Self::Coarse => {
                Command::VertexCoarse(CoarsePosition::saturating_from_vec3(position.to_vec3()))
            }
            Self::Xy => Command::VertexXy(x, y),
            Self::Xz => Command::VertexXz(x, z),
            Self::Yz => Command::VertexYz(y, z),
            Self::Delta(step) => Command::VertexDelta(step),
            Self::Full => Command::Vertex(position),
        }
    }
}

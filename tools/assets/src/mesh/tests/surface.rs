//! Plays a list back into polygons, and compares those with a model's triangles.

use nds_gx::gx::{Command, DisplayList, Primitive};
use nds_gx::math::{Fixed, Vec3};

use crate::mesh::model::Triangle;
use crate::mesh::vector::{Vector, area_normal, bounds};

/// A vertex as the hardware takes it, in the model's units.
#[derive(Clone, Copy, Debug, Default)]
pub struct Drawn {
    pub position: Vector,
    pub normal: Option<Vector>,
    /// s and t in texels, and 0.
    pub texel: Option<Vector>,
    /// In levels of 31.
    pub color: Option<Vector>,
}

fn vector(value: Vec3) -> Vector {
    Vector(value.to_array().map(Fixed::to_f64))
}

/// The polygons of lists that are sent one after the other. Each list starts from no state.
pub fn play<'a>(
    lists: impl IntoIterator<Item = DisplayList<'a>>,
    mut offset: Vec3,
    mut scale: Vec3,
) -> Vec<Vec<Drawn>> {
    let mut runs: Vec<(Primitive, Vec<Drawn>)> = Vec::new();
    for list in lists {
        let (mut state, mut point, mut diffuse) = (Drawn::default(), None::<Vec3>, None);
        for command in list.commands() {
            match command {
                Command::Translate(by) => offset = by,
                Command::Scale(by) => scale = by,
                Command::Begin(primitive) => runs.push((primitive, Vec::new())),
                Command::Color(color) => state.color = Some(color.channels().into()),
                Command::DiffuseAmbient(colors) => {
                    diffuse = Some(colors.diffuse().channels().into())
                }
                Command::Normal(normal) => {
                    (state.normal, state.color) = (Some(vector(normal.to_vec3())), diffuse)
                }
                Command::TexCoord(texel) => {
                    let [s, t] = texel.components();
                    state.texel = Some(Vector([s.to_f64(), t.to_f64(), 0.0]));
                }
                Command::PushMatrix | Command::PopMatrix(_) | Command::End => {}
                vertex => {
                    let next = *point.insert(moved(point, vertex));
                    state.position = vector(offset) + vector(scale) * vector(next);
                    runs.last_mut().unwrap().1.push(state);
                }
            }
        }
    }
    runs.iter()
        .flat_map(|(primitive, vertices)| assemble(*primitive, vertices))
        .collect()
}

fn moved(before: Option<Vec3>, command: Command) -> Vec3 {
    let before = || before.expect("a list's first vertex is absolute");
    match command {
        Command::Vertex(position) => position.to_vec3(),
        Command::VertexCoarse(position) => position.to_vec3(),
        Command::VertexXy(x, y) => Vec3::new(x.into(), y.into(), before().z),
        Command::VertexXz(x, z) => Vec3::new(x.into(), before().y, z.into()),
        Command::VertexYz(y, z) => Vec3::new(before().x, y.into(), z.into()),
        Command::VertexDelta(step) => before() + step.to_vec3(),
        other => panic!("unexpected {other:?}"),
    }
}

fn assemble(primitive: Primitive, vertices: &[Drawn]) -> Vec<Vec<Drawn>> {
    assert!(primitive.is_whole(vertices.len()));
    let corners = |k: usize| match primitive {
        Primitive::Triangles => vec![3 * k, 3 * k + 1, 3 * k + 2],
        Primitive::Quads => vec![4 * k, 4 * k + 1, 4 * k + 2, 4 * k + 3],
        Primitive::TriangleStrip => vec![k + k % 2, k + 1 - k % 2, k + 2],
        Primitive::QuadStrip => vec![2 * k, 2 * k + 1, 2 * k + 3, 2 * k + 2],
    };
    (0..)
        .map_while(|k| {
            corners(k)
                .iter()
                .map(|&index| vertices.get(index).copied())
                .collect()
        })
        .collect()
}

/// The errors that the documentation promises.
pub struct Promise {
    /// As a share of the model's size.
    pub position: f64,
    pub texels: f64,
    pub texture_side: f64,
}

/// Every polygon is one or two of the triangles, with their winding and attributes, and every
/// triangle that is wide enough to draw is in exactly one polygon.
pub fn assert_same_surface(triangles: &[Triangle], polygons: &[Vec<Drawn>], promise: &Promise) {
    let (low, high) = bounds(triangles.iter().flat_map(Triangle::positions));
    let size = (high - low).reach();
    let mut left = Remainder {
        triangles: triangles.to_vec(),
        tolerance: size * promise.position,
        promise,
    };
    for polygon in polygons {
        match polygon[..] {
            [a, b, c] => {
                let (found, _) = left
                    .find([a, b, c])
                    .unwrap_or_else(|| panic!("not in the model: {polygon:?}"));
                left.triangles.swap_remove(found);
            }
            [a, b, c, d] => left.take_quad([a, b, c, d]),
            _ => unreachable!(),
        }
    }
    for triangle in &left.triangles {
        let [a, b, c] = triangle.positions();
        let longest = (b - a).length().max((c - b).length()).max((a - c).length());
        let width = area_normal([a, b, c]).length() / longest;
        assert!(width < size * promise.position / 2.0, "lost: {triangle:?}");
    }
}

/// The triangles that no polygon has claimed yet.
struct Remainder<'a> {
    triangles: Vec<Triangle>,
    tolerance: f64,
    promise: &'a Promise,
}

impl Remainder<'_> {
    /// The nearest triangle with these corners in this order round it, and its positions.
    fn find(&self, drawn: [Drawn; 3]) -> Option<(usize, [Vector; 3])> {
        let turns =
            (0..self.triangles.len()).flat_map(|index| (0..3).map(move |turn| (index, turn)));
        let matches = turns.filter_map(|(index, turn)| {
            let corner = |place: usize| &self.triangles[index].corners[(place + turn) % 3];
            let is_same = (0..3).all(|place| self.is_same(corner(place), &drawn[place]));
            is_same.then(|| (index, [0, 1, 2].map(|place| corner(place).position)))
        });
        let distance = |source: &[Vector; 3]| {
            (0..3)
                .map(|place| (source[place] - drawn[place].position).length())
                .sum::<f64>()
        };
        let found = matches.min_by(|a, b| distance(&a.1).total_cmp(&distance(&b.1)))?;
        assert!(
            area_normal(found.1).dot(area_normal(drawn.map(|vertex| vertex.position))) > 0.0,
            "flipped: {drawn:?}"
        );
        Some(found)
    }

    fn is_same(&self, source: &crate::mesh::model::Corner, drawn: &Drawn) -> bool {
        let side = self.promise.texture_side;
        let off_by_repeats = |texel: Vector| {
            let [u, v] = source.uv.unwrap_or_default();
            (texel - Vector([u, v, 0.0]) * side).map(|off| off - (off / side).round() * side)
        };
        (source.position - drawn.position).length() <= self.tolerance
            && drawn.normal.is_none_or(|normal| {
                normal.length() < 1.0
                    && normal.dot(source.normal) > normal.length() * 1.2f64.to_radians().cos()
            })
            && drawn.texel.is_none_or(|texel| {
                let miss = texel.zip(off_by_repeats(texel), |drawn, off| {
                    // It may have been moved back from the line between two texels.
                    let inset = if drawn.rem_euclid(1.0) == 15.0 / 16.0 {
                        1.0 / 16.0
                    } else {
                        0.0
                    };
                    off.abs().min((off + inset).abs())
                });
                miss.reach() <= 1.0 / 32.0 + 1e-9
            })
            && drawn
                .color
                .is_none_or(|color| (color - source.color * 31.0).reach() <= 0.5 + 1e-9)
    }

    fn take_quad(&mut self, quad: [Drawn; 4]) {
        let normals = [0, 1, 2, 3]
            .map(|at| area_normal([3, 0, 1].map(|step| quad[(at + step) % 4].position)));
        assert!(
            normals
                .iter()
                .all(|a| normals.iter().all(|&b| a.dot(b) > 0.0)),
            "not convex: {quad:?}"
        );
        let [a, b, c, d] = quad;
        let halves = [[a, b, c, d], [b, c, d, a]]
            .into_iter()
            .find_map(|[a, b, c, d]| {
                Some(([a, b, c, d], self.find([a, b, c])?, self.find([a, c, d])?))
            });
        let (quad, (first, [a, b, c]), (second, [_, _, d])) =
            halves.unwrap_or_else(|| panic!("not in the model: {quad:?}"));
        self.check_interior(
            quad,
            [a, b, c, d],
            self.triangles[first].face == self.triangles[second].face,
        );
        self.triangles.swap_remove(first.max(second));
        self.triangles.swap_remove(first.min(second));
    }

    /// The source's diagonal is from corner 0 to 2. The hardware may as well draw along the other.
    fn check_interior(&self, quad: [Drawn; 4], [a, b, c, d]: [Vector; 4], is_one_face: bool) {
        let [p, q, r, s] = quad.map(|vertex| vertex.position);
        let normal = (r - p).cross(s - q);
        let share = |[from, to]: [f64; 2]| from / (from + to);
        let along_old =
            share([area_normal([p, q, s]), area_normal([r, s, q])].map(|area| area.dot(normal)));
        let along_new =
            share([area_normal([q, r, p]), area_normal([s, p, r])].map(|area| area.dot(normal)));
        let (old, new) = (a.lerp(c, along_old), b.lerp(d, along_new));
        let surface = if is_one_face { old.lerp(new, 0.5) } else { old };
        assert!(
            (q.lerp(s, along_new) - surface).length() <= self.tolerance * 1.000_001,
            "bent: {quad:?}"
        );
        let gap = |value: fn(&Drawn) -> Option<Vector>| {
            let [a, b, c, d] = quad.map(|vertex| value(&vertex).unwrap_or_default());
            a.lerp(c, along_old) - b.lerp(d, along_new)
        };
        let keeps_attributes = gap(|vertex| vertex.texel).reach() <= self.promise.texels + 1e-6
            && gap(|vertex| vertex.color).reach() <= 1.0 + 1e-6
            && gap(|vertex| vertex.normal).length() <= 0.201;
        assert!(is_one_face || keeps_attributes, "smeared: {quad:?}");
    }
}

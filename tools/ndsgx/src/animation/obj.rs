//! Writes the polygons of a mesh's commands as an OBJ file.

use std::collections::HashMap;
use std::fmt::Write;

use nds_gx::gx::{Command, DisplayList, Primitive, TextureParams};
use nds_gx::math::{Fixed, Mat4x3, Vec3};

type Vector = [f64; 3];

/// The images of the three axes, and of the origin.
type Matrix = [Vector; 4];

/// The position matrix and the direction matrix.
type Matrices = [Matrix; 2];

const IDENTITY: Matrix = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0], [0.0; 3]];

/// The commands' numbers are the DS's, but they are multiplied in floating point: how the hardware
/// rounds those products depends on the camera.
pub fn of_list(list: DisplayList) -> String {
    let mut engine = Engine {
        current: [IDENTITY; 2],
        slots: [[IDENTITY; 2]; 32],
        position: Vec3::ZERO,
        texture_size: None,
        tex_coord: [0.0; 2],
        normal: None,
        primitive: Primitive::Triangles,
        run: Vec::new(),
        file: File::default(),
    };
    list.commands().for_each(|command| engine.follow(command));
    engine.file.points + &engine.file.faces
}

/// Knows the commands that drawing a mesh sends.
struct Engine {
    current: Matrices,
    slots: [Matrices; 32],
    position: Vec3,
    texture_size: Option<[f64; 2]>,
    tex_coord: [f64; 2],
    normal: Option<Vector>,
    primitive: Primitive,
    /// The corners since the last BEGIN_VTXS, as a face lists them.
    run: Vec<String>,
    file: File,
}

impl Engine {
    fn follow(&mut self, command: Command) {
        let last = self.position;
        match command {
            Command::Multiply4x3(matrix) => {
                self.current = self.current.map(|after| product(&matrix, &after))
            }
            Command::Scale(factors) => {
                self.current[0] = product(&Mat4x3::from_scale(factors), &self.current[0])
            }
            // Only a joint's stretch is sent this way, and to the position matrix alone.
            Command::Multiply3x3(matrix) => {
                self.current[0] = product(&Mat4x3::new(matrix, Vec3::ZERO), &self.current[0])
            }
            Command::StoreMatrix(slot) => self.slots[usize::from(slot.get())] = self.current,
            Command::RestoreMatrix(slot) => self.current = self.slots[usize::from(slot.get())],
            Command::TextureParams(params) => {
                let size = [params.width(), params.height()].map(|side| f64::from(side.texels()));
                self.texture_size = Some(size).filter(|_| params != TextureParams::NONE);
            }
            Command::TexCoord(coord) => {
                self.tex_coord = coord.components().map(|part| part.to_f64())
            }
            Command::Normal(normal) => {
                self.normal = Some(turned(normal.to_vec3(), &self.current[1]))
            }
            Command::Color(_) => self.normal = None,
            Command::Begin(primitive) => (self.primitive, self.run) = (primitive, Vec::new()),
            Command::Vertex(position) => self.vertex(position.to_vec3()),
            Command::VertexCoarse(position) => self.vertex(position.to_vec3()),
            Command::VertexXy(x, y) => self.vertex(Vec3::new(x.into(), y.into(), last.z)),
            Command::VertexXz(x, z) => self.vertex(Vec3::new(x.into(), last.y, z.into())),
            Command::VertexYz(y, z) => self.vertex(Vec3::new(last.x, y.into(), z.into())),
            Command::VertexDelta(step) => self.vertex(last + step.to_vec3()),
            _ => {}
        }
    }

    fn vertex(&mut self, position: Vec3) {
        self.position = position;
        let [x, y, z] = moved(position, &self.current[0]);
        let point = self.file.number("v", format!("{x:.6} {y:.6} {z:.6}"));
        let texel = self.texture_size.map(|[width, height]| {
            let (u, v) = (self.tex_coord[0] / width, 1.0 - self.tex_coord[1] / height);
            self.file.number("vt", format!("{u:.6} {v:.6}"))
        });
        let normal = self
            .normal
            .map(|[x, y, z]| self.file.number("vn", format!("{x:.4} {y:.4} {z:.4}")));
        self.run.push(match (texel, normal) {
            (None, None) => format!("{point}"),
            (Some(texel), None) => format!("{point}/{texel}"),
            (None, Some(normal)) => format!("{point}//{normal}"),
            (Some(texel), Some(normal)) => format!("{point}/{texel}/{normal}"),
        });
        let count = self.run.len();
        // Counted back from the last corner.
        let order: &[usize] = match self.primitive {
            Primitive::Triangles if count.is_multiple_of(3) => &[3, 2, 1],
            Primitive::Quads if count.is_multiple_of(4) => &[4, 3, 2, 1],
            Primitive::TriangleStrip if count >= 3 && count % 2 == 1 => &[3, 2, 1],
            Primitive::TriangleStrip if count >= 3 => &[2, 3, 1],
            Primitive::QuadStrip if count >= 4 && count.is_multiple_of(2) => &[4, 3, 1, 2],
            _ => return,
        };
        let corners: Vec<_> = order
            .iter()
            .map(|back| self.run[count - back].as_str())
            .collect();
        writeln!(self.file.faces, "f {}", corners.join(" ")).expect("a string takes any text");
    }
}

#[derive(Default)]
struct File {
    points: String,
    faces: String,
    /// For each keyword, the number of each line that has been written.
    numbers: HashMap<&'static str, HashMap<String, usize>>,
}

impl File {
    /// The number of a `v`, `vt` or `vn` line, which is written if it is new.
    fn number(&mut self, keyword: &'static str, values: String) -> usize {
        let numbers = self.numbers.entry(keyword).or_default();
        let next = numbers.len() + 1;
        *numbers.entry(values).or_insert_with_key(|values| {
            writeln!(self.points, "{keyword} {values}").expect("a string takes any text");
            next
        })
    }
}

fn turned(vector: Vec3, [a, b, c, _]: &Matrix) -> Vector {
    let [x, y, z] = vector.to_array().map(Fixed::to_f64);
    [0, 1, 2].map(|axis| x * a[axis] + y * b[axis] + z * c[axis])
}

fn moved(point: Vec3, matrix: &Matrix) -> Vector {
    let turned = turned(point, matrix);
    [0, 1, 2].map(|axis| turned[axis] + matrix[3][axis])
}

fn product(first: &Mat4x3, after: &Matrix) -> Matrix {
    let [x, y, z, origin] = first.rows;
    [
        turned(x, after),
        turned(y, after),
        turned(z, after),
        moved(origin, after),
    ]
}

//! The geometry engine: its state, and what each command does to it.

mod lighting;
mod matrices;
mod queries;

use lighting::Lighting;
use matrices::{Matrices, StackError, product};

use super::TestResult;
use crate::gx::pipeline::{Dropped, Facing, Pipeline, ScreenMapping, Shading, Vertex};
use crate::gx::{
    Command, Commands, DepthMode, MatrixMode, Normal, PolygonAttr, Position, Rgb15, Sink, SwapMode,
    TexCoord, TexCoordSource, TextureBinding, TextureParams, TranslucentOrder, Viewport,
};
use crate::math::{Mat4, Mat4x3, Texels, Vec3, Vec4};

/// What a command did beyond changing the engine's state.
#[derive(Clone, Copy, Debug)]
pub(super) enum Event {
    None,
    StackError,
    /// A normal or a light's direction, after the direction matrix and before it wraps.
    Direction([i64; 3]),
    /// A vertex, with the fate of the polygon that it finished, if any.
    Vertex(Option<Result<Facing, Dropped>>),
    Test(TestResult),
    /// The stored polygons, which have this kind of depth, were handed over.
    Swap(DepthMode, TranslucentOrder),
}

impl From<Result<(), StackError>> for Event {
    fn from(result: Result<(), StackError>) -> Self {
        result.map_or(Self::StackError, |()| Self::None)
    }
}

#[derive(Clone, Debug)]
pub(super) struct Geometry {
    pub matrices: Matrices,
    pub lighting: Lighting,
    pub pipeline: Pipeline<Shading>,
    pub position: [i16; 3],
    color: [u8; 3],
    /// As TEXCOORD gave them.
    raw_texcoord: [i16; 2],
    texcoord: [i16; 2],
    /// Waits for BEGIN_VTXS.
    pub pending_attributes: PolygonAttr,
    pub texture: TextureBinding,
    viewport: Option<Viewport>,
    pub depth_mode: DepthMode,
}

impl Geometry {
    /// The reset state.
    pub fn new() -> Self {
        Self {
            matrices: Matrices::RESET,
            lighting: Lighting::new(),
            pipeline: Pipeline::new(),
            position: [0; 3],
            color: [0; 3],
            raw_texcoord: [0; 2],
            texcoord: [0; 2],
            pending_attributes: PolygonAttr::from_bits(0),
            texture: TextureParams::NONE.into(),
            viewport: None,
            depth_mode: DepthMode::Z,
        }
    }

    #[inline]
    pub fn execute(&mut self, command: &Command) -> Event {
        let matrices = &mut self.matrices;
        let [x, y, z] = self.position;
        match *command {
            Command::Nop | Command::End => {}
            Command::MatrixMode(mode) => matrices.mode = mode,
            Command::PushMatrix => return matrices.push().into(),
            Command::PopMatrix(count) => return matrices.pop(count).into(),
            Command::StoreMatrix(slot) => return matrices.store(slot).into(),
            Command::RestoreMatrix(slot) => return matrices.restore(slot).into(),
            Command::LoadIdentity => matrices.load(&Mat4::IDENTITY),
            Command::Load4x4(matrix) => matrices.load(&matrix),
            Command::Load4x3(matrix) => matrices.load(&matrix.to_mat4()),
            Command::Multiply4x4(matrix) => matrices.multiply(&matrix),
            Command::Multiply4x3(matrix) => matrices.multiply(&matrix.to_mat4()),
            Command::Multiply3x3(matrix) => {
                matrices.multiply(&Mat4x3::new(matrix, Vec3::ZERO).to_mat4())
            }
            Command::Scale(factors) => matrices.scale(factors),
            Command::Translate(offset) => {
                matrices.multiply(&Mat4x3::from_translation(offset).to_mat4())
            }

            Command::Color(color) => self.color = color.channels(),
            Command::Normal(normal) => return self.set_normal(normal),
            Command::TexCoord(point) => self.set_texcoord(point),
            Command::Vertex(position) => return self.add_vertex(position.to_bits()),
            Command::VertexCoarse(position) => {
                return self.add_vertex(position.components().map(|c| c.to_bits() << 6));
            }
            Command::VertexXy(x, y) => return self.add_vertex([x.to_bits(), y.to_bits(), z]),
            Command::VertexXz(x, z) => return self.add_vertex([x.to_bits(), y, z.to_bits()]),
            Command::VertexYz(y, z) => return self.add_vertex([x, y.to_bits(), z.to_bits()]),
            Command::VertexDelta(step) => {
                let [dx, dy, dz] = step.components().map(|c| c.to_bits());
                return self.add_vertex([
                    x.wrapping_add(dx),
                    y.wrapping_add(dy),
                    z.wrapping_add(dz),
                ]);
            }

            Command::PolygonAttr(attributes) => self.pending_attributes = attributes,
            Command::TextureParams(params) => self.texture.params = params,
            Command::PaletteBase(base) => self.texture.palette = base,
            Command::DiffuseAmbient(colors) => {
                self.lighting.diffuse_ambient = colors;
                if colors.vertex_color() {
                    self.color = colors.diffuse().channels();
                }
            }
            Command::SpecularEmission(colors) => self.lighting.specular_emission = colors,
            Command::LightDirection(id, direction) => {
                let direction = self.turn(direction);
                let light = &mut self.lighting.lights[id as usize];
                *light = light.with_direction(direction);
                return Event::Direction(direction);
            }
            Command::LightColor(id, color) => self.lighting.lights[id as usize].color = color,
            Command::Shininess(table) => self.lighting.shininess = Some(table),

            Command::Begin(primitive) => self.pipeline.begin(primitive, self.pending_attributes),
            Command::SwapBuffers(mode) => return self.swap(mode),
            Command::Viewport(viewport) => {
                self.viewport = Some(viewport);
                self.pipeline.screen = ScreenMapping::new(viewport);
            }

            Command::BoxTest(test_box) => {
                let clip_far = self.pipeline.attributes().far_clipping();
                return Event::Test(TestResult::Box(queries::box_test(
                    test_box,
                    matrices.cached_clip(),
                    clip_far,
                )));
            }
            Command::PositionTest(position) => {
                self.position = position.to_bits();
                return Event::Test(TestResult::Position(transform(
                    self.position,
                    matrices.cached_clip(),
                )));
            }
            Command::VectorTest(vector) => {
                return Event::Test(TestResult::Vector(queries::vector_test(
                    vector,
                    &matrices.model.direction,
                )));
            }
        }
        Event::None
    }

    /// A direction through the direction matrix, with nine fraction bits.
    #[inline]
    pub fn turn(&self, direction: Normal) -> [i64; 3] {
        product(components(direction), &self.matrices.model.direction).map(|sum| sum >> 12)
    }

    /// Sends one frame of commands that takes an engine from reset to this state, but for the
    /// vertices of a list that is still open.
    pub fn replay(&self, sink: &mut impl Sink) {
        self.lighting.replay(sink);

        // A texture matrix that maps everything to one point sets both pairs of coordinates.
        let mut matrix = [0; 16];
        matrix[8..10].copy_from_slice(&self.texcoord.map(|c| i32::from(c) << 12));
        sink.matrix_mode(MatrixMode::Texture);
        sink.load_4x4(&Mat4::from_bits(matrix));
        sink.texture_params(TextureParams::NONE.with_source(TexCoordSource::TexCoord));
        let [s, t] = self.raw_texcoord.map(Texels::from_bits);
        sink.tex_coord(TexCoord::new(s, t));
        self.texture.send(sink);

        self.matrices.replay(sink);
        let [red, green, blue] = self.color;
        sink.color(Rgb15::new(red, green, blue));
        sink.position_test(Position::from_bits(self.position));
        if let Some(viewport) = self.viewport {
            sink.viewport(viewport);
        }
        sink.polygon_attr(self.pipeline.attributes());
        sink.begin(self.pipeline.assembler().primitive());
        sink.end();
        sink.polygon_attr(self.pending_attributes);
        sink.swap_buffers(SwapMode::DEFAULT.with_depth_mode(self.depth_mode));
    }

    #[inline]
    fn set_normal(&mut self, normal: Normal) -> Event {
        if self.texture.params.source() == TexCoordSource::Normal {
            self.texcoord = self.mapped_texcoord(components(normal), 21);
        }
        let normal = self.turn(normal);
        self.color = self
            .lighting
            .color(normal, self.pipeline.attributes().lights());
        Event::Direction(normal)
    }

    #[inline]
    fn set_texcoord(&mut self, point: TexCoord) {
        self.raw_texcoord = point.components().map(Texels::to_bits);
        self.texcoord = self.raw_texcoord;
        if self.texture.params.source() == TexCoordSource::TexCoord {
            let [s, t] = self.raw_texcoord.map(i32::from);
            let [s, t, ..] = self
                .matrices
                .texture
                .current
                .transform(Vec4::from_bits([s, t, 1, 1]))
                .to_bits();
            self.texcoord = [s as i16, t as i16];
        }
    }

    /// The raw coordinates, moved by a normal or a position through the texture matrix.
    fn mapped_texcoord(&self, source: [i16; 3], shift: u32) -> [i16; 2] {
        let offset = product(source, &self.matrices.texture.current);
        [0, 1].map(|i| self.raw_texcoord[i].wrapping_add((offset[i] >> shift) as i16))
    }

    #[inline]
    fn add_vertex(&mut self, position: [i16; 3]) -> Event {
        self.position = position;
        let texcoord = match self.texture.params.source() {
            TexCoordSource::Position => self.mapped_texcoord(position, 24),
            _ => self.texcoord,
        };
        let position = transform(position, self.matrices.cached_clip()).to_bits();
        Event::Vertex(
            self.pipeline
                .push(Vertex::new(position, Shading::new(self.color, texcoord))),
        )
    }

    fn swap(&mut self, mode: SwapMode) -> Event {
        self.pipeline.ram = Default::default();
        let depth_mode = core::mem::replace(&mut self.depth_mode, mode.depth_mode());
        Event::Swap(depth_mode, mode.translucent_order())
    }
}

#[inline]
fn transform(position: [i16; 3], clip: &Mat4) -> Vec4 {
    clip.transform_point(Vec3::from_bits(position.map(i32::from)))
}

#[inline]
fn components(normal: Normal) -> [i16; 3] {
    normal.components().map(|component| component.to_bits())
}

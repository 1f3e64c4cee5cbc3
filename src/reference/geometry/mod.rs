//! The geometry engine: its state, and what each command does to it.

mod lighting;
mod queries;
mod replay;

use lighting::{Lighting, Mix};

use super::TestResult;
use crate::gx::pipeline::{
    Dropped, Facing, Matrices, Pipeline, ScreenMapping, Shading, StackError, Vertex, next_position,
    to_clip_space,
};
use crate::gx::{
    Command, DepthMode, Normal, Opcode, PolygonAttr, SwapMode, TexCoord, TexCoordSource,
    TextureBinding, TextureParams, TranslucentOrder, Viewport,
};
use crate::math::{Mat4, Texels, Vec4};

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
    /// Worked out at the first NORMAL since the lights, the material or the attributes changed.
    mix: Option<Mix>,
    pub pipeline: Pipeline<Shading>,
    pub position: [i16; 3],
    color: [u8; 3],
    /// As TEXCOORD gave them.
    raw_tex_coord: [i16; 2],
    tex_coord: [i16; 2],
    /// Waits for BEGIN_VTXS.
    pub pending_attributes: PolygonAttr,
    pub texture: TextureBinding,
    pub viewport: Option<Viewport>,
    pub depth_mode: DepthMode,
}

impl Geometry {
    /// The reset state.
    pub fn new() -> Self {
        Self {
            matrices: Matrices::RESET,
            lighting: Lighting::new(),
            mix: None,
            pipeline: Pipeline::new(),
            position: [0; 3],
            color: [0; 3],
            raw_tex_coord: [0; 2],
            tex_coord: [0; 2],
            pending_attributes: PolygonAttr::from_bits(0),
            texture: TextureParams::NONE.into(),
            viewport: None,
            depth_mode: DepthMode::Z,
        }
    }

    #[inline(always)]
    pub fn execute(&mut self, command: &Command) -> Event {
        if (Opcode::DiffuseAmbient..=Opcode::Begin).contains(&command.opcode()) {
            self.mix = None;
        }
        let matrices = &mut self.matrices;

        match *command {
            Command::Nop | Command::End => {}
            Command::Color(color) => self.color = color.channels(),
            Command::Normal(normal) => return self.set_normal(normal),
            Command::TexCoord(point) => self.set_tex_coord(point),
            Command::Vertex(_)
            | Command::VertexCoarse(_)
            | Command::VertexXy(..)
            | Command::VertexXz(..)
            | Command::VertexYz(..)
            | Command::VertexDelta(_) => {
                return self.add_vertex(next_position(self.position, command));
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
                return Event::Test(TestResult::Position(to_clip_space(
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
            _ => return matrices.execute(command).into(),
        }
        Event::None
    }

    /// A direction through the direction matrix, with nine fraction bits.
    #[inline]
    pub fn turn(&self, direction: Normal) -> [i64; 3] {
        product(components(direction), &self.matrices.model.direction).map(|sum| sum >> 12)
    }

    #[inline(always)]
    fn set_normal(&mut self, normal: Normal) -> Event {
        if self.texture.params.source() == TexCoordSource::Normal {
            self.tex_coord = self.mapped_tex_coord(components(normal), 21);
        }
        let normal = self.turn(normal);
        let lights = self.pipeline.attributes().lights();
        let mix = self.mix.get_or_insert_with(|| self.lighting.mix(lights));
        self.color = self.lighting.color(mix, normal);
        Event::Direction(normal)
    }

    #[inline]
    fn set_tex_coord(&mut self, point: TexCoord) {
        self.raw_tex_coord = point.components().map(Texels::to_bits);
        self.tex_coord = self.raw_tex_coord;
        if self.texture.params.source() == TexCoordSource::TexCoord {
            let [s, t] = self.raw_tex_coord.map(i32::from);
            let [s, t, ..] = self
                .matrices
                .texture
                .current
                .transform(Vec4::from_bits([s, t, 1, 1]))
                .to_bits();
            self.tex_coord = [s as i16, t as i16];
        }
    }

    /// The raw coordinates, moved by a normal or a position through the texture matrix.
    fn mapped_tex_coord(&self, source: [i16; 3], shift: u32) -> [i16; 2] {
        let offset = product(source, &self.matrices.texture.current);
        [0, 1].map(|i| self.raw_tex_coord[i].wrapping_add((offset[i] >> shift) as i16))
    }

    #[inline]
    fn add_vertex(&mut self, position: [i16; 3]) -> Event {
        self.position = position;
        self.pipeline.w_overflow = false;
        let tex_coord = match self.texture.params.source() {
            TexCoordSource::Position => self.mapped_tex_coord(position, 24),
            _ => self.tex_coord,
        };
        let position = to_clip_space(position, self.matrices.cached_clip()).to_bits();
        Event::Vertex(
            self.pipeline
                .push(Vertex::new(position, Shading::new(self.color, tex_coord))),
        )
    }

    fn swap(&mut self, mode: SwapMode) -> Event {
        self.pipeline.ram = Default::default();
        let depth_mode = core::mem::replace(&mut self.depth_mode, mode.depth_mode());
        Event::Swap(depth_mode, mode.translucent_order())
    }
}

/// A vector times a matrix's top left 3×3 block, not yet shifted.
#[inline]
fn product(vector: [i16; 3], matrix: &Mat4) -> [i64; 3] {
    let mut sums = [0; 3];
    for (factor, row) in vector.into_iter().zip(&matrix.rows) {
        for (sum, element) in sums.iter_mut().zip(row.to_bits()) {
            *sum += i64::from(factor) * i64::from(element);
        }
    }
    sums
}

#[inline]
fn components(normal: Normal) -> [i16; 3] {
    normal.components().map(|component| component.to_bits())
}

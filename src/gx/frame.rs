//! The safe level: whole polygons and scoped matrices.

use super::layers::Layers;
use super::params::*;
use super::{BalancedList, Commands, Gpu, Lines, Note, Polygons, RamCount, Sink, Strip, Vertex};
use crate::math::{Camera, Mat4, Mat4x3, Transform, Vec3};

/// How many position matrices the hardware can push.
pub(super) const STACK_DEPTH: u8 = 31;

/// Drawing in which the mistakes that hang a console cannot be written.
///
/// It adds nothing to the commands that you would send by hand. Lights, materials, textures and
/// the viewport stay as they were last set, from one frame to the next too.
///
/// ```
/// # use nds_gx::prelude::*;
/// fn draw(frame: &mut Frame<impl Sink>, camera: &Camera) {
///     frame.set_camera(camera);
///     frame.with_translation(vec3!(0, 0, -3), |frame| {
///         frame.triangles(PolygonAttr::OPAQUE, |triangles| {
///             triangles.push([position!(0, 1, 0), position!(-1, 0, 0), position!(1, 0, 0)]);
///         });
///     });
/// }
/// ```
///
/// A polygon cannot be left unfinished:
///
/// ```compile_fail,E0308
/// # use nds_gx::prelude::*;
/// fn draw(frame: &mut Frame<impl Sink>) {
///     frame.triangles(PolygonAttr::OPAQUE, |triangles| {
///         triangles.push([position!(0, 1, 0), position!(-1, 0, 0)]);
///     });
/// }
/// ```
///
/// There is no push without its pop:
///
/// ```compile_fail,E0599
/// # use nds_gx::{gx::Commands, prelude::*};
/// fn draw(frame: &mut Frame<impl Sink>) {
///     frame.push_matrix();
/// }
/// ```
///
/// Nothing can be written while a list is on its way:
///
/// ```compile_fail,E0499
/// # use nds_gx::prelude::*;
/// fn draw(frame: &mut Frame<impl Sink>, list: BalancedList) {
///     frame.call_during(list, || frame.set_color(Rgb15::RED));
/// }
/// ```
#[derive(Debug)]
pub struct Frame<'a, S> {
    sink: &'a mut S,
    stack_level: u8,
    pub(crate) layers: Layers,
}

impl<'a, S: Sink> Frame<'a, S> {
    /// Draws to `sink` without handing a frame over, as when recording a list. To draw a whole
    /// frame, use [`Gpu::draw`].
    #[inline]
    pub fn new(sink: &'a mut S) -> Self {
        sink.matrix_mode(MatrixMode::PositionAndDirection);
        Self {
            sink,
            stack_level: 0,
            layers: Layers::NEW,
        }
    }

    /// The sink, for single commands. Leave it with no polygon unfinished, the stacks as they
    /// were, and [`MatrixMode::PositionAndDirection`].
    #[inline]
    pub fn unchecked(&mut self) -> &mut S {
        self.sink
    }

    /// Loads the camera's projection and view.
    ///
    /// Call it outside any scope, since the end of a scope puts back the view but not the
    /// projection. To use another camera for a while, see [`with_camera`](Self::with_camera).
    #[inline]
    pub fn set_camera(&mut self, camera: &Camera) {
        self.sink.note(Note::Camera(camera));
        load_projection(self.sink, &camera.projection);
        self.set_view(&camera.view);
    }

    /// Replaces the position and direction matrices, and keeps the projection.
    #[inline]
    pub fn set_view(&mut self, view: &Mat4x3) {
        self.sink.load_4x3(view);
    }

    /// Sets the part of the screen that later polygons are drawn in.
    #[inline]
    pub fn set_viewport(&mut self, viewport: Viewport) {
        self.sink.viewport(viewport);
    }

    /// Sets a light that travels along `direction`, in the space of the current matrix. Set it
    /// after the camera, and it stays fixed in the world.
    #[inline]
    #[doc(alias = "glLight")]
    pub fn set_light(&mut self, light: LightId, direction: Normal, color: Rgb15) {
        self.sink.light_direction(light, direction);
        self.sink.light_color(light, color);
    }

    /// Sets the material that later normals are lit with.
    #[inline]
    pub fn set_material(&mut self, material: Material) {
        self.sink.diffuse_ambient(material.diffuse_ambient);
        self.sink.specular_emission(material.specular_emission);
    }

    /// Loads the table for materials [`with_shininess`](Material::with_shininess).
    #[inline]
    pub fn set_shininess(&mut self, table: &Shininess) {
        self.sink.shininess(table);
    }

    /// Sets the colour of later vertices, until the next colour or normal.
    #[inline]
    pub fn set_color(&mut self, color: Rgb15) {
        self.sink.color(color);
    }

    /// Sets the texture and palette of later polygons.
    #[inline]
    #[doc(alias = "glBindTexture")]
    pub fn set_texture(&mut self, texture: impl Into<TextureBinding>) {
        texture.into().send(self.sink);
    }

    /// Draws later polygons without a texture.
    #[inline]
    pub fn clear_texture(&mut self) {
        self.sink.texture_params(TextureParams::NONE);
    }

    /// Loads the matrix for textures whose [`source`](TextureParams::source) asks for one.
    #[inline]
    pub fn set_texture_matrix(&mut self, matrix: &Mat4) {
        self.load(MatrixMode::Texture, matrix);
    }

    /// Sets the attributes for lists that have none of their own.
    #[inline]
    pub fn set_polygon_attr(&mut self, attr: PolygonAttr) {
        self.sink.polygon_attr(attr);
    }

    /// Runs `draw` in an object's own space.
    ///
    /// # Panics
    ///
    /// If scopes nest more than 31 deep, which is all that the hardware's stack holds. The same
    /// goes for the other `with_` methods.
    #[inline]
    #[track_caller]
    pub fn with_transform<R>(
        &mut self,
        transform: &Transform,
        draw: impl FnOnce(&mut Self) -> R,
    ) -> R {
        self.with_matrix(&transform.unscaled(), |frame| {
            if transform.scale != Vec3::ONE {
                frame.sink.scale(transform.scale);
            }
            draw(frame)
        })
    }

    /// Runs `draw` with another camera, then puts back the projection and the current matrix.
    ///
    /// The hardware can save only one projection, so these calls do not nest. The reference
    /// reports it if they do.
    #[inline]
    #[track_caller]
    pub fn with_camera<R>(&mut self, camera: &Camera, draw: impl FnOnce(&mut Self) -> R) -> R {
        self.sink.note(Note::ScopedCamera(camera));
        self.in_mode(MatrixMode::Projection, |sink| {
            sink.push_matrix();
            sink.load_4x4(&camera.projection);
        });
        let result = self.scope(|sink| sink.load_4x3(&camera.view), draw);
        self.in_mode(MatrixMode::Projection, |sink| {
            sink.pop_matrix(PopCount::ONE)
        });
        result
    }

    /// Runs `draw` under a name, by which the reference and the frame debugger total what it
    /// costs. Labels nest. On the DS they compile to nothing.
    #[inline(always)]
    #[doc(alias("label", "labeled"))]
    pub fn labelled<R>(&mut self, name: &str, draw: impl FnOnce(&mut Self) -> R) -> R {
        self.sink.note(Note::Label(name));
        let result = draw(self);
        self.sink.note(Note::EndLabel);
        result
    }

    /// Runs `draw` with `matrix` applied first. It applies to normals too, so it should not scale.
    #[inline]
    #[track_caller]
    pub fn with_matrix<R>(&mut self, matrix: &Mat4x3, draw: impl FnOnce(&mut Self) -> R) -> R {
        self.scope(|sink| sink.multiply_4x3(matrix), draw)
    }

    /// Runs `draw` with the origin moved to `offset`.
    #[inline]
    #[track_caller]
    pub fn with_translation<R>(&mut self, offset: Vec3, draw: impl FnOnce(&mut Self) -> R) -> R {
        self.scope(|sink| sink.translate(offset), draw)
    }

    /// Runs `draw` with positions scaled. Lighting does not change.
    #[inline]
    #[track_caller]
    pub fn with_scale<R>(&mut self, factors: Vec3, draw: impl FnOnce(&mut Self) -> R) -> R {
        self.scope(|sink| sink.scale(factors), draw)
    }

    /// Draws separate triangles.
    #[inline]
    pub fn triangles<R>(
        &mut self,
        attr: PolygonAttr,
        draw: impl FnOnce(&mut Polygons<S, 3>) -> R,
    ) -> R {
        self.run(attr, Primitive::Triangles, |sink| draw(&mut Polygons(sink)))
    }

    /// Draws separate quads. Each should be flat and convex.
    #[inline]
    pub fn quads<R>(
        &mut self,
        attr: PolygonAttr,
        draw: impl FnOnce(&mut Polygons<S, 4>) -> R,
    ) -> R {
        self.run(attr, Primitive::Quads, |sink| draw(&mut Polygons(sink)))
    }

    /// Draws line segments. Each takes the RAM of a triangle.
    #[inline]
    pub fn lines<R>(&mut self, attr: PolygonAttr, draw: impl FnOnce(&mut Lines<S>) -> R) -> R {
        self.run(attr, Primitive::Triangles, |sink| draw(&mut Lines(sink)))
    }

    /// Draws the triangle `first`, then one more for each vertex that `draw` adds.
    #[inline]
    pub fn triangle_strip<R>(
        &mut self,
        attr: PolygonAttr,
        first: [impl Vertex; 3],
        draw: impl FnOnce(&mut Strip<S, 1>) -> R,
    ) -> R {
        self.run(attr, Primitive::TriangleStrip, |sink| {
            Polygons(&mut *sink).push(first);
            draw(&mut Strip(sink))
        })
    }

    /// Draws the quad `first`, then one more for each pair of vertices that `draw` adds.
    ///
    /// Vertices come as rungs of a ladder: left and right, left and right. For a strip that
    /// runs up the screen, that order faces the viewer.
    #[inline]
    pub fn quad_strip<R>(
        &mut self,
        attr: PolygonAttr,
        first: [impl Vertex; 4],
        draw: impl FnOnce(&mut Strip<S, 2>) -> R,
    ) -> R {
        self.run(attr, Primitive::QuadStrip, |sink| {
            Polygons(&mut *sink).push(first);
            draw(&mut Strip(sink))
        })
    }

    /// Draws a list.
    ///
    /// # Panics
    ///
    /// If the list's pushes, on top of the open scopes, would overflow the stack.
    #[inline]
    #[track_caller]
    pub fn call(&mut self, list: BalancedList<'_>) {
        self.check_stack_room(list.stack_depth());
        self.sink.call(list.list());
    }

    /// Draws a list and runs `work`: on the hardware, DMA sends the list meanwhile.
    ///
    /// # Panics
    ///
    /// As [`call`](Self::call) does.
    #[inline]
    #[track_caller]
    pub fn call_during<R>(&mut self, list: BalancedList<'_>, work: impl FnOnce() -> R) -> R {
        self.check_stack_room(list.stack_depth());
        self.sink.call_during(list.list(), work)
    }

    /// The number of open scopes, which hold the slots below it.
    #[inline(always)]
    pub(crate) fn stack_level(&self) -> u8 {
        self.stack_level
    }

    /// For drawing that loads its own matrix, so that the reference can report an ignored scope.
    #[inline(always)]
    pub(crate) fn note_placed_from(&mut self, view: &Mat4x3) {
        self.sink.note(Note::PlacedFrom(view));
    }

    #[inline(always)]
    #[track_caller]
    pub(crate) fn check_stack_room(&self, pushes: u8) {
        assert!(
            pushes == 0 || self.stack_level + pushes <= STACK_DEPTH,
            "the matrix stack is only 31 deep"
        );
    }

    #[inline(always)]
    #[track_caller]
    pub(crate) fn scope<R>(
        &mut self,
        enter: impl FnOnce(&mut S),
        draw: impl FnOnce(&mut Self) -> R,
    ) -> R {
        self.check_stack_room(1);
        let level = self.stack_level;
        self.stack_level = level + 1;
        self.sink.push_matrix();
        enter(self.sink);
        let result = draw(self);
        self.sink.pop_matrix(PopCount::ONE);
        self.stack_level = level;
        result
    }

    #[inline(always)]
    fn run<R>(
        &mut self,
        attr: PolygonAttr,
        primitive: Primitive,
        draw: impl FnOnce(&mut S) -> R,
    ) -> R {
        self.sink.polygon_attr(attr);
        self.sink.begin(primitive);
        let result = draw(self.sink);
        self.sink.end();
        result
    }

    #[inline(always)]
    fn load(&mut self, mode: MatrixMode, matrix: &Mat4) {
        self.in_mode(mode, |sink| sink.load_4x4(matrix));
    }

    #[inline(always)]
    fn in_mode(&mut self, mode: MatrixMode, commands: impl FnOnce(&mut S)) {
        self.sink.matrix_mode(mode);
        commands(self.sink);
        self.sink.matrix_mode(MatrixMode::PositionAndDirection);
    }
}

/// Leaves the matrix mode as a [`Frame`] has it.
#[inline(always)]
pub(crate) fn load_projection(sink: &mut impl Sink, projection: &Mat4) {
    sink.matrix_mode(MatrixMode::Projection);
    sink.load_4x4(projection);
    sink.matrix_mode(MatrixMode::PositionAndDirection);
}

impl<G: Gpu> Frame<'_, G> {
    /// What the frame has stored so far. On the hardware, this waits for the engine to catch up.
    #[inline]
    pub fn ram_count(&mut self) -> RamCount {
        self.sink.ram_count()
    }
}

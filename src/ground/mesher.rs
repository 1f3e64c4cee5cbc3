//! Turns runs of quads into polygons.
//!
//! The rasteriser snaps each vertex to a pixel, so a vertex that lies on another polygon's edge
//! opens a crack, however exactly it lies there. Every edge here is a whole edge of both the
//! polygons beside it.
//!
//! Seen from above, with x to the right and z down, a quad's corners are:
//!
//! ```text
//! a──b
//! │╲ │
//! d──c
//! ```

use core::ops::Range;

use super::corners::{Corner, CornerBuilder, MOST_QUADS, Side, Sides, corners_of};
use super::lattice::{CELL_SHIFT, Lattice};
use super::levels::{Levels, OUTLINE_BITS, Run};
use super::relief::Relief;
use super::seam::SeamShape;
use super::shading::Shading;
use super::skin::{Patch, Skin, Strip};
use super::{Footprint, Ground, GroundStats};
use crate::cull::{RangeCube, ViewVolume};
use crate::gx::{Commands, Opcode, Primitive, Sink, TexCoord};
use crate::math::Vec3;

/// Tells which quads of hilly ground might be out of view for all that they are in the footprint.
#[derive(Debug)]
pub(super) struct Border {
    pub volume: ViewVolume,
    /// Where every height is in view.
    pub interior: Footprint,
}

#[derive(Debug)]
pub(super) struct Mesher<'a, S> {
    pub sink: &'a mut S,
    pub lattice: &'a Lattice<'a>,
    levels: &'a Levels,
    border: Option<&'a Border>,
    pub builder: CornerBuilder<'a>,
    pub skin: Skin<'a>,
    pub stats: GroundStats,
}

/// Sends every quad that `levels` has in `footprint`.
pub(super) fn send<'a>(
    sink: &mut impl Sink,
    ground: &'a Ground<'a>,
    lattice: &'a Lattice<'a>,
    levels: &Levels,
    footprint: &Footprint,
    border: Option<&Border>,
) -> GroundStats {
    let shading = &Shading::new(ground);
    let mut mesher = Mesher::start(sink, ground, lattice, levels, shading, border);
    let mut sides = None;
    levels.for_each_run(footprint, &mut |run| {
        let strip = Strip::new(&lattice.window, run.shift, run.row);
        mesher.skin.start_run(run.shift);
        let mut shaded = run.clone();
        if ground.map.heights.is_none() && !shading.fades() && !run.plain.is_empty() {
            mesher.flat_quads(run, &strip);
            shaded = run.limited_to(run.seams.clone());
        }
        if !shaded.quads.is_empty() {
            mesher.shaded_run(sides.get_or_insert_with(Sides::new), &shaded, &strip);
        }
    });
    mesher.stats
}

impl<'a, S: Sink> Mesher<'a, S> {
    /// Sends the state that every quad shares.
    #[inline]
    pub fn start(
        sink: &'a mut S,
        ground: &'a Ground<'a>,
        lattice: &'a Lattice<'a>,
        levels: &'a Levels,
        shading: &'a Shading,
        border: Option<&'a Border>,
    ) -> Self {
        // The lights are those of the attributes that the last BEGIN made active.
        sink.polygon_attr(ground.attr);
        sink.begin(Primitive::Quads);
        shading.start(sink);
        sink.end();
        Self {
            sink,
            lattice,
            levels,
            border,
            builder: CornerBuilder {
                relief: Relief::new(&lattice.window),
                shading,
                depth: lattice.depth,
            },
            skin: Skin::new(ground),
            stats: GroundStats::default(),
        }
    }

    /// The quads of a run that need no test.
    #[inline]
    fn interior(&self, run: &Run) -> Range<i32> {
        let Some(border) = self.border else {
            return i32::MIN..i32::MAX;
        };
        let scale = run.shift + OUTLINE_BITS;
        let covered = border
            .interior
            .covered(run.row << scale, (run.row + 1) << scale);
        covered.map_or(0..0, |(left, right)| (left >> scale) + 1..right >> scale)
    }

    /// The depth of a quad's middle, if that is at the height `y`.
    #[inline(always)]
    pub fn depth_of(&self, run: &Run, quad: i32, y: i32) -> i32 {
        let middle = [quad, run.row].map(|place| (2 * place + 1) << run.shift >> 1);
        self.lattice.depth.at(middle, y)
    }

    /// Level quads of one colour, which take a word for each position.
    #[inline(never)]
    fn flat_quads(&mut self, run: &Run, strip: &Strip<'_>) {
        let Range { start, end } = run.plain;
        let (mut depth, last_depth) =
            (self.depth_of(run, start, 0), self.depth_of(run, end - 1, 0));
        self.skin.bind(self.sink, depth);
        self.sink.begin(Primitive::Quads);
        if run.shift == CELL_SHIFT && self.skin.serves([depth, last_depth]) {
            self.flat_loop(run, strip, CELL_SHIFT, |_, _| {});
        } else {
            let step = self.lattice.depth.slope[0] << run.shift;
            self.flat_loop(run, strip, run.shift, |skin, sink| {
                if !skin.serves([depth; 2]) {
                    // Within one run, a console can give the new texture to the quad before.
                    sink.end();
                    skin.bind(sink, depth);
                    sink.begin(Primitive::Quads);
                }
                depth = depth.wrapping_add(step);
            });
        }
        self.sink.end();
        self.count(run.plain.len() as u32, run.plain.len() as u32);
    }

    #[inline(always)]
    fn flat_loop(
        &mut self,
        run: &Run,
        strip: &Strip<'_>,
        shift: u32,
        mut bind: impl FnMut(&mut Skin<'a>, &mut S),
    ) {
        let (sink, window) = (&mut *self.sink, self.lattice.window);
        let (top, bottom) = (
            (run.row << shift << 16) as u32,
            ((run.row + 1) << shift << 16) as u32,
        );
        for quad in run.plain.clone() {
            bind(&mut self.skin, sink);
            let patch = self.skin.patch(&window, strip, shift, quad);
            let [left, right] = [quad, quad + 1].map(|edge| u32::from((edge << shift) as u16));
            sink.tex_coord(patch.at(0, 0));
            if quad == run.plain.start {
                sink.write(Opcode::Vertex, &[left, top >> 16]);
            } else {
                sink.write(Opcode::VertexXz, &[left | top]);
            }
            for (tex_coord, place) in [
                (patch.at(0, 2), left | bottom),
                (patch.at(2, 2), right | bottom),
                (patch.at(2, 0), right | top),
            ] {
                sink.tex_coord(tex_coord);
                sink.write(Opcode::VertexXz, &[place]);
            }
        }
    }

    /// Quads with a height or a colour at each corner.
    fn shaded_run(&mut self, sides: &mut Sides, run: &Run, strip: &Strip<'_>) {
        let interior = self.interior(run);
        for first in run.quads.clone().step_by(MOST_QUADS as usize) {
            let part = run.limited_to(first..first + MOST_QUADS);
            let sides = sides.of(&self.builder, run.shift, run.row, &part.quads);
            if self.builder.shading.fades() {
                self.shaded_quads::<true>(sides, &part, strip, &interior);
            } else {
                self.shaded_quads::<false>(sides, &part, strip, &interior);
            }
            for quad in part.seams.clone() {
                self.seam(
                    corners_of(sides, quad),
                    run,
                    strip,
                    quad,
                    !interior.contains(&quad),
                );
            }
        }
    }

    #[inline(never)]
    fn shaded_quads<const FADES: bool>(
        &mut self,
        sides: [&Side; 2],
        run: &Run,
        strip: &Strip<'_>,
        interior: &Range<i32>,
    ) {
        let lit = self.builder.shading.lit;
        for quad in run.plain.clone() {
            let [a, b, c, d] = corners_of(sides, quad);
            if !interior.contains(&quad) && !self.is_visible(a, c, [b.y(), d.y()]) {
                continue;
            }
            let patch = self.bind_texture(run, strip, quad, a, c);
            // The facing test and the clipper are right only for a quad that is flat.
            let flat = a.y() + c.y() == b.y() + d.y();
            self.count(1, if flat { 1 } else { 2 });
            self.sink.begin(if flat {
                Primitive::QuadStrip
            } else {
                Primitive::TriangleStrip
            });
            self.vertex::<FADES>(b, patch.at(2, 0), lit);
            self.vertex::<FADES>(a, patch.at(0, 0), lit);
            self.vertex::<FADES>(c, patch.at(2, 2), lit);
            self.vertex::<FADES>(d, patch.at(0, 2), lit);
            self.sink.end();
        }
    }

    /// A quad with a vertex halfway along each edge that it shares with smaller quads.
    #[inline(never)]
    pub fn seam(
        &mut self,
        [a, b, c, d]: [&Corner; 4],
        run: &Run,
        strip: &Strip<'_>,
        quad: i32,
        test: bool,
    ) {
        let shape = SeamShape::new(self.levels.seam_sides(run.shift, [quad, run.row]));
        let mut midpoints = [*a; 2];
        for (midpoint, &[across, down]) in midpoints.iter_mut().zip(&shape.points()[4..]) {
            let halves = [2 * quad + i32::from(across), 2 * run.row + i32::from(down)];
            *midpoint = self
                .builder
                .corner(halves.map(|along| along << (run.shift - 1)));
        }
        let [m, n] = &midpoints;
        if test && !self.is_visible(a, c, [b.y(), d.y(), m.y(), n.y()]) {
            return;
        }
        let patch = self.bind_texture(run, strip, quad, a, c);
        let mut points = [a, c, d, b, m, n].map(|corner| (corner, TexCoord::default()));
        for (point, &[across, down]) in points.iter_mut().zip(shape.points()) {
            point.1 = patch.at(across.into(), down.into());
        }
        let lit = self.builder.shading.lit;
        self.sink.begin(Primitive::Triangles);
        for &index in shape.triangles().as_flattened() {
            let (corner, tex_coord) = points[usize::from(index)];
            self.vertex::<true>(corner, tex_coord, lit);
        }
        self.sink.end();
        self.count(1, shape.triangles().len() as u32);
    }

    /// Tests the box round a quad against the planes of clip space.
    #[inline(never)]
    fn is_visible<const N: usize>(&mut self, a: &Corner, c: &Corner, others: [i32; N]) -> bool {
        let [mut low, mut high] = [a, c].map(|corner| corner.position.to_bits().map(i32::from));
        (low[1], high[1]) = (low[1].min(high[1]), low[1].max(high[1]));
        for y in others {
            (low[1], high[1]) = (low[1].min(y), high[1].max(y));
        }
        let cube = RangeCube::new(Vec3::from_bits(low), Vec3::from_bits(high));
        self.stats.tested += 1;
        self.border
            .is_none_or(|border| border.volume.is_visible(&cube))
    }

    /// Binds a quad's texture, and returns its part of it.
    #[inline(always)]
    fn bind_texture(
        &mut self,
        run: &Run,
        strip: &Strip<'_>,
        quad: i32,
        a: &Corner,
        c: &Corner,
    ) -> Patch {
        if !self.skin.serves_any_depth() {
            let depth = self.depth_of(run, quad, (a.y() + c.y()) >> 1);
            self.skin.bind(self.sink, depth);
        }
        self.skin
            .patch(&self.lattice.window, strip, run.shift, quad)
    }

    #[inline(always)]
    fn vertex<const FADES: bool>(&mut self, corner: &Corner, tex_coord: TexCoord, lit: bool) {
        self.sink.tex_coord(tex_coord);
        if FADES {
            self.builder.shading.send_faded(self.sink, corner.fade_step);
        }
        if lit {
            self.sink.normal(corner.normal);
        }
        self.sink.vertex(corner.position);
    }

    #[inline(always)]
    pub fn count(&mut self, quads: u32, polygons: u32) {
        self.stats.quads += quads;
        self.stats.polygons += polygons;
    }
}

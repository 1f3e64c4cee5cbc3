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

use super::lattice::{CELL_SHIFT, Lattice};
use super::levels::{Levels, OUTLINE_BITS, Run};
use super::relief::{Relief, Sample};
use super::shading::{Shading, UP};
use super::skin::{Patch, Skin, Strip};
use super::{Footprint, Ground, GroundStats};
use crate::cull::{RangeCube, ViewVolume};
use crate::gx::{Commands, Normal, Opcode, Position, Primitive, Sink, TexCoord};
use crate::math::Vec3;

/// Tells which quads of hilly ground might be out of view for all that they are in the footprint.
#[derive(Debug)]
pub(super) struct Border {
    pub volume: ViewVolume,
    /// Where every height is in view.
    pub interior: Footprint,
}

#[derive(Clone, Copy, Debug)]
struct Corner {
    place: [i32; 2],
    y: i32,
    normal: Normal,
    fade_step: u32,
}

#[derive(Debug)]
pub(super) struct Mesher<'a, S> {
    sink: &'a mut S,
    lattice: &'a Lattice<'a>,
    levels: &'a Levels,
    border: Option<&'a Border>,
    relief: Option<Relief<'a>>,
    shading: Shading,
    skin: Skin<'a>,
    pub stats: GroundStats,
}

impl<'a, S: Sink> Mesher<'a, S> {
    #[inline]
    pub fn new(
        sink: &'a mut S,
        ground: &'a Ground<'a>,
        lattice: &'a Lattice<'a>,
        levels: &'a Levels,
        border: Option<&'a Border>,
    ) -> Self {
        let (window, shading) = (lattice.window, Shading::new(ground));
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
            relief: ground.map.heights.map(|heights| Relief { window, heights }),
            shading,
            skin: Skin::new(ground),
            stats: GroundStats::default(),
        }
    }

    pub fn run(&mut self, run: &Run) {
        let strip = Strip::new(&self.lattice.window, run.shift, run.row);
        self.skin.start_run(run.shift);
        let interior = self.interior(run);
        if run.plain.is_empty() {
        } else if self.relief.is_some() || self.shading.fades() {
            self.shaded_quads(run, &strip, &interior);
        } else {
            self.flat_quads(run, &strip);
        }
        for quad in run.seams.clone() {
            self.seam(run, &strip, quad, &interior);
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
    fn depth_of(&self, run: &Run, quad: i32, y: i32) -> i32 {
        let middle = [quad, run.row].map(|place| (2 * place + 1) << run.shift >> 1);
        self.lattice.depth.at(middle, y)
    }

    /// Level quads of one colour, which take a word for each position.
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
                skin.bind(sink, depth);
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
    fn shaded_quads(&mut self, run: &Run, strip: &Strip<'_>, interior: &Range<i32>) {
        let sides = [run.row, run.row + 1].map(|side| side << run.shift);
        let whole_cells = self.relief.filter(|_| run.shift >= CELL_SHIFT);
        let lines = whole_cells.map(|relief| sides.map(|v| relief.line(v >> CELL_SHIFT)));
        let mut left: Option<[Corner; 2]> = None;
        for edge in run.plain.start..=run.plain.end {
            let u = edge << run.shift;
            let right = [0, 1].map(|side| match (&whole_cells, &lines) {
                (Some(relief), Some(lines)) => self.corner(
                    [u, sides[side]],
                    relief.on_line(&lines[side], u >> CELL_SHIFT),
                ),
                _ => self.corner_at([u, sides[side]]),
            });
            if let Some([a, d]) = &left {
                self.shaded_quad(run, strip, edge - 1, [a, &right[0], &right[1], d], interior);
            }
            left = Some(right);
        }
    }

    #[inline(always)]
    fn shaded_quad(
        &mut self,
        run: &Run,
        strip: &Strip<'_>,
        quad: i32,
        [a, b, c, d]: [&Corner; 4],
        interior: &Range<i32>,
    ) {
        if !interior.contains(&quad) && !self.is_visible(a, c, &[a.y, b.y, c.y, d.y]) {
            return;
        }
        let patch = self.dress(run, strip, quad, a, c);
        // The facing test and the clipper are right only for a quad that is flat.
        let flat = a.y + c.y == b.y + d.y;
        self.sink.begin(if flat {
            Primitive::QuadStrip
        } else {
            Primitive::TriangleStrip
        });
        self.vertex(b, patch.at(2, 0));
        self.vertex(a, patch.at(0, 0));
        self.vertex(c, patch.at(2, 2));
        self.vertex(d, patch.at(0, 2));
        self.sink.end();
        self.count(1, if flat { 1 } else { 2 });
    }

    /// A quad with a vertex halfway along each edge that it shares with smaller quads.
    #[inline(never)]
    fn seam(&mut self, run: &Run, strip: &Strip<'_>, quad: i32, interior: &Range<i32>) {
        /// Anticlockwise from `a`, in half sides across and down.
        const RIM: [[i32; 2]; 8] = [
            [0, 0],
            [0, 1],
            [0, 2],
            [1, 2],
            [2, 2],
            [2, 1],
            [2, 0],
            [1, 0],
        ];
        let mut rim = [None; 8];
        let mut heights = heapless::Vec::<i32, 8>::new();
        for (slot, [across, down]) in rim.iter_mut().zip(RIM) {
            let is_corner = across != 1 && down != 1;
            if is_corner
                || self
                    .levels
                    .is_split(run.shift, [quad + across - 1, run.row + down - 1])
            {
                let place = [2 * quad + across, 2 * run.row + down].map(|at| at << (run.shift - 1));
                let corner = self.corner_at(place);
                heights.extend([corner.y]);
                *slot = Some((corner, across as u32, down as u32));
            }
        }
        let [Some((a, ..)), _, _, _, Some((c, ..)), ..] = &rim else {
            unreachable!("a quad has its corners");
        };
        if !interior.contains(&quad) && !self.is_visible(a, c, &heights) {
            return;
        }
        let patch = self.dress(run, strip, quad, a, c);
        self.sink.begin(Primitive::Triangles);
        // Each half keeps the diagonal, so that a split cell keeps its shape.
        for first in [0, 4] {
            let triangles: &[[usize; 3]] =
                match (rim[first + 1].is_some(), rim[first + 3].is_some()) {
                    (false, false) => &[[0, 2, 4]],
                    (true, false) => &[[0, 1, 4], [1, 2, 4]],
                    (false, true) => &[[0, 2, 3], [0, 3, 4]],
                    (true, true) => &[[0, 1, 4], [1, 2, 3], [1, 3, 4]],
                };
            for index in triangles.as_flattened() {
                if let Some((corner, across, down)) = &rim[(first + index) % 8] {
                    self.vertex(corner, patch.at(*across, *down));
                }
            }
        }
        self.sink.end();
        self.count(1, heights.len() as u32 - 2);
    }

    /// Tests the box round a quad against the planes of clip space.
    fn is_visible(&mut self, a: &Corner, c: &Corner, heights: &[i32]) -> bool {
        let (low, high) = heights
            .iter()
            .fold((a.y, a.y), |(low, high), &y| (y.min(low), y.max(high)));
        let cube = RangeCube::new(
            Vec3::from_bits([a.place[0], low, a.place[1]]),
            Vec3::from_bits([c.place[0], high, c.place[1]]),
        );
        self.stats.tested += 1;
        self.border
            .is_none_or(|border| border.volume.is_visible(&cube))
    }

    /// Binds a quad's texture, and returns its part of it.
    #[inline(always)]
    fn dress(&mut self, run: &Run, strip: &Strip<'_>, quad: i32, a: &Corner, c: &Corner) -> Patch {
        let depth = self.depth_of(run, quad, (a.y + c.y) >> 1);
        self.skin.bind(self.sink, depth);
        self.skin
            .patch(&self.lattice.window, strip, run.shift, quad)
    }

    #[inline(never)]
    fn corner_at(&self, place: [i32; 2]) -> Corner {
        let sample = self.relief.as_ref().map(|relief| relief.at(place));
        self.corner(place, sample.unwrap_or_default())
    }

    #[inline(always)]
    fn corner(&self, place: [i32; 2], sample: Sample) -> Corner {
        let lit_relief = self.relief.as_ref().filter(|_| self.shading.lit);
        Corner {
            place,
            y: sample.y,
            normal: lit_relief.map_or(UP, |relief| relief.normal(&sample)),
            fade_step: self.shading.step(|| self.lattice.depth.at(place, sample.y)),
        }
    }

    #[inline(always)]
    fn vertex(&mut self, corner: &Corner, tex_coord: TexCoord) {
        let [x, z] = corner.place;
        self.sink.tex_coord(tex_coord);
        self.shading
            .send(self.sink, corner.fade_step, corner.normal);
        self.sink
            .vertex(Position::from_bits([x as i16, corner.y as i16, z as i16]));
    }

    #[inline(always)]
    fn count(&mut self, quads: u32, polygons: u32) {
        self.stats.quads += quads;
        self.stats.polygons += polygons;
    }
}

//! Hills drawn from display lists that last from one frame to the next.
//!
//! The runs of quads are those that [`Ground::draw`] sends. Each is a few slices of chunks, so a
//! frame works out only the quads that have come into view, and the seams between sizes.

use core::ops::Range;

use heapless::Vec;

use super::chunks::{CHUNK_QUADS, Chunks, GroundChunk, Key};
use super::corners::{MOST_QUADS, Sides, corners_of};
use super::lattice::{CELL_SHIFT, Lattice};
use super::levels::{FULL_DETAIL, Levels, Run, finest_fitting};
use super::mesher::Mesher;
use super::shading::Shading;
use super::skin::Strip;
use super::terrain::{MAX_ATLASES, in_view};
use super::{Footprint, Ground, GroundStats, WorldView, quad_list};
use crate::gx::{Commands, DisplayList, Frame, Sink};

/// Chunks are numbered from a cell at most this far away, so that an anchor fits 16 bits.
const BASE_REACH: u64 = 1 << 14;
/// So many runs are kept from counting their polygons, to be sent without being found again.
const KEPT_RUNS: usize = 96;

/// A [`Ground`] that keeps its quads as display lists, and works out only those that come into view.
///
/// It draws the same picture as [`Ground::draw`], and hills in under half the time. The first
/// frame, and one after the camera has leapt, take longer than without it. Flat ground and ground
/// with vertex fog gain nothing from lists, and are drawn without.
///
/// ```
/// use nds_gx::ground::{CachedGround, FirstPerson, Ground, GroundChunk};
/// use nds_gx::prelude::*;
/// use static_cell::ConstStaticCell;
///
/// fn fly(gpu: &mut impl Gpu, hills: Ground, mut camera: FirstPerson) {
///     static CHUNKS: ConstStaticCell<[GroundChunk; 192]> = ConstStaticCell::new([GroundChunk::EMPTY; 192]);
///     let mut hills = CachedGround::new(hills, CHUNKS.take());
///     loop {
///         camera.advance(vec3!(0, 0, -0.1));
///         gpu.draw(|frame| hills.draw(frame, &camera.view()));
///     }
/// }
/// ```
#[derive(Debug)]
#[doc(alias("GroundCache", "TerrainCache"))]
pub struct CachedGround<'a> {
    ground: Ground<'a>,
    chunks: Chunks<'a>,
    /// The world's cell from which chunks are numbered.
    base: [i64; 2],
    /// How far the budget let the last frame's detail go.
    notch: i32,
}

impl<'a> CachedGround<'a> {
    /// `ground`, with its lists kept in `chunks`. Whatever those held is forgotten.
    ///
    /// Allow one chunk for every 10 polygons of a frame. With too few, the picture is the same,
    /// but some quads are worked out in every frame, as [`GroundStats::built`] shows. Keep them
    /// off the stack, which DMA cannot read.
    pub fn new(ground: Ground<'a>, chunks: &'a mut [GroundChunk]) -> Self {
        Self {
            ground,
            chunks: Chunks::new(chunks),
            base: [0, 0],
            notch: FULL_DETAIL,
        }
    }

    /// The ground that it draws.
    #[inline]
    pub const fn ground(&self) -> &Ground<'a> {
        &self.ground
    }

    /// Draws `ground` from now on, and forgets the lists.
    pub fn set_ground(&mut self, ground: Ground<'a>) {
        self.ground = ground;
        self.chunks.clear();
    }

    /// Sets the camera to `view`'s, and draws what it sees, as [`Ground::draw`] does.
    ///
    /// Quads on the border of the view are sent untested, which is faster, so more may be sent.
    /// The hardware stores the same.
    pub fn draw(&mut self, frame: &mut Frame<impl Sink>, view: &WorldView) -> GroundStats {
        let ground = &self.ground;
        if ground.map.heights.is_none() || ground.vertex_fog.is_some() || self.chunks.len() == 0 {
            return ground.draw(frame, view);
        }
        frame.set_camera(&view.camera);
        let Some(lattice) = Lattice::new(&ground.map, view, ground.detail.coarsest) else {
            return GroundStats::default();
        };
        let footprint = Footprint::from_outline(in_view(&lattice).0);
        if footprint.is_empty() {
            return GroundStats::default();
        }
        if (0..2).any(|axis| lattice.anchor[axis].abs_diff(self.base[axis]) > BASE_REACH) {
            self.base = lattice.anchor;
            self.chunks.clear();
        }
        self.chunks.start_frame();

        let at = |notch| Levels::at_notch(&ground.detail, &lattice, footprint.outline(), notch);
        let (mut runs, mut kept_notch) = (Vec::<Run, KEPT_RUNS>::new(), None);
        self.notch = finest_fitting(&ground.detail, Some(self.notch), |notch, budget| {
            runs.clear();
            let mut keep = |run: &Run| _ = runs.push(run.clone());
            let fits = at(notch).most_polygons(&lattice, &footprint, &mut keep) <= budget;
            kept_notch = (!runs.is_full()).then_some(notch);
            fits
        });
        let (levels, shading) = (at(self.notch), Shading::new(ground));
        let stats = frame.with_transform(&lattice.transform, |frame| {
            let mut sender = Sender {
                mesher: Mesher::start(frame.unchecked(), ground, &lattice, &levels, &shading, None),
                sides: Sides::new(),
                anchor: [0, 1].map(|axis| (lattice.anchor[axis] - self.base[axis]) as i32),
            };
            let mut send = |run: &Run| sender.run(&mut self.chunks, run);
            if kept_notch == Some(self.notch) {
                runs.iter().for_each(send);
            } else {
                levels.for_each_run(&footprint, &mut send);
            }
            sender.mesher.sink.end();
            sender.mesher.stats
        });
        GroundStats {
            reduced: self.notch != FULL_DETAIL,
            ..stats
        }
    }
}

struct Sender<'a, S> {
    mesher: Mesher<'a, S>,
    sides: Sides,
    /// The lattice's origin, in cells from the base.
    anchor: [i32; 2],
}

/// Some of a run's quads, all in one chunk.
struct Slice<'c> {
    chunk: &'c mut GroundChunk,
    /// The run's number for the chunk's first quad.
    first: i32,
    quads: Range<i32>,
}

impl Slice<'_> {
    /// A bit for each of `quads`.
    #[inline(always)]
    fn mask(&self, quads: &Range<i32>) -> u16 {
        let bit = |quad: i32| 1u32 << ((quad - self.first) % 32);
        (bit(quads.end) - bit(quads.start)) as u16
    }

    /// The run's numbers for the quads of `mask`.
    #[inline(always)]
    fn each(&self, mask: u16) -> impl Iterator<Item = i32> + use<> {
        let (first, mut left) = (self.first, u32::from(mask));
        core::iter::from_fn(move || {
            let number = left.checked_ilog2()?;
            left ^= 1 << number;
            Some(first + number as i32)
        })
    }

    #[inline(always)]
    fn list(&mut self, quad: i32) -> &mut quad_list::QuadList {
        &mut self.chunk.quads[(quad - self.first) as usize % CHUNK_QUADS as usize]
    }
}

impl<S: Sink> Sender<'_, S> {
    #[inline(never)]
    fn run(&mut self, chunks: &mut Chunks<'_>, run: &Run) {
        self.mesher.skin.start_run(run.shift);
        // The mesher's order, which settles the pixels that polygons share.
        let mut first = run.quads.start;
        while first < run.quads.end {
            let part = run.limited_to(first..first + MOST_QUADS);
            let mut plain = part.plain;
            while !plain.is_empty() {
                let mut slice = self.slice(chunks, run, &plain);
                plain.start = slice.quads.end;
                self.send_plain(run, &mut slice);
            }
            for quad in part.seams {
                self.send_seam(chunks, run, quad);
            }
            first += MOST_QUADS;
        }
    }

    /// As many of `quads` as share a chunk with the first, in shape and in place.
    #[inline(always)]
    fn slice<'c>(
        &mut self,
        chunks: &'c mut Chunks<'_>,
        run: &Run,
        quads: &Range<i32>,
    ) -> Slice<'c> {
        let [across, down] = self
            .anchor
            .map(|cells| cells << CELL_SHIFT >> (run.shift % 32));
        let column = (quads.start + across) >> CHUNK_QUADS.ilog2();
        let first = column * CHUNK_QUADS - across;
        let mut slice = Slice {
            chunk: chunks.get(Key::new(run.shift, column, run.row + down)),
            first,
            quads: quads.start..quads.end.min(first + CHUNK_QUADS),
        };
        let anchor = u32::from(self.anchor[0] as u16) | (self.anchor[1] as u32) << 16;
        if slice.chunk.anchor != anchor {
            (slice.chunk.anchor, slice.chunk.placed) = (anchor, 0);
        }
        let misplaced = slice.mask(&slice.quads) & !slice.chunk.placed;
        if misplaced != 0 {
            self.build(run, &mut slice, misplaced);
        }
        slice
    }

    #[inline(never)]
    fn build(&mut self, run: &Run, slice: &mut Slice<'_>, misplaced: u16) {
        for quad in slice.each(misplaced & slice.chunk.shaped) {
            quad_list::write_place(slice.list(quad), run.shift, [quad, run.row]);
        }
        let mut missing = u32::from(misplaced & !slice.chunk.shaped);
        while missing != 0 {
            let skipped = missing.trailing_zeros();
            let start = slice.first + skipped as i32;
            let quads = start..start + (missing >> skipped).trailing_ones() as i32;
            let builder = &self.mesher.builder;
            let sides = self.sides.of(builder, run.shift, run.row, &quads);
            for quad in quads.clone() {
                let corners = corners_of(sides, quad);
                let is_flat = quad_list::write_shape(slice.list(quad), corners, builder.shading);
                let bit = slice.mask(&(quad..quad + 1));
                slice.chunk.flat = slice.chunk.flat & !bit | if is_flat { bit } else { 0 };
            }
            self.mesher.stats.built += quads.len() as u32;
            missing &= !u32::from(slice.mask(&quads));
        }
        slice.chunk.shaped |= misplaced;
        slice.chunk.placed |= misplaced;
    }

    #[inline(always)]
    fn send_plain(&mut self, run: &Run, slice: &mut Slice<'_>) {
        let mut quads = slice.quads.clone();
        if !self.mesher.skin.serves_any_depth() {
            quads.start = self.send_up_to_last_change(run, slice);
        }
        self.send_lists(run, slice, quads);
        let flat = slice.mask(&slice.quads) & slice.chunk.flat;
        let count = slice.quads.len() as u32;
        self.mesher.count(
            count,
            2 * count - if flat == 0 { 0 } else { flat.count_ones() },
        );
    }

    /// Binds each quad's texture and palette in turn, sending the quads before each change.
    /// Gives the first quad that is left to send.
    #[inline(never)]
    fn send_up_to_last_change(&mut self, run: &Run, slice: &mut Slice<'_>) -> i32 {
        let Range { mut start, end } = slice.quads;
        let serves_column = |quad| {
            let ends = self.mesher.lattice.slab;
            self.mesher
                .skin
                .serves(ends.map(|y| self.mesher.depth_of(run, quad, y.to_bits())))
        };
        if serves_column(start) && serves_column(end - 1) {
            return start;
        }
        for quad in slice.quads.clone() {
            let [a, _, c, _] = quad_list::corners(slice.list(quad));
            let depth = self.mesher.depth_of(run, quad, (a.y() + c.y()) >> 1);
            if !self.mesher.skin.serves([depth; 2]) {
                if start < quad {
                    self.send_lists(run, slice, start..quad);
                }
                self.mesher.sink.end();
                self.mesher.skin.bind(self.mesher.sink, depth);
                start = quad;
            }
        }
        start
    }

    #[inline(always)]
    fn send_lists(&mut self, run: &Run, slice: &mut Slice<'_>, quads: Range<i32>) {
        let atlas = self.mesher.skin.atlas_number % MAX_ATLASES;
        let untextured = slice.mask(&quads) & !slice.chunk.textured[atlas];
        if untextured != 0 {
            self.texture(run, slice, untextured, atlas);
        }
        let [start, end] = [quads.start, quads.end].map(|quad| (quad - slice.first) as usize);
        let words = slice.chunk.quads[start..end].as_flattened();
        self.mesher.sink.call(DisplayList::trusted(words));
    }

    #[inline(never)]
    fn texture(&mut self, run: &Run, slice: &mut Slice<'_>, quads: u16, atlas: usize) {
        let window = &self.mesher.lattice.window;
        let strip = Strip::new(window, run.shift, run.row);
        for quad in slice.each(quads) {
            let patch = self.mesher.skin.patch(window, &strip, run.shift, quad);
            quad_list::write_texture(slice.list(quad), patch);
        }
        slice.chunk.textured = slice.chunk.textured.map(|others| others & !quads);
        slice.chunk.textured[atlas] |= quads;
    }

    #[inline(never)]
    fn send_seam(&mut self, chunks: &mut Chunks<'_>, run: &Run, quad: i32) {
        let corners = quad_list::corners(self.slice(chunks, run, &(quad..quad + 1)).list(quad));
        let strip = Strip::new(&self.mesher.lattice.window, run.shift, run.row);
        self.mesher.sink.end();
        self.mesher
            .seam(corners.each_ref(), run, &strip, quad, false);
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for CachedGround<'_> {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(
            f,
            "CachedGround({}, {} chunks)",
            self.ground,
            self.chunks.len()
        );
    }
}

//! Draws the pieces that look smallest: at once, and at their coarsest level.

use super::budget::Claims;
use super::frontier::Frontier;
use super::painter::Painter;
use super::sight::{Piece, Sight, Sighting};
use super::tables::Tables;
use super::walk::Skimmer;
use super::{Drawn, ticks};
use crate::gx::Gpu;

/// Finer levels get at least this part of the RAM.
const DETAIL_SHARE: i32 = 8;

/// A class of direction.
const FROM_THE_SIDE: u8 = 4;

pub(super) struct Distant<'a, 'p, 'c, G> {
    painter: &'a mut Painter<'p, G>,
    claims: &'a mut Claims<'c>,
    tables: &'a Tables<'a>,
    detail_vertices: i32,
    /// Until this many ticks, the claims leave time that more of them could use.
    slack: i32,
    /// How many of the claims have been taken out of that.
    counted: usize,
    pub drawn: Drawn,
}

impl<'a, 'p, 'c, G: Gpu> Distant<'a, 'p, 'c, G> {
    #[inline(always)]
    pub fn new(
        painter: &'a mut Painter<'p, G>,
        claims: &'a mut Claims<'c>,
        tables: &'a Tables<'a>,
    ) -> Self {
        Self {
            detail_vertices: painter.measure().in_vertices() / DETAIL_SHARE,
            slack: 0,
            counted: 0,
            painter,
            claims,
            tables,
            drawn: Drawn::default(),
        }
    }

    /// Returns the ticks that it took.
    #[inline(never)]
    pub fn skim(&mut self, sight: &Sight, frontier: &mut Frontier, allowed: i32) -> i32 {
        self.leave_room_for_claims();
        self.slack = allowed - allowed / 4;
        self.count_claims();
        sight.skim(frontier, allowed, self) + self.counted as i32 * ticks::DEMAND
    }

    /// Ornate pieces use the slack up at once. Plain ones leave some for many others.
    #[inline(never)]
    fn count_claims(&mut self) {
        while self.slack > 0
            && let Some(claim) = self.claims.as_slice().get(self.counted)
        {
            if let Some(mesh) = self.tables.meshes.get(usize::from(claim.piece.mesh)) {
                self.slack -= claim.demand(self.tables.steps_of(mesh, FROM_THE_SIDE));
            }
            self.counted += 1;
        }
    }

    fn leave_room_for_claims(&mut self) {
        let vertices = self.claims.least_vertices() + self.detail_vertices;
        self.painter.set_aside(vertices.max(0) as u32);
    }

    /// What seems not to fit often does, once the RAM has been measured.
    #[inline(never)]
    fn retry(&mut self, piece: Piece, is_over_eye: bool) -> bool {
        self.leave_room_for_claims();
        let placed = self.tables.place(&piece);
        placed.is_some_and(|placed| self.painter.draw_coarsest(&placed, is_over_eye))
    }
}

impl<G: Gpu> Skimmer for Distant<'_, '_, '_, G> {
    #[inline(always)]
    fn has_room(&self) -> bool {
        self.drawn.omitted == 0
    }

    #[inline(always)]
    fn wants(&self, piece: &Piece, ticks: i32) -> bool {
        let mesh = || self.tables.meshes.get(usize::from(piece.mesh));
        // One that had some detail the last time must not flicker.
        (ticks < self.slack && mesh().is_some_and(|mesh| mesh.details > 1))
            || self.tables.memory(piece).get() >> 4 > 1
    }

    #[inline(always)]
    fn see(&mut self, sighting: &Sighting) -> i32 {
        let ticks = self.claims.add(sighting);
        self.count_claims();
        ticks
    }

    #[inline(always)]
    fn glimpse(&mut self, piece: &Piece, is_over_eye: bool) -> i32 {
        let Some(placed) = self.tables.place(piece) else {
            return 0;
        };
        if self.painter.draw_coarsest(&placed, is_over_eye) || self.retry(*piece, is_over_eye) {
            self.drawn.objects += 1;
            self.drawn.simplified += u32::from(placed.mesh.details > 1);
        } else {
            self.drawn.omitted += 1;
        }
        ticks::GLIMPSE + placed.mesh.least.ticks()
    }
}

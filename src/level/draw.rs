//! Draws the visible pieces of a level, each at the detail that the budget gives it.

use super::budget::{Budget, Claim, Claims};
use super::painter::Painter;
use super::projector::EDGE;
use super::sight::Sight;
use super::tables::Tables;
use super::{DrawOptions, Drawn, ticks};
use crate::gx::Gpu;
use crate::math::{Camera, Fixed};

const FROM_ABOVE: u8 = 8;

pub(super) fn in_full(painter: &mut Painter<impl Gpu>, sight: &Sight, tables: &Tables) -> Drawn {
    let mut drawn = Drawn::default();
    sight.for_each_piece(&mut |sighting| {
        if let Some(placed) = tables.place(&sighting.piece) {
            let finest = usize::from(placed.mesh.details) - 1;
            painter.draw_unlimited(&placed, finest, sighting.is_over_eye);
            drawn.objects += 1;
        }
    });
    drawn
}

#[inline(never)]
pub(super) fn within_budget(
    painter: &mut Painter<impl Gpu>,
    sight: &Sight,
    tables: &Tables,
    options: &DrawOptions,
) -> Drawn {
    let mut claims = Claims::new();
    let nodes = gather(&mut claims, sight, tables);
    let allowed = options.ticks as i32;
    let left = allowed - ticks::FRAME - sight.effort.ticks - nodes * ticks::NODE;
    let mut budget = Budget::new(&claims, painter.measure().in_vertices(), left, allowed / 16);
    plan(&mut budget, &mut claims, sight, tables);
    let drawn = send(painter, &mut budget, &mut claims, tables);
    Drawn {
        omitted: drawn.omitted + claims.dropped,
        ..drawn
    }
}

/// Returns the number of nodes that it looked at.
#[inline(never)]
fn gather(claims: &mut Claims, sight: &Sight, tables: &Tables) -> i32 {
    let is_second_half = is_second_half(sight.meshes.camera(), tables);
    sight.for_each_piece(&mut |sighting| {
        let mut claim = Claim::new(sighting);
        // What crosses the middle of the screen must match what the first half has drawn.
        if is_second_half && sighting.outline.low[0] <= -EDGE {
            claim.flags |= Claim::PINNED;
        }
        claims.add(claim, tables.meshes);
    })
}

/// Whether this is the right half of a picture in two passes, just after its left half.
fn is_second_half(camera: &Camera, tables: &Tables) -> bool {
    let shift = camera.projection.rows[2].x;
    let left_half = &tables.level.left_half;
    let before = left_half.replace((shift < Fixed::ZERO).then_some(camera.view));
    shift > Fixed::ZERO && before == Some(camera.view)
}

#[inline(never)]
fn plan(budget: &mut Budget, claims: &mut Claims, sight: &Sight, tables: &Tables) {
    claims.for_each(|claim| {
        let mesh = tables.meshes.get(usize::from(claim.piece.mesh));
        if mesh.is_some_and(|mesh| budget.may_refine(claim, mesh))
            && let Some(placed) = tables.place(&claim.piece)
        {
            let memory = tables.memory(&claim.piece).get();
            let last_direction = (memory > 0).then_some(memory & Claim::DIRECTION);
            let eye = sight.eye.as_ref().and_then(|eye| placed.locate(eye));
            claim.flags |= eye.map_or(FROM_ABOVE, |eye| direction(eye, last_direction));
            budget.enter(
                claim,
                tables.steps_of(placed.mesh, claim.flags & Claim::DIRECTION),
                memory >> 4,
            );
        }
    });
}

#[cfg_attr(
    nds,
    allow(unsafe_code),
    unsafe(link_section = ".itcm.nds_gx.level_send")
)]
#[inline(never)]
fn send(
    painter: &mut Painter<impl Gpu>,
    budget: &mut Budget,
    claims: &mut Claims,
    tables: &Tables,
) -> Drawn {
    let mut drawn = Drawn::default();
    claims.for_each(|claim| {
        let Some(placed) = tables.place(&claim.piece) else {
            return;
        };
        let (direction, mut wanted) = (claim.flags & Claim::DIRECTION, 0);
        if claim.has_choice() {
            if budget.is_stale() {
                budget.correct(painter.measure().in_vertices());
            }
            wanted = budget.settle(claim, tables.steps_of(placed.mesh, direction));
        }
        budget.settle_least(placed.mesh);
        let has = |flag: u8| claim.flags & flag != 0;
        match painter.draw(
            &placed,
            wanted,
            budget.needed_later(),
            has(Claim::CLIPPED),
            has(Claim::OVER_EYE),
        ) {
            Some(level) => {
                tables
                    .memory(&claim.piece)
                    .set((level as u8 + 1) << 4 | direction);
                drawn.objects += 1;
                drawn.simplified += u32::from(level + 1 < placed.mesh.details.into());
            }
            None => drawn.omitted += 1,
        }
    });
    drawn
}

/// The class of the direction to `eye`. Near the border of two classes, the `last` one is kept.
#[inline(always)]
fn direction([x, y, z]: [i32; 3], last: Option<u8>) -> u8 {
    let level = (x.unsigned_abs().max(z.unsigned_abs()) >> 1) as i32;
    let (last, nudge) = last.map_or((0, 0), |last| (last, level / 8));
    let is_past = |value: i32, was: bool| u8::from(value > if was { -nudge } else { nudge });
    let height = is_past(y + level, last >= 4) + is_past(y - level, last >= 8);
    is_past(x, last & 1 != 0) | is_past(z, last & 2 != 0) << 1 | height << 2
}

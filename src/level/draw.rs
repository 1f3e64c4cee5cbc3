//! Draws the visible pieces of a level, each at the detail that the budget gives it.

use super::budget::{Budget, Claim, Claims, MAX_CLAIMS};
use super::distant::Distant;
use super::frontier::Frontier;
use super::painter::Painter;
use super::sight::Sight;
use super::tables::Tables;
use super::{DrawOptions, Drawn, ticks};
use crate::gx::Gpu;
use crate::math::{Camera, Fixed};

const FROM_ABOVE: u8 = 8;

/// Finer levels get at least this part of the time, and the walk this part of what is left for pieces.
const DETAIL_SHARE: i32 = 6;
const WALK_SHARE: i32 = 4;

/// However little time is allowed, the walk gets this much: enough for the 40 or so largest pieces.
const LEAST_WALK: i32 = 40_000;

/// It ends before the claims can be full.
const LONGEST_WALK: i32 = MAX_CLAIMS as i32 * (ticks::NODE + ticks::PIECE);

pub(super) fn in_full(painter: &mut Painter<impl Gpu>, sight: &Sight, tables: &Tables) -> Drawn {
    let mut drawn = Drawn::default();
    sight.walk(&mut Frontier::new(), i32::MAX, &mut |sighting| {
        if let Some(placed) = tables.place(&sighting.piece) {
            let finest = usize::from(placed.mesh.details) - 1;
            painter.draw_unlimited(&placed, finest, sighting.is_over_eye);
            drawn.objects += 1;
        }
        0
    });
    drawn
}

/// The pieces that look largest make claims, and share the detail. Any others get their coarsest
/// level, for as long as the time and the RAM last.
#[inline(never)]
pub(super) fn within_budget(
    painter: &mut Painter<impl Gpu>,
    sight: &Sight,
    tables: &Tables,
    options: &DrawOptions,
) -> Drawn {
    let is_second_half = is_second_half(sight.meshes.camera(), tables);
    let mut claims = Claims::new(tables.meshes, is_second_half);
    let allowed = options.ticks as i32;
    let left = allowed - ticks::FRAME - sight.effort.ticks;
    let for_detail = allowed / DETAIL_SHARE;
    let (distant, ticks) = gather(painter, &mut claims, sight, tables, left, for_detail);
    let left = (left - ticks).max(for_detail / 2);
    let mut budget = Budget::new(&claims, painter.measure().in_vertices(), left);
    plan(&mut budget, &mut claims, sight, tables);
    send(painter, &mut budget, &mut claims, tables, distant)
}

/// Makes the claims, and draws the other pieces. Returns the ticks that this takes, with those of
/// the claims' coarsest levels.
#[inline(never)]
fn gather(
    painter: &mut Painter<impl Gpu>,
    claims: &mut Claims,
    sight: &Sight,
    tables: &Tables,
    left: i32,
    for_detail: i32,
) -> (Drawn, i32) {
    let (mut frontier, mut drawn) = (Frontier::new(), Drawn::default());
    let for_walk = (left / WALK_SHARE).clamp(LEAST_WALK, LONGEST_WALK);
    let mut ticks = sight.walk(&mut frontier, for_walk, &mut |seen| claims.add(seen));
    if !frontier.is_empty() {
        let mut distant = Distant::new(painter, claims, tables);
        ticks += distant.skim(sight, &mut frontier, left - for_detail - ticks);
        drawn = distant.drawn;
    }
    drawn.omitted += claims.dropped + frontier.count_children();
    (drawn, ticks)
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
    mut drawn: Drawn,
) -> Drawn {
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

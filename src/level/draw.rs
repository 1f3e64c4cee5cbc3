//! Draws the visible pieces of a level, each at the detail that the budget gives it.

use super::budget::{Budget, Claim};
use super::layout::{DIRECTIONS, Step};
use super::load::HISTORY;
use super::painter::{Painter, Room, Tables};
use super::sight::{Sight, Sighting};
use super::{DrawOptions, Drawn};
use crate::gx::Gpu;

/// A level of detail is chosen only if there is room for this many of its polygons to be clipped.
const LIKELY_CLIPPED: u16 = 16;

pub(super) fn in_full(painter: &mut Painter<impl Gpu>, sight: &Sight, tables: &Tables) -> Drawn {
    let mut drawn = Drawn::default();
    sight.for_each_piece(&mut |sighting| {
        if let Some(placed) = tables.place(&sighting.piece)
            && let Some(detail) = tables.details_of(placed.mesh).last()
        {
            painter.draw(
                &placed,
                sight.eye.map(|eye| placed.locate(eye)),
                detail,
                Room::ENDLESS,
            );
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
    let (mut budget, mut drawn) = (Budget::new(), Drawn::default());
    sight.for_each_piece(&mut |sighting| {
        drawn.omitted += u32::from(!claim(&mut budget, sighting, sight, tables));
    });

    while let Some(claim) = budget.next() {
        let Some(placed) = tables.place(&claim.piece) else {
            continue;
        };
        let eye = sight.eye.map(|eye| placed.locate(eye));
        let details = tables.details_of(placed.mesh);
        let room = Room::measure(painter.gpu, options.limit);
        let steps = budget.settle(
            &claim,
            steps_of(tables, &claim),
            room.vertices.min(3 * room.polygons),
        );
        let fitting = details.iter().take(steps).rposition(|detail| {
            room.holds(
                detail.polygons,
                detail.corners,
                detail.polygons.min(LIKELY_CLIPPED),
            )
        });
        let Some(index) = fitting else {
            drawn.omitted += 1;
            continue;
        };
        let is_whole = painter.draw(&placed, eye, &details[index], room);
        let memory = &tables.level.history[usize::from(claim.piece.slot) % HISTORY];
        memory.set((index as u8 + 1) << 4 | claim.direction);
        drawn.objects += u32::from(is_whole);
        drawn.omitted += u32::from(!is_whole);
        drawn.simplified += u32::from(is_whole && index + 1 < details.len());
    }
    drawn
}

/// Returns whether the budget still has every claim.
#[inline(never)]
fn claim(budget: &mut Budget, sighting: &Sighting, sight: &Sight, tables: &Tables) -> bool {
    let memory = tables.level.history[usize::from(sighting.piece.slot) % HISTORY].get();
    let (taken, last_direction) = (memory >> 4, (memory > 0).then_some(memory & 15));
    let eye = sight.eye.zip(tables.place(&sighting.piece));
    let direction = eye.map_or(FROM_ABOVE, |(eye, placed)| {
        direction(placed.locate(eye), last_direction)
    });
    budget.add(Claim::new(sighting, direction, taken), |claim| {
        steps_of(tables, claim)
    })
}

const FROM_ABOVE: u8 = 8;

/// The class of the direction to `eye`. Near the border of two classes, the `last` one is kept.
#[inline(always)]
fn direction([x, y, z]: [i32; 3], last: Option<u8>) -> u8 {
    let level = (x.unsigned_abs().max(z.unsigned_abs()) >> 1) as i32;
    let is_past = |value: i32, was: fn(u8) -> bool| match last {
        Some(last) if value.unsigned_abs() < level as u32 / 8 => was(last),
        _ => value > 0,
    };
    let height = u8::from(is_past(y.saturating_add(level), |last| last >= 4))
        + u8::from(is_past(y.saturating_sub(level), |last| last >= 8));
    u8::from(is_past(x, |last| last & 1 != 0))
        | u8::from(is_past(z, |last| last & 2 != 0)) << 1
        | height << 2
}

#[inline(always)]
fn steps_of<'l>(tables: &Tables<'l>, claim: &Claim) -> &'l [Step] {
    let steps = tables
        .meshes
        .get(usize::from(claim.piece.mesh))
        .and_then(|mesh| {
            let count = usize::from(mesh.details);
            let first =
                mesh.first_detail as usize * DIRECTIONS + usize::from(claim.direction) * count;
            tables.steps.get(first..first + count)
        });
    steps.unwrap_or_default()
}

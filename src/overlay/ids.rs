//! How the 64 polygon IDs are shared out.
//!
//! A translucent pixel is left out if the last one drawn there had the same ID. IDs 0 to 7 are left
//! to the scene, shadow volumes have 8, effects take turns through 9 to 55, and an overlay picks
//! from 63 downwards.

use crate::gx::PolygonId;
use crate::gx::layers::Layers;

pub(super) const SHADOW: PolygonId = PolygonId::new(8);

const FIRST_EFFECT: u8 = 9;
const EFFECTS: u8 = 47;

/// The ID of the next translucent billboard or blob shadow.
#[inline]
pub(super) fn next_for_effect(layers: &mut Layers) -> PolygonId {
    let id = FIRST_EFFECT + layers.effect_turn;
    layers.effect_turn = match layers.effect_turn + 1 {
        EFFECTS => 0,
        turn => turn,
    };
    layers.effect_ids |= 1 << id;
    PolygonId::from_field(id.into())
}

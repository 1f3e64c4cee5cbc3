//! What the overlays and effects of one frame share.

use super::Viewport;

/// The depths and polygon IDs that overlays and effects have used so far in a frame.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Layers {
    /// The part of the screen that this frame supplies: less than all in one of two passes.
    pub region: Viewport,
    /// Whether translucent polygons must be drawn as sent, whatever the settings say.
    pub keep_order: bool,
    /// The depth steps still free in front of the scene, once an overlay has taken any.
    pub front_free: Option<u16>,
    /// The depth steps taken behind the scene.
    pub behind_taken: u16,
    /// A bit for each polygon ID that translucent overlays have used, from ID 32 up.
    pub overlay_ids: u32,
    /// The bit of the latest of those.
    pub overlay_turn: u8,
    /// A bit for each polygon ID that translucent effects have used.
    pub effect_ids: u64,
    /// The turn of translucent effects through their IDs.
    pub effect_turn: u8,
}

impl Layers {
    pub const NEW: Self = Self {
        region: Viewport::FULL,
        keep_order: false,
        front_free: None,
        behind_taken: 0,
        overlay_ids: 0,
        overlay_turn: 0,
        effect_ids: 0,
        effect_turn: 0,
    };
}

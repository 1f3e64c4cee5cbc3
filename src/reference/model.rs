//! The two models, and every rule in which they differ.

/// Whose pixels the reference reproduces.
///
/// Both models store the same polygons and vertices and give the same test results.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Model {
    /// melonDS 1.1, corrected where pixels recorded on consoles contradict it.
    ///
    /// The recordings cover edges and fill rules, but not textures, lighting or fog.
    #[default]
    Console,
    /// The software renderer of melonDS 1.1.
    MelonDs,
}

/// The departures from melonDS that the console recordings call for.
#[derive(Clone, Copy, Debug)]
pub(super) struct Rules {
    /// A wireframe's shallow outward edge finds the far end of each run without the low nine
    /// bits of its slope, so a line now and then skips a pixel. No recording shows this on a
    /// filled polygon, or in coverage.
    pub short_line_runs: bool,
    /// A shallow left edge is filled as a line only if both edges join the same two points.
    /// melonDS is content with equal slopes.
    pub lines_share_ends: bool,
    /// With edge marking, a shallow outward edge of an opaque polygon overwrites an opaque
    /// outline pixel of the same ID, whatever the depths.
    pub outlines_overlap: bool,
    /// A clipped polygon that is one row high picks its ends from the console's vertex order.
    pub flat_spans_reordered: bool,
}

impl Model {
    pub(super) const fn rules(self) -> Rules {
        let console = matches!(self, Self::Console);
        Rules {
            short_line_runs: console,
            lines_share_ends: console,
            outlines_overlap: console,
            flat_spans_reordered: console,
        }
    }
}

//! A limit on a frame's polygons and vertices.

/// What is left of a frame's polygon and vertex RAM.
///
/// When its RAM is full, the hardware drops whatever comes last. Spend a budget on objects from
/// near to far, and the farthest go instead. Unlike culling, this does change the picture.
///
/// ```
/// use nds_gx::cull::PolygonBudget;
///
/// let mut budget = PolygonBudget::FULL;
/// assert!(budget.spend(1200, 3600));
/// assert!(!budget.spend(900, 1000));
/// // This one would fit, but it is behind one that did not.
/// assert!(!budget.spend(1, 3));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct PolygonBudget {
    polygons: u32,
    vertices: u32,
    is_exhausted: bool,
}

impl PolygonBudget {
    /// All that a frame holds: 2,048 polygons and 6,144 vertices.
    pub const FULL: Self = Self::new(2048, 6144);

    /// A budget of any size. Clipping adds vertices, so leave some spare unless costs allow for it.
    #[inline]
    pub const fn new(polygons: u32, vertices: u32) -> Self {
        Self {
            polygons,
            vertices,
            is_exhausted: false,
        }
    }

    /// Takes an object's cost, and says whether to draw it. Once one object is refused, so is
    /// every later one.
    #[inline]
    #[must_use]
    pub const fn spend(&mut self, polygons: u32, vertices: u32) -> bool {
        self.is_exhausted |= polygons > self.polygons || vertices > self.vertices;
        if !self.is_exhausted {
            self.polygons -= polygons;
            self.vertices -= vertices;
        }
        !self.is_exhausted
    }

    /// The polygons not yet spent.
    #[inline]
    pub const fn polygons(&self) -> u32 {
        self.polygons
    }

    /// The vertices not yet spent.
    #[inline]
    pub const fn vertices(&self) -> u32 {
        self.vertices
    }

    /// Whether an object has been refused.
    #[inline]
    pub const fn is_exhausted(&self) -> bool {
        self.is_exhausted
    }
}

impl Default for PolygonBudget {
    fn default() -> Self {
        Self::FULL
    }
}

//! The mistakes that the reference knows, with the cause and remedy of each.

use core::fmt;

use crate::gx::{MatrixMode, Memory, RamCount};

/// Something that would go wrong on a console. It displays as its cause.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Problem {
    /// SWAP_BUFFERS, BEGIN_VTXS or BOX_TEST interrupted a polygon.
    UnfinishedPolygon {
        /// The number of vertices that it lacked.
        missing: u8,
    },
    /// A command had too few or too many parameters, or came while another still waited for its own.
    ParameterCount,
    /// A frame's commands exceeded [`Scene::MAX_LIST_BYTES`](crate::reference::Scene::MAX_LIST_BYTES).
    /// All ran, but the record of them and of their test results is incomplete.
    FrameTooLong,
    /// A vertex had no BEGIN_VTXS since the last END_VTXS, SWAP_BUFFERS or BOX_TEST.
    VertexOutsideList,
    /// MTX_PUSH found its stack full.
    StackOverflow(MatrixMode),
    /// MTX_POP went past an end of its stack.
    StackUnderflow(MatrixMode),
    /// MTX_STORE or MTX_RESTORE named slot 31.
    StackSlotOutOfRange,
    /// Polygon RAM was full.
    PolygonOverflow {
        /// The first polygon lost, counted from 0 among all that the frame sent.
        polygon: u32,
    },
    /// Vertex RAM was full.
    VertexOverflow {
        /// The first polygon lost, counted from 0 among all that the frame sent.
        polygon: u32,
    },
    /// Two sides of a quad cross.
    CrossedQuad,
    /// A corner of a quad points inwards.
    ConcaveQuad,
    /// VTX_DIFF stepped out of the range −8..8.
    VertexDiffWraps,
    /// A lit normal was longer than 1 after the direction matrix.
    NormalTooLong,
    /// A light's direction was longer than 1 after the direction matrix.
    LightVectorTooLong {
        /// From 0 to 3.
        light: u8,
    },
    /// POLYGON_ATTR came after the BEGIN_VTXS of the vertices that follow it.
    AttributesAfterBegin,
    /// A light or the material changed, and a lit vertex followed with no NORMAL in between.
    LightingWithoutNormal,
    /// A specular light was used while the projection did not look down −z.
    SpecularWithRotatedProjection,
    /// A specular light read the shininess table before anything had loaded it.
    ShininessNotLoaded,
    /// BOX_TEST ran without far-plane clipping and 1-dot polygons in the active attributes.
    BoxTestAttributes,
    /// BOX_TEST's origin plus its size left the range −8..8.
    BoxTestWraps,
    /// A visible texel, or the clear bitmap, came from memory that nothing had filled.
    ReadOutsideUpload {
        /// The memory that was read.
        memory: Memory,
        /// The first such byte.
        address: u32,
    },
    /// A translucent polygon was left out where it overlapped another with the same ID.
    TranslucentOverlap {
        /// The polygon ID that both have.
        id: u8,
        /// The column of the first such pixel.
        x: u8,
        /// Its row.
        y: u8,
    },
    /// TEXIMAGE_PARAM or PLTT_BASE changed between two vertices of one list.
    TextureChangeInList,
    /// POS_TEST came between two vertices of a strip or of one polygon.
    PositionTestInList,
    /// MTX_STORE replaced a matrix that had been pushed and not yet popped.
    StackSlotInUse {
        /// From 0 to 30.
        slot: u8,
    },
    /// A camera was set inside a scope, and its projection was used after the scope had ended.
    CameraInScope,
    /// An object that is placed from its camera was drawn inside a scope that moves things.
    ScopeIgnored,
    /// A camera's far plane was too many times further than its near plane to be placed.
    NoFarPlane,
    /// A stored vertex's w was 4,096 or more.
    TooFar,
    /// A camera with a parallel projection was used in [`DepthMode::W`](crate::gx::DepthMode::W).
    ParallelUnderWDepth,
    /// Polygons that had been growing fainter from frame to frame reached an alpha of 0.
    FadedToWireframe,
}

impl Problem {
    /// What to do about it.
    pub const fn remedy(&self) -> &'static str {
        match self {
            Self::UnfinishedPolygon { .. } => {
                "send whole polygons: 3 vertices a triangle, 4 a quad, and pairs in a quad strip"
            }
            Self::ParameterCount => "send each command with exactly its number of parameters",
            Self::FrameTooLong => "look for a runaway loop, or a missing SWAP_BUFFERS",
            Self::VertexOutsideList => "send BEGIN_VTXS first",
            Self::StackOverflow(_) => {
                "pop each push; the position stack holds 31 matrices, the projection and texture stacks one"
            }
            Self::StackUnderflow(_) => "pop no more than was pushed, in the same matrix mode",
            Self::StackSlotOutOfRange => "use slots 0 to 30",
            Self::PolygonOverflow { .. } => {
                "hide back faces, merge triangles into quads, or draw simpler models far away"
            }
            Self::VertexOverflow { .. } => {
                "use strips, which share vertices, or draw fewer polygons"
            }
            Self::CrossedQuad => {
                "send a quad's corners in order round its outline; only quad strips zigzag"
            }
            Self::ConcaveQuad => "split it into two triangles",
            Self::VertexDiffWraps => {
                "keep coordinates within ±8 and enlarge the model with MTX_SCALE"
            }
            Self::NormalTooLong => {
                "normalise it, and scale with MTX_SCALE only, which spares the direction matrix"
            }
            Self::LightVectorTooLong { .. } => {
                "normalise it, and set it under a direction matrix that only rotates"
            }
            Self::AttributesAfterBegin => "send POLYGON_ATTR before BEGIN_VTXS",
            Self::LightingWithoutNormal => {
                "send a NORMAL after the change, or switch the lights off in POLYGON_ATTR"
            }
            Self::SpecularWithRotatedProjection => {
                "put the camera's rotation in the position and direction matrices"
            }
            Self::ShininessNotLoaded => "send SHININESS first, or leave the table off in SPE_EMI",
            Self::BoxTestAttributes => {
                "set POLYGON_ATTR bits 12 and 13, then send BEGIN_VTXS and END_VTXS to activate them"
            }
            Self::BoxTestWraps => "test a smaller box under MTX_SCALE or MTX_TRANS",
            Self::ReadOutsideUpload { .. } => {
                "check the address, size, format and palette base against what was uploaded"
            }
            Self::TranslucentOverlap { .. } => {
                "give translucent polygons that overlap different IDs"
            }
            Self::TextureChangeInList => "send END_VTXS before the change, and BEGIN_VTXS after it",
            Self::PositionTestInList => "test the position before BEGIN_VTXS or after END_VTXS",
            Self::StackSlotInUse { .. } => {
                "store to slots above the open scopes; `BalancedList::strict` refuses lists that store"
            }
            Self::CameraInScope => "use `Frame::with_camera`, which puts both back",
            Self::ScopeIgnored => {
                "draw it outside the scope, and multiply its transform by that of the scope: `child * parent`"
            }
            Self::NoFarPlane => {
                "move the near plane out or the far plane in, until far * far / near is under 33 million"
            }
            Self::TooFar => "move the far plane in, or use larger units",
            Self::ParallelUnderWDepth => {
                "draw 2D with `Frame::overlay` or `Frame::backdrop`, which work in both modes, or use `DepthMode::Z`"
            }
            Self::FadedToWireframe => "fade with `PolygonAttr::with_opacity`, or stop drawing at 0",
        }
    }

    /// Whether two problems are told apart only by the place at which they were first seen.
    pub(super) fn repeats(&self, other: &Self) -> bool {
        use Problem::*;
        match (self, other) {
            (UnfinishedPolygon { .. }, UnfinishedPolygon { .. })
            | (PolygonOverflow { .. }, PolygonOverflow { .. })
            | (VertexOverflow { .. }, VertexOverflow { .. }) => true,
            (ReadOutsideUpload { memory: a, .. }, ReadOutsideUpload { memory: b, .. }) => a == b,
            (TranslucentOverlap { id: a, .. }, TranslucentOverlap { id: b, .. }) => a == b,
            _ => self == other,
        }
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let cause = match *self {
            Self::UnfinishedPolygon { missing } => {
                let noun = if missing == 1 { "vertex" } else { "vertices" };
                return write!(
                    f,
                    "an unfinished polygon still lacks {missing} {noun}, which locks a console up"
                );
            }
            Self::StackOverflow(mode) => {
                return write!(f, "the {} matrix stack overflows", stack_name(mode));
            }
            Self::StackUnderflow(mode) => {
                return write!(f, "the {} matrix stack underflows", stack_name(mode));
            }
            Self::PolygonOverflow { polygon } => {
                let size = RamCount::CAPACITY.polygons;
                return write!(
                    f,
                    "polygon RAM overflows its {size} entries, starting at polygon {polygon} of those sent"
                );
            }
            Self::VertexOverflow { polygon } => {
                let size = RamCount::CAPACITY.vertices;
                return write!(
                    f,
                    "vertex RAM overflows its {size} entries, starting at polygon {polygon} of those sent"
                );
            }
            Self::LightVectorTooLong { light } => {
                return write!(
                    f,
                    "the vector of light {light} is longer than 1, so lighting overflows"
                );
            }
            Self::ReadOutsideUpload { memory, address } => {
                return write!(
                    f,
                    "{memory} is read at {address:#x}, outside what was uploaded"
                );
            }
            Self::TranslucentOverlap { id, x, y } => {
                return write!(
                    f,
                    "translucent polygons with the same ID, {id}, overlap at ({x}, {y}), so the later one is not blended"
                );
            }
            Self::ParameterCount => {
                "a command has the wrong number of parameters, so later ones are mixed up with it"
            }
            Self::FrameTooLong => {
                "the frame has more than 16 MiB of commands, which were not all recorded"
            }
            Self::VertexOutsideList => "a vertex is sent outside a vertex list",
            Self::StackSlotOutOfRange => "matrix stack slot 31 is out of range",
            Self::CrossedQuad => {
                "a quad is crossed like a bow tie, and may be culled or drawn wrongly"
            }
            Self::ConcaveQuad => "a quad is concave, and may be culled or drawn wrongly",
            Self::VertexDiffWraps => {
                "the step leaves the range ±8, so the vertex wraps round to the far side"
            }
            Self::NormalTooLong => {
                "the normal is longer than 1 after the direction matrix, so lighting overflows"
            }
            Self::AttributesAfterBegin => {
                "attributes set after BEGIN_VTXS do not apply to the vertices of that list"
            }
            Self::LightingWithoutNormal => {
                "the lighting changes, but the next lit vertex has no NORMAL before it and keeps the old colour"
            }
            Self::SpecularWithRotatedProjection => {
                "specular light assumes a view along -z, but the projection matrix is rotated"
            }
            Self::ShininessNotLoaded => {
                "the shininess table is used but was never loaded, and holds garbage on a console"
            }
            Self::BoxTestAttributes => {
                "the box test is unreliable without far-plane clipping and 1-dot polygons active"
            }
            Self::BoxTestWraps => "the box's origin plus its size leaves the range ±8 and wraps",
            Self::StackSlotInUse { slot } => {
                return write!(
                    f,
                    "slot {slot} holds a pushed matrix, so the pop will restore the wrong one"
                );
            }
            Self::TextureChangeInList => {
                "the texture changes inside a vertex list, so a console can give it to the polygon before"
            }
            Self::PositionTestInList => {
                "a position test interrupts a strip or a polygon, which a console does not allow"
            }
            Self::CameraInScope => {
                "a camera set inside a scope leaves its projection behind when the view is put back"
            }
            Self::ScopeIgnored => {
                "this object is placed from the camera, so the open scope does not move it"
            }
            Self::NoFarPlane => {
                "the camera has no far plane, because its near plane is too close for that"
            }
            Self::TooFar => {
                "a stored vertex has a w of 4096 or more, which wraps, so it is drawn in the wrong place"
            }
            Self::ParallelUnderWDepth => {
                "a parallel projection gives every polygon the same depth in W mode, so their z is ignored"
            }
            Self::FadedToWireframe => {
                "a fade has reached an alpha of 0, which draws an opaque wireframe"
            }
        };
        f.write_str(cause)
    }
}

fn stack_name(mode: MatrixMode) -> &'static str {
    match mode {
        MatrixMode::Projection => "projection",
        MatrixMode::Texture => "texture",
        _ => "position",
    }
}

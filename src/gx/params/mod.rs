//! The parameters of the geometry commands.

mod color;
mod lighting;
mod matrices;
mod polygon;
mod screen;
mod texture;
mod vertex;

pub use color::{Alpha, Rgb15};
pub use lighting::{DiffuseAmbient, LightId, Lights, Material, Shininess, SpecularEmission};
pub use matrices::{MatrixMode, MatrixSlot, PopCount};
pub use polygon::{DepthTest, Faces, PolygonAttr, PolygonId, PolygonMode, Primitive};
pub use screen::{DepthMode, SwapMode, TranslucentOrder, Viewport};
pub use texture::{
    PaletteBase, TexCoordSource, TextureAddress, TextureBinding, TextureFormat, TextureParams,
    TextureSize, Wrap,
};
pub use vertex::{CoarsePosition, Normal, Position, PositionDelta, TestBox, TexCoord};

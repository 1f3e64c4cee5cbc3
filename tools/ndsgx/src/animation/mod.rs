//! A mesh in a pose: the arguments that choose one, and its picture and OBJ file.

mod conversion;
mod moment;
mod obj;
mod show;
#[path = "../../roms/turntable.rs"]
mod turntable;

pub use conversion::Conversion;
pub use moment::Moment;
pub use show::Show;

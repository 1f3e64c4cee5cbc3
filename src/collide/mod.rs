//! Collision with meshes, levels and the ground, and a character that walks on them.
//!
//! All of it is integer arithmetic without a heap, and gives the same bits on the DS and the PC.
//! `docs/collision.md` is the guide.
//!
//! ```
//! use nds_gx::collide::{Body, Collider};
//! use nds_gx::cull::RangeCube;
//! use nds_gx::{fx, vec3};
//!
//! // In a game, this is `level.collision()`.
//! let floor = RangeCube::new(vec3!(-9, -1, -9), vec3!(9, 0, 9));
//! let wall = RangeCube::new(vec3!(2, 0, -9), vec3!(3, 4, 9));
//! let world = [floor, wall];
//!
//! let mut hero = Body::new(vec3!(0, 1, 0), fx!(0.5), fx!(1.8));
//! for _ in 0..60 {
//!     hero.walk(&world, vec3!(0.1, 0, 0));
//! }
//! assert!(hero.on_ground());
//! assert!((hero.position() - vec3!(1.5, 0, 0)).length() < fx!(0.01));
//! assert_eq!(world.floor_under(vec3!(2.5, 9, 0), fx!(20)).unwrap().object, 1);
//! ```
//!
//! | To | Use |
//! |---|---|
//! | cast a ray, sweep or overlap a shape, find the floor, pick | [`Collider`] |
//! | collide with a converted model | [`CollisionMesh`], [`PlacedMesh`] |
//! | collide with terrain | [`Map`](crate::ground::Map), [`MapCollision`] |
//! | collide with several things | a tuple, an array or a slice of them; [`Objects`] |
//! | walk and jump | [`Body`] |
//! | ride a moving box or another plain shape | [`Platform`] |
//! | follow a character | [`FollowCamera`] |

mod body;
mod camera;
mod capsule;
mod collider;
mod contact;
mod data;
mod ground;
mod groups;
mod objects;
mod platform;
mod query;
mod search;
mod shapes;
mod unit;

pub use body::Body;
pub use camera::FollowCamera;
pub use capsule::Capsule;
pub use collider::Collider;
pub use contact::Contact;
pub(crate) use data::Instances;
#[cfg(reference)]
#[doc(hidden)]
pub use data::write;
pub use data::{CollisionMesh, PlacedMesh, Tags};
pub use ground::MapCollision;
pub use objects::Objects;
pub use platform::Platform;
pub use search::{MAX_SIZE, Search};

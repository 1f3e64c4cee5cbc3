//! A level as a collider.

use core::fmt;

use super::{Level, Object, ObjectId};
use crate::collide::{Collider, Contact, Instances, Search, Tags};
use crate::cull::Triangle;
use crate::math::{Fixed, Transform};

/// What is solid in a [`Level`], as a [`Collider`].
///
/// It follows the game's changes: a hidden object is not solid, and a moved one is solid where it
/// is now. A contact's [`object`](Contact::object) is the [index](ObjectId::index) of an object.
#[derive(Clone, Copy)]
pub struct LevelCollision<'a> {
    level: &'a Level<'a>,
    instances: Instances<'a>,
}

impl Level<'_> {
    /// What is solid in the level. It costs next to nothing, so ask for it in each frame.
    ///
    /// # Panics
    ///
    /// If the level was converted without collision. [`checked_collision`](Self::checked_collision)
    /// does not.
    #[inline]
    #[track_caller]
    pub fn collision(&self) -> LevelCollision<'_> {
        self.checked_collision().expect(
            "the level has no collision: convert it `with_collision`, or with `--collision`",
        )
    }

    /// What is solid in the level, if it was converted with collision.
    #[inline]
    pub fn checked_collision(&self) -> Option<LevelCollision<'_>> {
        let instances = Instances::new(self.data().collision_words())?;
        Some(LevelCollision {
            level: self,
            instances,
        })
    }
}

impl<'a> LevelCollision<'a> {
    /// The object of a contact with this level, or with a group whose first member it is.
    pub fn object(&self, contact: &Contact) -> Option<Object<'a>> {
        self.level
            .data()
            .object_at(ObjectId::new(contact.object.try_into().ok()?))
    }

    /// The most that its surfaces are from the model's.
    pub fn error(&self) -> Fixed {
        self.instances.error()
    }

    /// The materials that its contacts' tags stand for.
    pub fn tags(&self) -> Tags<'a> {
        self.instances.tags()
    }

    /// Its triangles in the world, exactly as queries see them, each with its object and its tag.
    pub fn triangles(&self) -> impl Iterator<Item = (Triangle, ObjectId, u16)> + use<'a> {
        let level = self.level;
        let triangles = self
            .instances
            .triangles(|object| level.transform(ObjectId::new(object)));
        let triangles =
            triangles.map(|(triangle, object, tag)| (triangle, ObjectId::new(object), tag));
        triangles.filter(|&(_, object, _)| !level.is_hidden(object))
    }
}

impl Collider for LevelCollision<'_> {
    fn search(&self, search: &mut Search<'_>) {
        let is_solid = |object| !self.level.is_hidden(ObjectId::new(object));
        self.instances.search(search, is_solid, |object| {
            self.level.transform(ObjectId::new(object))
        });
    }

    fn object_count(&self) -> usize {
        self.level.data().objects().len()
    }

    fn transform_of(&self, object: usize) -> Option<Transform> {
        let id = ObjectId::new(object.try_into().ok()?);
        (self.instances.is_mover(object) && !self.level.is_hidden(id))
            .then(|| self.level.transform(id))
    }
}

impl fmt::Debug for LevelCollision<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("LevelCollision")
            .field("error", &self.error())
            .finish_non_exhaustive()
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for LevelCollision<'_> {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(f, "LevelCollision {{ error: {}, .. }}", self.error());
    }
}

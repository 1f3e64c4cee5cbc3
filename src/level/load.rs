//! A level with its textures, and with what the game has changed in it.

use core::cell::Cell;
use core::fmt;

use heapless::Vec;

use super::grid::GridBox;
use super::{LevelData, LevelError, Object, ObjectId, layout};
use crate::gx::Gpu;
use crate::math::{Mat3, Mat4x3, Transform, Vec3};
use crate::texture::{LoadError, Texture, TextureData, Uploads, Vram};

/// Pieces that are this far apart in the tree share what is remembered of them.
pub(super) const HISTORY: usize = 2048;

/// A level that is ready to draw. Its textures leave VRAM with it.
#[derive(Clone)]
pub struct Level<'a> {
    data: LevelData<'a>,
    pub(super) textures: Vec<Texture<'a>, { layout::MAX_TEXTURES }>,
    /// In rising order.
    hidden: Vec<ObjectId, { Level::MAX_HIDDEN }>,
    pub(super) moved: Vec<Moved, { Level::MAX_MOVED }>,
    /// Where hidden objects used to hide others.
    pub(super) holes: Vec<GridBox, 8>,
    /// How each piece was last drawn, so that it does not flicker between two levels of detail.
    pub(super) history: [Cell<u8>; HISTORY],
    /// The view of the last picture, if that was the left half of one in two passes.
    pub(super) left_half: Cell<Option<Mat4x3>>,
}

/// An object that is away from its place.
#[derive(Clone, Debug)]
pub(super) struct Moved {
    pub id: ObjectId,
    pub position: [i32; 3],
    pub orientation: layout::Orientation,
}

impl Moved {
    pub fn transform(&self) -> Transform {
        Transform::at(Vec3::from_bits(self.position))
            .with_rotation(Mat3::from_bits(self.orientation.rotation))
            .with_scale(Vec3::from_bits(self.orientation.scale))
    }
}

impl<'d> LevelData<'d> {
    /// Puts the level's textures in VRAM, and waits until they are there, as [`Vram::load`] does.
    ///
    /// # Errors
    ///
    /// VRAM is full.
    pub fn load<'a, const BLOCKS: usize>(
        self,
        vram: &'a Vram<BLOCKS>,
        gpu: &mut impl Gpu,
    ) -> Result<Level<'a>, LevelError>
    where
        'd: 'a,
    {
        self.with_each_texture(|texture| vram.load(gpu, texture))
    }

    /// Queues the level's textures, for loading during play. Until a texture has arrived, its
    /// polygons are drawn without it.
    ///
    /// # Errors
    ///
    /// VRAM or the queue is full.
    pub fn queue<'a, const JOBS: usize>(
        self,
        uploads: &mut Uploads<'a, 'd, JOBS>,
    ) -> Result<Level<'a>, LevelError>
    where
        'd: 'a,
    {
        self.with_each_texture(|texture| uploads.push(texture))
    }

    fn with_each_texture<'a>(
        self,
        load: impl FnMut(TextureData<'d>) -> Result<Texture<'a>, LoadError>,
    ) -> Result<Level<'a>, LevelError>
    where
        'd: 'a,
    {
        Ok(Level {
            data: self,
            textures: self
                .textures()
                .take(layout::MAX_TEXTURES)
                .map(load)
                .collect::<Result<_, _>>()?,
            hidden: Vec::new(),
            moved: Vec::new(),
            holes: Vec::new(),
            history: [const { Cell::new(0) }; HISTORY],
            left_half: Cell::new(None),
        })
    }
}

impl Level<'_> {
    /// The most objects that can be hidden at once.
    pub const MAX_HIDDEN: usize = 256;

    /// The most objects that can be away from their places at once.
    pub const MAX_MOVED: usize = 32;
}

impl<'a> Level<'a> {
    /// The file: the level's objects, cameras and bounds.
    #[inline]
    pub const fn data(&self) -> &LevelData<'a> {
        &self.data
    }

    /// The first object called `name`.
    #[inline]
    pub fn object(&self, name: &str) -> Option<Object<'a>> {
        self.data.object(name)
    }

    /// Whether every texture has arrived in VRAM.
    pub fn is_ready(&self) -> bool {
        self.textures.iter().all(Texture::is_ready)
    }

    /// Takes an object out of the level: it is not drawn, and what it hid is.
    ///
    /// # Errors
    ///
    /// [`MAX_HIDDEN`](Self::MAX_HIDDEN) others are hidden.
    pub fn hide(&mut self, object: impl Into<ObjectId>) -> Result<(), LevelError> {
        let (id, limit) = (object.into(), Self::MAX_HIDDEN);
        if let Err(place) = self.hidden.binary_search(&id) {
            let inserted = self.hidden.insert(place, id);
            inserted.map_err(|_| LevelError::TooManyChanges { limit })?;
            self.open_hole(id);
        }
        Ok(())
    }

    /// Brings a hidden object back.
    pub fn show(&mut self, object: impl Into<ObjectId>) {
        if let Ok(place) = self.hidden.binary_search(&object.into()) {
            self.hidden.remove(place);
            self.holes.clear();
            (0..self.hidden.len()).for_each(|index| self.open_hole(self.hidden[index]));
        }
    }

    /// Whether the game has hidden the object.
    #[inline]
    pub fn is_hidden(&self, object: impl Into<ObjectId>) -> bool {
        !self.hidden.is_empty() && self.hidden.binary_search(&object.into()).is_ok()
    }

    /// Moves an object that is marked as moving.
    ///
    /// # Errors
    ///
    /// It is not marked, or [`MAX_MOVED`](Self::MAX_MOVED) others are away from their places.
    #[doc(alias = "move")]
    pub fn set_transform(
        &mut self,
        object: impl Into<ObjectId>,
        transform: Transform,
    ) -> Result<(), LevelError> {
        let object = self.data.object_at(object.into());
        let object = object
            .filter(Object::is_moving)
            .ok_or(LevelError::NotMoving)?;
        let limit = Self::MAX_MOVED;
        let moved = Moved {
            id: object.id(),
            position: transform.position.to_bits(),
            orientation: layout::Orientation::new(
                transform.rotation.to_bits(),
                transform.scale.to_bits(),
            ),
        };
        match self.moved.iter().position(|other| other.id == moved.id) {
            Some(place) if transform == object.transform() => _ = self.moved.remove(place),
            Some(place) => self.moved[place] = moved,
            None if transform == object.transform() => {}
            None => (self.moved.push(moved)).map_err(|_| LevelError::TooManyChanges { limit })?,
        }
        Ok(())
    }

    /// Where an object is now.
    pub fn transform(&self, object: impl Into<ObjectId>) -> Transform {
        let id = object.into();
        let at_rest = || Some(self.data.object_at(id)?.transform());
        self.moved_to(id)
            .map(Moved::transform)
            .or_else(at_rest)
            .unwrap_or_default()
    }

    /// Shows every object, and puts it back in its place.
    pub fn reset(&mut self) {
        self.hidden.clear();
        self.moved.clear();
        self.holes.clear();
    }

    /// Forgets the levels of detail of earlier frames, so that the next picture depends on its
    /// camera alone. A game need not call this.
    pub fn forget_detail(&self) {
        self.history.iter().for_each(|entry| entry.set(0));
        self.left_half.set(None);
    }

    #[inline]
    pub(super) fn has_changes(&self) -> bool {
        !(self.hidden.is_empty() && self.moved.is_empty())
    }

    #[inline(never)]
    pub(super) fn moved_to(&self, id: ObjectId) -> Option<&Moved> {
        self.moved.iter().find(|moved| moved.id == id)
    }

    fn open_hole(&mut self, id: ObjectId) {
        let occludes = |object: &Object| object.record().flags & layout::Object::OCCLUDES != 0;
        let Some(object) = self.data.object_at(id).filter(occludes) else {
            return;
        };
        let (hole, _) = self.data.header.grid.enclose(&object.range_cube());
        if self.holes.push(hole).is_err()
            && let Some(nearest) = self.holes.iter_mut().min_by_key(|other| other.gap(&hole))
        {
            *nearest = nearest.union(&hole);
        }
    }
}

impl fmt::Debug for Level<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Level")
            .field("data", &self.data)
            .field("hidden", &self.hidden)
            .field("moved", &self.moved)
            .finish_non_exhaustive()
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for Level<'_> {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(f, "Level {{ data: {}, .. }}", self.data);
    }
}

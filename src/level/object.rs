//! What the artist named: objects, their custom properties, and cameras.

use core::fmt;

use super::LevelData;
use super::layout::{self, Section};
use crate::cull::RangeCube;
use crate::math::{Camera, Fixed, Mat3, Mat4, Mat4x3, Transform, Vec3};

/// Which of a level's objects is meant. It takes two bytes, and borrows nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct ObjectId(u16);

impl ObjectId {
    #[inline]
    pub(crate) const fn new(index: u16) -> Self {
        Self(index)
    }

    /// The object's place among [`LevelData::objects`].
    #[inline]
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

/// A node of the level's model, as the artist left it: a mesh, an empty or a camera.
#[derive(Clone, Copy)]
#[doc(alias("node", "entity"))]
pub struct Object<'a> {
    data: LevelData<'a>,
    id: ObjectId,
    record: &'a layout::Object,
}

/// The value of a custom property.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[doc(alias = "extras")]
#[non_exhaustive]
pub enum Property<'a> {
    /// True or false. Blender 3 writes these as integers.
    Flag(bool),
    /// A whole number.
    Integer(i32),
    /// A number with a fraction.
    Number(Fixed),
    /// An array of numbers, as the bits of [`Fixed`]s.
    Numbers(&'a [i32]),
    /// A string.
    Text(&'a str),
}

impl<'a> LevelData<'a> {
    /// Every object, in the order of the model's nodes.
    pub fn objects(&self) -> impl ExactSizeIterator<Item = Object<'a>> + Clone + use<'a> {
        let data = *self;
        let records = self.table(Section::Objects).iter().enumerate();
        records.map(move |(index, record)| Object {
            data,
            id: ObjectId(index as u16),
            record,
        })
    }

    /// The first object called `name`.
    #[doc(alias("find", "node"))]
    pub fn object(&self, name: &str) -> Option<Object<'a>> {
        let count = self.objects().len();
        let order = self.table::<u16>(Section::NameOrder).get(..count)?;
        let at = |index: &u16| self.object_at(ObjectId(*index));
        let place = order.partition_point(|index| at(index).is_some_and(|it| it.name() < name));
        at(order.get(place)?).filter(|object| object.name() == name)
    }

    /// The object that has `id`.
    #[inline]
    pub fn object_at(&self, id: ObjectId) -> Option<Object<'a>> {
        Some(Object {
            data: *self,
            id,
            record: self.table(Section::Objects).get(id.index())?,
        })
    }

    /// The cameras and their names. Each fills the screen, whatever its shape in the model.
    pub fn cameras(&self) -> impl ExactSizeIterator<Item = (&'a str, Camera)> + Clone + use<'a> {
        let data = *self;
        let records = self.table::<layout::Camera>(Section::Cameras).iter();
        records.map(move |record| {
            let object = data.object_at(ObjectId(record.object as u16));
            let camera = Camera::new(
                Mat4::from_bits(record.projection),
                Mat4x3::from_bits(record.view),
            );
            (object.map_or("", |object| object.name()), camera)
        })
    }

    /// The first camera called `name`.
    pub fn camera(&self, name: &str) -> Option<Camera> {
        let (_, camera) = self.cameras().find(|&(own, _)| own == name)?;
        Some(camera)
    }
}

impl<'a> Object<'a> {
    /// What [`Level`](super::Level) knows the object by.
    #[inline]
    pub const fn id(&self) -> ObjectId {
        self.id
    }

    /// Its name in the model.
    pub fn name(&self) -> &'a str {
        self.data.text(self.record.name)
    }

    /// Where its origin is in the world.
    #[inline]
    pub const fn position(&self) -> Vec3 {
        Vec3::from_bits(self.record.position)
    }

    /// Its place in the world. A mirror, a shear or a large scale is built into its mesh instead.
    pub fn transform(&self) -> Transform {
        let orientations = self
            .data
            .table::<layout::Orientation>(Section::Orientations);
        let place = Transform::at(self.position());
        match orientations.get(usize::from(self.record.orientation)) {
            Some(orientation) => place
                .with_rotation(Mat3::from_bits(orientation.rotation))
                .with_scale(Vec3::from_bits(orientation.scale)),
            None => place,
        }
    }

    /// The box round it in the world. Without a mesh, that is the cube from −1 to 1 under its
    /// transform, which Blender shows for an empty: the volume of a trigger.
    #[doc(alias("bounds", "AABB"))]
    pub fn range_cube(&self) -> RangeCube {
        let own = self.meshes().iter().map(layout::Mesh::cube);
        own.reduce(|all, cube| all.union(&cube))
            .unwrap_or(RangeCube::around(Vec3::ZERO, Vec3::ONE))
            .transformed(&self.transform())
    }

    /// Whether it is marked as moving, so that it hides nothing and the game may move it.
    #[inline]
    pub const fn is_moving(&self) -> bool {
        self.record.flags & layout::Object::MOVING != 0
    }

    /// Its custom properties and their names, in the order of the names.
    pub fn properties(&self) -> impl Iterator<Item = (&'a str, Property<'a>)> + Clone + use<'a> {
        let (data, id) = (self.data, self.id.0);
        let records = data.table::<layout::Property>(Section::Properties);
        let first = records.partition_point(|record| record.object < id);
        records[first..]
            .iter()
            .take_while(move |record| record.object == id)
            .filter_map(move |record| Some((data.text(record.name), Property::read(data, record)?)))
    }

    /// The custom property called `name`.
    pub fn property(&self, name: &str) -> Option<Property<'a>> {
        let (_, value) = self.properties().find(|&(own, _)| own == name)?;
        Some(value)
    }

    pub(super) const fn record(&self) -> &'a layout::Object {
        self.record
    }

    pub(super) fn meshes(&self) -> &'a [layout::Mesh] {
        let first = usize::from(self.record.first_mesh);
        let range = first..first + usize::from(self.record.meshes);
        self.data
            .table(Section::Meshes)
            .get(range)
            .unwrap_or_default()
    }
}

impl layout::Mesh {
    /// The box round it, in its object's space.
    pub(super) fn cube(&self) -> RangeCube {
        let list = super::grid::Grid {
            origin: self.pivot,
            shift: self.shift.into(),
        };
        list.cube(&self.bounds)
    }
}

impl From<Object<'_>> for ObjectId {
    #[inline]
    fn from(object: Object<'_>) -> Self {
        object.id
    }
}

impl<'a> Property<'a> {
    fn read(data: LevelData<'a>, record: &layout::Property) -> Option<Self> {
        let value = record.value;
        Some(match record.kind {
            layout::Property::FLAG => Self::Flag(value != 0),
            layout::Property::INTEGER => Self::Integer(value),
            layout::Property::NUMBER => Self::Number(Fixed::from_bits(value)),
            layout::Property::NUMBERS => {
                let numbers = data.table::<i32>(Section::Numbers).get(value as usize..)?;
                let (&count, rest) = numbers.split_first()?;
                Self::Numbers(rest.get(..count as usize)?)
            }
            layout::Property::TEXT => Self::Text(data.text(value as u32)),
            _ => return None,
        })
    }

    /// A flag, or whether an integer is other than 0.
    pub const fn as_bool(self) -> Option<bool> {
        match self {
            Self::Flag(flag) => Some(flag),
            Self::Integer(value) => Some(value != 0),
            _ => None,
        }
    }

    /// An integer, or a number without a fraction.
    pub const fn as_int(self) -> Option<i32> {
        match self {
            Self::Integer(value) => Some(value),
            Self::Number(value) if value.fract().to_bits() == 0 => Some(value.floor()),
            _ => None,
        }
    }

    /// A number, or an integer that is in range.
    pub const fn as_fixed(self) -> Option<Fixed> {
        match self {
            Self::Number(value) => Some(value),
            Self::Integer(value) => Fixed::checked_from_int(value),
            _ => None,
        }
    }

    /// An array of three numbers.
    pub const fn as_vec3(self) -> Option<Vec3> {
        match self {
            Self::Numbers(&[x, y, z]) => Some(Vec3::from_bits([x, y, z])),
            _ => None,
        }
    }

    /// A string.
    pub const fn as_str(self) -> Option<&'a str> {
        match self {
            Self::Text(text) => Some(text),
            _ => None,
        }
    }
}

impl fmt::Debug for Object<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Object").field(&self.name()).finish()
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for Object<'_> {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(f, "Object({=str})", self.name());
    }
}

//! Typed arrays in glTF's buffers. The `gltf` crate decodes them, once their bounds are checked.

use std::borrow::Cow;
use std::collections::HashMap;
use std::rc::Rc;

use gltf::accessor::{DataType, Dimensions, Item, Iter};
use gltf::buffer::{Source, View};
use gltf::{Accessor, Buffer};

use super::container::{self, Resource};
use super::document::Document;
use crate::mesh::error::Error;
use crate::mesh::read::files::Files;

/// Accessors may overlap, or have no bytes at all, so the files' size does not bound them. Below
/// this limit, the index of any position is exact in an `f32`.
const MAX_NUMBERS: usize = 3 << 24;

/// The document's buffers and accessors, each read when it is first needed.
pub(super) struct Buffers<'a> {
    document: &'a Document<'a>,
    binary_chunk: Option<&'a [u8]>,
    loaded: HashMap<usize, Cow<'a, [u8]>>,
    decoded: HashMap<usize, Array<'a>>,
    numbers: usize,
}

/// An accessor's elements.
#[derive(Clone)]
pub(super) struct Array<'a> {
    document: &'a Document<'a>,
    accessor: usize,
    width: usize,
    numbers: Rc<[f32]>,
}

impl<'a> Buffers<'a> {
    pub fn new(document: &'a Document, binary_chunk: Option<&'a [u8]>) -> Self {
        Self {
            document,
            binary_chunk,
            loaded: HashMap::new(),
            decoded: HashMap::new(),
            numbers: 0,
        }
    }

    /// Decodes an accessor, which must have one of `types`.
    pub fn array(
        &mut self,
        accessor: &Accessor,
        types: &[Dimensions],
        files: &mut Files,
    ) -> Result<Array<'a>, Error> {
        let (document, index) = (self.document, accessor.index());
        if !types.contains(&accessor.dimensions()) {
            let names: Vec<_> = types.iter().map(|name| format!("{name:?}")).collect();
            let cause = format!("expected {}", names.join(" or ").to_uppercase());
            return Err(document.error(format!("accessors[{index}].type"), cause));
        }
        if let Some(array) = self.decoded.get(&index) {
            return Ok(array.clone());
        }
        self.check_bounds(accessor, files)?;
        let width = accessor.dimensions().multiplicity();
        self.numbers += accessor.count() * width;
        if self.numbers > MAX_NUMBERS {
            let cause = format!(
                "the model's arrays hold more than {MAX_NUMBERS} numbers: decimate or split it"
            );
            return Err(document.error(format!("accessors[{index}]"), cause));
        }
        let numbers = match accessor.data_type() {
            DataType::I8 => self.decode::<i8>(accessor, i8::MAX.into()),
            DataType::U8 => self.decode::<u8>(accessor, u8::MAX.into()),
            DataType::I16 => self.decode::<i16>(accessor, i16::MAX.into()),
            DataType::U16 => self.decode::<u16>(accessor, u16::MAX.into()),
            DataType::U32 => self.decode::<u32>(accessor, u32::MAX.into()),
            DataType::F32 => self.decode::<f32>(accessor, 1.0),
        };
        let array = Array {
            document,
            accessor: index,
            width,
            numbers: numbers.into(),
        };
        self.decoded.insert(index, array.clone());
        Ok(array)
    }

    /// The bytes of a buffer view.
    pub fn view(&mut self, view: &View, files: &mut Files) -> Result<&[u8], Error> {
        let buffer = view.buffer();
        if !self.loaded.contains_key(&buffer.index()) {
            let bytes = self.load(&buffer, files)?;
            self.loaded.insert(buffer.index(), bytes);
        }
        let bytes = &self.loaded[&buffer.index()];
        let (end, length) = (view.offset() + view.length(), bytes.len());
        bytes.get(view.offset()..end).ok_or_else(|| {
            self.document.error(
                format!("bufferViews[{}]", view.index()),
                format!("it ends at byte {end}, but its buffer has only {length}"),
            )
        })
    }

    fn load(&self, buffer: &Buffer, files: &mut Files) -> Result<Cow<'a, [u8]>, Error> {
        let (document, place) = (self.document, format!("buffers[{}]", buffer.index()));
        let Source::Uri(uri) = buffer.source() else {
            let chunk = self.binary_chunk.filter(|_| buffer.index() == 0);
            return Ok(chunk
                .ok_or_else(|| document.error(place, "`uri` is missing"))?
                .into());
        };
        match container::resolve(document.file, uri, files) {
            Ok(Resource::Data(bytes)) => Ok(bytes.into()),
            Ok(Resource::File(path)) => Ok(files.read(&path)?.into()),
            Ok(Resource::Missing(name)) => {
                Err(document.error(place, format!("the file `{name}` is missing")))
            }
            Err(cause) => Err(document.error(place + ".uri", cause)),
        }
    }

    fn check_bounds(&mut self, accessor: &Accessor, files: &mut Files) -> Result<(), Error> {
        let document = self.document;
        let mut check = |member: &str, view: View, offset: usize, count: usize, size: usize| {
            let length = self.view(&view, files)?.len();
            let stride = view.stride().unwrap_or(size);
            let last = count.saturating_sub(1).saturating_mul(stride);
            let end = last.saturating_add(offset + size);
            let cause = if stride < size {
                format!("its elements take {size} bytes, but are only {stride} apart")
            } else if count > 0 && end > length {
                format!("it ends at byte {end}, but its buffer view has only {length}")
            } else {
                return Ok(());
            };
            Err(document.error(format!("accessors[{}]{member}", accessor.index()), cause))
        };
        let size = accessor.size();
        if let Some(view) = accessor.view() {
            check("", view, accessor.offset(), accessor.count(), size)?;
        }
        if let Some(sparse) = accessor.sparse() {
            let (indices, values, count) = (sparse.indices(), sparse.values(), sparse.count());
            let (offset, index_size) = (indices.offset(), indices.index_type().size());
            check(".sparse.indices", indices.view(), offset, count, index_size)?;
            check(
                ".sparse.values",
                values.view(),
                values.offset(),
                count,
                size,
            )?;
        }
        Ok(())
    }

    /// `full` is the component that stands for 1 in a normalised accessor.
    fn decode<C: Item + Copy + Into<f64>>(&self, accessor: &Accessor, full: f64) -> Vec<f32> {
        let components: Vec<C> = match accessor.dimensions() {
            Dimensions::Vec2 => self.items::<[C; 2]>(accessor).into_flattened(),
            Dimensions::Vec3 => self.items::<[C; 3]>(accessor).into_flattened(),
            Dimensions::Vec4 => self.items::<[C; 4]>(accessor).into_flattened(),
            Dimensions::Mat4 => {
                let columns = self.items::<[[C; 4]; 4]>(accessor).into_flattened();
                columns.into_flattened()
            }
            _ => self.items(accessor),
        };
        let is_normalized = accessor.normalized() && accessor.data_type() != DataType::F32;
        let number = |component: C| match component.into() {
            value if is_normalized => (value / full).max(-1.0) as f32,
            value => value as f32,
        };
        components.into_iter().map(number).collect()
    }

    fn items<T: Item + Copy>(&self, accessor: &Accessor) -> Vec<T> {
        let bytes = |buffer: Buffer| self.loaded.get(&buffer.index()).map(|bytes| &**bytes);
        let items = (accessor.count() > 0).then(|| Iter::new(accessor.clone(), bytes));
        // Without a buffer view, every element is zero.
        items
            .flatten()
            .map_or_else(|| vec![T::zero(); accessor.count()], Iterator::collect)
    }
}

impl Array<'_> {
    pub fn len(&self) -> usize {
        self.numbers.len() / self.width
    }

    /// The first `N` components of an element, which may be NaN; zeros where it has fewer.
    pub fn raw<const N: usize>(&self, index: usize) -> Result<[f64; N], Error> {
        let Some(element) = self.numbers.chunks(self.width).nth(index) else {
            let count = self.len();
            return Err(self.error(format!(
                "element {index} is needed, but it has only {count}"
            )));
        };
        let component = |place| element.get(place).map_or(0.0, |&value| f64::from(value));
        Ok(std::array::from_fn(component))
    }

    /// The same, but all finite.
    pub fn get<const N: usize>(&self, index: usize) -> Result<[f64; N], Error> {
        let element = self.raw(index)?;
        match element.iter().find(|value| !value.is_finite()) {
            Some(value) => Err(self.error(format!(
                "element {index} holds {value}, not a finite number"
            ))),
            None => Ok(element),
        }
    }

    pub fn error(&self, cause: impl std::fmt::Display) -> Error {
        let place = format!("accessors[{}]", self.accessor);
        self.document.error(place, cause)
    }
}

//! Typed arrays in glTF's buffers.
//!
//! Elements are read one at a time, so a primitive costs what it uses of an array, however many
//! others share it.

use super::container::{Buffers, View};
use super::json::Json;
use crate::mesh::error::Error;
use crate::mesh::read::files::Files;

pub(super) struct Accessor<'a> {
    json: Json<'a>,
    pub count: usize,
    normalized: bool,
    /// Without them, every element is zero.
    dense: Option<Elements>,
    /// Ascending indices, and the elements that replace those.
    sparse: Option<(Elements, Elements)>,
}

impl<'a> Accessor<'a> {
    /// Checks that the accessor is one of `types`, and lies within its buffer.
    pub fn new(
        json: Json<'a>,
        types: &[&str],
        buffers: &mut Buffers,
        files: &mut Files,
    ) -> Result<Self, Error> {
        let kind = json.require("type")?;
        let width = match kind.text()? {
            name if !types.contains(&name) => {
                return Err(kind.error(format!("expected {}", types.join(" or "))));
            }
            "VEC2" => 2,
            "VEC3" => 3,
            "VEC4" => 4,
            _ => 1,
        };
        let count = json.require("count")?.index()?;
        let shape = Shape {
            component: Component::of(&json)?,
            width,
            count,
        };
        let mut elements = |json: &Json, shape| Elements::new(json, shape, buffers, files);
        let dense = json.or("bufferView", None, |_| elements(&json, shape).map(Some))?;
        let sparse = json.or("sparse", None, |sparse| {
            let (indices, count) = (
                sparse.require("indices")?,
                sparse.require("count")?.index()?,
            );
            let indices = elements(
                &indices,
                Shape {
                    component: Component::of(&indices)?,
                    width: 1,
                    count,
                },
            )?;
            Ok(Some((
                indices,
                elements(&sparse.require("values")?, Shape { count, ..shape })?,
            )))
        })?;
        let normalized = json.or("normalized", false, Json::flag)?;
        Ok(Self {
            json,
            count,
            normalized,
            dense,
            sparse,
        })
    }

    /// The first `N` components of an element.
    pub fn get<const N: usize>(&self, index: usize) -> Result<[f64; N], Error> {
        if index >= self.count {
            let count = self.count;
            return Err(self.error(format!(
                "element {index} is needed, but it has only {count}"
            )));
        }
        let replaced = self
            .sparse
            .as_ref()
            .and_then(|(indices, values)| Some((values, indices.find(index)?)));
        let element = match replaced.or_else(|| Some((self.dense.as_ref()?, index))) {
            Some((elements, index)) => elements.get(index, self.normalized),
            None => [0.0; N],
        };
        match element.iter().find(|value| !value.is_finite()) {
            Some(value) => Err(self.error(format!(
                "element {index} holds {value}, not a finite number"
            ))),
            None => Ok(element),
        }
    }

    pub fn error(&self, cause: String) -> Error {
        self.json.error(cause)
    }
}

#[derive(Clone, Copy)]
struct Shape {
    component: Component,
    width: usize,
    count: usize,
}

struct Elements {
    view: View,
    offset: usize,
    stride: usize,
    shape: Shape,
}

impl Elements {
    fn new(
        json: &Json,
        shape: Shape,
        buffers: &mut Buffers,
        files: &mut Files,
    ) -> Result<Self, Error> {
        let view = buffers.view(&json.require("bufferView")?, files)?;
        let offset = json.or("byteOffset", 0, Json::index)?;
        let size = shape.width * shape.component.bytes();
        let stride = view.stride.unwrap_or(size);
        let last = shape.count.saturating_sub(1).saturating_mul(stride);
        let (end, length) = (last.saturating_add(offset).saturating_add(size), view.len());
        if shape.count > 0 && end > length {
            return Err(json.error(format!(
                "it ends at byte {end}, but its buffer view has only {length}"
            )));
        }
        Ok(Self {
            view,
            offset,
            stride,
            shape,
        })
    }

    fn get<const N: usize>(&self, index: usize, normalized: bool) -> [f64; N] {
        let component = self.shape.component;
        let element = &self.view[self.offset + index * self.stride..];
        std::array::from_fn(|place| {
            component.read(&element[place * component.bytes()..], normalized)
        })
    }

    /// Where `value` is among ascending scalars.
    fn find(&self, value: usize) -> Option<usize> {
        let (mut low, mut high) = (0, self.shape.count);
        while low < high {
            let middle = low.midpoint(high);
            match (self.get::<1>(middle, false)[0] as usize).cmp(&value) {
                std::cmp::Ordering::Less => low = middle + 1,
                std::cmp::Ordering::Equal => return Some(middle),
                std::cmp::Ordering::Greater => high = middle,
            }
        }
        None
    }
}

#[derive(Clone, Copy)]
enum Component {
    I8,
    U8,
    I16,
    U16,
    U32,
    F32,
}

impl Component {
    fn of(json: &Json) -> Result<Self, Error> {
        let code = json.require("componentType")?;
        Ok(match code.index()? {
            5120 => Self::I8,
            5121 => Self::U8,
            5122 => Self::I16,
            5123 => Self::U16,
            5125 => Self::U32,
            5126 => Self::F32,
            other => return Err(code.error(format!("{other} is not a component type"))),
        })
    }

    fn bytes(self) -> usize {
        match self {
            Self::I8 | Self::U8 => 1,
            Self::I16 | Self::U16 => 2,
            Self::U32 | Self::F32 => 4,
        }
    }

    fn read(self, bytes: &[u8], normalized: bool) -> f64 {
        let half = || [bytes[0], bytes[1]];
        let word = || [bytes[0], bytes[1], bytes[2], bytes[3]];
        let (value, full): (f64, f64) = match self {
            Self::I8 => (bytes[0].cast_signed().into(), i8::MAX.into()),
            Self::U8 => (bytes[0].into(), u8::MAX.into()),
            Self::I16 => (i16::from_le_bytes(half()).into(), i16::MAX.into()),
            Self::U16 => (u16::from_le_bytes(half()).into(), u16::MAX.into()),
            Self::U32 => (u32::from_le_bytes(word()).into(), u32::MAX.into()),
            Self::F32 => return f32::from_le_bytes(word()).into(),
        };
        if normalized {
            (value / full).max(-1.0)
        } else {
            value
        }
    }
}

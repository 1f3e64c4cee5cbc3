//! JSON values that know their place in the document, so that every error can name it.

use std::fmt::Display;
use std::path::Path;

use serde_json::Value;

use crate::mesh::error::{Error, Place};

#[derive(Clone)]
pub(super) struct Json<'a> {
    file: &'a Path,
    place: String,
    value: &'a Value,
}

impl<'a> Json<'a> {
    pub fn root(file: &'a Path, value: &'a Value) -> Self {
        Self {
            file,
            place: String::new(),
            value,
        }
    }

    pub fn file(&self) -> &'a Path {
        self.file
    }

    pub fn error(&self, cause: impl Display) -> Error {
        let place = if self.place.is_empty() {
            Place::File
        } else {
            Place::Json(self.place.clone())
        };
        Error::new(self.file, place, cause)
    }

    pub fn get(&self, key: &str) -> Option<Self> {
        let value = self.value.get(key).filter(|value| !value.is_null())?;
        let dot = if self.place.is_empty() { "" } else { "." };
        Some(Self {
            file: self.file,
            place: format!("{}{dot}{key}", self.place),
            value,
        })
    }

    pub fn require(&self, key: &str) -> Result<Self, Error> {
        self.get(key)
            .ok_or_else(|| self.error(format!("`{key}` is missing")))
    }

    pub fn extension(&self, name: &str) -> Option<Self> {
        self.get("extensions")?.get(name)
    }

    /// The member `key` as `read` sees it, or `default` where it is left out.
    pub fn or<T>(
        &self,
        key: &str,
        default: T,
        read: impl FnOnce(&Self) -> Result<T, Error>,
    ) -> Result<T, Error> {
        self.get(key).map_or(Ok(default), |member| read(&member))
    }

    /// The elements of the array `key`; none where it is left out.
    pub fn list(&self, key: &str) -> Result<Vec<Self>, Error> {
        self.or(key, Vec::new(), |array| {
            let elements = array.expect(array.value.as_array(), "an array")?;
            Ok((0..elements.len())
                .filter_map(|index| array.element(index))
                .collect())
        })
    }

    /// The element of this object's array `key` that `reference` is the index of.
    pub fn lookup(&self, key: &str, reference: &Json) -> Result<Self, Error> {
        let index = reference.index()?;
        self.get(key)
            .and_then(|array| array.element(index))
            .ok_or_else(|| {
                let count = self.value[key].as_array().map_or(0, Vec::len);
                reference.error(format!(
                    "index {index} is out of range: `{key}` has {count}"
                ))
            })
    }

    pub fn index(&self) -> Result<usize, Error> {
        let is_index =
            |number: &f64| number.fract() == 0.0 && (0.0..=u32::MAX.into()).contains(number);
        let number = self.expect(
            self.value.as_f64().filter(is_index),
            "a whole number from 0 to 4294967295",
        )?;
        Ok(number as usize)
    }

    pub fn number(&self) -> Result<f64, Error> {
        let number = self
            .value
            .as_f64()
            .filter(|number| number.abs() <= f32::MAX.into());
        self.expect(number, "a number that fits a 32-bit float")
    }

    pub fn numbers<const N: usize>(&self) -> Result<[f64; N], Error> {
        let array = self.value.as_array().filter(|array| array.len() == N);
        self.expect(array, format_args!("an array of {N} numbers"))?;
        let mut numbers = [0.0; N];
        for (number, element) in numbers
            .iter_mut()
            .zip((0..N).filter_map(|index| self.element(index)))
        {
            *number = element.number()?;
        }
        Ok(numbers)
    }

    pub fn flag(&self) -> Result<bool, Error> {
        self.expect(self.value.as_bool(), "true or false")
    }

    pub fn text(&self) -> Result<&'a str, Error> {
        self.expect(self.value.as_str(), "a string")
    }

    /// The object's name, or else its place.
    pub fn name(&self) -> &str {
        self.value["name"].as_str().unwrap_or(&self.place)
    }

    fn element(&self, index: usize) -> Option<Self> {
        let value = self.value.get(index)?;
        Some(Self {
            file: self.file,
            place: format!("{}[{index}]", self.place),
            value,
        })
    }

    fn expect<T>(&self, value: Option<T>, expected: impl Display) -> Result<T, Error> {
        value.ok_or_else(|| self.error(format!("expected {expected}")))
    }
}

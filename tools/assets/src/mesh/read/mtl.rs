//! Wavefront MTL: the materials of an OBJ file.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use nds_gx::gx::Wrap;

use super::Draft;
use super::text::{self, Statement, before_hash, excerpt, split_word};
use crate::mesh::error::Error;
use crate::mesh::model::{AlphaUse, ImageSource, Material, TextureUse};
use crate::mesh::vector::Vector;

/// The materials of all the MTL files that an OBJ file names.
#[derive(Default)]
pub(super) struct Library {
    definitions: Vec<Definition>,
    by_name: HashMap<String, usize>,
    by_loose_name: HashMap<String, usize>,
    loaded: HashSet<PathBuf>,
    images: HashMap<PathBuf, usize>,
    lacks_a_file: bool,
}

struct Definition {
    material: Material,
    /// `d` outranks `Tr`, whose sense exporters disagree on.
    has_dissolve: bool,
    map: Option<Map>,
}

/// A `map_Kd` statement. Its file is looked for only if the material is used.
struct Map {
    library: PathBuf,
    name: String,
    wrap: Wrap,
    transform: UvTransform,
    if_missing: Error,
}

#[derive(Clone, Copy)]
pub(super) struct UvTransform {
    scale: [f64; 2],
    offset: [f64; 2],
}

impl UvTransform {
    pub const IDENTITY: Self = Self {
        scale: [1.0; 2],
        offset: [0.0; 2],
    };

    /// Also turns OBJ's upward v into the downward one of images.
    pub fn apply(&self, uv: [f64; 2]) -> [f64; 2] {
        let [u, v] = [0, 1].map(|axis| uv[axis] * self.scale[axis] + self.offset[axis]);
        [u, 1.0 - v]
    }
}

impl Library {
    /// Reads the files of an `mtllib` statement: one name with spaces in it, or several names.
    pub fn load(
        &mut self,
        obj: &Path,
        statement: &Statement,
        draft: &mut Draft,
    ) -> Result<(), Error> {
        if let Some(path) = find(obj, statement.name(), draft) {
            return self.read(&path, draft);
        }
        let is_library = |word: &str| {
            word.to_ascii_lowercase()
                .trim_matches('"')
                .ends_with(".mtl")
        };
        let names = if statement.words().all(is_library) {
            statement.words().collect()
        } else {
            vec![statement.name()]
        };
        for name in names {
            if let Some(path) = find(obj, name, draft) {
                self.read(&path, draft)?;
            } else {
                self.lacks_a_file = true;
                draft.files.miss(obj);
                let name = excerpt(name);
                draft.warnings.push(statement.error(format!(
                    "MTL file `{name}` is missing: its materials are white"
                )));
            }
        }
        Ok(())
    }

    /// Whether every file was found. If not, that warning explains any unknown material.
    pub fn is_complete(&self) -> bool {
        !self.lacks_a_file
    }

    pub fn material(&mut self, name: &str, draft: &mut Draft) -> Option<(Material, UvTransform)> {
        let index = self
            .by_name
            .get(name)
            .or_else(|| self.by_loose_name.get(&loose(name)))?;
        let Definition { material, map, .. } = &self.definitions[*index];
        let mut material = material.clone();
        if material.alpha <= 0.0 {
            let name = excerpt(name);
            draft.warnings.push(format_args!(
                "material `{name}` is fully transparent: if that is not meant, give it `d 1`"
            ));
        }
        let Some(map) = map else {
            return Some((material, UvTransform::IDENTITY));
        };
        // Maya writes a black colour beside a texture, meaning that the texture replaces it.
        if material.color == Vector::ZERO {
            material.color = Vector::ONE;
        }
        if let Some(path) = find(&map.library, &map.name, draft) {
            let image = *self.images.entry(path).or_insert_with_key(|path| {
                draft.images.push(ImageSource::File(path.clone()));
                draft.images.len() - 1
            });
            material.texture = Some(TextureUse {
                image,
                wrap: [map.wrap; 2],
                alpha: AlphaUse::Blend,
            });
        } else {
            draft.files.miss(&map.library);
            draft.warnings.push(&map.if_missing);
        }
        Some((material, map.transform))
    }

    fn read(&mut self, path: &Path, draft: &mut Draft) -> Result<(), Error> {
        if !self.loaded.insert(path.to_owned()) {
            return Ok(());
        }
        let bytes = draft.files.read(path)?;
        let text = text::decode(&bytes);
        let first = self.definitions.len();
        for statement in text::statements(path, &text) {
            if statement.keyword() == "newmtl" {
                self.define(statement.name());
            } else if let Some(definition) = self.definitions[first..].last_mut() {
                definition.take(path, &statement)?;
            }
        }
        Ok(())
    }

    fn define(&mut self, name: &str) {
        self.by_name.insert(name.to_owned(), self.definitions.len());
        self.by_loose_name
            .entry(loose(name))
            .or_insert(self.definitions.len());
        self.definitions.push(Definition {
            material: Material::plain(uncommented(name)),
            has_dissolve: false,
            map: None,
        });
    }
}

/// A name without a comment that has no space after its `#`. `Material #25` has none.
fn uncommented(name: &str) -> &str {
    match name.rsplit_once('#') {
        Some((before, end)) if end.parse::<u64>().is_err() => {
            before.trim_end_matches(text::is_blank)
        }
        _ => name,
    }
}

/// A name without its comment, letter case or spacing.
fn loose(name: &str) -> String {
    uncommented(name).to_lowercase().replace(text::is_blank, "")
}

fn find(from: &Path, name: &str, draft: &mut Draft) -> Option<PathBuf> {
    draft
        .files
        .find(from, name)
        .or_else(|| draft.files.find(from, before_hash(name)))
}

impl Definition {
    fn take(&mut self, library: &Path, statement: &Statement) -> Result<(), Error> {
        let last_number = || statement.number(statement.words().last().unwrap_or_default());
        match &*statement.keyword() {
            "kd" => self.material.color = color(statement)?.unwrap_or(Vector::ONE),
            "ke" => self.material.emission = color(statement)?.unwrap_or(Vector::ZERO),
            "d" => (self.material.alpha, self.has_dissolve) = (last_number()?, true),
            "tr" if !self.has_dissolve => self.material.alpha = 1.0 - last_number()?,
            "illum" => self.material.unlit = last_number()? == 0.0,
            "map_kd" => self.map = Some(Map::parse(library, statement)?),
            _ => {}
        }
        Ok(())
    }
}

/// A grey or an RGB colour; nothing for the spectral forms.
fn color(statement: &Statement) -> Result<Option<Vector>, Error> {
    if matches!(statement.words().next(), Some("spectral" | "xyz")) {
        return Ok(None);
    }
    match statement.numbers::<3>(1)? {
        ([grey, ..], 1) => Ok(Some(Vector([grey; 3]))),
        (_, 2) => Err(statement.error("a colour has 1 or 3 numbers, not 2")),
        (rgb, _) => Ok(Some(Vector(rgb))),
    }
}

impl Map {
    fn parse(library: &Path, statement: &Statement) -> Result<Self, Error> {
        let (mut wrap, mut transform) = (Wrap::Repeat, UvTransform::IDENTITY);
        let mut name = statement.name();
        loop {
            let (option, rest) = split_word(name);
            name = match &*option.to_ascii_lowercase() {
                "-s" => take_numbers(statement, rest, &mut transform.scale)?,
                "-o" => take_numbers(statement, rest, &mut transform.offset)?,
                "-t" | "-mm" | "-bm" | "-boost" | "-texres" => {
                    take_numbers(statement, rest, &mut [])?
                }
                "-blendu" | "-blendv" | "-cc" | "-colorspace" | "-imfchan" | "-type" => {
                    split_word(rest).1
                }
                "-clamp" => {
                    let (switch, rest) = split_word(rest);
                    wrap = if switch.eq_ignore_ascii_case("on") {
                        Wrap::Clamp
                    } else {
                        Wrap::Repeat
                    };
                    rest
                }
                _ => break,
            };
        }
        let warning = format!(
            "texture `{}` is missing: its faces are untextured",
            excerpt(name)
        );
        Ok(Self {
            library: library.to_owned(),
            name: name.to_owned(),
            wrap,
            transform,
            if_missing: statement.error(warning),
        })
    }
}

/// Moves the up to three numbers of an option into `numbers`, and returns what follows them.
fn take_numbers<'a>(
    statement: &Statement,
    mut text: &'a str,
    numbers: &mut [f64],
) -> Result<&'a str, Error> {
    for index in 0..3 {
        let (word, rest) = split_word(text);
        if word.parse::<f64>().is_err() && !text::has_decimal_comma(word) {
            break;
        }
        let number = statement.number(word)?;
        if let Some(slot) = numbers.get_mut(index) {
            *slot = number;
        }
        text = rest;
    }
    Ok(text)
}

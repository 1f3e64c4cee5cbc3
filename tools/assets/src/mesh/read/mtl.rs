//! Wavefront MTL: the materials of an OBJ file.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use super::draft::Draft;
use super::map::{Map, UvTransform};
use super::options::ColorSpace;
use super::text::{self, Statement, before_hash, excerpt};
use crate::mesh::error::Error;
use crate::mesh::scene::{AlphaUse, ImageSource, MaskChannel, Material, TextureUse, to_srgb};
use crate::mesh::vector::Vector;

/// The materials of all the MTL files that an OBJ file names.
#[derive(Default)]
pub(super) struct Library {
    definitions: Vec<Definition>,
    by_name: HashMap<String, usize>,
    by_loose_name: HashMap<String, usize>,
    loaded: HashSet<PathBuf>,
    images: HashMap<ImageSource, usize>,
    missing_images: HashMap<String, usize>,
    colors: ColorSpace,
    lacks_a_file: bool,
}

struct Definition {
    material: Material,
    /// `d` outranks `Tr`, whose sense exporters disagree on.
    has_dissolve: bool,
    map: Option<Map>,
    mask: Option<Map>,
    /// The warning about a `map_Tr`.
    unread_mask: Option<Error>,
}

impl Library {
    pub fn new(colors: ColorSpace) -> Self {
        Self {
            colors,
            ..Self::default()
        }
    }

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
                draft.warn(statement.error(format!(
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
        let Definition {
            material,
            map,
            mask,
            unread_mask,
            ..
        } = &self.definitions[*index];
        let mut material = material.clone();
        if material.alpha <= 0.0 {
            let name = excerpt(name);
            draft.warn(format_args!(
                "material `{name}` is fully transparent: if that is not meant, give it `d 1`"
            ));
        }
        if let (None, Some(warning)) = (mask, unread_mask) {
            draft.warn(warning);
        }
        if let Some(map) = map {
            settle_tint(&mut material, map, draft);
        }
        let color = map
            .as_ref()
            .map(|map| (map, find(&map.library, &map.name, draft)));
        let mask = mask
            .as_ref()
            .and_then(|mask| find_mask(mask, map.as_ref(), draft));
        let (map, source) = match (color, mask) {
            (None, None) => return Some((material, UvTransform::IDENTITY)),
            (Some((map, None)), _) => (map, None),
            // Blender names the one image twice where its own alpha is meant.
            (Some((map, Some(color))), Some((mask, path)))
                if path != color || mask.channel != MaskChannel::Auto =>
            {
                (map, Some(masked(Some(color), path, mask)))
            }
            (Some((map, Some(color))), _) => (map, Some(ImageSource::File(color))),
            (None, Some((mask, path))) => (mask, Some(masked(None, path, mask))),
        };
        let image = match source {
            Some(source) => *self
                .images
                .entry(source)
                .or_insert_with_key(|source| draft.image(source.clone())),
            None => *self
                .missing_images
                .entry(map.name.clone())
                .or_insert_with(|| {
                    draft.files.miss(&map.library);
                    let name = excerpt(&map.name);
                    let cause = format!("texture `{name}` is missing: its faces are untextured");
                    draft.missing_image(name, &map.error(cause))
                }),
        };
        material.texture = Some(TextureUse {
            image,
            wrap: [map.wrap; 2],
            alpha: AlphaUse::Blend,
        });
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
        if self.colors == ColorSpace::Linear
            || self.colors == ColorSpace::Auto && names_blender(&text)
        {
            for Definition { material, .. } in &mut self.definitions[first..] {
                material.color = to_srgb(material.color);
                material.emission = to_srgb(material.emission);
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
            mask: None,
            unread_mask: None,
        });
    }
}

fn names_blender(text: &str) -> bool {
    let lines = text
        .split(['\n', '\r'])
        .map(|line| line.trim_matches(text::is_blank));
    let mut opening = lines.take_while(|line| line.is_empty() || line.starts_with('#'));
    opening.any(|comment| comment.to_ascii_lowercase().contains("blender"))
}

fn find_mask<'a>(
    mask: &'a Map,
    color: Option<&Map>,
    draft: &mut Draft,
) -> Option<(&'a Map, PathBuf)> {
    let Some(path) = find(&mask.library, &mask.name, draft) else {
        if color.is_none_or(|color| color.name != mask.name) {
            draft.files.miss(&mask.library);
            let name = excerpt(&mask.name);
            draft.warn(mask.error(format!(
                "the alpha mask `{name}` is missing: it cuts nothing out"
            )));
        }
        return None;
    };
    if color.is_some_and(|color| color.transform != mask.transform) {
        draft.warn(mask.error("the DS has one texture a face: the mask is placed as `map_Kd` is"));
    }
    Some((mask, path))
}

fn masked(color: Option<PathBuf>, mask: PathBuf, Map { channel, .. }: &Map) -> ImageSource {
    ImageSource::Masked {
        color,
        mask,
        channel: *channel,
    }
}

/// Deals with the colours that exporters write beside a texture without meaning to tint it.
fn settle_tint(material: &mut Material, map: &Map, draft: &mut Draft) {
    let Vector([red, green, blue]) = material.color;
    let is_grey = (red - green).abs().max((green - blue).abs()) < 0.02;
    if material.color == Vector::ZERO {
        // Maya writes black, meaning that the texture replaces the colour.
        material.color = Vector::ONE;
    } else if is_grey && green < 0.98 {
        let (name, percent) = (excerpt(&material.name), 100.0 * green);
        draft.warn(map.error(format!(
            "the grey `Kd` of material `{name}` darkens its texture to {percent:.0}%: if that is not meant, give it `Kd 1 1 1`"
        )));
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
            "map_d" | "map_opacity" => self.mask = Some(Map::parse(library, statement)?),
            "map_tr" => self.unread_mask = Some(statement.error(
                "exporters disagree on what `map_Tr` means, so it is left out: name an alpha mask with `map_d`",
            )),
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

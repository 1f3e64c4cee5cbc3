//! A level file, read in place.

use core::fmt;

use super::LevelError;
use super::layout::{self, Header, MAGIC, Node, Section, Span, VERSION};
use super::record::{Record, cast};
use crate::cull::RangeCube;
use crate::math::Vec3;
use crate::texture::TextureData;

/// A checked level file. It borrows its words, which DMA reads in place.
///
/// Get one from [`include_level!`](crate::include_level) or [`parse`](Self::parse), and
/// [`load`](Self::load) it to draw it.
#[derive(Clone, Copy)]
pub struct LevelData<'a> {
    pub(super) words: &'a [u32],
    pub(super) header: &'a Header,
}

impl<'a> LevelData<'a> {
    /// The converter has just checked the rest, which would take the compiler minutes.
    #[doc(hidden)]
    pub const fn __from_build_script(words: &'a [u32]) -> Self {
        match Self::with_header(words) {
            Ok(data) => data,
            Err(LevelError::Version { .. }) => panic!(
                "nds-gx and nds-gx-assets have different level formats: use the same version of both"
            ),
            Err(_) => panic!("the level file is damaged: run `cargo clean`"),
        }
    }

    pub(super) const fn with_header(words: &'a [u32]) -> Result<Self, LevelError> {
        let actual = words.len();
        match (words, cast::<Header>(words)) {
            ([MAGIC, VERSION, ..], [header, ..]) if header.words as usize == actual => {
                Ok(Self { words, header })
            }
            (&[MAGIC, VERSION, stated, ..], [_, ..]) => Err(LevelError::Length {
                stated: stated as usize,
                actual,
            }),
            ([MAGIC] | [MAGIC, VERSION, ..], _) => Err(LevelError::Length {
                stated: size_of::<Header>() / 4,
                actual,
            }),
            (&[MAGIC, found, ..], _) => Err(LevelError::Version { found }),
            _ => Err(LevelError::NotALevel),
        }
    }

    /// The box round everything that is drawn, before the game moves any of it.
    #[doc(alias("bounds", "AABB"))]
    pub fn range_cube(&self) -> RangeCube {
        match self.table::<Node>(Section::Pieces).first() {
            Some(root) => self.header.grid.cube(&root.bounds),
            None => RangeCube::point(Vec3::ZERO),
        }
    }

    /// The pictures of the level's textures.
    pub fn textures(&self) -> impl Iterator<Item = TextureData<'a>> + Clone + use<'a> {
        let files = self.table::<u32>(Section::TextureFiles);
        let spans = self.table::<Span>(Section::Textures).iter();
        spans.filter_map(move |span| TextureData::parse(span.of(files)?).ok())
    }

    #[inline(always)]
    pub(super) fn table<T: Record>(&self, section: Section) -> &'a [T] {
        let span = self.header.sections[section as usize];
        cast(span.of(self.words).unwrap_or_default())
    }

    /// Empty if the level was converted without collision.
    #[inline]
    pub(super) fn collision_words(&self) -> &'a [u32] {
        self.table(Section::Collision)
    }

    pub(super) fn text(&self, offset: u32) -> &'a str {
        let text = self.table::<u8>(Section::Text);
        let rest = text.get(offset as usize..).unwrap_or_default();
        let bytes = rest.split(|&byte| byte == 0).next().unwrap_or_default();
        str::from_utf8(bytes).unwrap_or_default()
    }

    fn counts(&self) -> [usize; 2] {
        [
            self.table::<layout::Object>(Section::Objects).len(),
            self.table::<layout::Mesh>(Section::Meshes).len(),
        ]
    }
}

impl fmt::Debug for LevelData<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [objects, meshes] = self.counts();
        f.debug_struct("LevelData")
            .field("objects", &objects)
            .field("meshes", &meshes)
            .finish_non_exhaustive()
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for LevelData<'_> {
    fn format(&self, f: defmt::Formatter<'_>) {
        let [objects, meshes] = self.counts();
        defmt::write!(
            f,
            "LevelData {{ objects: {}, meshes: {}, .. }}",
            objects,
            meshes
        );
    }
}

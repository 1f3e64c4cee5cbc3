//! The names of tags.

use core::fmt;

/// The materials of a mesh's or a level's collision triangles. A contact's
/// [`tag`](crate::collide::Contact::tag) is one of them.
#[derive(Clone, Copy)]
#[doc(alias("SurfaceType", "PhysicsMaterial"))]
pub struct Tags<'a> {
    /// A count, and for each name its length in bytes and then its words.
    words: &'a [u32],
}

impl<'a> Tags<'a> {
    pub(super) const fn new(words: &'a [u32]) -> Self {
        Self { words }
    }

    /// The tag of the material with this name. This searches, so keep the result.
    pub fn find(&self, name: &str) -> Option<u16> {
        let is_name = |words: &[u32], length: usize| {
            words
                .iter()
                .flat_map(|word| word.to_le_bytes())
                .take(length)
                .eq(name.bytes())
        };
        let index = self
            .names()
            .position(|(words, length)| is_name(words, length))?;
        index.try_into().ok()
    }

    /// How many there are. They are numbered from 0.
    pub fn len(&self) -> usize {
        self.names().count()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    fn names(&self) -> impl Iterator<Item = (&'a [u32], usize)> {
        let mut rest = self.words;
        let count = rest.split_off_first().copied().unwrap_or(0);
        (0..count).map_while(move |_| {
            let length = *rest.split_off_first()? as usize;
            Some((rest.split_off(..length.div_ceil(4))?, length))
        })
    }
}

impl fmt::Debug for Tags<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Tags")
            .field("len", &self.len())
            .finish_non_exhaustive()
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for Tags<'_> {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(f, "Tags {{ len: {}, .. }}", self.len());
    }
}

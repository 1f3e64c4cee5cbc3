//! Finds and reads the files that a model names, within the size limit.

use std::collections::{BTreeSet, HashMap};
use std::fs;
use std::path::{Path, PathBuf};

use super::options::ReadOptions;
use super::text;
use crate::mesh::error::Error;

/// The most bytes that a model's files may hold together, image files apart.
pub const MAX_MODEL_BYTES: u64 = 128 << 20;

/// How many folders above a model its project's root may be.
const HIGHEST: usize = 4;

/// No folder tree of a model is this deep; the search stays short whatever the name.
const DEEPEST: usize = 16;

#[derive(Default)]
pub(super) struct Files {
    search_folders: Vec<PathBuf>,
    sources: BTreeSet<PathBuf>,
    bytes_read: u64,
    /// For each folder searched, its entries by their names in lower case.
    listings: HashMap<PathBuf, HashMap<String, PathBuf>>,
}

impl Files {
    pub fn new(model: &Path, options: &ReadOptions) -> Result<Self, Error> {
        let search_folders = options.search_folders.clone();
        if let Some(folder) = search_folders.iter().find(|folder| !folder.is_dir()) {
            let cause = format!("there is no folder `{}` to search", folder.display());
            return Err(Error::in_file(model, cause));
        }
        Ok(Self {
            search_folders,
            ..Self::default()
        })
    }

    pub fn read(&mut self, path: &Path) -> Result<Vec<u8>, Error> {
        let unreadable = |error| Error::in_file(path, format!("cannot be read: {error}"));
        let metadata = fs::metadata(path).map_err(unreadable)?;
        if !metadata.is_file() {
            return Err(Error::in_file(path, "not a file"));
        }
        self.count(path, metadata.len())?;
        self.sources.insert(path.to_owned());
        fs::read(path).map_err(unreadable)
    }

    /// Counts a file's bytes against the limit.
    pub fn count(&mut self, path: &Path, bytes: u64) -> Result<(), Error> {
        self.bytes_read = self.bytes_read.saturating_add(bytes);
        if self.bytes_read > MAX_MODEL_BYTES {
            let limit = MAX_MODEL_BYTES >> 20;
            let cause =
                format!("a model's files may hold {limit} MiB in all: decimate or split it");
            return Err(Error::in_file(path, cause));
        }
        Ok(())
    }

    /// Finds the file that `name`, written in the file `from`, means on this machine.
    ///
    /// The name may be quoted, use backslashes and the wrong letter case, or start with folders
    /// that only the artist's machine has. It may also be relative to a folder to search, or to
    /// the project's root.
    pub fn find(&mut self, from: &Path, name: &str) -> Option<PathBuf> {
        let folder = folder_of(from);
        let name = name.trim_matches('"');
        let as_written = folder.join(name);
        let found = if as_written.is_file() {
            Some(as_written)
        } else {
            let steps = name.split(['/', '\\']).filter(|step| !step.is_empty());
            let steps: Vec<&str> = steps.collect();
            let mut folders = self.search_folders.clone();
            folders.push(folder.to_owned());
            let found = folders
                .iter()
                .find_map(|folder| self.search(folder, &steps));
            found.or_else(|| self.search_above(folder, &steps))
        }?;
        self.sources.insert(found.clone());
        Some(found)
    }

    /// Notes that a file beside `from` is missing, so that its arrival counts as a change.
    pub fn miss(&mut self, from: &Path) {
        let beside = Some(folder_of(from).to_owned()).filter(|folder| folder.is_dir());
        self.sources.extend(beside);
        self.sources.extend(self.search_folders.clone());
    }

    pub fn into_sources(self) -> Vec<PathBuf> {
        self.sources.into_iter().collect()
    }

    /// Tries ever shorter ends of the name, then the usual folder of textures.
    fn search(&mut self, folder: &Path, steps: &[&str]) -> Option<PathBuf> {
        (steps.len().saturating_sub(DEEPEST)..steps.len())
            .find_map(|first| self.follow(folder, &steps[first..]))
            .or_else(|| self.follow(folder, &["textures", steps.last()?]))
    }

    /// Tries the whole name in the folders above, and in their folders of textures. A bare name
    /// says too little to be looked for anywhere but the latter.
    fn search_above(&mut self, folder: &Path, steps: &[&str]) -> Option<PathBuf> {
        let folder = fs::canonicalize(folder).ok()?;
        let in_textures = [&["textures"], steps].concat();
        folder.ancestors().take(HIGHEST + 1).find_map(|root| {
            let found = self.follow(root, steps).filter(|_| steps.len() > 1);
            found.or_else(|| self.follow(root, &in_textures))
        })
    }

    fn follow(&mut self, folder: &Path, steps: &[&str]) -> Option<PathBuf> {
        let step = |folder: PathBuf, name: &&str| self.entry(folder, name);
        steps
            .iter()
            .try_fold(folder.to_owned(), step)
            .filter(|path| path.is_file())
    }

    fn entry(&mut self, folder: PathBuf, name: &str) -> Option<PathBuf> {
        let exact = folder.join(name);
        if exact.exists() {
            return Some(exact);
        }
        let listing = self
            .listings
            .entry(folder)
            .or_insert_with_key(|folder| list(folder));
        listing.get(&name.to_lowercase()).cloned()
    }
}

fn folder_of(file: &Path) -> &Path {
    let parent = file
        .parent()
        .filter(|parent| !parent.as_os_str().is_empty());
    parent.unwrap_or(Path::new("."))
}

fn list(folder: &Path) -> HashMap<String, PathBuf> {
    let mut entries: Vec<_> = fs::read_dir(folder)
        .into_iter()
        .flatten()
        .flatten()
        .collect();
    // Of two names that differ only in case, the same one wins on every machine.
    entries.sort_by_key(fs::DirEntry::file_name);
    let key = |entry: &fs::DirEntry| {
        text::decode_bytes(entry.file_name().as_encoded_bytes()).to_lowercase()
    };
    entries
        .iter()
        .map(|entry| (key(entry), entry.path()))
        .collect()
}

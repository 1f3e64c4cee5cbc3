//! Scene folders.

use std::path::{Path, PathBuf};
use std::string::String;
use std::vec::Vec;
use std::{format, vec};

use super::{FileError, disk, notes, registers};
use crate::gx::{DisplayList, Memory, RenderSettings};
use crate::reference::{Reference, Scene};

const COMMANDS: &str = "commands.dl";
const REGISTERS: &str = "registers.txt";
const TEXTURE: &str = "texture.bin";
const PALETTE: &str = "palette.bin";
const NOTES: &str = "nds-gx-notes.txt";

impl Scene {
    /// Reads a scene folder: `commands.dl`, `registers.txt` and, if they are there, `texture.bin`,
    /// `palette.bin` and `nds-gx-notes.txt`.
    ///
    /// # Errors
    ///
    /// If a file is missing, malformed or too large. The error names it, with the line or word.
    pub fn load(folder: impl AsRef<Path>) -> Result<Self, FileError> {
        let folder = folder.as_ref();
        let memory =
            |name, memory: Memory| disk::read_optional(&folder.join(name), memory.size() as usize);
        Ok(Self {
            words: read_list(&folder.join(COMMANDS))?,
            settings: registers::load(&folder.join(REGISTERS))?,
            texture: memory(TEXTURE, Memory::Texture)?,
            palette: memory(PALETTE, Memory::Palette)?,
            marks: notes::load(&folder.join(NOTES))?,
        })
    }

    /// Reads a bare display list, as `glCallList` takes it, as a scene with the default settings.
    ///
    /// # Errors
    ///
    /// If the file is missing, malformed or larger than [`MAX_LIST_BYTES`](Self::MAX_LIST_BYTES).
    pub fn load_list(path: impl AsRef<Path>) -> Result<Self, FileError> {
        let words = read_list(path.as_ref())?;
        Ok(Self {
            words,
            ..Self::new(DisplayList::EMPTY, &RenderSettings::DEFAULT)
        })
    }

    /// Writes the files that [`load`](Self::load) reads, and creates the folder if need be.
    ///
    /// # Errors
    ///
    /// If a file cannot be written. No file is replaced until all have been written in full.
    pub fn save(&self, folder: impl AsRef<Path>) -> Result<(), FileError> {
        disk::write_all(&self.files(folder.as_ref()))
    }

    fn files(&self, folder: &Path) -> Vec<(PathBuf, Vec<u8>)> {
        let mut files = vec![
            (
                folder.join(COMMANDS),
                self.words
                    .iter()
                    .flat_map(|word| word.to_le_bytes())
                    .collect(),
            ),
            (
                folder.join(REGISTERS),
                registers::to_text(&self.settings).into_bytes(),
            ),
        ];
        for (name, bytes) in [(TEXTURE, &self.texture), (PALETTE, &self.palette)] {
            let path = folder.join(name);
            // An earlier scene's memory must not show through.
            if !bytes.is_empty() || path.exists() {
                files.push((path, bytes.clone()));
            }
        }
        let notes = folder.join(NOTES);
        if !self.marks.is_empty() || notes.exists() {
            files.push((notes, notes::to_text(&self.marks).into_bytes()));
        }
        files
    }
}

impl Reference {
    /// Saves [`to_scene`](Self::to_scene) as a folder, with this engine's results beside it:
    /// `expected.png`, `expected.json` and `polygons.txt`.
    ///
    /// # Errors
    ///
    /// If the frame is too long for a scene, or as [`Scene::save`].
    pub fn save_scene(&self, folder: impl AsRef<Path>) -> Result<(), FileError> {
        let folder = folder.as_ref();
        let scene = self.to_scene().ok_or_else(|| {
            FileError::new(
                folder,
                format_args!(
                    "the frame's commands exceed {} bytes",
                    Scene::MAX_LIST_BYTES
                ),
            )
        })?;
        // The overflow flag of earlier frames is not part of the scene.
        let engine = scene.play(self.model());
        let frame = engine.last_frame();
        let polygons: String = frame
            .polygons()
            .iter()
            .map(|polygon| format!("{polygon}\n"))
            .collect();

        let mut files = scene.files(folder);
        files.push((folder.join("expected.png"), engine.render().to_png()));
        files.push((folder.join("expected.json"), frame.to_json().into_bytes()));
        files.push((folder.join("polygons.txt"), polygons.into_bytes()));
        disk::write_all(&files)
    }
}

fn read_list(path: &Path) -> Result<Vec<u32>, FileError> {
    let bytes = disk::read(path, Scene::MAX_LIST_BYTES)?;
    let (words, rest) = bytes.as_chunks();
    if !rest.is_empty() {
        let cause = format_args!(
            "not a whole display list: it ends inside word {}, after {} bytes",
            words.len(),
            bytes.len()
        );
        return Err(FileError::new(path, cause));
    }
    let words: Vec<u32> = words.iter().copied().map(u32::from_le_bytes).collect();
    DisplayList::new(&words).map_err(|error| FileError::new(path, error))?;
    Ok(words)
}

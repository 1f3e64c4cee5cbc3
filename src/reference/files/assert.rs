//! Assertions for tests of drawing code.

use std::path::Path;
use std::string::{String, ToString};
use std::vec::Vec;
use std::{env, format, fs, io};

use super::FileError;
use crate::reference::{Image, Pixel, Reference};

const ACCEPT: &str = "NDSGX_ACCEPT";

impl Reference {
    /// Checks that nothing drawn so far would go wrong on a console.
    ///
    /// # Panics
    ///
    /// If there are [`findings`](Self::findings). The message lists them.
    #[track_caller]
    pub fn assert_no_findings(&self) {
        let findings: Vec<String> = self.findings().iter().map(ToString::to_string).collect();
        assert!(
            findings.is_empty(),
            "this would go wrong on a console:\n{}",
            findings.join("\n")
        );
    }

    /// Renders the last frame and calls [`Image::assert_matches_png`].
    #[track_caller]
    pub fn assert_matches_png(&self, path: impl AsRef<Path>) {
        self.render().assert_matches_png(path);
    }
}

impl Image {
    /// Checks that every pixel equals that of the PNG file `NAME.png`.
    ///
    /// With `NDSGX_ACCEPT=1` in the environment, a missing or different file is replaced by this
    /// image instead.
    ///
    /// # Panics
    ///
    /// If the file is missing or differs. This image is then written beside it as
    /// `NAME.actual.png`, and `NAME.diff.png` shows the differing pixels in magenta. A later
    /// success removes both.
    #[track_caller]
    pub fn assert_matches_png(&self, path: impl AsRef<Path>) {
        let accept = env::var_os(ACCEPT).is_some_and(|value| !value.is_empty() && value != "0");
        match self.compare(path.as_ref(), accept) {
            Ok(None) => {}
            Ok(Some(mismatch)) => {
                panic!("{mismatch}\nto accept the new picture, run the test with {ACCEPT}=1")
            }
            Err(error) => panic!("{error}"),
        }
    }

    /// Describes the mismatch, if there is one.
    fn compare(&self, path: &Path, accept: bool) -> Result<Option<String>, FileError> {
        let [actual, diff] = ["actual.png", "diff.png"].map(|ending| path.with_extension(ending));
        for stale in [&actual, &diff] {
            // Usually there is none.
            let _ = fs::remove_file(stale);
        }
        let mismatch = match Self::load_png(path) {
            Ok(expected) if expected == *self => return Ok(None),
            _ if accept => return self.save_png(path).map(|()| None),
            Ok(expected) => {
                self.difference_image(&expected).save_png(&diff)?;
                format!(
                    "{}: {}\ndifferences: {}",
                    path.display(),
                    self.summarize(&expected),
                    diff.display()
                )
            }
            Err(error) if error.io_kind() == Some(io::ErrorKind::NotFound) => {
                format!("{} does not exist yet", path.display())
            }
            Err(error) => error.to_string(),
        };
        self.save_png(&actual)?;
        Ok(Some(format!(
            "{mismatch}\nnew picture: {}",
            actual.display()
        )))
    }

    fn summarize(&self, expected: &Self) -> String {
        let (x, y) = self.differences(expected).next().unwrap_or_default();
        let (is, was) = (self.pixel(x, y).to_rgba8(), expected.pixel(x, y).to_rgba8());
        let count = self.differences(expected).count();
        format!(
            "{count} of 49152 pixels differ; the first, at ({x}, {y}), is {is:?} instead of {was:?}"
        )
    }

    /// Magenta where the two differ, over a dim grey copy of this image.
    fn difference_image(&self, expected: &Self) -> Self {
        let mark = |(new, old): (&Pixel, &Pixel)| {
            let gray = (new.red + new.green + new.blue) / 8;
            let [red, green, blue] = if new == old { [gray; 3] } else { [63, 0, 63] };
            Pixel {
                red,
                green,
                blue,
                alpha: 31,
            }
        };
        Self::new(
            self.pixels()
                .iter()
                .zip(expected.pixels())
                .map(mark)
                .collect(),
        )
    }
}

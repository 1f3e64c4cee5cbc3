//! Stands in for the window in a build without it.

use std::string::String;

use super::request::Request;
use crate::input::{Keys, Touch};

/// There can be none.
#[derive(Debug)]
pub enum Window {}

impl Window {
    pub fn open(_title: &str, _scale: usize) -> Result<Self, String> {
        Err("this program was built without a window: add `--features nds-gx/window`".into())
    }

    pub fn show(&mut self, _pixels: &[[u8; 4]]) {
        match *self {}
    }

    pub fn is_behind(&self) -> bool {
        match *self {}
    }

    pub fn wait(&mut self) -> Request {
        match *self {}
    }

    pub fn controls(&mut self) -> (Keys, Option<Touch>) {
        match *self {}
    }
}

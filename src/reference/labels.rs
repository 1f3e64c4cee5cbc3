//! What each labelled part of a frame costs.

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use super::Budget;

/// One call of [`Frame::labelled`](crate::gx::Frame::labelled).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Label {
    name: String,
    depth: usize,
    first_command: u64,
    /// The frame's budget at the start, until the label ends.
    budget: Budget,
}

impl Label {
    /// The name that the drawing code gave.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The number of labels that this one lies within.
    pub fn depth(&self) -> usize {
        self.depth
    }

    /// Its commands, counted from the frame's first.
    pub fn commands(&self) -> Range<u64> {
        self.first_command..self.first_command + self.budget.commands
    }

    /// What its commands sent, stored and cost, with those of the labels within it.
    pub fn budget(&self) -> Budget {
        self.budget
    }
}

/// A frame's labels, in the order in which they began.
#[derive(Clone, Debug, Default)]
pub(super) struct Labels {
    pub all: Vec<Label>,
    open: Vec<usize>,
}

impl Labels {
    pub fn begin(&mut self, name: &str, so_far: &Budget) {
        self.all.push(Label {
            name: name.into(),
            depth: self.open.len(),
            first_command: so_far.commands,
            budget: *so_far,
        });
        self.open.push(self.all.len() - 1);
    }

    pub fn end(&mut self, so_far: &Budget) {
        if let Some(index) = self.open.pop() {
            let label = &mut self.all[index];
            label.budget = so_far.since(&label.budget);
        }
    }

    pub fn end_all(&mut self, so_far: &Budget) {
        while !self.open.is_empty() {
            self.end(so_far);
        }
    }
}

//! Prints findings while a program runs.

use core::mem::{Discriminant, discriminant};
use std::collections::HashSet;
use std::eprintln;
use std::vec::Vec;

use crate::gx::Opcode;
use crate::reference::{Finding, Problem};

/// Tells of each kind of finding once.
#[derive(Debug, Default)]
pub(super) struct FindingsLog(HashSet<(Discriminant<Problem>, Opcode)>);

impl FindingsLog {
    pub fn print_new(&mut self, findings: Vec<Finding>) {
        for finding in findings {
            if self
                .0
                .insert((discriminant(&finding.problem), finding.location.opcode))
            {
                eprintln!("warning: {finding}");
            }
        }
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

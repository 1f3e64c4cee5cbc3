//! Problems together with where and how often they occurred.

use alloc::vec::Vec;
use core::fmt;

use super::Problem;
use crate::gx::Opcode;

/// A command's place in the stream.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Location {
    /// The number of SWAP_BUFFERS before it.
    pub frame: u32,
    /// The number of commands before it in its frame.
    pub command: u32,
    /// The command.
    pub opcode: Opcode,
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "frame {}, command {} ({})",
            self.frame, self.command, self.opcode
        )
    }
}

/// A problem and the command that first caused it. It displays with its cause and remedy.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Finding {
    /// What would go wrong.
    pub problem: Problem,
    /// The first command to blame. For a polygon, that is its last vertex.
    pub location: Location,
    /// How many commands or polygons had the same problem.
    pub count: u32,
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.location, self.problem)?;
        if self.count > 1 {
            write!(f, " (the first of {})", self.count)?;
        }
        write!(f, "\n  remedy: {}", self.problem.remedy())
    }
}

/// Repeats are counted instead of listed, which also bounds the list's length.
#[derive(Clone, Debug, Default)]
pub(in crate::reference) struct Findings {
    /// Each with the location of its latest repeat.
    list: Vec<(Finding, Location)>,
}

impl Findings {
    #[cold]
    pub fn report(&mut self, location: Location, problem: Problem) {
        // An unfinished polygon at a swap is a different mistake from one at a BEGIN_VTXS.
        let by_command = matches!(problem, Problem::UnfinishedPolygon { .. });
        let earlier = self.list.iter_mut().find(|(finding, _)| {
            finding.problem.repeats(&problem)
                && (!by_command || finding.location.opcode == location.opcode)
        });
        match earlier {
            Some((finding, latest)) => {
                finding.count = finding.count.saturating_add(u32::from(*latest != location));
                *latest = location;
            }
            None => self.list.push((
                Finding {
                    problem,
                    location,
                    count: 1,
                },
                location,
            )),
        }
    }

    /// In the order of the stream.
    pub fn into_sorted(self) -> Vec<Finding> {
        let mut findings: Vec<_> = self.list.into_iter().map(|(finding, _)| finding).collect();
        findings.sort_by_key(|finding| (finding.location.frame, finding.location.command));
        findings
    }
}

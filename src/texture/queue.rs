//! The uploads that wait for a blanking window.

use heapless::Deque;

use super::LoadError;
use super::blocks::Blocks;
use super::job::{Job, Jobs, Words};
use crate::gx::{Frame, Gpu, VramError};

/// A job whose handles are gone stays until its turn, or until its place is needed. It is never
/// run, since its memory may be another's by then.
#[derive(Debug)]
pub struct Queue<'v, W, const JOBS: usize> {
    pub blocks: Blocks<'v>,
    jobs: Deque<Job<'v, W>, JOBS>,
}

impl<'v, W: Words, const JOBS: usize> Queue<'v, W, JOBS> {
    pub fn new(blocks: Blocks<'v>) -> Self {
        Self {
            blocks,
            jobs: Deque::new(),
        }
    }

    /// If only the first job finds room, it is cancelled like any whose handle is dropped.
    #[inline]
    pub fn push(&mut self, jobs: Jobs<'v, W>) -> Result<(), LoadError> {
        for job in jobs.into_iter().flatten() {
            if self.jobs.is_full() {
                self.jobs.retain(|job| job.watch.is_wanted());
            }
            let pushed = self.jobs.push_back(job);
            pushed.map_err(|_| LoadError::QueueFull { capacity: JOBS })?;
        }
        Ok(())
    }

    pub fn draw<G: Gpu, R>(
        &mut self,
        gpu: &mut G,
        buffer: &[u32],
        body: impl FnOnce(&mut Frame<G>) -> R,
    ) -> Result<R, VramError> {
        // Every job was pushed before this frame began, so whatever it overwrites was dropped
        // before, too. Once this frame has replaced the last, nothing on the screen uses that.
        self.blocks.sweep();
        self.blocks.ledger.screen_is_stale.set(false);
        let result = gpu.draw(body);
        while let Some(mut job) = self.jobs.pop_front() {
            if job.watch.is_wanted() && !job.advance(gpu, buffer)? {
                // It has just left the queue, so there is room.
                let _ = self.jobs.push_front(job);
                break;
            }
        }
        Ok(result)
    }

    pub fn pending_bytes(&self) -> u32 {
        let wanted = self.jobs.iter().filter(|job| job.watch.is_wanted());
        wanted
            .flat_map(|job| &job.parts)
            .map(|part| 4 * part.words.count() as u32)
            .sum()
    }

    pub fn is_empty(&self) -> bool {
        self.jobs.iter().all(|job| !job.watch.is_wanted())
    }
}

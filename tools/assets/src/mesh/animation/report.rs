//! What a model's animation costs, and how true it is.

use std::fmt;

/// The joints and clips of a converted model. It displays as rows of the model's report.
#[derive(Clone, Debug)]
pub struct AnimationReport {
    pub(super) joints: Vec<String>,
    pub(super) drawn_joints: usize,
    pub(super) blends: usize,
    pub(super) loads: usize,
    pub(super) restores: usize,
    pub(super) slots: u8,
    pub(super) nodes: Vec<String>,
    pub(super) clips: Vec<ClipReport>,
    pub(super) bytes: usize,
    pub(super) size: f64,
}

#[derive(Clone, Debug)]
pub(super) struct ClipReport {
    pub name: String,
    pub seconds: f64,
    pub bytes: usize,
    /// In the model's units.
    pub error: f64,
}

impl AnimationReport {
    /// The joints that are worked out for each pose.
    pub fn joints(&self) -> usize {
        self.drawn_joints
    }

    /// The matrices that are blended for vertices with several weights.
    pub fn blended_matrices(&self) -> usize {
        self.blends
    }

    /// What the skeleton and the clips add to the file.
    pub fn bytes(&self) -> usize {
        self.bytes
    }

    /// The furthest that a vertex was found from where the model has it, as a share of the
    /// longest side of the model's box. The clips are played with the DS's own code for this.
    pub fn worst_error(&self) -> f64 {
        self.worst_clip().map_or(0.0, |clip| clip.error / self.size)
    }

    fn worst_clip(&self) -> Option<&ClipReport> {
        self.clips.iter().max_by(|a, b| a.error.total_cmp(&b.error))
    }
}

impl fmt::Display for AnimationReport {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            blends,
            loads,
            restores,
            slots,
            bytes,
            ..
        } = self;
        let (drawn, sockets) = self.joints.split_at(self.drawn_joints);
        writeln!(f, "joints    {}{}", drawn.len(), listed(drawn))?;
        if !sockets.is_empty() {
            writeln!(f, "sockets   {}{}", sockets.len(), listed(sockets))?;
        }
        writeln!(f, "nodes     {}{}", self.nodes.len(), listed(&self.nodes))?;
        writeln!(
            f,
            "matrices  {loads} loads and {restores} restores a pose, in {slots} slots of the stack; {blends} are blended"
        )?;
        writeln!(
            f,
            "clips     {}, in {bytes} bytes with the skeleton",
            self.clips.len()
        )?;
        let percent = |clip: &ClipReport| 100.0 * clip.error / self.size;
        for clip @ ClipReport {
            name,
            seconds,
            bytes,
            ..
        } in &self.clips
        {
            let error = percent(clip);
            writeln!(
                f,
                "clip      {name}: {seconds:.3} s, {bytes} bytes, within {error:.2}%"
            )?;
        }
        self.worst_clip().map_or(Ok(()), |clip| {
            let (units, share, name) = (clip.error, percent(clip), &clip.name);
            writeln!(
                f,
                "error     {units:.6} units at worst, or {share:.2}% of the size, in {name}"
            )
        })
    }
}

fn listed(names: &[String]) -> String {
    if names.is_empty() {
        String::new()
    } else {
        format!(": {}", names.join(", "))
    }
}

//! The command line's words for a pose.

/// A time in a clip.
#[derive(clap::Args)]
#[group(skip)]
#[command(next_help_heading = "Posing a model")]
pub struct Moment {
    /// The clip to pose the model in [default: the rest pose]
    #[arg(long, value_name = "NAME")]
    pub clip: Option<String>,
    /// The time in the clip [default: 0]
    #[arg(long, value_name = "SECONDS", requires = "clip", value_parser = seconds, allow_negative_numbers = true)]
    pub time: Option<f64>,
    /// Mix in this clip too, half and half
    #[arg(long, value_name = "NAME", requires = "clip")]
    pub blend: Option<String>,
}

fn seconds(text: &str) -> Result<f64, &'static str> {
    let seconds = text
        .parse()
        .ok()
        .filter(|seconds| (0.0..f64::INFINITY).contains(seconds));
    seconds.ok_or("expected seconds from the clip's start, such as 0.25")
}

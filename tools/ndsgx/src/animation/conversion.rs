//! The command line's words for nodes and clips.

use std::path::PathBuf;

use nds_gx_assets::mesh::Options;

/// Which nodes and clips to convert, and how closely.
#[derive(clap::Args)]
#[group(skip)]
#[command(next_help_heading = "Choosing nodes and clips")]
pub struct Conversion {
    /// Convert only the meshes of these nodes and of those below them
    #[arg(long, value_name = "NAME,..", value_delimiter = ',')]
    nodes: Option<Vec<String>>,
    /// Leave out the meshes of these nodes and of those below them
    #[arg(long, value_name = "NAME,..", value_delimiter = ',')]
    without_nodes: Vec<String>,
    /// Keep only these clips
    #[arg(long, value_name = "NAME,..", value_delimiter = ',')]
    clips: Option<Vec<String>>,
    /// Add the clips of a .glb, .gltf or .md5anim file; may be repeated [default for an .md5mesh: the .md5anim files beside it]
    #[arg(long, value_name = "FILE")]
    clips_from: Vec<PathBuf>,
    /// Keep these nodes as joints, even if they do nothing in the clips
    #[arg(long, value_name = "NAME,..", value_delimiter = ',')]
    joints: Vec<String>,
    /// How far dropping keys may move a vertex, as a share of the model's longest side
    #[arg(long, value_name = "SHARE", default_value_t = Options::DEFAULT_KEY_ERROR)]
    key_error: f64,
    /// How far rounding weights may move a vertex, as a share of the model's longest side
    #[arg(long, value_name = "SHARE", default_value_t = Options::DEFAULT_WEIGHT_ERROR)]
    weight_error: f64,
    /// Make a plain mesh of the rest pose
    #[arg(long, conflicts_with_all = ["clips", "clips_from", "joints"])]
    no_animation: bool,
}

impl Conversion {
    pub fn apply(&self, options: Options) -> Options {
        let mut options = options
            .without_nodes(&self.without_nodes)
            .with_joints(&self.joints)
            .with_key_error(self.key_error)
            .with_weight_error(self.weight_error);
        if let Some(names) = &self.nodes {
            options = options.with_nodes(names);
        }
        if let Some(names) = &self.clips {
            options = options.with_clips(names);
        }
        if self.no_animation {
            options = options.without_animation();
        }
        self.clips_from
            .iter()
            .fold(options, Options::with_clips_from)
    }
}

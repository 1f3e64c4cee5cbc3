use std::path::PathBuf;

use anyhow::{Result, ensure};
use nds_gx_assets::mesh::{self, Model, Report};

use super::texture::parse_size;
use crate::{files, model};

/// Converts an OBJ or glTF model to a mesh file or a display list, and prints its budget
#[derive(clap::Args)]
pub struct Args {
    /// An .obj, .gltf or .glb file
    #[arg(value_name = "MODEL")]
    input: PathBuf,
    /// The mesh file to write [default without --dl: the model's name, with .ndsmesh]
    #[arg(long, short, value_name = "FILE")]
    out: Option<PathBuf>,
    /// Write one plain list for libnds' glCallList
    #[arg(long, value_name = "FILE")]
    dl: Option<PathBuf>,
    /// Leave the textures out, for the game to supply at this size
    #[arg(long, value_name = "WxH", value_parser = parse_size, conflicts_with = "texture")]
    texture_size: Option<(u32, u32)>,
    #[command(flatten)]
    conversion: model::Args,
}

struct Output {
    path: PathBuf,
    bytes: Vec<u8>,
    report: Report,
}

pub fn run(args: Args) -> Result<()> {
    ensure!(
        args.dl.is_none() || args.dl != args.out,
        "--out and --dl name the same file"
    );
    let model = Model::open(&args.input)?;
    let outputs = args.convert(&model)?;
    for source in args.conversion.sources(&model) {
        outputs
            .iter()
            .try_for_each(|output| files::check_distinct(&source, &output.path))?;
    }
    let mut warned: &[String] = &[];
    for Output {
        path,
        bytes,
        report,
    } in &outputs
    {
        model::warn(
            report
                .warnings()
                .iter()
                .filter(|warning| !warned.contains(warning)),
        );
        warned = report.warnings();
        files::write(path, bytes)?;
        eprintln!("Wrote {}", path.display());
        println!("{report}");
    }
    Ok(())
}

impl Args {
    fn convert(&self, model: &Model) -> Result<Vec<Output>> {
        let mut options = self.conversion.options();
        if let Some((width, height)) = self.texture_size {
            options = options.with_texture_size(width, height);
        }
        let by_default = || {
            self.dl
                .is_none()
                .then(|| self.input.with_extension(mesh::EXTENSION))
        };
        let mut outputs = Vec::new();
        if let Some(path) = self.out.clone().or_else(by_default) {
            let mesh = mesh::convert(model, &options)?;
            outputs.push(Output {
                path,
                bytes: mesh.to_bytes(),
                report: mesh.report().clone(),
            });
        }
        if let Some(path) = self.dl.clone() {
            let list = mesh::convert_to_list(model, &options)?;
            outputs.push(Output {
                path,
                bytes: list.to_bytes(),
                report: list.report().clone(),
            });
        }
        Ok(outputs)
    }
}

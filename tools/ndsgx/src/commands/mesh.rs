use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use nds_gx_assets::mesh::{self, Model, Report};

use crate::animation::{Moment, Show};
use crate::{files, model};

/// Converts an OBJ, glTF or MD5 model to a mesh file or a display list, and prints its budget
#[derive(clap::Args)]
pub struct Args {
    /// An .obj, .gltf, .glb or .md5mesh file
    #[arg(value_name = "MODEL")]
    input: PathBuf,
    /// The mesh file to write [default without --dl: the model's name, with .ndsmesh]
    #[arg(long, short, value_name = "FILE")]
    out: Option<PathBuf>,
    /// Write one plain list for libnds' glCallList
    #[arg(long, value_name = "FILE")]
    dl: Option<PathBuf>,
    /// Also write the polygons that the DS would draw, posed by --clip and --time
    #[arg(long, value_name = "FILE")]
    obj: Option<PathBuf>,
    #[command(flatten)]
    moment: Moment,
    #[command(flatten)]
    conversion: model::Args,
}

struct Output {
    path: PathBuf,
    bytes: Vec<u8>,
    report: Option<Report>,
}

pub fn run(args: Args) -> Result<()> {
    ensure!(
        args.moment.clip.is_none() || args.obj.is_some(),
        "--clip chooses the pose for --obj; to keep only some clips, use --clips"
    );
    let paths = [
        ("--out", &args.mesh_path()),
        ("--dl", &args.dl),
        ("--obj", &args.obj),
    ];
    for (index, (option, path)) in paths.iter().enumerate() {
        for (other, other_path) in &paths[index + 1..] {
            ensure!(
                path.is_none() || path != other_path,
                "{option} and {other} name the same file"
            );
        }
    }
    let model = args.conversion.open(&args.input)?;
    let (outputs, sources) = args.convert(&model)?;
    for source in sources {
        outputs
            .iter()
            .try_for_each(|output| files::check_distinct(&source, &output.path))?;
    }
    let mut warned: &[String] = &[];
    for output in &outputs {
        if let Some(report) = &output.report {
            let warnings = report.warnings().iter();
            model::warn(warnings.filter(|warning| !warned.contains(warning)));
            warned = report.warnings();
        }
        files::write(&output.path, &output.bytes)?;
        eprintln!("Wrote {}", output.path.display());
        output.report.iter().for_each(|report| println!("{report}"));
    }
    Ok(())
}

impl Args {
    fn mesh_path(&self) -> Option<PathBuf> {
        let by_default = || self.input.with_extension(mesh::EXTENSION);
        self.out.clone().or(self.dl.is_none().then(by_default))
    }

    /// The files to write, and those that they were made from.
    fn convert(&self, model: &Model) -> Result<(Vec<Output>, Vec<PathBuf>)> {
        let (options, mesh_path) = (self.conversion.options(), self.mesh_path());
        let (mut outputs, mut sources) = (Vec::new(), self.conversion.sources(model));
        if mesh_path.is_some() || self.obj.is_some() {
            let mesh = mesh::convert(model, &options)?;
            sources.extend_from_slice(mesh.sources());
            outputs.extend(mesh_path.map(|path| Output {
                path,
                bytes: mesh.to_bytes(),
                report: Some(mesh.report().clone()),
            }));
            if let Some(path) = self.obj.clone() {
                let text = Show::new(mesh.words(), &self.moment).and_then(|show| show.to_obj());
                let text = text.with_context(|| self.input.display().to_string())?;
                outputs.push(Output {
                    path,
                    bytes: text.into_bytes(),
                    report: None,
                });
            }
        }
        if let Some(path) = self.dl.clone() {
            let list = mesh::convert_to_list(model, &options)?;
            outputs.push(Output {
                path,
                bytes: list.to_bytes(),
                report: Some(list.report().clone()),
            });
        }
        Ok((outputs, sources))
    }
}

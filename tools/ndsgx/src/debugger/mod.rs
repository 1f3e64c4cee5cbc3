//! The frame debugger: one HTML page that takes a frame apart.
//!
//! The page has no rasteriser. The reference draws the frame once for each polygon, and the page
//! gets the pixels that each drawing changed, so whatever it shows is exact.

mod budget;
mod commands;
mod pixels;
mod table;
mod textures;

use anyhow::{Context, Result};
use nds_gx::gx::{DepthMode, Sink};
use nds_gx::reference::{Finding, Polygon, Reference};
use serde_json::{Value, json};
use textures::Textures;

const PAGE: &str = concat!(
    "<!doctype html>\n<html lang=\"en\">\n<head>\n",
    include_str!("page/head.html"),
    "<style>\n",
    include_str!("page/style.css"),
    "</style>\n</head>\n<body>\n",
    include_str!("page/body.html"),
);

const SCRIPT: &str = concat!(
    include_str!("page/data.js"),
    include_str!("page/elements.js"),
    include_str!("page/picture.js"),
    include_str!("page/panels.js"),
    include_str!("page/main.js"),
);

/// The page for the last frame of `gpu`. `findings` are those of all its frames.
pub fn page(title: &str, gpu: &Reference, findings: &[Finding]) -> Result<String> {
    let scene = gpu
        .to_scene()
        .context("the frame has too many commands for a page")?;
    let frame = gpu.last_frame();
    let mut textures = Textures::default();
    let polygons = frame.polygons().iter();
    let polygons: Vec<_> = polygons.map(|p| polygon(p, &mut textures)).collect();

    let mut before_frame = Reference::from_reset(gpu.model(), scene.settings());
    let commands = commands::list(&scene, &mut before_frame);
    let data = json!({
        "title": title,
        "depthMode": match before_frame.depth_mode() { DepthMode::Z => "Z", DepthMode::W => "W" },
        "polygons": polygons,
        "commands": commands,
        "steps": pixels::steps(gpu),
        "covers": pixels::covers(gpu),
        "textures": textures.to_json(gpu)?,
        "memories": textures.memory_map(gpu),
        "budget": budget::table(frame),
        "findings": linked_findings(gpu, findings, scene.play(gpu.model()).findings()),
    });
    // With no `<` in it, no name can end the element or start a comment.
    let data = data.to_string().replace('<', "\\u003c");
    Ok(format!(
        "{PAGE}<script type=\"application/json\" id=\"data\">{data}</script>\n\
         <script>\n{SCRIPT}</script>\n</body>\n</html>\n"
    ))
}

fn polygon(polygon: &Polygon, textures: &mut Textures) -> Value {
    let vertices = polygon.vertices().iter().map(|vertex| {
        let ([red, green, blue], [s, t]) = (vertex.color, vertex.tex_coord);
        json!([vertex.x, vertex.y, vertex.depth, red, green, blue, s, t])
    });
    json!({
        "command": polygon.location().command,
        "id": polygon.attr().id().get(),
        "front": polygon.is_front(),
        "texture": textures.index_of(polygon.texture()),
        "vertices": vertices.collect::<Value>(),
    })
}

/// A finding is listed at its first place only, which may be in an earlier frame. `alone` are those
/// of the last frame played by itself, which tell where each recurs in it.
fn linked_findings(gpu: &Reference, findings: &[Finding], alone: Vec<Finding>) -> Value {
    let recurrence = |finding: &Finding| {
        let is_alike = |other: &&Finding| {
            other.location.frame == 1
                && other.problem.remedy() == finding.problem.remedy()
                && other.location.opcode == finding.location.opcode
        };
        let exact = alone
            .iter()
            .filter(is_alike)
            .find(|other| other.problem == finding.problem);
        exact
            .or(alone.iter().find(is_alike))
            .map(|other| other.location.command)
    };
    let place = |finding: &Finding| match finding.location.frame + 1 == gpu.frame_count() {
        true => recurrence(finding).or(Some(finding.location.command)),
        false => recurrence(finding),
    };
    let entry = |finding: &Finding| {
        json!({
            "cause": finding.problem.to_string(),
            "remedy": finding.problem.remedy(),
            "first": finding.location.to_string(),
            "count": finding.count,
            "command": place(finding),
        })
    };
    findings.iter().map(entry).collect()
}

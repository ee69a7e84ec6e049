//! `m3g dump`: every field of every object, as JSON.

use std::collections::HashMap;
use std::io::{self, Write};

use m3g::glam::Mat4;
use m3g::{Dump, Handle, Mesh, Node, Object3D};

use crate::failure::Result;
use crate::input::{self, Inputs};
use crate::output::{ReportArgs, seal};
use crate::play::Play;
use crate::{console, time};
use m3g::player::Model;

pub const EXAMPLES: &str = "\
Each object takes one line. Fields that refer to an object give its \"id\", which is its \"index\" in
the file if it has one. Matrices go row by row, and colours are #rrggbbaa. Several files give
one JSON value after another.

Examples:
  m3g dump car.m3g | jq '.objects[] | select(.class == \"Material\")'
  m3g dump walker.m3g --time 500 --arrays";

#[derive(Debug, clap::Args)]
pub struct Args {
    #[command(flatten)]
    inputs: Inputs,

    #[command(flatten)]
    report: ReportArgs,

    #[command(flatten)]
    play: Play,

    /// The world time to animate to: milliseconds, or such as 1.5s
    #[arg(long, value_name = "TIME", default_value_t = 0, allow_hyphen_values = true, value_parser = time::any)]
    time: i32,

    /// Give the values that the file stores, before any animation or alignment
    #[arg(long, conflicts_with = "time")]
    unanimated: bool,

    /// Include the bulk data: vertices, indices, pixels, keyframes and bone records
    #[arg(long)]
    arrays: bool,
}

pub fn run(args: &Args) -> Result {
    args.report.with(|report| {
        args.inputs.for_each_model(|source| {
            let mut model = args.play.choose(input::load(source)?)?;
            if !args.unanimated {
                let faults = model.pose(args.time);
                input::warn_about(&model, &faults);
            }
            report.add([&model.source], |out| write(out, &model, args.arrays))
        })
    })
}

fn write(out: &mut dyn Write, model: &Model, arrays: bool) -> io::Result<()> {
    let labels = model.labels();
    let scene = &model.scene;
    let tops = scene
        .iter::<Node>()
        .map(|(node, _)| node)
        .filter(|&node| scene.parent(node).is_none());
    let to_root: HashMap<_, _> = tops.flat_map(|top| scene.world_transforms(top)).collect();
    let roots: Vec<_> = model
        .loaded
        .roots()
        .iter()
        .map(|&root| labels.id(root))
        .collect();

    write!(out, "{{\"file\":")?;
    console::json(out, &model.source.name())?;
    write!(out, ",\n\"authoring\":")?;
    console::json(out, &seal::removed_from(model.loaded.authoring()))?;
    write!(out, ",\n\"roots\":")?;
    console::json(out, &roots)?;
    write!(out, ",\n\"objects\":")?;
    let number = |object| labels.id::<Object3D>(object);
    let entry = |&object: &Handle<Object3D>| Entry {
        index: labels.index(object),
        id: labels.id(object),
        name: labels.name(object),
        fields: Dump::new(scene, object)
            .with_numbering(&number)
            .with_bulk_data(arrays),
        deformed_positions: object
            .downcast::<Mesh>()
            .filter(|_| arrays)
            .and_then(|mesh| scene.deformed_positions(mesh).ok()),
        to_root: object
            .downcast()
            .and_then(|node| to_root.get(&node))
            .map(Mat4::to_rows_array),
    };
    console::json_lines(out, labels.objects().iter().map(entry))?;
    writeln!(out, "}}")
}

#[derive(serde::Serialize)]
struct Entry<'a> {
    index: Option<u32>,
    id: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<&'a str>,
    #[serde(flatten)]
    fields: Dump<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    to_root: Option<[f32; 16]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    deformed_positions: Option<Vec<m3g::glam::Vec3>>,
}

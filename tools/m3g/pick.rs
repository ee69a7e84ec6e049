//! `m3g pick`: what lies under points of the picture.

use m3g::glam::{Vec2, Vec3};
use m3g::{Class, Node, RayIntersection};

use crate::failure::Result;
use crate::input::Input;
use crate::output::ReportArgs;
use crate::setup::SetupArgs;
use crate::{console, time};

pub const EXAMPLES: &str = "\
Prints a JSON list with an entry for each point: null, or the nearest hit. Its distance runs from
0 at the near plane to 1 at the far plane.

Examples:
  m3g pick car.m3g --at 0.5,0.5
  m3g pick level.m3g --as-stored --time 400 --at 0.25,0.8 --at 0.75,0.8";

#[derive(Debug, clap::Args)]
pub struct Args {
    #[command(flatten)]
    input: Input,

    #[command(flatten)]
    setup: SetupArgs,

    #[command(flatten)]
    report: ReportArgs,

    /// A point of the picture, from 0,0 at the top left to 1,1 at the bottom right; may be repeated
    #[arg(long, value_name = "X,Y", required = true, allow_hyphen_values = true, value_parser = point)]
    at: Vec<Vec2>,

    /// The world time: milliseconds, or such as 1.5s
    #[arg(long, value_name = "TIME", default_value_t = 0, allow_hyphen_values = true, value_parser = time::any)]
    time: i32,
}

#[derive(serde::Serialize)]
struct Hit<'a> {
    index: Option<u32>,
    class: Class,
    name: Option<&'a str>,
    user_id: i32,
    submesh: usize,
    distance: f32,
    point: Vec3,
    normal: Vec3,
    tex_coords: Option<Vec2>,
}

pub fn run(args: &Args) -> Result {
    let source = args.input.single()?;
    let setup = args
        .setup
        .load_at(source, args.time, &mut m3g::Graphics3D::new())?;
    let (model, scene) = (&setup.model, &setup.model.scene);
    let camera = scene[setup.world]
        .active_camera()
        .ok_or_else(|| model.error("the World has no active camera"))?;
    let labels = model.labels();
    let describe = |hit: RayIntersection| Hit {
        index: labels.index(hit.node()),
        class: hit.node().class(),
        name: labels.name(hit.node()),
        user_id: scene[hit.node()].user_id(),
        submesh: hit.submesh(),
        distance: hit.distance(),
        point: hit.point(),
        normal: hit.normal(),
        tex_coords: hit.tex_coords(0),
    };
    let hits = args.at.iter().map(|&point| {
        Ok(scene
            .pick(setup.world, Node::ALL_SCOPES, point, camera)?
            .map(describe))
    });
    let hits: Vec<_> = hits
        .collect::<m3g::Result<_>>()
        .map_err(|error| model.error(error))?;
    args.report.with(|report| {
        report.add(setup.sources(), |out| {
            console::json_lines(out, hits)?;
            writeln!(out)
        })
    })
}

fn point(text: &str) -> Result<Vec2, &'static str> {
    let number = |text: &str| {
        text.trim()
            .parse::<f32>()
            .ok()
            .filter(|number| number.is_finite())
    };
    let point = text
        .split_once(',')
        .and_then(|(x, y)| Some(Vec2::new(number(x)?, number(y)?)));
    point.ok_or("give two numbers, such as 0.5,0.5")
}

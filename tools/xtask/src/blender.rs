//! Running `tools/blender/check.py` inside Blender.

use std::path::PathBuf;
use std::process::Command;

use anyhow::Result;

use crate::project::{Run, cargo, root, target};

#[derive(clap::Args)]
pub struct Args {
    /// Files to check besides the demo
    files: Vec<PathBuf>,
    /// The program to start
    #[arg(long, default_value = "blender")]
    blender: PathBuf,
}

pub fn check(args: &Args) -> Result<()> {
    cargo(["build", "--bin", "m3g"]).run()?;
    Command::new(&args.blender)
        .args([
            "--background",
            "--factory-startup",
            "--python-exit-code",
            "1",
            "--python",
        ])
        .arg(root().join("tools/blender/check.py"))
        .arg("--")
        .args([target().join("debug/m3g"), root().join("assets/demo.m3g")])
        .args(&args.files)
        .run()
}

//! Comparing platforms by the hashes of their frames, which `tools/digest` prints.

use std::path::PathBuf;

use anyhow::{Result, bail, ensure};

use crate::project::{Run, cargo, files_in, root, target};

#[derive(clap::Args)]
pub struct CrossArgs {
    /// The compiler. Give `rustc` to use rustup's target instead of Debian's
    #[arg(long, default_value = "/usr/bin/rustc")]
    rustc: PathBuf,
}

/// Relative to the root, so that every platform prints the same names.
fn scenes() -> Result<Vec<PathBuf>> {
    let mut scenes = vec!["assets/demo.m3g".into()];
    for file in files_in("tests/cases/generated")? {
        if file.ends_with("scene.m3g") {
            scenes.push(file.strip_prefix(root())?.to_owned());
        }
    }
    Ok(scenes)
}

fn of_host() -> Result<String> {
    cargo(["run", "-q", "-p", "m3g-digest", "--"])
        .args(scenes()?)
        .read()
}

pub fn print() -> Result<()> {
    print!("{}", of_host()?);
    Ok(())
}

pub fn compare_aarch64(args: &CrossArgs) -> Result<()> {
    let digests = cargo([
        "run",
        "-q",
        "-p",
        "m3g-digest",
        "--target=aarch64-unknown-linux-gnu",
    ])
    .env("RUSTC", &args.rustc)
    .env("CARGO_TARGET_DIR", target().join("aarch64"))
    .env(
        "CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER",
        "aarch64-linux-gnu-gcc",
    )
    .env(
        "CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_RUNNER",
        "qemu-aarch64",
    )
    .arg("--")
    .args(scenes()?)
    .read()?;
    compare_with_host("aarch64", &digests)
}

fn compare_with_host(platform: &str, digests: &str) -> Result<()> {
    let host = of_host()?;
    if let Some((ours, theirs)) = host.lines().zip(digests.lines()).find(|(a, b)| a != b) {
        bail!("the frames differ\nhere: {ours}\n{platform}: {theirs}");
    }
    ensure!(host == digests, "{platform} drew another number of frames");
    println!("All {} frames have the same bytes.", host.lines().count());
    Ok(())
}

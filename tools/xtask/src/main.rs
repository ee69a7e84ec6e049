//! The project's own tasks, run as `cargo xtask`.

mod blender;
mod digest;
mod fuzz;
mod java;
mod project;

use anyhow::Result;
use clap::Parser;

/// The project's own tasks.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Build target/m3g.jar, which is javax.microedition.m3g, and its Javadoc. It needs JDK 11 or later
    Java(java::Args),
    /// Print a hash of each frame of the generated cases and the demo
    Digest,
    /// Show that aarch64, with NEON and without, draws the same bytes as this machine
    ///
    /// It builds the library with Debian's compiler, which has an arm64 standard library, and runs
    /// it under QEMU. On Debian 12, after `dpkg --add-architecture arm64`, install rustc-web,
    /// libstd-rust-web-dev:arm64, gcc-aarch64-linux-gnu, libc6-dev-arm64-cross and qemu-user.
    Aarch64(digest::CrossArgs),
    /// Check glTF conversion against Blender, both ways
    Blender(blender::Args),
    /// Fuzz from the test cases. It needs a C++ compiler and `cargo install cargo-fuzz`
    Fuzz(fuzz::Args),
}

fn main() -> Result<()> {
    match Task::parse() {
        Task::Java(args) => java::run(&args),
        Task::Digest => digest::print(),
        Task::Aarch64(args) => digest::compare_aarch64(&args),
        Task::Blender(args) => blender::check(&args),
        Task::Fuzz(args) => fuzz::run(&args),
    }
}

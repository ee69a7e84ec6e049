//! Makes `assets/demo.m3g`: a robot that walks round a tiny planet at dusk.
//!
//! ```text
//! cargo run --example make_demo
//! ```

mod demo;

use std::error::Error;
use std::path::Path;

fn main() -> Result<(), Box<dyn Error>> {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("assets/demo.m3g");
    let file = demo::file()?;
    m3g::OutputFile::save(&path, &file)?;
    println!("wrote {} ({} bytes)", path.display(), file.len());
    Ok(())
}

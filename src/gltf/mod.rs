//! glTF 2.0 in and out, with animation.
//!
//! ```no_run
//! use m3g::gltf::{Exporter, Importer};
//! use m3g::{OutputFile, Scene};
//!
//! let mut scene = Scene::new();
//! let imported = Importer::new().load_file(&mut scene, "hero.gltf")?;
//! let exported = Exporter::new().with_names(imported.loaded()).export(&scene, imported.loaded().roots())?;
//! for warning in imported.warnings().iter().chain(exported.warnings()) {
//!     eprintln!("{warning}");
//! }
//! OutputFile::save("hero.glb", &exported.to_glb())?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Whatever one format has no word for is named in a [`Warning`]. `docs/gltf.md` lists what maps
//! to what.

mod color;
mod container;
mod export;
mod extras;
mod import;
mod pointer;
mod property;
mod resample;
mod state;
mod trs;
mod warning;

#[cfg(feature = "player")]
pub(crate) use container::has_json_name;
pub use container::is_gltf;
pub use export::{Exported, Exporter};
pub use import::{Imported, Importer};
pub use warning::{Warning, WarningKind};

/// The texture units that are carried either way: as many as phones have.
const UNITS: usize = 2;

/// The attribute `_POINT_SIZE`, which has the size of each point in pixels.
fn point_size_semantic() -> gltf_json::mesh::Semantic {
    gltf_json::mesh::Semantic::Extras("POINT_SIZE".to_owned())
}

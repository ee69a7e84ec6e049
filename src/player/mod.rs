//! What every front end shares: opening anything by its content, choosing clips, seeking and exporting.
//!
//! A [`Catalog`] lists the models of a file, a pack, a JAR or a folder. A [`Model`] is one of them,
//! loaded. A [`Document`] stages a model, and its [`Player`] poses it as playing from 0 would. All
//! work on bytes in memory too, and none prints: warnings are returned.
//!
//! ```
//! use m3g::player::{Catalog, Document, Model};
//! use m3g::{Frame, Graphics3D};
//!
//! // An M3G or glTF file, or a JAR with one model.
//! let catalog = Catalog::from_bytes("download", std::fs::read("assets/demo.m3g")?)?;
//! let model = Model::load(catalog.single()?.source.clone())?;
//!
//! let mut frame = Frame::new(160, 90)?;
//! let mut player = Document::new(model, frame.aspect_ratio())?.player;
//! player.seek(1200);
//! Graphics3D::new().bind(&mut frame).render_world(player.scene(), player.world())?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod address;
mod catalog;
mod clips;
mod document;
mod error;
mod export;
mod folder;
mod image_file;
mod labels;
mod lanes;
mod model;
mod parts;
mod playback;
mod seek_points;
mod staging;
mod textures;
mod transport;
mod warning;

pub use address::file_of;
pub use catalog::{Catalog, Container, Entry};
pub use document::Document;
pub use error::{Error, ErrorKind};
pub use export::{EncodeOptions, Encoded, Format};
pub use image_file::ImageFile;
pub use labels::Labels;
pub use lanes::Lane;
pub use model::Model;
pub use playback::{Player, Viewpoint};
pub use seek_points::SeekPoints;
pub use transport::Transport;
pub use warning::Warning;

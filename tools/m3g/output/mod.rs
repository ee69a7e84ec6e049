//! What the command writes, and what it takes care not to write over.

mod guard;
pub mod interrupt;
mod media;
pub mod model;
pub mod movie;
pub mod names;
mod report;
pub mod seal;
pub mod still;

pub use guard::Guard;
pub use media::{Media, StillFormat, VideoFormat};
pub use report::{Report, ReportArgs};

//! Writing objects of a scene as a file.
//!
//! A file can say less than a scene can, and saving leaves the scene alone. What only M3G 2.0 has is
//! rewritten in a copy. Then `plan` first
//! decides what the file will hold and in which order, `pose` and `units` work out what has to be
//! written differently from how it stands, and `objects` then only has to spell it out.

mod bytes;
mod nokia;
mod objects;
mod plan;
mod pose;
mod units;

use std::io;
use std::path::{Path, PathBuf};

use super::downgrade::{downgrade, needs_version_2};
use super::format::{IDENTIFIER, RecordType, SectionHead, checksum};
use super::limits::Budget;
use super::{Escaped, Limits, SaveWarning, links};
use crate::OutputFile;
use crate::scene::error::{ensure, fault};
use crate::scene::{Error, Handle, MAX_TEXTURE_SIZE, Object3D, Result, Scene};

/// What converting to version 1.0 may make. A few objects that share much can ask for any amount.
const MOST_CONVERTED_BYTES: u64 = 2 << 30;

/// Writes objects of a [`Scene`] as an `.m3g` file.
///
/// The file holds the given roots and everything that they refer to, images included, in the
/// order in which they were added to the scene wherever the format allows. Skeletons are written
/// in their rest pose, whatever pose they are in.
///
/// The file is of version 1.0, which phones read. What M3G 2.0 added is converted where that has a
/// form for it; [`save`](Self::save) also tells what has none.
///
/// ```
/// use m3g::{Light, Loader, Saver, Scene, World};
///
/// let mut scene = Scene::new();
/// let world = scene.add(World::new());
/// scene.spawn(world, Light::omni())?;
/// let bytes = Saver::new().with_authoring("my game").to_bytes(&scene, &[world])?;
///
/// let loaded = Loader::new().load_bytes(&mut Scene::new(), &bytes)?;
/// assert_eq!(loaded.objects().count(), 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Saver {
    compress: bool,
    nokia_checks: bool,
    authoring: String,
}

/// A file that a [`Saver`] made.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Saved {
    /// The whole file.
    pub bytes: Vec<u8>,
    /// What it has no form for, or only a near one.
    pub warnings: Vec<SaveWarning>,
}

/// Why [`Saver::save_file`] wrote nothing.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum SaveError {
    /// The objects cannot be stored as they stand.
    #[error(transparent)]
    Scene(#[from] Error),
    /// The file could not be written.
    #[error("cannot write {}: {cause}", Escaped(path.display()))]
    #[non_exhaustive]
    Io {
        /// The file.
        path: PathBuf,
        /// What the system said.
        cause: io::Error,
    },
}

impl Default for Saver {
    fn default() -> Self {
        Self {
            compress: true,
            nokia_checks: false,
            authoring: String::new(),
        }
    }
}

impl Saver {
    /// A saver that compresses, and leaves the authoring text empty.
    pub fn new() -> Self {
        Self::default()
    }

    /// Whether to compress the objects with zlib.
    pub fn with_compression(self, compress: bool) -> Self {
        Self { compress, ..self }
    }

    /// Sets the free text of the header.
    pub fn with_authoring(self, text: impl Into<String>) -> Self {
        Self {
            authoring: text.into(),
            ..self
        }
    }

    /// Whether to refuse what is valid M3G but Nokia's engine refuses or misreads: more than two
    /// texture units, more than 256 bones in a mesh, a background that clears only one of colour
    /// and depth, and morph weights that no track sets.
    pub fn with_nokia_checks(self, nokia_checks: bool) -> Self {
        Self {
            nokia_checks,
            ..self
        }
    }

    /// The file's bytes. Loading them gives the roots back in the same order, apart from any that
    /// another object refers to.
    ///
    /// # Errors
    ///
    /// If there are no roots, a handle is stale, a number is NaN or infinite, a keyframe sequence
    /// has no duration, or alignments or rest poses conflict in a way that no file can hold.
    pub fn to_bytes<T>(&self, scene: &Scene, roots: &[Handle<T>]) -> Result<Vec<u8>> {
        let saved = self.save(scene, roots)?;
        saved
            .warnings
            .iter()
            .for_each(|warning| tracing::warn!("{warning}"));
        Ok(saved.bytes)
    }

    /// The file's bytes, and what is lost in them of M3G 2.0. Real numbers in vertices become 16-bit
    /// integers, and a mesh of too many vertices becomes a group of parts, without a warning.
    ///
    /// # Errors
    ///
    /// As [`to_bytes`](Self::to_bytes).
    pub fn save<T>(&self, scene: &Scene, roots: &[Handle<T>]) -> Result<Saved> {
        let _span = tracing::info_span!("save").entered();
        ensure!(
            !roots.is_empty(),
            InvalidArgument,
            "a file needs at least one object"
        );
        ensure!(
            !self.authoring.contains('\0'),
            InvalidArgument,
            "the authoring text cannot hold a zero byte"
        );
        let mut roots: Vec<Handle<Object3D>> = roots.iter().map(|root| root.erase()).collect();
        let objects = links::closure(scene, roots.iter().copied())?;
        if !objects
            .into_iter()
            .any(|object| needs_version_2(scene, object))
        {
            return Ok(Saved {
                bytes: self.write(scene, &roots)?,
                warnings: Vec::new(),
            });
        }
        let (mut copy, mut budget) = (
            scene.clone(),
            Budget::new(Limits {
                bytes: MOST_CONVERTED_BYTES,
                ..Limits::default()
            }),
        );
        let warnings = downgrade(&mut copy, &mut roots, MAX_TEXTURE_SIZE, &mut budget)
            .map_err(|error| fault!(InvalidState, "{error}"))?;
        ensure!(
            !roots.is_empty(),
            InvalidArgument,
            "a version 1.0 file has no form for any of the objects"
        );
        Ok(Saved {
            bytes: self.write(&copy, &roots)?,
            warnings,
        })
    }

    fn write(&self, scene: &Scene, roots: &[Handle<Object3D>]) -> Result<Vec<u8>> {
        let plan = plan::Plan::new(scene, roots)?;
        if self.nokia_checks {
            plan.objects()
                .try_for_each(|object| nokia::check(scene, &plan, object))?;
        }
        let body = section(&objects::write_all(scene, &plan)?, self.compress)?;

        let header = |size: u32| -> Result<Vec<u8>> {
            let mut out = bytes::Bytes::default();
            out.record(RecordType::Header, |out| {
                // Version 1.0, and no external references.
                out.raw(&[1, 0, 0]);
                out.u32(size);
                out.u32(size);
                out.raw(self.authoring.as_bytes());
                out.u8(0);
                Ok(())
            })?;
            section(&out.into_vec(), false)
        };
        let size = length(IDENTIFIER.len() + header(0)?.len() + body.len())?;
        Ok([&IDENTIFIER[..], &header(size)?, &body].concat())
    }

    /// Writes the file at `path`, whole or not at all.
    ///
    /// # Errors
    ///
    /// As [`to_bytes`](Self::to_bytes), or if the file cannot be written.
    pub fn save_file<T>(
        &self,
        scene: &Scene,
        roots: &[Handle<T>],
        path: impl AsRef<Path>,
    ) -> Result<(), SaveError> {
        let path = path.as_ref();
        OutputFile::save(path, &self.to_bytes(scene, roots)?).map_err(|cause| SaveError::Io {
            path: path.to_owned(),
            cause,
        })
    }
}

fn section(payload: &[u8], compress: bool) -> Result<Vec<u8>> {
    const LEVEL: u8 = 7;
    let deflated = compress.then(|| miniz_oxide::deflate::compress_to_vec_zlib(payload, LEVEL));
    let stored = deflated.as_deref().unwrap_or(payload);
    let mut section = vec![if compress {
        SectionHead::ZLIB
    } else {
        SectionHead::STORED
    }];
    section.extend(length(stored.len() + SectionHead::OVERHEAD)?.to_le_bytes());
    section.extend(length(payload.len())?.to_le_bytes());
    section.extend(stored);
    section.extend(checksum(&section).to_le_bytes());
    Ok(section)
}

fn length(bytes: usize) -> Result<u32> {
    u32::try_from(bytes)
        .map_err(|_| fault!(InvalidState, "{bytes} bytes are more than a file can hold"))
}

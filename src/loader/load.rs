//! The loader's settings and entry points.

use std::path::Path;

use super::read::{self, Mode, Report};
use super::{Limits, LoadError, Loaded, Source, Strictness};
use crate::scene::{Handle, Object3D, Scene, Version};

/// Reads `.m3g` files of version 1.0 or 2.0 into a [`Scene`].
///
/// Loading is all or nothing: after an error the scene is as it was. A PNG or JPEG image loads
/// too, as a single [`Image2D`](crate::Image2D).
///
/// ```no_run
/// use m3g::{Handle, Loader, Scene, World};
///
/// let mut scene = Scene::new();
/// let loaded = Loader::new().with_lenient(true).load_file(&mut scene, "car.m3g")?;
/// for warning in loaded.warnings() {
///     eprintln!("{warning}");
/// }
/// let world: Handle<World> = loaded.find_root().ok_or("no world")?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Loader {
    pub(crate) strictness: Strictness,
    pub(crate) limits: Limits,
    pub(super) version: Version,
    pub(super) reference_objects: Vec<Handle<Object3D>>,
}

impl Default for Loader {
    fn default() -> Self {
        Self {
            strictness: Strictness::default(),
            limits: Limits::default(),
            version: Version::V2,
            reference_objects: Vec::new(),
        }
    }
}

impl Loader {
    /// A strict loader with the default [`Limits`].
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets which faults are let pass, with a [warning](Loaded::warnings) for each.
    pub fn with_strictness(self, strictness: Strictness) -> Self {
        Self { strictness, ..self }
    }

    /// Short for [`Strictness::Lenient`], or with `false` for [`Strictness::Strict`].
    pub fn with_lenient(self, lenient: bool) -> Self {
        self.with_strictness(if lenient {
            Strictness::Lenient
        } else {
            Strictness::Strict
        })
    }

    /// Sets the bounds on what one load may consume.
    pub fn with_limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Sets the latest version that is read; 2.0 by default. A phone refuses all but 1.0.
    pub fn with_version(self, version: Version) -> Self {
        Self { version, ..self }
    }

    /// Sets the objects of the scene under which a version 2.0 file looks for those that it names
    /// by user ID alone.
    #[doc(alias = "referenceObjects")]
    pub fn with_reference_objects<T>(self, roots: &[Handle<T>]) -> Self {
        Self {
            reference_objects: roots.iter().map(|root| root.erase()).collect(),
            ..self
        }
    }

    /// Loads a file, and what it refers to within the root that [`Source::file`] gives it.
    ///
    /// # Errors
    ///
    /// If one of the files cannot be read, is invalid, or passes a limit.
    #[doc(alias = "load")]
    pub fn load_file(
        &self,
        scene: &mut Scene,
        path: impl AsRef<Path>,
    ) -> Result<Loaded, LoadError> {
        self.load(scene, &Source::file(path, &self.limits)?)
    }

    /// Loads a file from memory. It can refer to no other; for that, see [`Source::resolve`].
    ///
    /// # Errors
    ///
    /// If it is invalid or passes a limit.
    #[doc(alias = "load")]
    pub fn load_bytes(&self, scene: &mut Scene, bytes: &[u8]) -> Result<Loaded, LoadError> {
        self.load(scene, &Source::from_bytes("", bytes))
    }

    /// Loads a file from anywhere: a JAR, a pack, a wider root, a [`Resolver`](crate::Resolver).
    ///
    /// # Errors
    ///
    /// If one of the files cannot be read, is invalid, or passes a limit.
    pub fn load(&self, scene: &mut Scene, source: &Source) -> Result<Loaded, LoadError> {
        let _span = tracing::info_span!("load").entered();
        let mut report = Report::new(Mode::Load(self.strictness));
        let mut loaded =
            scene.all_or_nothing(|scene| read::load(scene, source, self, &mut report))?;
        loaded.warnings = report.warnings;
        Ok(loaded)
    }

    /// Lists the ways in which a file, and those it refers to, depart from the specification.
    /// The list is empty just if it is an M3G file that a strict loader takes.
    ///
    /// The search goes on past a faulty field or object, and stops only at a limit or where the
    /// next object cannot be found.
    pub fn validate(&self, source: &Source) -> Vec<LoadError> {
        let mut report = Report::new(Mode::Validate);
        let last = source
            .check_identifier()
            .and_then(|()| read::load(&mut Scene::new(), source, self, &mut report))
            .err();
        report
            .warnings
            .into_iter()
            .map(|warning| warning.fault)
            .chain(last)
            .collect()
    }
}

impl Source {
    /// Tests that the bytes start as an M3G file does.
    ///
    /// # Errors
    ///
    /// If they do not, with what they appear to be instead.
    pub fn check_identifier(&self) -> Result<(), LoadError> {
        read::check_identifier(self.bytes()).map_err(|error| error.in_file(self.name()))
    }
}

//! One file, loaded.

use std::fmt::Display;
use std::path::Path;

use super::catalog::Catalog;
use super::error::{Error, ErrorKind, Result};
use super::labels::Labels;
use super::warning::Warning;
use crate::gltf::{self, Importer};
use crate::{
    AnimationTrack, Handle, LoadError, Loaded, Loader, Node, Object3D, Scene, Source, Version,
    World,
};

/// An M3G, glTF or OBJ file, loaded leniently into a scene of its own.
#[derive(Clone, Debug)]
pub struct Model {
    /// The file.
    pub source: Source,
    /// Its objects.
    pub scene: Scene,
    /// Its roots, names and references.
    pub loaded: Loaded,
    /// What a glTF file has and M3G has not.
    losses: Vec<gltf::Warning>,
    /// The last object that loading made. Any later one has been supplied, and has no number.
    newest: Option<Handle<Object3D>>,
}

impl Model {
    /// Loads the [single](Catalog::single) model that a name stands for.
    ///
    /// # Errors
    /// If there is none or are several, or it cannot be loaded.
    pub fn open(name: impl AsRef<Path>) -> Result<Self> {
        Ok(Self::load(
            Catalog::open(name, None)?.single()?.source.clone(),
        )?)
    }

    /// Loads an M3G, glTF or OBJ file, by its content. glTF keeps all that M3G 2.0 can hold of it.
    ///
    /// # Errors
    /// If it has a fault that cannot be repaired, or passes a limit.
    pub fn load(source: Source) -> std::result::Result<Self, LoadError> {
        Self::load_with(source, Importer::new().with_version(Version::V2))
    }

    /// As [`load`](Self::load), with the `importer` that reads the file if it is glTF or OBJ.
    ///
    /// # Errors
    /// If it has a fault that cannot be repaired, or passes a limit.
    pub fn load_with(source: Source, importer: Importer) -> std::result::Result<Self, LoadError> {
        let mut scene = Scene::new();
        let (losses, loaded) = if is_for_importer(&source) {
            let imported = importer.with_lenient(true).load(&mut scene, &source)?;
            (imported.warnings().to_vec(), imported.into_loaded())
        } else {
            // The loader would take a bare image too, which is no model.
            source.check_identifier()?;
            (
                Vec::new(),
                Loader::new().with_lenient(true).load(&mut scene, &source)?,
            )
        };
        Ok(Self {
            newest: scene.iter().map(|(object, _)| object).max(),
            source,
            scene,
            loaded,
            losses,
        })
    }

    /// Each kind of repair that loading made, and each thing that it left out.
    pub fn warnings(&self) -> Vec<Warning> {
        let mut warnings = Warning::distinct(self.loaded.warnings().iter().map(Warning::of_repair));
        warnings.extend(
            self.losses
                .iter()
                .map(|loss| Warning::new(self.source.name(), loss)),
        );
        warnings
    }

    /// Numbers and names its objects.
    pub fn labels(&self) -> Labels {
        Labels::new(&self.scene, &self.loaded, self.newest)
    }

    /// Animates each root to `time`, then aligns it, to its active camera if it is a World that
    /// holds that. Returns what went wrong; a fault in one root does not stop the others.
    pub fn pose(&mut self, time: i32) -> Vec<crate::Error> {
        let (scene, roots) = (&mut self.scene, self.loaded.roots());
        let mut faults = Vec::new();
        if roots.len() == 1 || scene.animate_all(roots, time).is_err() {
            faults.extend(
                roots
                    .iter()
                    .filter_map(|&root| scene.animate(root, time).err()),
            );
        }
        for top in roots.iter().filter_map(|root| root.downcast::<Node>()) {
            let camera = top
                .downcast::<World>()
                .and_then(|world| scene[world].active_camera());
            let camera = camera.filter(|&camera| scene.is_within(camera, top));
            faults.extend(scene.align_to(top, camera.map_or(top, Into::into)).err());
        }
        faults
    }

    /// The world time by which every track has played once, if anything moves.
    pub fn animation_length(&self) -> Option<i32> {
        let tracks = self.scene.iter::<AnimationTrack>();
        let ends = tracks.filter_map(|(track, _)| Some(self.scene.track_span(track)?.end));
        ends.max().filter(|&end| end > 0)
    }

    /// The engine's messages about this scene, each kind once, with the [labels'](Labels) numbers for objects.
    pub fn describe(&self, messages: &[impl Display]) -> Vec<Warning> {
        let mut messages = Vec::from_iter(messages.iter().map(ToString::to_string));
        if messages.iter().any(|message| message.contains(" #")) {
            self.labels().renumber(&self.scene, &mut messages);
        }
        Warning::distinct(
            messages
                .iter()
                .map(|message| Warning::new(self.source.name(), message)),
        )
    }

    /// One of the engine's errors about this scene, [described](Self::describe) likewise.
    pub fn error(&self, cause: impl Display) -> Error {
        Error::new(ErrorKind::Scene, &self.describe(&[cause])[0])
    }
}

/// A `.gltf` file that nothing recognises is too, so that its error speaks of JSON.
fn is_for_importer(source: &Source) -> bool {
    let bytes = source.bytes();
    gltf::is_gltf(bytes)
        || source.check_identifier().is_err()
            && (crate::obj::is_obj(bytes) || gltf::has_json_name(source))
}

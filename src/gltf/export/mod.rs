//! From a scene to glTF.
//!
//! Animation is worked out first, since it decides which nodes keep their components apart. All
//! else is read from a copy of the scene at time 0, so that what glTF cannot animate is at least
//! caught as the first frame shows it. Pointer channels come last, when it is known which materials,
//! cameras and lights there are to point at.

mod alignment;
mod animation;
mod bindings;
mod blend;
mod budget;
mod camera;
mod channel;
mod clips;
mod context;
mod document;
mod formula;
mod light;
mod material;
mod mesh;
mod motion;
mod nodes;
mod options;
mod pointers;
mod skin;
mod sprite;
mod texture;
mod timeline;
mod track;
mod tracks;
mod tree;
mod vertices;
mod world;

use std::collections::{HashMap, HashSet};

use base64::Engine;
use serde_json::Value;

use super::warning::Warnings;
use super::{Warning, WarningKind, container};
use crate::scene::error::ensure;
use crate::{Handle, Loaded, Node, Result, Scene};
use alignment::viewer;
use context::Export;
use document::Document;
use options::Options;

/// Turns trees of a [`Scene`] into glTF.
///
/// Each World becomes a glTF scene, and the nodes that are in none make one more. All that plays
/// from world time 0 on becomes the first animation; a controller of weight 0 gets its own.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Exporter {
    options: Options,
}

/// A finished glTF asset, which can be had in either form. Both hold their images and data.
#[derive(Clone, Debug)]
pub struct Exported {
    json: Value,
    data: Vec<u8>,
    warnings: Vec<Warning>,
}

impl Exporter {
    /// An exporter that names objects by their class and user ID.
    pub fn new() -> Self {
        Self::default()
    }

    /// Uses the artist's [names](Loaded::name) of a loaded file.
    pub fn with_names(mut self, loaded: &Loaded) -> Self {
        self.options.names = loaded.names.clone();
        self
    }

    /// Sets how much world time the first animation covers, in milliseconds up to ten minutes. By
    /// default it lasts until all that plays once has ended and the loops meet again.
    pub fn with_duration(mut self, milliseconds: impl Into<Option<i32>>) -> Self {
        self.options.duration = milliseconds.into();
        self
    }

    /// Sets what the file gives as the program that made it. By default that is this library.
    pub fn with_generator(mut self, text: impl Into<String>) -> Self {
        self.options.generator = Some(text.into());
        self
    }

    /// Converts the nodes among `roots`, and everything below them. The scene is left as it is.
    ///
    /// # Errors
    /// If no root is a node, a handle is stale, a transform is not finite, or the result or the
    /// work would pass a limit.
    pub fn export<T>(&self, scene: &Scene, roots: &[Handle<T>]) -> Result<Exported> {
        let _span = tracing::info_span!("export").entered();
        let tops = tops(scene, roots)?;
        let mut warnings = Warnings::default();
        let mut posed = scene.clone();
        // A track that cannot be played is reported where its keys are read.
        let is_posed = posed.animate_all(&tops, 0).is_ok();
        for &top in &tops {
            if !is_posed {
                _ = posed.animate(top, 0);
            }
            _ = posed.align_to(top, viewer(scene, top).map_or(top, Into::into));
        }
        for root in roots.iter().filter(|root| !root.class().is::<Node>()) {
            warnings.add(
                WarningKind::Scene,
                &self.options.subject(scene, *root),
                "left out, as it is in no node",
            );
        }
        let mut export = Export {
            options: &self.options,
            scene: &posed,
            document: Document::new(self.options.generator.as_deref()),
            warnings,
            budget: budget::Budget::new(),
            bindings: bindings::Bindings::default(),
            nodes: HashMap::new(),
            meshes: HashMap::new(),
            materials: HashMap::new(),
            textures: HashMap::new(),
            images: HashMap::new(),
            has_appearances: mesh::has_appearances(scene, &tops),
        };
        let tracks = export.gather_tracks(scene, &tops)?;
        let mut clips = export.sample_clips(scene, &tops, &tracks)?;
        export.add_scenes(scene, &tops, &clips)?;
        export.sample_pointers(&tracks, &mut clips.list)?;
        export.add_animations(&clips.list)?;
        let (json, data) = export.document.finish()?;
        Ok(Exported {
            json,
            data,
            warnings: export.warnings.into_vec(),
        })
    }
}

impl Exported {
    /// The bytes of a `.glb` file.
    pub fn to_glb(&self) -> Vec<u8> {
        container::join(self.json.to_string().as_bytes(), &self.data)
    }

    /// The text of a `.gltf` file.
    pub fn to_gltf(&self) -> String {
        let mut json = self.json.clone();
        if let Some(buffer) = json.pointer_mut("/buffers/0") {
            let data = base64::prelude::BASE64_STANDARD.encode(&self.data);
            buffer["uri"] = format!("data:application/octet-stream;base64,{data}").into();
        }
        format!("{json:#}\n")
    }

    /// What other programs will not see, or will see differently.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }
}

/// The nodes among `roots`, without those that another of them already leads to.
fn tops<T>(scene: &Scene, roots: &[Handle<T>]) -> Result<Vec<Handle<Node>>> {
    roots
        .iter()
        .try_for_each(|root| scene.try_get(root.erase()).map(drop))?;
    let mut given = HashSet::new();
    let mut tops: Vec<Handle<Node>> = roots.iter().filter_map(|root| root.downcast()).collect();
    tops.retain(|&top| given.insert(top));
    tops.retain(|&top| !scene.ancestors(top).any(|above| given.contains(&above)));
    ensure!(
        !tops.is_empty(),
        InvalidArgument,
        "there is no node to export, and glTF holds nothing outside nodes"
    );
    Ok(tops)
}

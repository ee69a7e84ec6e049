//! An open model, and what the user has done to it.

use std::collections::BTreeSet;
use std::path::PathBuf;

use super::address::file_of;
use super::clips::ClipSwitches;
use super::error::{Error, ErrorKind, Result};
use super::image_file::ImageFile;
use super::labels::Labels;
use super::lanes::{self, Lane};
use super::model::Model;
use super::playback::Player;
use super::warning::Warning;
use crate::{AnimationController, Handle, Image2D, Node, Scene, Stage};

/// A model as a viewer holds it: staged, with clips to switch, a selection and textures to try on.
#[derive(Debug)]
pub struct Document {
    /// Poses a copy of the model, which answers to the same handles.
    pub player: Player,
    /// The node that the user has chosen.
    pub selection: Option<Handle<Node>>,
    /// What is wrong with the file.
    pub warnings: Vec<Warning>,
    model: Model,
    labels: Labels,
    length: i32,
    lanes: Vec<Lane>,
    remarks: Vec<Warning>,
    switches: ClipSwitches,
    overrides: Vec<TextureOverride>,
}

/// An image that the user has put on a node, or on the whole model.
#[derive(Debug)]
struct TextureOverride {
    node: Option<Handle<Node>>,
    file: ImageFile,
}

impl Document {
    /// Stages a model at time 0, for a picture of this shape.
    ///
    /// # Errors
    /// If it has nothing that can be shown.
    pub fn new(model: Model, aspect_ratio: f32) -> Result<Self> {
        let switches = ClipSwitches::default();
        let mut textured = model.clone();
        let namesake = textured.apply_namesake_texture();
        let (scene, stage, length) =
            stage(&textured, None, &switches, aspect_ratio).map_err(|error| model.error(error))?;
        Ok(Self {
            labels: model.labels(),
            lanes: Lane::all(&model.scene, length),
            warnings: model.warnings(),
            remarks: namesake
                .into_iter()
                .chain(model.describe(stage.warnings()))
                .collect(),
            player: Player::new(scene, stage),
            model,
            length,
            selection: None,
            switches,
            overrides: Vec::new(),
        })
    }

    /// The model as it was loaded.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// What its objects are called.
    pub fn labels(&self) -> &Labels {
        &self.labels
    }

    /// The end of the timeline, or 0 if nothing moves.
    pub fn length(&self) -> i32 {
        self.length
    }

    /// Each clip on the timeline.
    pub fn lanes(&self) -> &[Lane] {
        &self.lanes
    }

    /// What had to be supplied to show it.
    pub fn remarks(&self) -> &[Warning] {
        &self.remarks
    }

    /// Takes over the camera, the time, the selection, the switches and the textures from an earlier
    /// version of the same file. Textures that came from disk are read again.
    pub fn restore_state(&mut self, earlier: &Self) {
        let successors = self.labels.successors(&earlier.labels);
        let find = |node| successors.of(node);
        self.player.restore_state(&earlier.player, find);
        self.selection = earlier
            .selection
            .and_then(find)
            .filter(|&node| self.player.scene().is_within(node, self.player.world()));
        let switches = earlier.switches.0.iter();
        self.switches
            .0
            .extend(switches.filter_map(|(&clip, &is_on)| Some((successors.of(clip)?, is_on))));
        let mut failures = Vec::new();
        for TextureOverride { node, file } in &earlier.overrides {
            if let Some(node) = node.map_or(Some(None), |node| find(node).map(Some)) {
                let fresh = file.name.as_ref().map(ImageFile::open);
                let fresh = fresh.and_then(|it| it.map_err(|error| failures.push(error)).ok());
                let file = fresh.unwrap_or_else(|| file.clone());
                self.overrides.push(TextureOverride { node, file });
            }
        }
        if !(self.switches.0.is_empty() && self.overrides.is_empty()) {
            failures.extend(self.restage().err());
        }
        let name = self.model.source.name();
        self.warnings
            .extend(failures.iter().map(|error| Warning::new(name, error)));
    }

    /// Whether a clip plays.
    pub fn is_on(&self, clip: Handle<AnimationController>) -> bool {
        self.switches.is_on(&self.model.scene, clip)
    }

    /// Switches a clip off or on. What it animates goes back to its stored value.
    ///
    /// # Errors
    /// If the model cannot be staged that way. Nothing is changed then.
    pub fn toggle(&mut self, clip: Handle<AnimationController>) -> Result {
        let mut switches = self.switches.clone();
        switches.0.insert(clip, !self.is_on(clip));
        self.switch(switches)
    }

    /// Switches a clip on and the others off.
    ///
    /// # Errors
    /// As [`toggle`](Self::toggle).
    pub fn solo(&mut self, clip: Handle<AnimationController>) -> Result {
        self.switch(ClipSwitches::only(&self.model, |it| it == clip))
    }

    fn switch(&mut self, switches: ClipSwitches) -> Result {
        let before = std::mem::replace(&mut self.switches, switches);
        self.restage().inspect_err(|_| self.switches = before)
    }

    /// Puts an image on the selection, or on the whole model.
    ///
    /// # Errors
    /// If no mesh there has texture coordinates.
    pub fn override_texture(&mut self, file: ImageFile) -> Result {
        let node = self
            .selection
            .filter(|&node| self.model.scene.contains(node));
        let (texture, mut trial) = (TextureOverride { node, file }, self.player.scene().clone());
        let is_taken = texture.apply(&mut trial, &[self.player.world().into()]);
        if !is_taken.map_err(|error| self.model.error(error))? {
            let what = node.map_or("the model".into(), |node| self.labels.caption(node));
            let cause = format!(
                "{}: {what} has no mesh with texture coordinates to put the image on",
                self.model.source.name()
            );
            return Err(Error::new(ErrorKind::Scene, cause));
        }
        self.warnings.extend_from_slice(&texture.file.warnings);
        self.overrides.retain(|earlier| earlier.node != node);
        self.overrides.push(texture);
        self.restage()
    }

    /// The model as it was loaded, with the textures on that it is shown with: what to export.
    ///
    /// # Errors
    /// If a texture cannot be made of one of the images.
    pub fn textured_model(&self) -> Result<Model> {
        let mut model = self.model.clone();
        if self.overrides.iter().all(|texture| texture.node.is_some()) {
            model.apply_namesake_texture();
        }
        let roots = model.root_nodes();
        for texture in &self.overrides {
            texture
                .apply(&mut model.scene, &roots)
                .map_err(|error| self.model.error(error))?;
        }
        Ok(model)
    }

    /// The files on disk that it was made of.
    pub fn files(&self) -> impl Iterator<Item = PathBuf> {
        let images = self
            .overrides
            .iter()
            .filter_map(|it| it.file.name.as_deref());
        self.model
            .source
            .paths_read()
            .into_iter()
            .chain(images.map(|name| file_of(name).to_owned()))
    }

    /// When the selection's own tracks, and those of its appearances, pass a key.
    pub fn selection_keys(&self) -> Vec<i32> {
        let (scene, mut tracks) = (self.player.scene(), BTreeSet::new());
        let mut pending = Vec::from_iter(
            self.selection
                .map(Handle::erase)
                .filter(|&it| scene.contains(it)),
        );
        while let Some(object) = pending.pop() {
            tracks.extend(scene[object].animation_tracks());
            pending.extend(
                scene
                    .references(object)
                    .into_iter()
                    .filter(|it| !it.class().is::<Node>()),
            );
        }
        lanes::key_times(scene, tracks, self.length)
    }

    /// Animation overwrites what it animates, so a change starts again from the loaded model.
    fn restage(&mut self) -> Result {
        // A file of loose buffers has no mesh to take an image until it is staged.
        let is_loose = self.model.parts().is_empty();
        let image = self
            .overrides
            .last()
            .filter(|_| is_loose)
            .map(|texture| &texture.file.image);
        let staged = stage(&self.textured_model()?, image, &self.switches, 1.0);
        let staged = staged.map(|(scene, stage, length)| (Player::new(scene, stage), length));
        let (mut player, length) = staged.map_err(|error| self.model.error(error))?;
        player.restore_state(&self.player, Some);
        self.selection = self.selection.filter(|&node| player.scene().contains(node));
        (self.player, self.length) = (player, length);
        self.lanes = Lane::all(&self.model.scene, length);
        Ok(())
    }
}

impl TextureOverride {
    /// Returns whether any mesh took the image. `whole` stands for the whole model.
    fn apply(&self, scene: &mut Scene, whole: &[Handle<Node>]) -> crate::Result<bool> {
        let image = scene.add(self.file.image.clone());
        let tops = self.node.as_ref().map_or(whole, std::slice::from_ref);
        tops.iter().try_fold(false, |any, &top| {
            Ok(Stage::apply_texture(scene, top, image)? || any)
        })
    }
}

/// Also gives the length of what plays. If that is nothing, the timeline stays, to switch things on.
fn stage(
    model: &Model,
    texture: Option<&Image2D>,
    switches: &ClipSwitches,
    aspect_ratio: f32,
) -> crate::Result<(Scene, Stage, i32)> {
    let playing = |switches: &ClipSwitches| {
        let mut copy = model.clone();
        switches.apply(&mut copy.scene).map(|()| copy)
    };
    let mut shown = playing(switches)?;
    let length = match shown.animation_length() {
        None => playing(&ClipSwitches::only(model, |_| true))?.animation_length(),
        length => length,
    };
    let texture = texture.map(|image| shown.scene.add(image.clone()));
    let options = model
        .stage_options(aspect_ratio)
        .with_end_time(length)
        .with_texture(texture);
    let stage = Stage::new(&mut shown.scene, model.loaded.roots(), &options)?;
    Ok((shown.scene, stage, length.unwrap_or(0)))
}

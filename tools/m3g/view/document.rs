//! An open model, and what the user has done to it.

use std::collections::BTreeSet;
use std::path::PathBuf;

use m3g::gltf::Importer;
use m3g::{AnimationController, Handle, Image2D, Node, Scene, Stage, StageOptions};

use super::lanes::{self, Lane};
use super::names::Names;
use super::player::Player;
use super::switches::Switches;
use crate::catalog::Entry;
use crate::failure::Result;
use crate::input::{Address, Model};
use crate::shot;

#[derive(Debug)]
pub struct Document {
    /// As it was loaded. The player has a copy, which answers to the same handles.
    pub model: Model,
    pub names: Names,
    pub player: Player,
    /// The end of the timeline, or 0 if nothing moves.
    pub length: i32,
    pub lanes: Vec<Lane>,
    /// What is wrong with the file.
    pub warnings: Vec<String>,
    /// What had to be supplied to show it.
    pub remarks: Vec<String>,
    pub selection: Option<Handle<Node>>,
    switches: Switches,
    skins: Vec<Skin>,
}

/// An image that the user has put on a node, or on the whole model.
#[derive(Debug)]
struct Skin {
    node: Option<Handle<Node>>,
    file: PathBuf,
    image: Image2D,
}

impl Document {
    pub fn open(entry: &Entry, aspect_ratio: f32) -> Result<Self> {
        let model = Model::load(entry.source.clone())?;
        let (switches, own_name) = (Switches::default(), format!("{}: ", model.source.name()));
        let unnamed = |line: String| line.trim_start_matches(&own_name).to_owned();
        let warnings = model.warnings().map(unnamed).collect();
        let (scene, stage, length) =
            stage(&model, &switches, aspect_ratio).map_err(|error| model.failure(error))?;
        Ok(Self {
            names: Names::of(&model),
            lanes: Lane::all(&model.scene, length),
            remarks: model
                .describe(stage.warnings())
                .into_iter()
                .map(unnamed)
                .collect(),
            player: Player::new(scene, stage),
            model,
            length,
            warnings,
            selection: None,
            switches,
            skins: Vec::new(),
        })
    }

    /// Takes over the camera, the selection, the switches and the dropped images from an earlier
    /// version of the same file.
    pub fn succeed(&mut self, earlier: &Self) {
        let find = |node| self.names.successor(&earlier.names, node);
        self.player.succeed(&earlier.player, find);
        self.selection = earlier
            .selection
            .and_then(find)
            .filter(|&node| self.player.scene().is_within(node, self.player.world()));
        for (&controller, &is_on) in &earlier.switches.0 {
            let controller = self.names.successor(&earlier.names, controller);
            self.switches.0.extend(controller.map(|it| (it, is_on)));
        }
        for Skin { node, file, image } in &earlier.skins {
            if let Some(node) = node.map_or(Some(None), |node| find(node).map(Some)) {
                let image = read_image(file.clone())
                    .inspect_err(|failure| self.warnings.push(failure.to_string()))
                    .unwrap_or_else(|_| image.clone());
                self.skins.push(Skin {
                    node,
                    file: file.clone(),
                    image,
                });
            }
        }
        if !(self.switches.0.is_empty() && self.skins.is_empty())
            && let Err(failure) = self.restage()
        {
            self.warnings.push(failure.to_string());
        }
    }

    pub fn is_on(&self, controller: Handle<AnimationController>) -> bool {
        self.switches.is_on(&self.model.scene, controller)
    }

    /// Switches a controller off or on. What it animates goes back to its stored value.
    pub fn toggle(&mut self, controller: Handle<AnimationController>) -> Result {
        self.switch(vec![(controller, !self.is_on(controller))])
    }

    /// Switches a controller on and the others off, except the one that glTF's actions rely on.
    pub fn solo(&mut self, controller: Handle<AnimationController>) -> Result {
        let all = self.lanes.iter().map(|lane| lane.controller);
        let choices = all.map(|it| {
            (
                it,
                it == controller || self.names.name(it) == Importer::REST_POSE,
            )
        });
        self.switch(choices.collect())
    }

    fn switch(&mut self, choices: Vec<(Handle<AnimationController>, bool)>) -> Result {
        let before = self.switches.clone();
        self.switches.0.extend(choices);
        self.restage().inspect_err(|_| self.switches = before)
    }

    /// Puts an image on the selection, or on the whole model.
    pub fn wear(&mut self, file: PathBuf) -> Result {
        let node = self
            .selection
            .filter(|&node| self.model.scene.contains(node));
        let skin = Skin {
            node,
            image: read_image(file.clone())?,
            file,
        };
        let (mut trial, top) = (
            self.player.scene().clone(),
            node.unwrap_or(self.player.world().into()),
        );
        if !skin
            .put_on(&mut trial, &[top])
            .map_err(|error| self.model.failure(error))?
        {
            let what = node.map_or("the model", |node| self.names.name(node));
            return Err(self.model.failure(format_args!(
                "{what} has no mesh with texture coordinates to put the image on"
            )));
        }
        self.skins.retain(|earlier| earlier.node != node);
        self.skins.push(skin);
        self.restage()
    }

    /// The model as it was loaded, with the dropped images on.
    pub fn dressed_model(&self) -> Result<Model> {
        let mut model = self.model.clone();
        let roots: Vec<_> = model
            .loaded
            .roots()
            .iter()
            .filter_map(|root| root.downcast())
            .collect();
        for skin in &self.skins {
            skin.put_on(&mut model.scene, &roots)
                .map_err(|error| self.model.failure(error))?;
        }
        Ok(model)
    }

    /// The files on disk that it was made of.
    pub fn files(&self) -> impl Iterator<Item = PathBuf> {
        let images = self
            .skins
            .iter()
            .map(|skin| Address::parse(&skin.file).file.to_owned());
        self.model.source.paths_read().into_iter().chain(images)
    }

    /// When the selection's own tracks, and those of its appearances, pass a key.
    pub fn selection_keys(&self) -> Vec<i32> {
        let scene = self.player.scene();
        let (mut tracks, mut pending) = (
            BTreeSet::new(),
            Vec::from_iter(self.selection.map(Handle::erase)),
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
        let staged =
            stage(&self.model, &self.switches, 1.0).and_then(|(mut scene, stage, length)| {
                self.skins.iter().try_for_each(|skin| {
                    skin.put_on(&mut scene, &[stage.world().into()]).map(drop)
                })?;
                Ok((Player::new(scene, stage), length))
            });
        let (mut player, length) = staged.map_err(|error| self.model.failure(error))?;
        player.succeed(&self.player, Some);
        self.selection = self.selection.filter(|&node| player.scene().contains(node));
        (self.player, self.length) = (player, length);
        self.lanes = Lane::all(&self.model.scene, length);
        Ok(())
    }
}

impl Skin {
    /// Returns whether any mesh took the image. `whole` stands for the whole model.
    fn put_on(&self, scene: &mut Scene, whole: &[Handle<Node>]) -> m3g::Result<bool> {
        let image = scene.add(self.image.clone());
        let tops = self.node.as_ref().map_or(whole, std::slice::from_ref);
        tops.iter().try_fold(false, |any, &top| {
            Ok(Stage::apply_texture(scene, top, image)? || any)
        })
    }
}

fn read_image(file: PathBuf) -> Result<Image2D> {
    let mut scene = Scene::new();
    let image = shot::load_texture(&mut scene, &shot::open_texture(file)?)?;
    Ok(scene[image].clone())
}

/// Also gives the length of what plays. If that is nothing, the timeline stays, to switch things on.
fn stage(
    model: &Model,
    switches: &Switches,
    aspect_ratio: f32,
) -> m3g::Result<(Scene, Stage, i32)> {
    let mut playing = switches.applied_to(model)?;
    let length = match playing.animation_length() {
        None => Switches::all_on(&model.scene)
            .applied_to(model)?
            .animation_length(),
        length => length,
    };
    let options = StageOptions::new(aspect_ratio)
        .with_end_time(length)
        .with_exporter(model.loaded.exporter());
    let stage = Stage::new(&mut playing.scene, model.loaded.roots(), &options)?;
    Ok((playing.scene, stage, length.unwrap_or(0)))
}

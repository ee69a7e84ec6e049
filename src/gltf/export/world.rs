//! Worlds as glTF scenes.

use gltf_json::{Index, extensions};

use super::alignment::viewer;
use super::clips::Clips;
use super::context::Export;
use super::tree::Tree;
use crate::gltf::WarningKind;
use crate::gltf::extras::Extras;
use crate::gltf::pointer::Holder;
use crate::gltf::state::{BackgroundState, Extension, STATE, SceneState};
use crate::{Background, ChannelMask, Color, Handle, Node, Result, Scene, TransformExt, World};

impl Export<'_> {
    /// `stored` is the scene before it was animated.
    pub(super) fn add_scenes(
        &mut self,
        stored: &Scene,
        tops: &[Handle<Node>],
        clips: &Clips,
    ) -> Result<()> {
        for world in tops.iter().filter_map(|top| top.downcast::<World>()) {
            let camera = viewer(self.scene, world.into());
            let tree = Tree {
                stored,
                clips,
                camera: camera
                    .and_then(|it| Some((it, self.scene.world_transform(it).ok()?.invert().ok()?))),
                focus: self.scene.bounds(world)?,
            };
            let nodes = self.add_tree(world.into(), &tree)?;
            let state = SceneState {
                loose: false,
                camera: camera.map(|camera| self.nodes[&camera.into()].inner),
                background: self.scene[world]
                    .background()
                    .map(|it| self.background(it))
                    .transpose()?,
            };
            self.add_scene(Some(world), nodes, &state);
        }
        let mut nodes = Vec::new();
        for &top in tops.iter().filter(|top| top.downcast::<World>().is_none()) {
            let focus = self
                .scene
                .bounds(top)?
                .transformed(&self.scene[top].composite_transform());
            nodes.extend(self.add_tree(
                top,
                &Tree {
                    stored,
                    clips,
                    camera: None,
                    focus,
                },
            )?);
        }
        if !nodes.is_empty() {
            self.add_scene(
                None,
                nodes,
                &SceneState {
                    loose: true,
                    ..SceneState::default()
                },
            );
        }
        Ok(())
    }

    fn add_scene(
        &mut self,
        world: Option<Handle<World>>,
        nodes: Vec<Index<gltf_json::Node>>,
        state: &SceneState,
    ) {
        let mut extensions = extensions::scene::Scene::default();
        state.write(&mut extensions.others);
        self.document.uses(STATE);
        let scene = gltf_json::Scene {
            name: world.map(|world| self.name(world)),
            extras: world
                .and_then(|world| Extras::with_user_id(self.scene[world].user_id()).write()),
            extensions: Some(extensions),
            nodes,
        };
        let index = self.document.root.push(scene);
        if let Some(background) = world.and_then(|world| self.scene[world].background()) {
            self.bindings
                .bind_state(index.value(), Holder::Background, background.erase());
        }
        self.document.root.scene.get_or_insert(index);
    }

    fn background(&mut self, handle: Handle<Background>) -> Result<BackgroundState> {
        let background = self.scene.try_get(handle)?;
        if background.image().is_some() || background.color().opaque() != Color::BLACK {
            self.warn(
                WarningKind::Scene,
                handle,
                "glTF has no background; only this engine reads it back",
            );
        }
        if background.color_clear_mask() != ChannelMask::ALL || !background.is_depth_clear_enabled()
        {
            self.warn(
                WarningKind::Scene,
                handle,
                "that it leaves colour or depth uncleared is lost",
            );
        }
        if background.depth() != 1.0 || background.stencil().is_some_and(|value| value != 0) {
            let message = "the depth and stencil values that it clears to are lost";
            self.warn(WarningKind::Scene, handle, message);
        }
        let crop = background.crop();
        Ok(BackgroundState {
            color: background.color().to_argb(),
            image: background
                .image()
                .map(|image| self.image(image))
                .transpose()?,
            modes: [background.image_mode_x(), background.image_mode_y()],
            crop: [crop.x, crop.y, crop.width, crop.height],
        })
    }
}

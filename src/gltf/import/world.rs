//! Scenes as Worlds.

use std::collections::{HashMap, HashSet};

use gltf_json::Index;

use super::nodes::Tree;
use super::{Import, Result, item};
use crate::gltf::WarningKind;
use crate::gltf::state::{BackgroundState, SceneState};
use crate::{
    Background, Camera, Class, Color, Crop, Handle, Limit, LoadError, LoadErrorKind, Mesh, Node,
    Object3D, World,
};

pub(super) struct Built {
    pub handle: Handle<World>,
    /// The nodes were exported from no World, so this one only holds them for now.
    is_loose: bool,
}

impl Import<'_> {
    /// At least one. A file without scenes is a library of nodes, which all go into one World.
    pub(super) fn add_worlds(&mut self) -> Result<Vec<Built>> {
        let root = &self.document.root;
        let parents = root.nodes.iter().enumerate().flat_map(|(parent, node)| {
            node.children
                .iter()
                .flatten()
                .map(move |child| (child.value(), parent))
        });
        let parents: HashMap<_, _> = parents.collect();
        let mut skeletal = HashSet::new();
        for joint in root
            .skins
            .iter()
            .flat_map(|skin| skin.joints.iter().chain(&skin.skeleton))
        {
            let mut next = Some(joint.value());
            while let Some(node) = next.filter(|&node| skeletal.insert(node)) {
                next = parents.get(&node).copied();
            }
        }
        if root.scenes.is_empty() && root.scene.is_none() {
            let tops = (0..root.nodes.len()).filter(|node| !parents.contains_key(node));
            let nodes = tops.map(|node| Index::new(node as u32)).collect();
            let library = gltf_json::Scene {
                nodes,
                name: None,
                extensions: None,
                extras: None,
            };
            return Ok(vec![self.add_world(0, &library, &skeletal, &parents)?]);
        }
        let mut first = root.scene.map_or(0, |scene| scene.value());
        if let Err(fault) = item(&root.scenes, "scenes", first)
            && !root.scenes.is_empty()
        {
            self.files.repair(fault, "the first is the default")?;
            first = 0;
        }
        let order =
            std::iter::once(first).chain((0..root.scenes.len()).filter(|&index| index != first));
        order
            .map(|index| {
                self.add_world(
                    index,
                    item(&root.scenes, "scenes", index)?,
                    &skeletal,
                    &parents,
                )
            })
            .collect()
    }

    fn add_world(
        &mut self,
        index: usize,
        json: &gltf_json::Scene,
        skeletal: &HashSet<usize>,
        parents: &HashMap<usize, usize>,
    ) -> Result<Built> {
        let label = self.label("scenes", index, json.name.as_deref(), &json.extras);
        let world = self.scene.add(World::new().with_user_id(label.user_id));
        self.pointers.made.worlds.insert(index, world);
        let state: SceneState = self
            .extension(&label, json.extensions.as_ref().map(|it| &it.others))
            .unwrap_or_default();
        let (shared, mut own): (Vec<_>, Vec<_>) = json
            .nodes
            .iter()
            .map(Index::value)
            .partition(|top| self.placed.contains_key(top));
        if !shared.is_empty() {
            self.warn(
                WarningKind::Scene,
                &label.title,
                "nodes that an earlier scene also holds are left out",
            );
        }
        let mut tree = Tree {
            skeletal,
            skinned: Vec::new(),
            lights: Vec::new(),
        };
        // A scene should not list a node that has a parent. If it does, the parent comes first.
        own.sort_by_key(|top| parents.contains_key(top));
        self.add_nodes(world, &own, &mut tree)?;
        self.unscale_cameras(world)?;
        self.add_skins(world, &tree.skinned)?;
        self.check_depth(world.into())?;
        self.expose(world, &tree.lights)?;

        let named = state
            .camera
            .and_then(|node| self.placed.get(&node.value()))
            .map(|placed| placed.node);
        let tops = named
            .filter(|&node| self.scene.is_within(node, world))
            .into_iter()
            .chain([world.into()]);
        let camera = tops
            .flat_map(|top| self.scene.subtree(top))
            .find_map(Handle::downcast::<Camera>);
        self.scene[world].set_active_camera(camera);
        if let Some(state) = &state.background {
            let background = self
                .background(state)
                .map_err(|error| error.within(&label.title))?;
            self.scene[world].set_background(background);
        }
        Ok(Built {
            handle: world,
            is_loose: state.loose && !own.is_empty(),
        })
    }

    fn background(&mut self, state: &BackgroundState) -> Result<Handle<Background>> {
        let mut background = Background::new().with_color(Color::from_argb(state.color));
        if let Some(image) = state.image {
            let image = self.picture(image.value())?;
            background = background.with_image(self.scene, image)?;
        }
        let [x, y, width, height] = state.crop;
        background.set_crop(Crop::new(x, y, width, height))?;
        background.set_image_mode(state.modes[0], state.modes[1]);
        Ok(self.scene.add(background))
    }

    /// Skins add levels, so this is tested again on the finished tree.
    pub(super) fn check_depth(&self, top: Handle<Node>) -> Result<()> {
        let mut depths: HashMap<Handle<Node>, u64> = HashMap::new();
        for node in self.scene.subtree(top) {
            let depth = self
                .scene
                .parent(node)
                .map_or(1, |parent| depths[&parent] + 1);
            self.options.loader.limits.check(Limit::Depth, depth)?;
            depths.insert(node, depth);
        }
        Ok(())
    }

    pub(super) fn check_something_is_left(&self, worlds: &[Built]) -> Result<()> {
        let holds = |wanted: fn(Class) -> bool| {
            worlds
                .iter()
                .flat_map(|world| self.scene.reachable(world.handle))
                .any(|it| wanted(it.class()))
        };
        if self.has_points_or_lines && !holds(Class::is::<Mesh>) {
            let message = "it has only points or lines, and M3G 1.1 draws only triangles";
            return Err(LoadError::new(LoadErrorKind::Unsupported, message));
        }
        // Repairs that leave out every triangle have repaired nothing.
        let has_meshes = self.document.root.nodes.iter().any(|it| it.mesh.is_some());
        let mut faults = self.files.repairs.iter().map(|repair| repair.fault());
        if let Some(fault) = faults.find(|fault| fault.kind() == LoadErrorKind::Value)
            && has_meshes
            && !holds(Class::is::<Mesh>)
        {
            return Err(fault.clone());
        }
        if !holds(|class| class != Class::World) {
            return Err(LoadError::new(
                LoadErrorKind::Structure,
                "no scene of it has any nodes",
            ));
        }
        Ok(())
    }

    pub(super) fn roots(&mut self, worlds: &[Built]) -> Result<Vec<Handle<Object3D>>> {
        let mut roots = Vec::new();
        for world in worlds {
            if !world.is_loose {
                roots.push(world.handle.erase());
                continue;
            }
            for top in Vec::from_iter(self.scene.children(world.handle)) {
                self.scene.detach(top)?;
                roots.push(top.erase());
            }
        }
        Ok(roots)
    }
}

//! Rewriting what M3G 2.0 added in the terms of M3G 1.1, for saving and for importing for phones.
//!
//! What has an exact or a near form gets it, and each loss is named. The steps change a scene in
//! place, in an order in which each can count on those before: tracks, then single objects, then
//! the meshes, which copy from both.

mod appearance;
mod meshes;
mod needs;
mod nodes;
mod parts;
mod quantize;
mod skins;
mod strips;
mod textures;
mod tracks;

use std::collections::{HashMap, HashSet};
use std::fmt;

use super::limits::Budget;
use super::{LoadError, links};
use crate::scene::{Handle, Node, Object3D, RenderPass, Scene};
pub(super) use needs::needs_version_2;

type Result<T, E = LoadError> = std::result::Result<T, E>;

/// Something of M3G 2.0 that a version 1.0 file has no form for, or only a near one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SaveWarning {
    object: Handle<Object3D>,
    message: String,
}

impl SaveWarning {
    /// The object that it is about.
    pub fn object(&self) -> Handle<Object3D> {
        self.object
    }

    /// What was lost, or done instead.
    pub fn message(&self) -> &str {
        &self.message
    }
}

impl fmt::Display for SaveWarning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.object, self.message)
    }
}

/// One rewriting under way.
struct Downgrade<'a> {
    scene: &'a mut Scene,
    budget: &'a mut Budget,
    max_texture_size: u32,
    warnings: Vec<SaveWarning>,
    /// The groups that have taken the place of meshes which had to be split.
    groups: HashMap<Handle<Node>, Handle<Node>>,
    textures: textures::Made,
    tracks: tracks::Made,
    buffers: quantize::Made,
    meshes: meshes::Made,
}

/// Rewrites all that `roots` lead to. The roots change with it, and some may go.
pub(crate) fn downgrade(
    scene: &mut Scene,
    roots: &mut Vec<Handle<Object3D>>,
    max_texture_size: u32,
    budget: &mut Budget,
) -> Result<Vec<SaveWarning>> {
    let mut run = Downgrade {
        scene,
        budget,
        max_texture_size,
        warnings: Vec::new(),
        groups: HashMap::new(),
        textures: Default::default(),
        tracks: Default::default(),
        buffers: Default::default(),
        meshes: Default::default(),
    };
    run.replace_passes(roots);
    let mut objects = Vec::from_iter(links::closure(run.scene, roots.iter().copied())?);
    objects.sort_unstable();
    run.tracks(&objects, roots)?;
    run.textures(&objects)?;
    objects
        .iter()
        .try_for_each(|&object| run.appearance_part(object))?;
    objects
        .iter()
        .filter_map(|object| object.downcast())
        .try_for_each(|node| run.node(node))?;
    objects
        .iter()
        .filter_map(|object| object.downcast())
        .try_for_each(|mesh| run.mesh(mesh))?;
    *roots = roots
        .iter()
        .filter_map(|&root| run.root(root).transpose())
        .collect::<Result<_>>()?;
    if !run.groups.is_empty() {
        // What has been made since, such as the parts of a skin, may refer to a split mesh too.
        let groups = run.groups.values().map(|group| group.erase());
        let objects = Vec::from_iter(links::closure(
            run.scene,
            objects.into_iter().chain(groups),
        )?);
        run.scene.redirect(&objects, &run.groups);
    }
    Ok(run.warnings)
}

impl Downgrade<'_> {
    fn warn<T>(&mut self, object: Handle<T>, message: impl fmt::Display) {
        self.warnings.push(SaveWarning {
            object: object.erase(),
            message: message.to_string(),
        });
    }

    /// Warns that version 1.0 has no `what`, if the object `has` that.
    fn lose<T>(&mut self, object: Handle<T>, has: bool, what: &str, outcome: &str) {
        if has {
            self.warn(object, format_args!("M3G 1.1 has no {what}; {outcome}"));
        }
    }

    /// Charges the memory of `count` things before it is taken.
    fn spend(&mut self, count: usize, size: usize) -> Result<()> {
        Ok(self
            .budget
            .spend_bytes((count as u64).saturating_mul(size as u64))?)
    }

    /// A pass gives way to the tree that it draws.
    fn replace_passes(&mut self, roots: &mut Vec<Handle<Object3D>>) {
        let mut seen = HashSet::new();
        for root in std::mem::take(roots) {
            let kept = match root.downcast::<RenderPass>() {
                Some(pass) => {
                    self.lose(pass, true, "render passes", "only what it draws is kept");
                    self.scene[pass]
                        .scene()
                        .map(|node| self.scene.root(node).erase())
                }
                None => Some(root),
            };
            roots.extend(kept.filter(|&kept| seen.insert(kept)));
        }
    }

    /// What stands for a root once all else has been rewritten, if anything does.
    fn root(&mut self, root: Handle<Object3D>) -> Result<Option<Handle<Object3D>>> {
        if let Some(group) = root.downcast().and_then(|node| self.groups.get(&node)) {
            return Ok(Some(group.erase()));
        }
        if !needs_version_2(self.scene, root) {
            return Ok(Some(root));
        }
        let near = match (root.downcast(), root.downcast()) {
            (Some(buffer), _) => self.loose_buffer(buffer)?.map(Handle::erase),
            (_, Some(indices)) => self.whole_strips(indices, false)?.map(Handle::erase),
            _ => None,
        };
        self.lose(root, near.is_none(), "form for it", "it is left out");
        Ok(near)
    }
}

//! Nodes, apart from the geometry of meshes.

use super::{Downgrade, Result};
use crate::scene::{Camera, Group, Handle, Node, Projection, Property};

impl Downgrade<'_> {
    pub(super) fn node(&mut self, handle: Handle<Node>) -> Result<()> {
        let node = &self.scene[handle];
        let is_bounded = node.bounding_box().is_some() || node.bounding_sphere().is_some();
        let collides = node.collision_shape().is_some() || !node.is_collision_enabled();
        self.lose(handle, is_bounded, "bounding volumes", "they are left out");
        self.lose(
            handle,
            collides,
            "collisions",
            "its shape and its switch are left out",
        );
        if is_bounded || collides {
            let node = &mut self.scene[handle];
            node.set_bounding_box(None)?;
            node.set_bounding_sphere(None)?;
            node.set_collision_shape(None);
            node.set_collision_enabled(true);
        }
        if let Some(group) = handle
            .downcast::<Group>()
            .filter(|&group| self.scene[group].lod().is_some())
        {
            self.show_finest_level(group);
        }
        if let Some(camera) = handle.downcast::<Camera>()
            && let screen @ Projection::Screen { .. } = self.scene[camera].projection()
        {
            self.scene[camera].set_generic(screen.matrix()?);
        }
        Ok(())
    }

    fn show_finest_level(&mut self, group: Handle<Group>) {
        self.lose(
            group,
            true,
            "levels of detail",
            "all but the finest are switched off",
        );
        self.scene[group].set_lod(None);
        let children = Vec::from_iter(self.scene.children(group));
        let finest = children
            .iter()
            .map(|&child| self.scene[child].lod_resolution())
            .fold(0.0, f32::max);
        for child in children {
            if self.scene[child].lod_resolution() < finest {
                self.scene[child].set_rendering_enabled(false);
                self.scene[child].set_picking_enabled(false);
                self.scene[child].retain_track_links(|link| {
                    !matches!(link.property, Property::Visibility | Property::Pickability)
                });
            }
        }
    }
}

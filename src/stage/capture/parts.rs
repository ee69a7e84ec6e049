//! Still copies of objects, in another scene. What has not changed is copied once.

use std::collections::HashMap;

use glam::Vec3;

use crate::scene::{Generation, Grid};
use crate::{
    Addable, Appearance, Background, Class, CompositingMode, Group, Handle, Image2D, Mesh, Node,
    Object3D, ObjectType, Result, ScaledArray, Scene, Sprite3D, Submesh, TEXTURE_UNITS, Texture2D,
    TextureCube, TriangleStripArray, VertexArray, VertexBuffer,
};

#[derive(Debug, Default)]
pub(super) struct Parts {
    pub scene: Scene,
    /// By the original and its version: the generation of its contents, or else the scene's edition.
    copies: HashMap<(Handle<Object3D>, Generation), Handle<Object3D>>,
}

impl Parts {
    /// A node without its children, or `None` if it draws nothing for a camera of this scope.
    pub fn node(
        &mut self,
        scene: &Scene,
        node: Handle<Node>,
        scope: u32,
    ) -> Result<Option<Handle<Node>>> {
        let is_seen = scene[node].scope() & scope != 0;
        let shape = match (node.downcast::<Mesh>(), node.downcast::<Sprite3D>()) {
            (Some(mesh), _) if is_seen => self.mesh(scene, mesh)?.map(Handle::<Node>::from),
            (_, Some(sprite)) if is_seen => Some(self.sprite(scene, sprite)?.into()),
            _ => None,
        };
        // A skeleton may carry meshes of its own, so a skinned mesh becomes a group.
        let copy = if node.class().is::<Group>() || node.class() == Class::SkinnedMesh {
            let group = self.scene.add(Group::new());
            if let Some(shape) = shape {
                self.scene[shape].set_scope(scene[node].scope());
                self.scene.add_child(group, shape)?;
            }
            Some(group.into())
        } else {
            shape
        };
        if let Some(copy) = copy {
            self.scene[copy] = scene[node].clone();
            self.stop_node(copy)?;
        }
        Ok(copy)
    }

    /// A camera or a light.
    pub fn still_node<T: Addable>(&mut self, node: T) -> Result<Handle<T>>
    where
        Handle<T>: Into<Handle<Node>>,
    {
        let copy = self.scene.add(node);
        self.stop_node(copy.into())?;
        Ok(copy)
    }

    pub fn background(
        &mut self,
        scene: &Scene,
        handle: Handle<Background>,
    ) -> Result<Handle<Background>> {
        let (copy, original) = (self.leaf(scene, handle)?, &scene[handle]);
        let image = original.image().map(|image| self.image(scene, image));
        self.scene.set_background_image(copy, image.transpose()?)?;
        self.scene[copy].set_crop(original.crop())?;
        Ok(copy)
    }

    pub fn submesh(&mut self, scene: &Scene, submesh: Submesh) -> Result<Submesh> {
        let version = scene.try_get(submesh.index_buffer)?.content().generation();
        let indices = match submesh.index_buffer.downcast::<TriangleStripArray>() {
            Some(strips) => self
                .once(strips, version, |_| Ok(scene[strips].clone()))?
                .into(),
            None => self.once(submesh.index_buffer, version, |_| {
                Ok(scene[submesh.index_buffer].clone())
            })?,
        };
        let appearance = submesh.appearance.map(|look| self.appearance(scene, look));
        Ok(Submesh::new(indices, appearance.transpose()?))
    }

    pub fn vertices(
        &mut self,
        scene: &Scene,
        handle: Handle<VertexBuffer>,
    ) -> Result<Handle<VertexBuffer>> {
        let (copy, original) = (self.leaf(scene, handle)?, &scene[handle]);
        let positions = self.scaled_array(scene, original.positions())?;
        self.scene.set_positions(copy, positions)?;
        let normals = original.normals().map(|array| self.array(scene, array));
        self.scene.set_normals(copy, normals.transpose()?)?;
        let colors = original.colors().map(|array| self.array(scene, array));
        self.scene.set_colors(copy, colors.transpose()?)?;
        let sizes = original.point_sizes().map(|array| self.array(scene, array));
        self.scene.set_point_sizes(copy, sizes.transpose()?)?;
        self.scene.set_bone_influences(copy, None)?;
        for unit in 0..TEXTURE_UNITS {
            let tex_coords = self.scaled_array(scene, original.tex_coords(unit))?;
            self.scene.set_tex_coords(copy, unit, tex_coords)?;
        }
        Ok(copy)
    }

    fn mesh(&mut self, scene: &Scene, handle: Handle<Mesh>) -> Result<Option<Handle<Mesh>>> {
        let (mesh, Ok(source)) = (&scene[handle], scene.mesh_vertices(handle)) else {
            return Ok(None);
        };
        let is_drawn = |submesh: &&Submesh| {
            submesh.appearance.is_some() && source.primitives(submesh.index_buffer).is_ok()
        };
        let submeshes = mesh.submeshes().iter().filter(is_drawn);
        let submeshes = submeshes
            .map(|&submesh| self.submesh(scene, submesh))
            .collect::<Result<Vec<_>>>()?;
        let vertices = self.vertices(scene, mesh.vertex_buffer())?;
        let vertices = match handle.class() {
            Class::Mesh => Some(vertices),
            _ => self.posed(scene, handle, vertices)?,
        };
        let copy = vertices.and_then(|vertices| Mesh::from_submeshes(vertices, submeshes).ok());
        Ok(copy.map(|copy| self.scene.add(copy)))
    }

    /// A copy of `at_rest` with the mesh's present positions, normals and default colour, if they are finite.
    fn posed(
        &mut self,
        scene: &Scene,
        mesh: Handle<Mesh>,
        at_rest: Handle<VertexBuffer>,
    ) -> Result<Option<Handle<VertexBuffer>>> {
        let positions = scene.deformed_positions(mesh)?;
        if !positions.iter().all(|position| position.is_finite()) {
            return Ok(None);
        }
        let copy = self.scene.duplicate(at_rest)?;
        let grid = Grid::covering(positions.iter().copied());
        let array = self.snapped(grid, &positions)?;
        self.scene.set_positions(copy, grid.place(array))?;
        if let Some(normals) = scene.deformed_normals(mesh)? {
            let array = self.snapped(Grid::NORMALS, &normals)?;
            self.scene.set_normals(copy, array)?;
        }
        self.scene[copy].set_default_color(scene.mesh_vertices(mesh)?.default_color());
        Ok(Some(copy))
    }

    fn snapped(&mut self, grid: Grid, points: &[Vec3]) -> Result<Handle<VertexArray>> {
        Ok(self.scene.add(grid.array(points.iter().copied(), 3)?))
    }

    fn sprite(&mut self, scene: &Scene, handle: Handle<Sprite3D>) -> Result<Handle<Sprite3D>> {
        let original = &scene[handle];
        let image = self.image(scene, original.image())?;
        let appearance = original
            .appearance()
            .map(|look| self.appearance(scene, look));
        let copy = self.scene.add(original.clone());
        self.scene.set_sprite_image(copy, image)?;
        self.scene[copy].set_crop(original.crop())?;
        self.scene[copy].set_appearance(appearance.transpose()?);
        Ok(copy)
    }

    fn appearance(
        &mut self,
        scene: &Scene,
        handle: Handle<Appearance>,
    ) -> Result<Handle<Appearance>> {
        self.once(handle, scene.edition(), |parts| {
            let mut copy = scene.try_get(handle)?.clone();
            let compositing = copy
                .compositing_mode()
                .map(|mode| parts.compositing_mode(scene, mode));
            copy.set_compositing_mode(compositing.transpose()?);
            copy.set_point_sprite_mode(parts.optional_leaf(scene, copy.point_sprite_mode())?);
            copy.set_fog(parts.optional_leaf(scene, copy.fog())?);
            copy.set_material(parts.optional_leaf(scene, copy.material())?);
            copy.set_polygon_mode(parts.optional_leaf(scene, copy.polygon_mode())?);
            for unit in 0..TEXTURE_UNITS {
                if let Some(texture) = copy.texture(unit) {
                    copy.set_texture(unit, parts.texture(scene, texture)?)?;
                } else if let Some(texture) = copy.cube_textures()[unit] {
                    copy.set_cube_texture(unit, parts.cube_texture(scene, texture)?)?;
                }
            }
            Ok(copy)
        })
    }

    fn texture(&mut self, scene: &Scene, handle: Handle<Texture2D>) -> Result<Handle<Texture2D>> {
        let copy = self.leaf(scene, handle)?;
        let image = self.image(scene, scene[handle].image())?;
        self.scene.set_texture_image(copy, image)?;
        let combiner = self.optional_leaf(scene, scene[handle].combiner())?;
        self.scene[copy].set_combiner(combiner);
        Ok(copy)
    }

    fn cube_texture(
        &mut self,
        scene: &Scene,
        handle: Handle<TextureCube>,
    ) -> Result<Handle<TextureCube>> {
        self.once(handle, scene.edition(), |parts| {
            let mut copy = scene.try_get(handle)?.clone();
            let cube = scene.try_get(copy.image())?;
            copy.set_image(parts.once(copy.image(), cube.content().generation(), |_| {
                Ok(cube.clone())
            })?);
            copy.set_combiner(parts.optional_leaf(scene, copy.combiner())?);
            Ok(copy)
        })
    }

    fn compositing_mode(
        &mut self,
        scene: &Scene,
        handle: Handle<CompositingMode>,
    ) -> Result<Handle<CompositingMode>> {
        self.once(handle, scene.edition(), |parts| {
            let mode = scene.try_get(handle)?;
            let (blender, stencil) = (
                parts.optional_leaf(scene, mode.blender())?,
                parts.optional_leaf(scene, mode.stencil())?,
            );
            Ok(mode.clone().with_blender(blender).with_stencil(stencil))
        })
    }

    fn image(&mut self, scene: &Scene, handle: Handle<Image2D>) -> Result<Handle<Image2D>> {
        let image = scene.try_get(handle)?;
        // A file does not hold the pixels of a mutable image.
        self.once(handle, image.content().generation(), |_| {
            Ok(if image.is_mutable() {
                image
                    .to_format(image.format())
                    .with_user_id(image.user_id())
            } else {
                image.clone()
            })
        })
    }

    fn scaled_array(
        &mut self,
        scene: &Scene,
        scaled: Option<ScaledArray>,
    ) -> Result<Option<ScaledArray>> {
        let copy = |scaled: ScaledArray| {
            Ok(ScaledArray {
                array: self.array(scene, scaled.array)?,
                ..scaled
            })
        };
        scaled.map(copy).transpose()
    }

    fn array(&mut self, scene: &Scene, handle: Handle<VertexArray>) -> Result<Handle<VertexArray>> {
        let array = scene.try_get(handle)?;
        self.once(handle, array.content().generation(), |_| Ok(array.clone()))
    }

    fn optional_leaf<T: Addable + Clone>(
        &mut self,
        scene: &Scene,
        handle: Option<Handle<T>>,
    ) -> Result<Option<Handle<T>>> {
        handle.map(|handle| self.leaf(scene, handle)).transpose()
    }

    /// A copy that still refers to the originals of its parts.
    fn leaf<T: Addable + Clone>(&mut self, scene: &Scene, handle: Handle<T>) -> Result<Handle<T>> {
        self.once(handle, scene.edition(), |_| scene.try_get(handle).cloned())
    }

    fn once<T: Addable + ObjectType>(
        &mut self,
        original: Handle<T>,
        version: Generation,
        make: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<Handle<T>> {
        let key = (original.erase(), version);
        if let Some(copy) = self.copies.get(&key).and_then(|copy| copy.downcast()) {
            return Ok(copy);
        }
        let copy = make(self)?;
        let copy = self.scene.add(copy);
        self.scene[copy.erase()].retain_animation_tracks(|_| false);
        self.copies.insert(key, copy.erase());
        Ok(copy)
    }

    fn stop_node(&mut self, node: Handle<Node>) -> Result<()> {
        self.scene[node].retain_animation_tracks(|_| false);
        self.scene.set_alignment(node, None, None)
    }
}

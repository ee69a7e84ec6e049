//! Putting a file's models in one world, in a state that can be drawn.

use std::collections::{BTreeMap, BTreeSet};

use glam::{Vec2, Vec3};

use super::gallery::grid;
use super::{StageOptions, StageWarning, loose_texture, passes, visibility_fixes};
use crate::{
    Appearance, Bounds, Class, Color, Culling, Group, Handle, IndexBuffer, Material, Mesh,
    MeshData, Node, Object3D, PolygonMode, Result, Scene, Submesh, VertexArray, VertexBuffer,
    World,
};

/// The world to show, or `None` if the file has neither a mesh nor a sprite.
pub(super) fn gather(
    scene: &mut Scene,
    roots: &[Handle<Object3D>],
    options: &StageOptions,
    warnings: &mut Vec<StageWarning>,
) -> Result<Option<Handle<World>>> {
    roots
        .iter()
        .try_for_each(|&root| scene.try_get(root).map(drop))?;
    let has_model =
        |scene: &Scene, top: Handle<Node>| scene.subtree(top).any(visibility_fixes::is_model);
    let mut nodes: Vec<Handle<Node>> = roots.iter().filter_map(|root| root.downcast()).collect();
    let passes_scenes = passes::scenes(scene, roots);
    nodes.extend(Vec::from_iter(
        passes_scenes.filter(|node| !nodes.contains(node)),
    ));
    let stored = nodes
        .iter()
        .filter(|&&node| has_model(scene, node))
        .find_map(|node| node.downcast::<World>());
    let world = match stored {
        Some(world) => world,
        None => {
            nodes.retain(|&node| node.class() != Class::World && scene.parent(node).is_none());
            if !nodes.iter().any(|&node| has_model(scene, node)) {
                let Some(mesh) = mesh_of_loose_buffers(scene, roots) else {
                    return Ok(None);
                };
                warnings.push(StageWarning::LooseBuffers);
                nodes.push(scene.add(mesh).into());
            }
            warnings.push(StageWarning::NoWorld);
            let world = scene.add(World::new());
            nodes
                .iter()
                .try_for_each(|&node| scene.add_child(world, node))?;
            world
        }
    };

    let meshes: Vec<Handle<Mesh>> = scene.subtree(world).filter_map(Handle::downcast).collect();
    dress_bare_meshes(scene, &meshes, stored.is_some(), warnings)?;
    hide_broken_submeshes(scene, &meshes, warnings)?;
    visibility_fixes::enable_nodes(scene, world, warnings);
    visibility_fixes::enable_color(scene, world, warnings);
    if let Some(image) = options.texture {
        loose_texture::apply(scene, &meshes, image, warnings)?;
    }
    visibility_fixes::drop_placeholders(scene, world, warnings)?;
    if scene[world].active_camera().is_none() {
        separate_overlapping(scene, world, options, warnings)?;
    }
    Ok(Some(world))
}

/// Games that draw in immediate mode store the parts of a mesh and not the mesh.
fn mesh_of_loose_buffers(scene: &Scene, roots: &[Handle<Object3D>]) -> Option<Mesh> {
    let vertices = roots
        .iter()
        .find_map(|root| root.downcast::<VertexBuffer>())?;
    let appearance = roots.iter().find_map(|root| root.downcast::<Appearance>());
    let triangles = roots
        .iter()
        .filter_map(|root| root.downcast::<IndexBuffer>());
    let submeshes: Vec<_> = triangles
        .map(|triangles| Submesh::new(triangles, appearance))
        .collect();
    scene
        .vertices(vertices)
        .ok()
        .and(Mesh::from_submeshes(vertices, submeshes).ok())
}

/// In a finished world a mesh without an appearance is meant to be hidden, unless all are.
fn dress_bare_meshes(
    scene: &mut Scene,
    meshes: &[Handle<Mesh>],
    is_in_world: bool,
    warnings: &mut Vec<StageWarning>,
) -> Result<()> {
    let is_bare = |mesh: &Handle<Mesh>| {
        scene[*mesh]
            .submeshes()
            .iter()
            .all(|submesh| submesh.appearance.is_none())
    };
    let bare: Vec<_> = meshes.iter().copied().filter(is_bare).collect();
    if bare.is_empty() || (is_in_world && bare.len() < meshes.len()) {
        return Ok(());
    }
    warnings.push(StageWarning::NoAppearance(bare.len()));
    let both_sides = scene.add(
        PolygonMode::new()
            .with_culling(Culling::None)
            .with_two_sided_lighting_enabled(true),
    );
    let clay = Material::new().with_ambient(Color::rgb(150, 150, 150));
    let [plain, painted] = [false, true].map(|tracks| {
        let material = scene.add(clay.clone().with_vertex_color_tracking_enabled(tracks));
        scene.add(
            Appearance::new()
                .with_material(material)
                .with_polygon_mode(both_sides),
        )
    });
    let mut unlit = BTreeMap::<_, Vec<_>>::new();
    for mesh in bare {
        let Ok(vertices) = scene.mesh_vertices(mesh) else {
            scene[mesh].set_appearance(0, plain)?;
            continue;
        };
        let appearance = if vertices.buffer.colors().is_some() {
            painted
        } else {
            plain
        };
        if vertices.buffer.normals().is_none() {
            unlit.entry(vertices.placing.array).or_default().push(mesh);
        }
        (0..scene[mesh].submeshes().len())
            .try_for_each(|submesh| scene[mesh].set_appearance(submesh, appearance))?;
    }
    unlit
        .into_iter()
        .try_for_each(|(positions, meshes)| add_normals(scene, positions, &meshes))
}

/// Gives the meshes that share `positions` one array of normals.
fn add_normals(
    scene: &mut Scene,
    positions: Handle<VertexArray>,
    meshes: &[Handle<Mesh>],
) -> Result<()> {
    let array = scene.try_get(positions)?;
    let positions: Vec<_> = (0..array.vertex_count())
        .map(|vertex| array.raw(vertex))
        .collect();
    let submeshes = meshes.iter().flat_map(|&mesh| scene[mesh].submeshes());
    let triangles: Vec<_> = BTreeSet::from_iter(submeshes.map(|submesh| submesh.index_buffer))
        .into_iter()
        .filter_map(|buffer| scene.get(buffer))
        .flat_map(IndexBuffer::triangle_indices)
        .collect();
    let normals = MeshData::new(positions, triangles)
        .with_smooth_normals()
        .normals;
    let normals: Vec<_> = normals
        .iter()
        .map(|normal| normal.to_array().map(|part| (part * 127.0) as i8))
        .collect();
    let normals = scene.add(VertexArray::from_vertices(&normals)?);
    meshes
        .iter()
        .try_for_each(|&mesh| scene.set_normals(scene[mesh].vertex_buffer(), normals))
}

fn hide_broken_submeshes(
    scene: &mut Scene,
    meshes: &[Handle<Mesh>],
    warnings: &mut Vec<StageWarning>,
) -> Result<()> {
    for &mesh in meshes {
        let vertices = scene.mesh_vertices(mesh);
        let drawn = scene[mesh]
            .submeshes()
            .iter()
            .enumerate()
            .filter(|(_, submesh)| submesh.appearance.is_some());
        let causes = drawn.filter_map(|(number, submesh)| match &vertices {
            Ok(vertices) => Some((
                number,
                vertices
                    .primitives(submesh.index_buffer)
                    .err()?
                    .within(mesh),
            )),
            Err(cause) => Some((number, cause.clone())),
        });
        for (submesh, cause) in Vec::from_iter(causes) {
            scene[mesh].set_appearance(submesh, None)?;
            warnings.push(StageWarning::BrokenSubmesh {
                mesh,
                submesh,
                cause,
            });
        }
    }
    Ok(())
}

/// Models that a game places itself are all stored at the origin, inside each other.
fn separate_overlapping(
    scene: &mut Scene,
    world: Handle<World>,
    options: &StageOptions,
    warnings: &mut Vec<StageWarning>,
) -> Result<()> {
    let mut models: Vec<(Handle<Node>, Bounds)> = Vec::new();
    for child in scene.children(world) {
        let bounds = scene.world_bounds(child)?;
        models.extend((!bounds.is_empty()).then_some((child, bounds)));
    }
    let Some(&(_, first)) = models.first() else {
        return Ok(());
    };
    let is_unplaced = |&(node, bounds): &(Handle<Node>, Bounds)| {
        let is_central =
            bounds.center().distance(first.center()) <= bounds.radius().max(first.radius()) / 2.0;
        is_central
            && scene[node].composite_transform().w_axis.truncate() == Vec3::ZERO
            && scene[node].animation_tracks().len() == 0
    };
    if models.len() < 2 || !models.iter().all(is_unplaced) {
        return Ok(());
    }
    warnings.push(StageWarning::LaidOut(models.len()));
    let pitch = 1.15
        * models
            .iter()
            .map(|(_, bounds)| bounds.size().max_element())
            .fold(0.0, f32::max);
    let upright = super::Orbit::new()
        .with_up(options.up)
        .with_angles(0.0, 0.0)
        .rotation();
    for (&(node, bounds), Vec2 { x, y }) in models.iter().zip(grid(models.len(), 1.0)) {
        let place = upright * Vec3::new(x, 0.0, -y) * pitch
            - bounds.center().reject_from(upright * Vec3::Y);
        let plinth = scene.spawn(world, Group::new().with_translation(place))?;
        scene.detach(node)?;
        scene.add_child(plinth, node)?;
    }
    Ok(())
}

//! Putting a file's models in one world, in a state that can be drawn.

use glam::Vec3;

use super::{StageOptions, StageWarning, loose_texture, passes, shading, visibility_fixes};
use crate::{
    Appearance, Class, Color, Culling, Handle, IndexBuffer, Material, Mesh, Node, Object3D,
    PolygonMode, Result, Scene, Submesh, VertexBuffer, World,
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
    if let Some(image) = options.texture
        && !loose_texture::apply(scene, &meshes, image)?
    {
        warnings.push(StageWarning::NoTextureCoordinates);
    }
    if options.is_game_file && options.texture.is_none() {
        let count = shading::shade(scene, world, shading::Subject::StandIns)?;
        warnings.extend((count > 0).then_some(StageWarning::StandInTextures(count)));
    }
    visibility_fixes::drop_placeholders(scene, world, warnings)?;
    if scene[world].active_camera().is_none() {
        warnings.extend(count_unplaced(scene, world)?.map(StageWarning::Kit));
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
    for &mesh in &bare {
        let Ok(vertices) = scene.mesh_vertices(mesh) else {
            scene[mesh].set_appearance(0, plain)?;
            continue;
        };
        let appearance = if vertices.buffer.colors().is_some() {
            painted
        } else {
            plain
        };

        (0..scene[mesh].submeshes().len())
            .try_for_each(|submesh| scene[mesh].set_appearance(submesh, appearance))?;
    }
    shading::supply_normals(scene, &bare)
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

/// The number of models that lie inside each other at the origin, as those of a kit do, if there
/// are more than make up one thing.
fn count_unplaced(scene: &Scene, world: Handle<World>) -> Result<Option<usize>> {
    const FEWEST: usize = 4;
    let mut count = 0;
    for child in scene.children(world) {
        let bounds = scene.world_bounds(child)?;
        let is_unmoved = scene[child].composite_transform().w_axis.truncate() == Vec3::ZERO;
        count += usize::from(
            is_unmoved && !bounds.is_empty() && bounds.center().length() < bounds.radius(),
        );
    }
    Ok((count >= FEWEST).then_some(count))
}

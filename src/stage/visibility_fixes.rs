//! Undoing what would hide the whole model. Games switch such things on in code.

use std::collections::HashMap;

use super::StageWarning;
use crate::{
    Appearance, Class, Color, Fog, FogMode, Handle, Material, Mesh, Node, Property, Result, Scene,
    Sprite3D, VertexArray, VertexBuffer, World,
};

/// Fog that leaves less of a colour than this hides the model.
const MIN_TRANSMITTANCE: f32 = 0.5;

/// The appearance of each submesh and sprite.
pub(super) fn appearances(scene: &Scene, world: Handle<World>) -> Vec<Handle<Appearance>> {
    let mut worn = Vec::new();
    for node in scene.subtree(world) {
        if let Some(mesh) = node.downcast::<Mesh>() {
            worn.extend(
                scene[mesh]
                    .submeshes()
                    .iter()
                    .filter_map(|submesh| submesh.appearance),
            );
        } else if let Some(sprite) = node.downcast::<Sprite3D>() {
            worn.extend(scene[sprite].appearance());
        }
    }
    worn.retain(|&appearance| scene.contains(appearance));
    worn
}

pub(crate) fn is_model(node: Handle<Node>) -> bool {
    node.class().is::<Mesh>() || node.class() == Class::Sprite3D
}

/// Switches every node on if no model is, unless an animation will.
pub(super) fn enable_nodes(
    scene: &mut Scene,
    world: Handle<World>,
    warnings: &mut Vec<StageWarning>,
) {
    let nodes = Vec::from_iter(scene.subtree(world));
    let mut tracks = nodes
        .iter()
        .flat_map(|&node| scene[node].animation_tracks());
    let is_animated = tracks.any(|track| {
        scene
            .get(track)
            .is_some_and(|track| track.property() == Property::Visibility)
    });
    drop(tracks);

    let (mut is_any_shown, snapshot) = (false, scene.snapshot());
    if scene[world].is_rendering_enabled() {
        snapshot.walk(world.slot(), (), &mut Vec::new(), |(), slot, placement| {
            placement
                .is_rendering_enabled
                .then(|| is_any_shown |= snapshot.handle(slot).is_some_and(is_model))
        });
    }
    if !is_animated && !is_any_shown {
        nodes
            .iter()
            .for_each(|&node| scene[node].set_rendering_enabled(true));
        warnings.push(StageWarning::AllHidden);
    }
}

/// Switches colour writes on if no appearance has them.
pub(super) fn enable_color(
    scene: &mut Scene,
    world: Handle<World>,
    warnings: &mut Vec<StageWarning>,
) {
    let masking = |appearance: Handle<Appearance>| {
        let mode = scene[appearance].compositing_mode()?;
        (!scene.get(mode)?.is_color_write_enabled()).then_some(mode)
    };
    let modes: Option<Vec<_>> = appearances(scene, world).into_iter().map(masking).collect();
    if let Some(modes) = modes.filter(|modes| !modes.is_empty()) {
        for mode in modes {
            scene[mode].set_color_write_enabled(true);
            scene[mode].set_alpha_write_enabled(true);
        }
        warnings.push(StageWarning::NoColorWrites);
    }
}

/// Raises to 1 each alpha of 0 in a node, a material, or all the colours of a vertex buffer. Returns whether there was one.
pub(super) fn make_opaque(scene: &mut Scene, world: Handle<World>) -> Result<bool> {
    let nodes = Vec::from_iter(
        scene
            .subtree(world)
            .filter(|&it| scene[it].alpha_factor() == 0.0),
    );
    let buffers = Vec::from_iter(
        scene
            .find_all::<VertexBuffer>(world)
            .filter(|&it| scene[it].default_color().a == 0),
    );
    let materials = Vec::from_iter(
        scene
            .find_all::<Material>(world)
            .filter(|&it| scene[it].diffuse().a == 0),
    );
    for &node in &nodes {
        scene[node].set_alpha_factor(1.0)?;
    }
    for &buffer in &buffers {
        let color = scene[buffer].default_color().opaque();
        scene[buffer].set_default_color(color);
    }
    for &material in &materials {
        let color = scene[material].diffuse().opaque();
        scene[material].set_diffuse(color);
    }
    let mut arrays = Vec::from_iter(
        scene
            .find_all::<VertexBuffer>(world)
            .filter_map(|it| scene[it].colors()),
    );
    arrays.retain(|&array| {
        scene.get(array).is_some_and(|it| {
            rgba(it).is_some_and(|colors| colors.iter().all(|color| color[3] == 0))
        })
    });
    for &array in &arrays {
        let colors = rgba(&scene[array]).unwrap_or_default().iter();
        let opaque = Vec::from_iter(colors.flat_map(|&[r, g, b, _]| [r, g, b, u8::MAX]));
        scene[array].set(0, &opaque)?;
    }
    Ok(nodes.len() + buffers.len() + materials.len() + arrays.len() > 0)
}

fn rgba(colors: &VertexArray) -> Option<&[[u8; 4]]> {
    let bytes = colors
        .get(0..colors.vertex_count())
        .ok()
        .filter(|_| colors.component_count() == 4)?;
    Some(bytes.as_chunks().0)
}

/// Removes the textures if they are all plain black, and so stand in for those that a game loads.
pub(super) fn drop_placeholders(
    scene: &mut Scene,
    world: Handle<World>,
    warnings: &mut Vec<StageWarning>,
) -> Result<()> {
    let mut is_black = HashMap::new();
    let wears_black = |&appearance: &Handle<Appearance>| {
        let texture = scene[appearance]
            .texture(0)
            .and_then(|texture| scene.get(texture));
        texture.is_some_and(|texture| {
            *is_black
                .entry(texture.image())
                .or_insert_with_key(|&image| {
                    scene
                        .get(image)
                        .is_some_and(|image| image.colors().all(|color| color == Color::BLACK))
                })
        })
    };
    let mut worn = appearances(scene, world);
    worn.sort_unstable();
    worn.dedup();
    if worn.is_empty() || !worn.iter().all(wears_black) {
        return Ok(());
    }
    warnings.push(StageWarning::BlackTextures);
    worn.into_iter()
        .try_for_each(|appearance| scene[appearance].set_texture(0, None))
}

/// Removes fog that would swallow a model at `distance`. It was set for a camera inside the scene,
/// and one that frames all of it stands much further off.
pub(super) fn lift_fog(
    scene: &mut Scene,
    world: Handle<World>,
    distance: f32,
    warnings: &mut Vec<StageWarning>,
) {
    let mut lost = appearances(scene, world);
    lost.retain(|&appearance| {
        let fog = scene[appearance].fog().and_then(|fog| scene.get(fog));
        fog.is_some_and(|fog| transmittance(fog, distance) < MIN_TRANSMITTANCE)
    });
    warnings.extend((!lost.is_empty()).then_some(StageWarning::LostInFog));
    lost.into_iter()
        .for_each(|appearance| scene[appearance].set_fog(None));
}

fn transmittance(fog: &Fog, distance: f32) -> f32 {
    match fog.mode() {
        FogMode::Linear => {
            (fog.far_distance() - distance) / (fog.far_distance() - fog.near_distance())
        }
        FogMode::Exponential => libm::expf(-fog.density() * distance),
        FogMode::ExponentialSquared => libm::expf(-(fog.density() * distance).powi(2)),
    }
}

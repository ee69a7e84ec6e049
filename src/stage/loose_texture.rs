//! Putting an image on models that were stored without theirs.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use super::StageWarning;
use crate::scene::resample_to_power_of_two;
use crate::{
    CompositingMode, Handle, Image2D, ImageFilter, LevelFilter, Mesh, Result, Scene, Texture2D,
};

pub(super) fn apply(
    scene: &mut Scene,
    meshes: &[Handle<Mesh>],
    image: Handle<Image2D>,
    warnings: &mut Vec<StageWarning>,
) -> Result<()> {
    let mut wearers = Vec::new();
    for &mesh in meshes {
        if scene
            .get(scene[mesh].vertex_buffer())
            .is_some_and(|buffer| buffer.tex_coords(0).is_some())
        {
            let appearances = scene[mesh].submeshes().iter().map(|submesh| {
                submesh
                    .appearance
                    .filter(|&appearance| scene.contains(appearance))
            });
            wearers.extend(
                appearances
                    .enumerate()
                    .filter_map(|(submesh, appearance)| Some((mesh, submesh, appearance?))),
            );
        }
    }
    if wearers.is_empty() {
        warnings.push(StageWarning::NoTextureCoordinates);
        return Ok(());
    }
    if wearers
        .iter()
        .any(|&(.., appearance)| scene[appearance].texture(0).is_none())
    {
        wearers.retain(|&(.., appearance)| scene[appearance].texture(0).is_none());
    }

    let image = match scene.texture_image(image) {
        Ok(_) => image,
        Err(_) => scene.add(resample_to_power_of_two(scene.try_get(image)?)?),
    };
    let cut_out = CompositingMode::new().with_alpha_threshold(0.5)?;
    let cut_out = scene[image]
        .format()
        .has_alpha()
        .then(|| scene.add(cut_out));
    let new_texture = scene.add(
        Texture2D::new(scene, image)?.with_filtering(LevelFilter::Linear, ImageFilter::Linear),
    );
    // Meshes without texture coordinates may share an appearance, so each is changed in a copy.
    let mut copies = HashMap::new();
    for (mesh, submesh, appearance) in wearers {
        let copy = match copies.entry(appearance) {
            Entry::Occupied(entry) => *entry.get(),
            Entry::Vacant(entry) => {
                let stored = scene[appearance].clone();
                // A stored texture may carry a transform, a wrapping or an animation that the model needs.
                let texture = stored
                    .texture(0)
                    .and_then(|texture| scene.get(texture))
                    .cloned();
                let texture = texture.map_or(new_texture, |texture| scene.add(texture));
                scene.set_texture_image(texture, image)?;
                let compositing = stored.compositing_mode().or(cut_out);
                *entry.insert(
                    scene.add(
                        stored
                            .with_texture(texture)
                            .with_compositing_mode(compositing),
                    ),
                )
            }
        };
        scene[mesh].set_appearance(submesh, copy)?;
    }
    Ok(())
}

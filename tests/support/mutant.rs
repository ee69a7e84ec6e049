//! Carries a damaged file past its checksums and through everything that uses a loaded scene.
//!
//! The seeded mutation test and the fuzz targets share this.
#![allow(dead_code, reason = "each of them uses its own part")]

use std::collections::HashMap;

use m3g::glam::Vec2;
use m3g::{
    Dump, Frame, Graphics3D, Handle, Limits, LoadErrorKind, Loaded, Loader, Node, Object3D,
    Orientations, RenderPass, Saver, Scene, Source, Stage, StageOptions, Version, World,
};

const IDENTIFIER_LENGTH: usize = 12;

/// Recomputes the checksum of every section that the lengths lead to.
pub fn repair_checksums(file: &mut [u8]) {
    let mut rest = file.get_mut(IDENTIFIER_LENGTH..).unwrap_or_default();
    while let Some(&[_, a, b, c, d]) = rest.first_chunk() {
        let length = u32::from_le_bytes([a, b, c, d]) as usize;
        let section = rest.split_off_mut(..length);
        let Some((summed, checksum)) = section.and_then(|section| section.split_last_chunk_mut())
        else {
            return;
        };
        *checksum = simd_adler32::adler32(&&*summed).to_le_bytes();
    }
}

/// The same file with every section stored, so that a changed byte changes one field.
pub fn inflated(file: &[u8]) -> Vec<u8> {
    const TOTAL_SIZE_AT: usize = 29;
    let Some((identifier, mut rest)) = file.split_at_checked(IDENTIFIER_LENGTH) else {
        return file.to_vec();
    };
    let mut plain = identifier.to_vec();
    while let Some(&[compression, a, b, c, d]) = rest.first_chunk() {
        let section = rest.split_off(..u32::from_le_bytes([a, b, c, d]) as usize);
        let Some(stored) =
            section.and_then(|section| section.get(9..section.len().checked_sub(4)?))
        else {
            break;
        };
        let payload = match compression {
            0 => stored.to_vec(),
            _ => miniz_oxide::inflate::decompress_to_vec_zlib_with_limit(stored, 1 << 20)
                .unwrap_or_default(),
        };
        let length = payload.len() as u32;
        plain.extend(
            [
                &[0][..],
                &(length + 13).to_le_bytes(),
                &length.to_le_bytes(),
                &payload,
                &[0; 4],
            ]
            .concat(),
        );
    }
    let size = (plain.len() as u32).to_le_bytes();
    if let Some(field) = plain.get_mut(TOTAL_SIZE_AT..TOTAL_SIZE_AT + 4) {
        field.copy_from_slice(&size);
    }
    repair_checksums(&mut plain);
    plain
}

/// Low enough that a file which asks for much is refused, not waited for.
pub fn tight_limits() -> Limits {
    let mut limits = Limits::default();
    (limits.bytes, limits.image_side, limits.referenced_files) = (2 << 20, 512, 16);
    limits
}

/// The file beside a few others, so that its references have something to find.
pub fn among_neighbours(file: Vec<u8>) -> Option<Source> {
    let files: [(&str, &[u8]); 4] = [
        ("a.m3g", &file),
        (
            "parts/library.m3g",
            include_bytes!("../cases/seeds/library.m3g"),
        ),
        (
            "parts/ring.m3g",
            include_bytes!("../cases/generated/file-external-scene/parts/ring.m3g"),
        ),
        (
            "parts/skin.png",
            include_bytes!("../cases/generated/file-external-scene/parts/skin.png"),
        ),
    ];
    let files = HashMap::from(files.map(|(path, bytes)| (path.to_owned(), bytes.to_vec())));
    Source::resolve(files, "a.m3g", &tight_limits()).ok()
}

/// Loads in all three ways, which must agree, and returns what lenient loading gave.
pub fn load(source: &Source) -> Option<(Scene, Loaded)> {
    let loader = Loader::new().with_limits(tight_limits());
    let load = |lenient| {
        let mut scene = Scene::new();
        let loaded = loader
            .clone()
            .with_lenient(lenient)
            .load(&mut scene, source);
        assert!(
            loaded.is_ok() || scene.is_empty(),
            "a failed load left objects behind"
        );
        loaded.map(|loaded| (scene, loaded))
    };
    let (strict, lenient) = (load(false).err(), load(true));
    if source.check_identifier().is_ok() {
        assert_eq!(loader.validate(source).first(), strict.as_ref());
    }
    // A shader gives a warning however strict the load, and is no fault.
    let is_clean = lenient.as_ref().is_ok_and(|(_, loaded)| {
        loaded
            .warnings()
            .iter()
            .all(|warning| warning.fault().kind() == LoadErrorKind::Unsupported)
    });
    assert_eq!(is_clean, strict.is_none(), "{strict:?}");
    lenient.ok()
}

/// Dumps, saves, animates, collides, stages, renders and picks, and returns the errors. Those are
/// fine for a damaged file; a panic or a hang is not.
pub fn exercise(g3d: &mut Graphics3D, mut scene: Scene, loaded: &Loaded, time: i32) -> Vec<String> {
    let mut outcomes = vec![check_saving(&scene, loaded)];
    for (object, _) in scene.iter::<Object3D>() {
        let dump = Dump::new(&scene, object).with_bulk_data(true);
        serde_json::to_writer(std::io::sink(), &dump).unwrap();
    }
    for &root in loaded.roots() {
        outcomes.push(scene.animate(root, time).map(drop));
        outcomes.push(
            scene
                .animation_events(root, time.saturating_sub(700)..time)
                .map(drop),
        );
    }
    for pass in loaded
        .roots()
        .iter()
        .filter_map(|root| root.downcast::<RenderPass>())
    {
        outcomes.push(g3d.render_pass(&mut scene, pass));
    }
    // A world that a pass draws is no root.
    let world = loaded
        .objects()
        .find_map(|(_, object)| object.downcast::<World>());
    if let Some(world) = loaded.find_root().or(world) {
        outcomes.push(scene.align(world));
        outcomes.extend(look(g3d, &mut scene, world));
        outcomes.push(
            scene
                .collisions(world, Node::ALL_SCOPES, world, Node::ALL_SCOPES)
                .map(drop),
        );
    }
    outcomes.push(check_saving(&scene, loaded));
    let options = StageOptions::new(1.5).with_time(time);
    match Stage::new(&mut scene, loaded.roots(), &options) {
        Ok(stage) => {
            outcomes.extend(look(g3d, &mut scene, stage.world()));
            outcomes.push(scene.generate_collision_shape(stage.world(), Orientations::ALL));
        }
        Err(error) => outcomes.push(Err(error)),
    }
    outcomes
        .into_iter()
        .filter_map(|outcome| Some(outcome.err()?.to_string()))
        .collect()
}

fn look(g3d: &mut Graphics3D, scene: &mut Scene, world: Handle<World>) -> Vec<m3g::Result<()>> {
    let (mut frame, mut outcomes) = (Frame::new(48, 32).unwrap(), Vec::new());
    if let Some(camera) = scene[world].active_camera() {
        outcomes.push(scene.select_lod(world, camera, frame.height()));
        outcomes.push(
            scene
                .pick(world, Node::ALL_SCOPES, Vec2::new(0.5, 0.45), camera)
                .map(drop),
        );
    }
    outcomes.push(g3d.bind(&mut frame).render_world(scene, world));
    outcomes
}

/// Whatever the writer agrees to write must be valid version 1.0.
fn check_saving(scene: &Scene, loaded: &Loaded) -> m3g::Result<()> {
    let saved = Saver::new()
        .with_compression(false)
        .to_bytes(scene, loaded.roots())?;
    let loader = Loader::new().with_version(Version::V1);
    assert_eq!(loader.validate(&Source::from_bytes("saved", saved)), []);
    Ok(())
}

//! Carries a damaged file past its checksums and through everything that uses a loaded scene.
//!
//! The seeded mutation test and the fuzz targets share this.
#![allow(dead_code, reason = "each of them uses its own part")]

use m3g::glam::Vec2;
use m3g::{
    Frame, Graphics3D, Handle, Limits, Loaded, Loader, Node, Saver, Scene, Source, Stage,
    StageOptions, World,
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
    let is_clean = lenient
        .as_ref()
        .is_ok_and(|(_, loaded)| loaded.warnings().is_empty());
    assert_eq!(is_clean, strict.is_none(), "{strict:?}");
    lenient.ok()
}

/// Saves, animates, stages, renders and picks. Errors are fine; a panic or a hang is not.
pub fn exercise(g3d: &mut Graphics3D, mut scene: Scene, loaded: &Loaded, time: i32) {
    check_saving(&scene, loaded);
    let mut frame = Frame::new(48, 32).unwrap();
    let mut look = |scene: &Scene, world: Handle<World>| {
        let _ = g3d.bind(&mut frame).render_world(scene, world);
        if let Some(camera) = scene[world].active_camera() {
            let _ = scene.pick(world, Node::ALL_SCOPES, Vec2::new(0.5, 0.45), camera);
        }
    };
    for &root in loaded.roots() {
        let _ = scene.animate(root, time);
    }
    if let Some(world) = loaded.find_root::<World>() {
        let _ = scene.align(world);
        look(&scene, world);
    }
    check_saving(&scene, loaded);
    if let Ok(stage) = Stage::new(
        &mut scene,
        loaded.roots(),
        &StageOptions::new(1.5).with_time(time),
    ) {
        look(&scene, stage.world());
    }
}

/// Whatever the writer agrees to write must be valid.
fn check_saving(scene: &Scene, loaded: &Loaded) {
    if let Ok(saved) = Saver::new()
        .with_compression(false)
        .to_bytes(scene, loaded.roots())
    {
        assert_eq!(
            Loader::new().validate(&Source::from_bytes("saved", saved)),
            []
        );
    }
}

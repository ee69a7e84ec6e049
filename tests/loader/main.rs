//! Reading and writing `.m3g` files.

#[path = "../support/bytes.rs"]
mod bytes;
#[path = "../support/bytes2.rs"]
mod bytes2;
mod container;
mod downgrade;
mod images;
mod limits;
#[path = "../support/mutant.rs"]
mod mutant;
mod mutation;
mod objects;
mod output;
mod packs;
mod phones;
mod references;
mod round_trip;
mod saving;
mod seeds;
mod studios;
mod version2;

use m3g::{LoadError, LoadErrorKind, Loaded, Loader, Scene, Source};

fn strict(file: &[u8]) -> Result<(Scene, Loaded), LoadError> {
    load(&Loader::new(), &Source::from_bytes("a.m3g", file))
}

fn lenient(file: &[u8]) -> Result<(Scene, Loaded), LoadError> {
    load(
        &Loader::new().with_lenient(true),
        &Source::from_bytes("a.m3g", file),
    )
}

/// Loads into a new scene, which a failure must leave empty.
fn load(loader: &Loader, source: &Source) -> Result<(Scene, Loaded), LoadError> {
    let mut scene = Scene::new();
    let loaded = loader.load(&mut scene, source);
    assert_eq!(
        scene.is_empty(),
        loaded
            .as_ref()
            .map_or(true, |loaded| loaded.roots().is_empty())
    );
    loaded.map(|loaded| (scene, loaded))
}

fn violations(file: &[u8]) -> Vec<LoadError> {
    Loader::new().validate(&Source::from_bytes("a.m3g", file))
}

/// Asserts that both kinds of loading refuse the file for this cause, and that validation lists it.
#[track_caller]
fn assert_refused(file: &[u8], kind: LoadErrorKind, words: &str) {
    let error = lenient(file).expect_err("lenient loading should fail");
    assert_eq!(error.kind(), kind, "{error}");
    assert!(error.to_string().contains(words), "{error}");
    assert!(strict(file).is_err());
    assert!(violations(file).contains(&error), "{:?}", violations(file));
}

/// Asserts that the file has exactly one fault, which only lenient loading gets past.
#[track_caller]
fn assert_repaired(file: &[u8], words: &str) -> (Scene, Loaded) {
    let error = strict(file).expect_err("strict loading should fail");
    assert!(error.to_string().contains(words), "{error}");
    let (scene, loaded) = lenient(file).unwrap();
    let faults: Vec<_> = loaded
        .warnings()
        .iter()
        .map(|warning| warning.fault().clone())
        .collect();
    assert_eq!(faults, [error]);
    assert_eq!(violations(file), faults);
    (scene, loaded)
}

//! What the fuzz targets do with a scene that has loaded.

#[path = "../../tests/support/mutant.rs"]
pub mod mutant;

use std::num::NonZeroUsize;
use std::sync::{LazyLock, Mutex};

use m3g::gltf::Exporter;
use m3g::{Graphics3D, Loaded, Scene};

/// One renderer for the whole run, as a game has, so that its caches meet stale objects too.
static RENDERER: LazyLock<Mutex<Graphics3D>> = LazyLock::new(|| {
    let mut g3d = Graphics3D::new();
    g3d.set_threads(NonZeroUsize::MIN).unwrap();
    Mutex::new(g3d)
});

/// Exports, saves, animates, renders and picks, at a time that `choice` picks.
pub fn exercise(scene: Scene, loaded: &Loaded, choice: usize) {
    // Baking ten minutes of animation is bounded, but would leave time for few inputs.
    let exporter = Exporter::new().with_duration(500);
    if let Ok(exported) = exporter.export(&scene, loaded.roots()) {
        exported.to_glb();
    }
    let times = [0, 333, 1200, -70, i32::MAX, i32::MIN];
    let time = times[choice % times.len()];
    mutant::exercise(&mut RENDERER.lock().unwrap(), scene, loaded, time);
}

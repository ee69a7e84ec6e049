//! glTF export and import.
#![cfg(feature = "gltf")]

mod asset;
mod compressed;
mod downloads;
mod exact;
mod export;
mod flaws;
mod growth;
mod import;
mod obj;
mod playback;
mod pointers;
mod refusals;
mod round_trip;
mod version2;

use m3g::glam::{Mat4, Vec3};
use m3g::gltf::{Exporter, Importer, Warning};
use m3g::{
    Class, Handle, Loaded, Loader, Mesh, Node, Object3D, ObjectType, Saver, Scene, Source, Version,
    World,
};

/// A file in a scene of its own.
#[derive(Clone)]
struct Model {
    scene: Scene,
    loaded: Loaded,
    warnings: Vec<Warning>,
}

impl Model {
    /// Goes by way of an `.m3g` file, which must be valid and fit for Nokia's engine.
    fn import(bytes: impl Into<Vec<u8>>) -> Self {
        let mut scene = Scene::new();
        let imported = Importer::new()
            .load(&mut scene, &Source::from_bytes("test.gltf", bytes))
            .unwrap();
        let saver = Saver::new()
            .with_nokia_checks(true)
            .with_compression(false)
            .with_authoring(imported.loaded().authoring());
        let file = saver.to_bytes(&scene, imported.loaded().roots()).unwrap();
        let mut scene = Scene::new();
        let loaded = Loader::new().load_bytes(&mut scene, &file).unwrap();
        Self {
            scene,
            loaded,
            warnings: imported.warnings().to_vec(),
        }
    }

    /// As M3G 2.0, which no file of ours could hold.
    fn import_exactly(bytes: impl Into<Vec<u8>>) -> Self {
        let mut scene = Scene::new();
        let imported = Importer::new()
            .with_version(Version::V2)
            .load(&mut scene, &Source::from_bytes("test.gltf", bytes))
            .unwrap();
        Self {
            scene,
            warnings: imported.warnings().to_vec(),
            loaded: imported.into_loaded(),
        }
    }

    fn round_trip<T>(scene: &Scene, roots: &[Handle<T>]) -> Self {
        Self::import(Exporter::new().export(scene, roots).unwrap().to_glb())
    }

    fn world(&self) -> Handle<World> {
        self.loaded.find_root().unwrap()
    }

    fn named<T: ObjectType>(&self, name: &str) -> Handle<T> {
        self.scene
            .find(self.world(), self.loaded.user_id(name).unwrap())
            .unwrap()
    }

    fn all<T: ObjectType>(&self) -> Vec<Handle<T>> {
        self.scene.find_all(self.world()).collect()
    }

    fn at(&self, time: i32) -> Scene {
        posed(&self.scene, self.loaded.roots(), time)
    }

    /// Where the vertices of all meshes are at `time`.
    fn points(&self, time: i32) -> Vec<Vec3> {
        let scene = self.at(time);
        self.all::<Mesh>()
            .into_iter()
            .flat_map(|mesh| points(&scene, mesh))
            .collect()
    }

    #[track_caller]
    fn warns(&self, words: &str) {
        assert_warns(&self.warnings, words);
    }
}

/// The warnings of an export, and its exact import. The file is kept for the Khronos validator in
/// the folder that `M3G_EXPORTS` names, if it does.
fn export(scene: &Scene, roots: &[Handle<Object3D>], name: &str) -> (Vec<Warning>, Model) {
    let exported = Exporter::new().export(scene, roots).unwrap();
    if let Some(folder) = std::env::var_os("M3G_EXPORTS") {
        let path = std::path::Path::new(&folder).join(format!("{name}.glb"));
        std::fs::write(path, exported.to_glb()).unwrap();
    }
    (
        exported.warnings().to_vec(),
        Model::import_exactly(exported.to_glb()),
    )
}

#[track_caller]
fn assert_warns(warnings: &[Warning], words: &str) {
    assert!(
        warnings.iter().any(|it| it.to_string().contains(words)),
        "no {words:?} in {warnings:#?}"
    );
}

/// A copy of the scene, animated and aligned.
fn posed(scene: &Scene, roots: &[Handle<Object3D>], time: i32) -> Scene {
    let mut scene = scene.clone();
    for top in roots.iter().filter_map(|root| root.downcast::<Node>()) {
        let camera = top
            .downcast::<World>()
            .and_then(|world| scene[world].active_camera());
        let camera = camera.filter(|&camera| scene.is_within(camera, top));
        scene.animate(top, time).unwrap();
        scene.align_to(top, camera.map_or(top, Into::into)).unwrap();
    }
    scene
}

/// With the transform of the top, unless that is a World.
fn to_world(scene: &Scene, node: Handle<Node>) -> Mat4 {
    let top = scene.root(node);
    let above = if top.class() == Class::World {
        Mat4::IDENTITY
    } else {
        scene[top].composite_transform()
    };
    above * scene.world_transform(node).unwrap()
}

/// The corners of a mesh's triangles in the world, as they are now deformed.
fn points(scene: &Scene, mesh: Handle<Mesh>) -> Vec<Vec3> {
    let triangles = scene[mesh]
        .submeshes()
        .iter()
        .flat_map(|it| scene[it.index_buffer].triangle_indices());
    let mut used = Vec::from_iter(
        triangles
            .filter(|[a, b, c]| a != b && b != c && c != a)
            .flatten(),
    );
    used.sort_unstable();
    used.dedup();
    let (positions, matrix) = (
        scene.deformed_positions(mesh).unwrap(),
        to_world(scene, mesh.into()),
    );
    used.iter()
        .map(|&vertex| matrix.transform_point3(positions[vertex as usize]))
        .collect()
}

/// How far the two sets are apart: the longest way from a point of one to the nearest of the
/// other. It is infinite if that is more than `reach`.
fn separation(a: &[Vec3], b: &[Vec3], reach: f32) -> f32 {
    let along = |point: &Vec3| point.dot(Vec3::new(0.48, 0.6, 0.64));
    let one_way = |from: &[Vec3], to: &[Vec3]| {
        let mut to = to.to_vec();
        to.sort_by(|a, b| along(a).total_cmp(&along(b)));
        let nearest = |point: &Vec3| {
            let first = to.partition_point(|other| along(other) < along(point) - reach);
            let slab = to[first..]
                .iter()
                .take_while(|other| along(other) <= along(point) + reach);
            slab.map(|other| other.distance(*point))
                .fold(f32::INFINITY, f32::min)
        };
        from.iter().map(nearest).fold(0.0, f32::max)
    };
    one_way(a, b).max(one_way(b, a))
}

#[track_caller]
fn assert_same_points(found: &[Vec3], wanted: &[Vec3]) {
    assert!(
        separation(found, wanted, 0.002) <= 0.002,
        "{found:?} are not {wanted:?}"
    );
}

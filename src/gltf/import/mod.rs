//! From glTF to a scene.
//!
//! `gltf_json` supplies the types. Every index, length and number is tested here, where it is used:
//! that crate's own validation, and the readers of the `gltf` crate, panic on some bad files.

mod accessor;
mod animation;
mod bake;
mod buffers;
mod camera;
mod channel;
mod conversion;
mod document;
#[cfg(feature = "draco")]
mod draco;
mod drivers;
mod extensions;
mod facing;
mod files;
mod images;
mod instances;
mod json;
mod light;
mod material;
mod mend;
mod mesh;
#[cfg(feature = "meshopt")]
mod meshopt;
mod names;
mod nodes;
#[cfg(feature = "obj")]
mod obj;
mod pointer;
mod primitive;
mod reflectance;
mod rest_pose;
mod rig;
mod shape;
mod skin;
mod split;
mod texture;
mod tints;
mod units;
mod vertices;
mod world;

use std::collections::{BTreeMap, HashMap, HashSet};
use std::fmt::Display;
use std::path::Path;

use super::warning::Warnings;
use super::{Warning, WarningKind};
use crate::loader::downgrade;
use crate::{
    Class, Handle, Limit, Limits, LoadError, LoadErrorKind, Loaded, Loader, MAX_TEXTURE_SIZE,
    Object3D, Scene, Source, Version,
};
use document::Document;
use files::Files;

type Result<T, E = LoadError> = std::result::Result<T, E>;

/// Sixteen images of 4096 pixels a side. Models for other engines have far more than phones took.
const IMAGE_ALLOWANCE: u64 = 1 << 30;

/// Reads `.glb` and `.gltf` files into a [`Scene`], by default as objects that Nokia's engine also takes.
///
/// Each glTF scene becomes a World, the default one first. Whatever has a name gets a user ID, which
/// [`Loaded::user_id`] tells. Each animation has a controller; of those that share a property, the first
/// has weight 1 and the others 0.
/// After an error the scene is as it was. With the `obj` feature it also reads Wavefront OBJ files,
/// which it knows by their content.
///
/// ```no_run
/// use m3g::{AnimationController, Handle, Scene, World, gltf::Importer};
///
/// let mut scene = Scene::new();
/// let loaded = Importer::new().load_file(&mut scene, "hero.glb")?.into_loaded();
/// let world: Handle<World> = loaded.find_root().ok_or("no world")?;
/// let id = loaded.user_id("Wave").ok_or("no such name")?;
/// let wave: Handle<AnimationController> = scene.find(world, id).ok_or("no such animation")?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Importer {
    /// Holds the options that the two have in common.
    loader: Loader,
    image_allowance: u64,
    max_texture_size: u32,
    version: Version,
}

/// The objects that an [`Importer`] added to a scene, and what it could not carry over.
#[derive(Clone, Debug)]
pub struct Imported {
    loaded: Loaded,
    warnings: Vec<Warning>,
}

impl Default for Importer {
    fn default() -> Self {
        Self {
            loader: Loader::new(),
            image_allowance: IMAGE_ALLOWANCE,
            max_texture_size: MAX_TEXTURE_SIZE,
            version: Version::V1,
        }
    }
}

impl Importer {
    /// The name of a controller that some imports have, and that must stay on. It sets what an
    /// `.m3g` file cannot store, such as a pose other than the bind pose.
    pub const REST_POSE: &str = "Rest pose";

    /// A strict importer with the default [`Limits`], and 1 GiB more for decoded images.
    pub fn new() -> Self {
        Self::default()
    }

    /// Whether to repair the small flaws that other viewers pass, look harder for a missing file, and
    /// put a placeholder for an image that cannot be had, as a
    /// [lenient loader](crate::Loader::with_lenient) does. [`Loaded::warnings`] lists these repairs.
    pub fn with_lenient(self, lenient: bool) -> Self {
        Self {
            loader: self.loader.with_lenient(lenient),
            ..self
        }
    }

    /// Sets the bounds on what one import may consume, its images included.
    pub fn with_limits(self, limits: Limits) -> Self {
        Self {
            loader: self.loader.with_limits(limits),
            image_allowance: 0,
            ..self
        }
    }

    /// Shrinks textures to at most this many pixels a side. Every phone takes 256; the default is
    /// [`MAX_TEXTURE_SIZE`].
    pub fn with_max_texture_size(self, side: u32) -> Self {
        Self {
            max_texture_size: side.max(1),
            ..self
        }
    }

    /// Sets the version of M3G that the objects keep to; 1 by default. With [`Version::V2`], floats,
    /// lines, points, large meshes, morphing skins and textures of any size come in as they are.
    pub fn with_version(self, version: Version) -> Self {
        Self { version, ..self }
    }

    /// Imports a file, and what it refers to within the root that [`Source::file`] gives it.
    ///
    /// # Errors
    /// As [`load`](Self::load).
    pub fn load_file(&self, scene: &mut Scene, path: impl AsRef<Path>) -> Result<Imported> {
        self.load(scene, &Source::file(path, &self.loader.limits)?)
    }

    /// Imports a file from anywhere: memory, a JAR, a wider root, a [`Resolver`](crate::Resolver).
    ///
    /// # Errors
    /// If a file cannot be read, is invalid, passes a limit, or requires an extension that is not
    /// implemented.
    pub fn load(&self, scene: &mut Scene, source: &Source) -> Result<Imported> {
        let _span = tracing::info_span!("import").entered();
        scene
            .all_or_nothing(|scene| self.run(scene, source))
            .map_err(|error| error.in_file(source.name()))
    }

    fn run(&self, scene: &mut Scene, source: &Source) -> Result<Imported> {
        let (mut files, mut warnings) = (
            Files::new(
                source,
                self.loader.limits,
                self.loader.strictness == crate::Strictness::Lenient,
            ),
            Warnings::default(),
        );
        files.budget.image_allowance = self.image_allowance;
        let document = Document::read(source, &mut files, &mut warnings)?;
        let mut import = Import {
            options: self,
            document: &document,
            objects_before: scene.len(),
            scene,
            files,
            warnings,
            names: BTreeMap::new(),
            arrays: accessor::Arrays::new(),
            meshes: mesh::Meshes::default(),
            materials: material::Materials::default(),
            images: images::Images::default(),
            placed: BTreeMap::new(),
            facings: HashMap::new(),
            pointers: pointer::Pointers::of(&document),
            bind_posed: Vec::new(),
            has_points_or_lines: false,
            titles: HashMap::new(),
        };
        import.facings = import.animated_facings()?;
        let worlds = import.add_worlds()?;
        import.check_something_is_left(&worlds)?;
        import.add_animations()?;
        let mut roots = import.roots(&worlds)?;
        if self.version == Version::V1 {
            import.downgrade(&mut roots)?;
        }
        import.check_object_count()?;
        Ok(import.finish(worlds[0].handle.erase(), roots))
    }
}

impl Imported {
    /// The roots, names and referenced files. Objects are numbered in the order they were made.
    /// To keep the names in an `.m3g` file, save it with this [authoring text](Loaded::authoring).
    pub fn loaded(&self) -> &Loaded {
        &self.loaded
    }

    /// The same, without the warnings.
    pub fn into_loaded(self) -> Loaded {
        self.loaded
    }

    /// What was left out or approximated.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }
}

/// One import under way.
struct Import<'a> {
    options: &'a Importer,
    document: &'a Document,
    scene: &'a mut Scene,
    objects_before: usize,
    files: Files<'a>,
    warnings: Warnings,
    names: BTreeMap<i32, String>,
    arrays: accessor::Arrays,
    meshes: mesh::Meshes,
    materials: material::Materials,
    images: images::Images,
    /// By the index of the glTF node.
    placed: BTreeMap<usize, nodes::Placed>,
    /// Of the nodes whose scale is animated.
    facings: HashMap<usize, facing::Facing>,
    pointers: pointer::Pointers,
    /// Bones that are stored in the bind pose, and that tracks bring to the identity.
    bind_posed: Vec<Handle<crate::Node>>,
    /// Whether some were left out.
    has_points_or_lines: bool,
    /// What warnings call images and skinned meshes.
    titles: HashMap<Handle<Object3D>, String>,
}

impl Import<'_> {
    fn warn(&mut self, kind: WarningKind, subject: &str, message: impl Display) {
        self.warnings.add(kind, subject, message);
    }

    /// Charges the memory of `count` things before it is taken.
    fn spend(&mut self, count: usize, size: usize) -> Result<()> {
        self.files.spend(count, size)
    }

    fn check_object_count(&self) -> Result<()> {
        Ok(self.options.loader.limits.check(
            Limit::Objects,
            (self.scene.len() - self.objects_before) as u64,
        )?)
    }

    fn downgrade(&mut self, roots: &mut Vec<Handle<Object3D>>) -> Result<()> {
        for loss in downgrade(
            self.scene,
            roots,
            self.options.max_texture_size,
            &mut self.files.budget,
        )? {
            let kind = match loss.object().class() {
                Class::Image2D | Class::Texture2D => WarningKind::Texture,
                Class::Appearance | Class::CompositingMode | Class::Fog => WarningKind::Material,
                Class::KeyframeSequence => WarningKind::Animation,
                _ => WarningKind::Geometry,
            };
            let title = self
                .titles
                .get(&loss.object())
                .map_or(loss.object().class().name(), String::as_str);
            self.warnings.add(kind, title, loss.message());
        }
        roots
            .iter()
            .filter_map(|root| root.downcast())
            .try_for_each(|top| self.check_depth(top))
    }

    /// Drops what was added since `first` but is not used.
    fn finish(self, first: Handle<Object3D>, roots: Vec<Handle<Object3D>>) -> Imported {
        let used: HashSet<_> = roots
            .iter()
            .flat_map(|&root| self.scene.reachable(root))
            .collect();
        self.scene
            .discard_where(|object| object >= first && !used.contains(&object));
        let mut objects = Vec::from_iter(used);
        objects.sort_unstable();
        let origin = names::origin(self.document);
        let loaded = Loaded::imported(
            roots,
            &objects,
            (&origin, &self.names),
            self.files.found,
            self.files.repairs,
        );
        Imported {
            loaded,
            warnings: self.warnings.into_vec(),
        }
    }
}

fn invalid(message: impl Display) -> LoadError {
    LoadError::new(LoadErrorKind::Value, message)
}

/// The element at `index` of the list that the JSON calls `name`.
fn item<'a, T>(list: &'a [T], name: &str, index: usize) -> Result<&'a T> {
    list.get(index).ok_or_else(|| {
        let message = format!("there is no {name}[{index}]: the list has {}", list.len());
        LoadError::new(LoadErrorKind::Reference, message)
    })
}

/// The value of a field that takes one of a few constants.
fn known<T: Clone>(value: &gltf_json::validation::Checked<T>, field: &str) -> Result<T> {
    match value {
        gltf_json::validation::Checked::Valid(value) => Ok(value.clone()),
        gltf_json::validation::Checked::Invalid => Err(invalid(format_args!(
            "{field} has a value that glTF does not define"
        ))),
    }
}

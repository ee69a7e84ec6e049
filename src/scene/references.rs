//! Following references: what an object refers to, what it reaches, and finding by user ID.

use rustc_hash::FxHashMap;

use super::{Attribute, Handle, Mesh, Morphing, Object3D, ObjectRef, ObjectType, Scene, Slot};

impl Scene {
    /// The objects that `object` refers to directly, with repeats: its tracks, its children, then
    /// those of its class. Parents and alignment references do not count.
    #[doc(alias = "getReferences")]
    pub fn references(&self, object: impl Into<Handle<Object3D>>) -> Vec<Handle<Object3D>> {
        let mut references = Vec::new();
        self.for_each_reference(object.into(), &mut |reference| references.push(reference));
        references
    }

    /// `root` and all it leads to by [`references`](Self::references): depth first, each once.
    pub fn reachable(
        &self,
        root: impl Into<Handle<Object3D>>,
    ) -> impl Iterator<Item = Handle<Object3D>> {
        self.reachable_from([root.into()])
    }

    /// What any of `roots` leads to, each once, in time that does not count what they share twice.
    pub(crate) fn reachable_from(
        &self,
        roots: impl IntoIterator<Item = Handle<Object3D>>,
    ) -> impl Iterator<Item = Handle<Object3D>> {
        let mut search = Search::new(roots);
        std::iter::from_fn(move || search.next(self))
    }

    /// The same without the objects whose animation is switched off, and what only they lead to.
    pub(crate) fn animated_from(
        &self,
        roots: impl IntoIterator<Item = Handle<Object3D>>,
    ) -> impl Iterator<Item = Handle<Object3D>> {
        let mut search = Search::new(roots);
        std::iter::from_fn(move || search.next_where(self, Object3D::is_animation_enabled))
    }

    /// The first `T` with this user ID among the objects [`reachable`](Self::reachable) from `root`.
    ///
    /// ```
    /// use m3g::{Camera, Handle, Scene, World};
    ///
    /// let mut scene = Scene::new();
    /// let world = scene.add(World::new());
    /// let camera = scene.spawn(world, Camera::new().with_user_id(7))?;
    /// let found: Option<Handle<Camera>> = scene.find(world, 7);
    /// assert_eq!(found, Some(camera));
    /// # Ok::<(), m3g::Error>(())
    /// ```
    pub fn find<T: ObjectType>(
        &self,
        root: impl Into<Handle<Object3D>>,
        user_id: i32,
    ) -> Option<Handle<T>> {
        self.reachable(root)
            .filter(|&object| self[object].user_id() == user_id)
            .find_map(Handle::downcast)
    }

    /// Every `T` that is [`reachable`](Self::reachable) from `root`.
    pub fn find_all<T: ObjectType>(
        &self,
        root: impl Into<Handle<Object3D>>,
    ) -> impl Iterator<Item = Handle<T>> {
        self.reachable(root).filter_map(Handle::downcast)
    }

    fn for_each_reference(
        &self,
        handle: Handle<Object3D>,
        visit: &mut impl FnMut(Handle<Object3D>),
    ) {
        let Some(object) = self.object(handle) else {
            return;
        };
        object
            .base()
            .animation_tracks()
            .for_each(|track| visit(track.into()));
        let children = self
            .arena
            .children(handle.slot())
            .filter_map(|child| self.arena.handle_at(child));
        // A skeleton comes after the mesh's buffers; a world's children come before its camera.
        if let ObjectRef::SkinnedMesh(_) = object {
            object.for_each_part(visit);
            children.for_each(visit);
        } else {
            children.for_each(&mut *visit);
            object.for_each_part(visit);
        }
    }
}

impl ObjectRef<'_> {
    /// Visits the references that the object's class adds, other than its children.
    pub(super) fn for_each_part(self, visit: &mut impl FnMut(Handle<Object3D>)) {
        fn each<T>(
            handles: impl IntoIterator<Item = Handle<T>>,
            visit: &mut impl FnMut(Handle<Object3D>),
        ) {
            handles.into_iter().for_each(|handle| visit(handle.erase()));
        }
        fn of_mesh(mesh: &Mesh, visit: &mut impl FnMut(Handle<Object3D>)) {
            visit(mesh.vertex_buffer().into());
            for submesh in mesh.submeshes() {
                visit(submesh.index_buffer.into());
                each(submesh.appearance, visit);
            }
        }
        match self {
            Self::AnimationTrack(track) => {
                visit(track.sequence().into());
                each(track.controller(), visit);
            }
            Self::Appearance(appearance) => {
                each(appearance.compositing_mode(), visit);
                each(appearance.polygon_mode(), visit);
                each(appearance.fog(), visit);
                each(appearance.material(), visit);
                each(appearance.textures().iter().flatten().copied(), visit);
                each(appearance.cube_textures().iter().flatten().copied(), visit);
                each(appearance.point_sprite_mode(), visit);
            }
            Self::CompositingMode(mode) => {
                each(mode.blender(), visit);
                each(mode.stencil(), visit);
            }
            Self::TextureCube(texture) => {
                visit(texture.image().into());
                each(texture.combiner(), visit);
            }
            Self::RenderPass(pass) => {
                each(pass.scene(), visit);
                each(pass.camera(), visit);
                each(pass.background(), visit);
                each(pass.target(), visit);
            }
            Self::RenderTarget(target) => visit(target.image_handle()),
            Self::Background(background) => each(background.image(), visit),
            Self::Texture2D(texture) => {
                visit(texture.image().into());
                each(texture.combiner(), visit);
            }
            Self::VertexBuffer(buffer) => each(
                Attribute::all().filter_map(|attribute| buffer.array(attribute)),
                visit,
            ),
            Self::World(world) => {
                each(world.active_camera(), visit);
                each(world.background(), visit);
            }
            Self::Mesh(mesh) => of_mesh(mesh, visit),
            Self::SkinnedMesh(mesh) => {
                of_mesh(mesh, visit);
                each(
                    mesh.morphing()
                        .into_iter()
                        .flat_map(Morphing::targets)
                        .copied(),
                    visit,
                );
            }
            Self::MorphingMesh(mesh) => {
                of_mesh(mesh, visit);
                each(mesh.targets().iter().copied(), visit);
            }
            Self::Sprite3D(sprite) => {
                visit(sprite.image().into());
                each(sprite.appearance(), visit);
            }
            _ => {}
        }
    }
}

/// A depth-first search over references.
pub(super) struct Search {
    pending: Vec<Handle<Object3D>>,
    /// One bit a slot, in the words that have any: a small search in a large scene stays cheap.
    seen: FxHashMap<Slot, u64>,
}

impl Search {
    pub fn new(roots: impl IntoIterator<Item = Handle<Object3D>>) -> Self {
        let mut pending = Vec::from_iter(roots);
        pending.reverse();
        Self {
            pending,
            seen: FxHashMap::default(),
        }
    }

    /// Makes the search cover `object` as well.
    pub fn include(&mut self, object: Handle<Object3D>) {
        self.pending.push(object);
    }

    /// Whether the search has passed `object`, which must be in the scene.
    pub fn has_seen(&self, object: Handle<Object3D>) -> bool {
        let word = self.seen.get(&(object.slot() / 64));
        word.is_some_and(|word| word >> (object.slot() % 64) & 1 == 1)
    }

    pub fn next(&mut self, scene: &Scene) -> Option<Handle<Object3D>> {
        self.next_where(scene, |_| true)
    }

    fn next_where(
        &mut self,
        scene: &Scene,
        is_wanted: impl Fn(&Object3D) -> bool,
    ) -> Option<Handle<Object3D>> {
        loop {
            let object = self.pending.pop()?;
            if scene.get(object).is_some_and(&is_wanted) && !self.has_seen(object) {
                *self.seen.entry(object.slot() / 64).or_default() |= 1 << (object.slot() % 64);
                let first = self.pending.len();
                scene.for_each_reference(object, &mut |reference| self.pending.push(reference));
                self.pending[first..].reverse();
                return Some(object);
            }
        }
    }
}

//! The Java object of each object in the scene, and how long the two live.
//!
//! Java's collector cannot see the scene's references, so each *peer* repeats those of its object in a
//! field. The scene knows a peer only weakly, and drops an object once its peer is gone. Nor can the
//! collector see the scene's memory, so it is asked to run whenever that has grown enough.

use std::collections::{HashMap, HashSet};

use jni::objects::{JClass, JFieldID, JObject, JObjectArray};
use jni::refs::{Global, IntoAuto, Weak};
use jni::{Env, JValue, jni_sig, jni_str};
use m3g::{Group, Handle, Mesh, Node, Object3D, ObjectRef, Scene};
use slotmap::{DefaultKey, Key, KeyData, SlotMap};

use crate::exception::{Kind, Result};

/// The bytes that may be allocated between two collections, or half of what is alive if that is more.
const SLACK: usize = 32 << 20;

/// What an object takes besides its arrays, with its share of the tables.
const OBJECT_BYTES: usize = 640;

/// What a skinned or morphing mesh takes for each vertex, once it has been drawn or picked.
const DEFORMED_VERTEX_BYTES: usize = 40;

/// An `Object3D` or null. Only the virtual machine makes one, for an argument of such a class.
#[derive(Default)]
#[repr(transparent)]
pub struct Peer<'local>(JObject<'local>);

/// An array of some subclass of `Object3D`, or null.
#[derive(Default)]
#[repr(transparent)]
pub struct PeerArray<'local>(JObjectArray<'local>);

impl Peer<'_> {
    pub fn is_null(&self) -> bool {
        self.0.is_null()
    }
}

impl<'local> AsRef<JObject<'local>> for Peer<'local> {
    fn as_ref(&self) -> &JObject<'local> {
        &self.0
    }
}

struct Entry {
    handle: Handle<Object3D>,
    peer: Weak<JObject<'static>>,
    bytes: usize,
}

/// Those of `Object3D`.
#[derive(Clone, Copy)]
struct Fields {
    key: JFieldID,
    held: JFieldID,
}

#[derive(Default)]
pub struct Peers {
    classes: HashMap<&'static str, Global<JClass<'static>>>,
    fields: Option<Fields>,
    entries: SlotMap<DefaultKey, Entry>,
    keys: HashMap<Handle<Object3D>, DefaultKey>,
    bytes: usize,
    /// The bytes that the last collection left.
    live_bytes: usize,
}

impl Peers {
    pub fn add_class(&mut self, name: &'static str, class: Global<JClass<'static>>) {
        self.classes.insert(name, class);
    }

    pub fn class(&self, name: &str) -> &Global<JClass<'static>> {
        &self.classes[name]
    }

    /// The object of a peer that is not null.
    #[inline]
    pub fn handle(&self, env: &mut Env<'_>, peer: &Peer<'_>) -> Result<Handle<Object3D>> {
        let entry = match self.fields.filter(|_| !peer.is_null()) {
            Some(fields) => {
                let (env, field) = (env.get_raw(), fields.key.into_raw());
                // The crate's own getter also checks for exceptions, and a draw has three peers.
                #[allow(unsafe_code)]
                // SAFETY: this is an `Object3D`, and the field is a long of that class.
                let key = unsafe { ((**env).v1_1.GetLongField)(env, peer.0.as_raw(), field) };
                self.entries.get(KeyData::from_ffi(key as u64).into())
            }
            None => None,
        };
        let freed = || Kind::IllegalState.because("the object was collected, or never constructed");
        entry.map(|entry| entry.handle).ok_or_else(freed)
    }

    /// The elements of an array, or nothing if it is null.
    pub fn handles(
        &self,
        env: &mut Env<'_>,
        PeerArray(array): &PeerArray<'_>,
    ) -> Result<Option<Vec<Option<Handle<Object3D>>>>> {
        if array.is_null() {
            return Ok(None);
        }
        let elements = (0..array.len(env)?).map(|index| {
            let peer = Peer(array.get_element(env, index)?);
            let handle = (!peer.is_null()).then(|| self.handle(env, &peer));
            env.delete_local_ref(peer.0);
            handle.transpose()
        });
        elements.collect::<Result<_>>().map(Some)
    }

    /// The peer of an object. One that was loaded or copied gets it now, as does all that it reaches.
    pub fn peer<'local>(
        &mut self,
        env: &mut Env<'local>,
        scene: &mut Scene,
        handle: Handle<Object3D>,
    ) -> Result<Peer<'local>> {
        if self.keys.contains_key(&handle) {
            return self.existing(env, handle).map(Peer);
        }
        let objects = self.without_peers(scene, handle);
        let peer = self.make_peers(env, scene, &objects).inspect_err(|_| {
            objects.iter().for_each(|&object| remove(scene, object));
        })?;
        self.collect_if_due(env, scene)?;
        Ok(Peer(peer))
    }

    /// The peers of some objects, as an array of the class with this name.
    pub fn peers<'local>(
        &mut self,
        env: &mut Env<'local>,
        scene: &mut Scene,
        class: &str,
        handles: &[Handle<Object3D>],
    ) -> Result<PeerArray<'local>> {
        let array = self.new_array(env, class, handles.len())?;
        for (index, &handle) in handles.iter().enumerate() {
            let peer = self.peer(env, scene, handle)?.0.auto();
            array.set_element(env, index, &peer)?;
        }
        Ok(PeerArray(array))
    }

    /// Pairs a peer that is being constructed with its new object.
    pub fn construct(
        &mut self,
        env: &mut Env<'_>,
        scene: &mut Scene,
        peer: &Peer<'_>,
        handle: Handle<Object3D>,
    ) -> Result<()> {
        self.pair(env, scene, &peer.0, handle)?;
        self.hold(env, scene, handle)?;
        // A skinned mesh has just become the parent of its skeleton.
        for child in children(scene, handle) {
            self.hold(env, scene, child)?;
        }
        self.collect_if_due(env, scene)
    }

    /// Has an object's peer hold what the object now refers to.
    pub fn hold(
        &mut self,
        env: &mut Env<'_>,
        scene: &Scene,
        handle: Handle<Object3D>,
    ) -> Result<()> {
        let (field, held) = (self.fields(env)?.held, held_by(scene, handle));
        let array = match held[..] {
            [] => JObjectArray::default(),
            _ => self.existing_array(env, "Object3D", &held)?,
        };
        let (peer, array) = (self.existing(env, handle)?.auto(), array.auto());
        #[allow(unsafe_code)]
        // SAFETY: a peer is an `Object3D`, and this field of that class is an array of them.
        unsafe { env.set_field_unchecked(&peer, field, JValue::Object(&array)) }?;
        Ok(())
    }

    /// An object and those that it reaches, as far as they have no peers.
    fn without_peers(&self, scene: &Scene, first: Handle<Object3D>) -> Vec<Handle<Object3D>> {
        let (mut objects, mut seen, mut done) = (vec![first], HashSet::from([first]), 0);
        while let Some(&object) = objects.get(done) {
            let next = held_by(scene, object)
                .into_iter()
                .chain(children(scene, object));
            objects.extend(next.filter(|next| !self.keys.contains_key(next) && seen.insert(*next)));
            done += 1;
        }
        objects
    }

    /// Gives the peer of the first.
    fn make_peers<'local>(
        &mut self,
        env: &mut Env<'local>,
        scene: &Scene,
        objects: &[Handle<Object3D>],
    ) -> Result<JObject<'local>> {
        // This holds them until they hold each other.
        let peers = self.new_array(env, "Object3D", objects.len())?.auto();
        for (index, &object) in objects.iter().enumerate() {
            let peer = env.alloc_object(self.class(object.class().name()))?.auto();
            peers.set_element(env, index, &peer)?;
            self.pair(env, scene, &peer, object)?;
        }
        for &object in objects {
            self.hold(env, scene, object)?;
            if object.class().is::<Group>() {
                let children: Vec<_> = children(scene, object).collect();
                let children = self.existing_array(env, "Node", &children)?.auto();
                let group = self.existing(env, object)?.auto();
                let signature = jni_sig!("([Ljavax/microedition/m3g/Node;)V");
                let arguments = [JValue::Object(&children)];
                env.call_method(&group, jni_str!("initChildren"), signature, &arguments)?;
            }
        }
        Ok(peers.get_element(env, 0)?)
    }

    fn pair(
        &mut self,
        env: &mut Env<'_>,
        scene: &Scene,
        peer: &JObject<'_>,
        handle: Handle<Object3D>,
    ) -> Result<()> {
        let (field, bytes) = (self.fields(env)?.key, footprint(scene, handle));
        let key = self.entries.insert(Entry {
            handle,
            peer: env.new_weak_ref(peer)?,
            bytes,
        });
        self.keys.insert(handle, key);
        self.bytes += bytes;
        #[allow(unsafe_code)]
        // SAFETY: both callers pass an `Object3D`, and this field of that class is a long.
        unsafe { env.set_field_unchecked(peer, field, JValue::Long(key.data().as_ffi() as i64)) }?;
        Ok(())
    }

    fn existing<'local>(
        &self,
        env: &mut Env<'local>,
        handle: Handle<Object3D>,
    ) -> Result<JObject<'local>> {
        let peer = self.entries[self.keys[&handle]].peer.upgrade_local(env)?;
        peer.ok_or_else(|| Kind::IllegalState.because(format_args!("{handle} was collected")))
    }

    fn existing_array<'local>(
        &self,
        env: &mut Env<'local>,
        class: &str,
        handles: &[Handle<Object3D>],
    ) -> Result<JObjectArray<'local>> {
        let array = self.new_array(env, class, handles.len())?;
        for (index, &handle) in handles.iter().enumerate() {
            let peer = self.existing(env, handle)?.auto();
            array.set_element(env, index, &peer)?;
        }
        Ok(array)
    }

    fn new_array<'local>(
        &self,
        env: &mut Env<'local>,
        class: &str,
        length: usize,
    ) -> Result<JObjectArray<'local>> {
        Ok(env.new_object_array(length as i32, self.class(class), JObject::null())?)
    }

    /// Looking a field up initialises its class, which must not happen while the library is loaded.
    fn fields(&mut self, env: &mut Env<'_>) -> Result<Fields> {
        if let Some(fields) = self.fields {
            return Ok(fields);
        }
        let class = self.class("Object3D");
        let array = jni_sig!("[Ljavax/microedition/m3g/Object3D;");
        let fields = Fields {
            key: env.get_field_id(class, jni_str!("key"), jni_sig!("J"))?,
            held: env.get_field_id(class, jni_str!("held"), array)?,
        };
        Ok(*self.fields.insert(fields))
    }

    fn collect_if_due(&mut self, env: &mut Env<'_>, scene: &mut Scene) -> Result<()> {
        let slack = SLACK.max(self.live_bytes / 2);
        if self.bytes < self.live_bytes + slack {
            return Ok(());
        }
        // The collector may have run by itself.
        self.sweep(env, scene);
        if self.bytes > self.live_bytes + slack / 2 {
            let system = jni_str!("java/lang/System");
            env.call_static_method(system, jni_str!("gc"), jni_sig!("()V"), &[])?;
            self.sweep(env, scene);
            self.live_bytes = self.bytes;
        }
        self.live_bytes = self.live_bytes.min(self.bytes);
        Ok(())
    }

    /// Drops the objects whose peers are gone.
    fn sweep(&mut self, env: &Env<'_>, scene: &mut Scene) {
        self.entries.retain(|_, entry| {
            let is_gone = entry.peer.is_garbage_collected(env).unwrap_or(false);
            if is_gone {
                remove(scene, entry.handle);
                self.keys.remove(&entry.handle);
                self.bytes -= entry.bytes;
            }
            !is_gone
        });
    }
}

/// The peers of a tree hold each other, so they all go at once.
fn remove(scene: &mut Scene, object: Handle<Object3D>) {
    let top = object.downcast::<Node>().map(|node| scene.root(node));
    // It may have gone with an earlier node of its tree.
    let _ = scene.remove(top.map_or(object, Handle::erase));
}

fn children(scene: &Scene, object: Handle<Object3D>) -> impl Iterator<Item = Handle<Object3D>> {
    let node = object.downcast::<Node>().into_iter();
    node.flat_map(|node| scene.children(node))
        .map(Handle::erase)
}

/// What an object keeps alive, but for a group's children, which its peer has in a list.
fn held_by(scene: &Scene, object: Handle<Object3D>) -> Vec<Handle<Object3D>> {
    let mut held = match object.downcast::<Group>() {
        Some(group) => scene[group].animation_tracks().map(Handle::erase).collect(),
        None => scene.references(object),
    };
    if let Some(ObjectRef::World(world)) = scene.object(object) {
        held.extend(world.active_camera().map(Handle::erase));
        held.extend(world.background().map(Handle::erase));
    }
    if let Some(node) = object.downcast::<Node>() {
        let alignments = [scene[node].z_alignment(), scene[node].y_alignment()];
        let references = alignments.into_iter().filter_map(|it| it?.reference);
        held.extend(references.chain(scene.parent(node)).map(Handle::erase));
    }
    held
}

/// Roughly the bytes of an object, with some of what the renderer may make of it.
fn footprint(scene: &Scene, object: Handle<Object3D>) -> usize {
    let deformed = |mesh: &Mesh| scene[mesh.vertex_buffer()].vertex_count() * DEFORMED_VERTEX_BYTES;
    let arrays = match scene.object(object) {
        Some(ObjectRef::Image2D(image)) => image.width() as usize * image.height() as usize * 4,
        Some(ObjectRef::VertexArray(array)) => {
            array.vertex_count() * array.component_count() * size_of::<f32>()
        }
        Some(ObjectRef::SkinnedMesh(mesh)) => deformed(mesh),
        Some(ObjectRef::MorphingMesh(mesh)) => deformed(mesh),
        Some(ObjectRef::TriangleStripArray(strips)) => strips.index_count() * size_of::<u16>(),
        Some(ObjectRef::KeyframeSequence(keys)) => {
            keys.keyframe_count() * (keys.component_count() + 1) * size_of::<f32>()
        }
        _ => 0,
    };
    let parameters = scene[object].user_parameters().values().map(Vec::len);
    OBJECT_BYTES + arrays + parameters.sum::<usize>()
}

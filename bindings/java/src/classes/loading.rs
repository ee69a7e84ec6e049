//! `Loader`, with files that Java supplies.
//!
//! Reading a file runs the host's code, which must not happen under the engine's lock. So the files
//! that a file refers to are fetched beforehand, by loading it once into a scene that is thrown away.

use std::collections::HashMap;
use std::io::{self, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use jni::objects::{JByteArray, JClass, JObject, JString};
use jni::refs::Global;
use jni::{EnvUnowned, JValue, JavaVM, jni_sig, jni_str};
use m3g::{Limits, Loader, ResolveError, Resolver, Scene, Source, Strictness, Version};

use crate::convert::{ToJava, read_array};
use crate::engine::Engine;
use crate::exception::{Result, or_throw};
use crate::peers::PeerArray;

/// `Loader.read(Sources, String, boolean)`: gives the roots.
#[allow(unsafe_code)]
// SAFETY: JNI derives this name from the class and the method, so nothing else has it.
#[unsafe(no_mangle)]
extern "system" fn Java_javax_microedition_m3g_Loader_read<'local>(
    env: EnvUnowned<'local>,
    _: JClass<'local>,
    sources: JObject<'local>,
    path: JString<'local>,
    is_lenient: bool,
) -> PeerArray<'local> {
    or_throw(env, |env| {
        let loader = Loader::new()
            .with_version(Version::V1)
            .with_strictness(if is_lenient {
                Strictness::Lenient
            } else {
                Strictness::Phone
            });
        let files = Files::new(env.new_global_ref(sources)?);
        let source = Source::resolve(files.clone(), &path.try_to_string(env)?, &Limits::default())?;

        // Most files refer to none, and are loaded just once.
        files.state().access = Access::Closed;
        if !is_lenient {
            let mut engine = Engine::lock();
            match loader.load(&mut engine.scene, &source) {
                Err(_) if files.state().access == Access::Wanted => {}
                outcome => return outcome?.roots().to_vec().to_java(env, &mut engine),
            }
        }
        files.state().access = Access::Open;
        loader.load(&mut Scene::new(), &source)?;
        files.state().access = Access::Closed;
        let mut engine = Engine::lock();
        let loaded = loader.load(&mut engine.scene, &source)?;
        loaded.roots().to_vec().to_java(env, &mut engine)
    })
}

/// A Java `Sources`, and what it has supplied.
#[derive(Clone)]
struct Files(Arc<Mutex<State>>);

struct State {
    sources: Global<JObject<'static>>,
    /// `None` for a file that is missing.
    fetched: HashMap<String, Option<Vec<u8>>>,
    access: Access,
}

/// Whether Java may be asked for more files.
#[derive(Clone, Copy, PartialEq)]
enum Access {
    Open,
    Closed,
    /// It is closed, and a file was needed.
    Wanted,
}

impl Files {
    fn new(sources: Global<JObject<'static>>) -> Self {
        Self(Arc::new(Mutex::new(State {
            sources,
            fetched: HashMap::new(),
            access: Access::Open,
        })))
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Resolver for Files {
    fn read(&self, path: &str, out: &mut dyn Write) -> std::result::Result<(), ResolveError> {
        let mut state = self.state();
        if !state.fetched.contains_key(path) {
            if state.access != Access::Open {
                state.access = Access::Wanted;
                return Err(ResolveError::NotFound);
            }
            let bytes = fetch(&state.sources, path).map_err(io::Error::other)?;
            state.fetched.insert(path.to_owned(), bytes);
        }
        let bytes = state.fetched[path].as_ref().ok_or(ResolveError::NotFound)?;
        Ok(out.write_all(bytes)?)
    }

    /// Java decides which URLs may be opened.
    fn map_url(&self, url: &str) -> Option<String> {
        Some(url.to_owned())
    }
}

fn fetch(sources: &JObject<'_>, path: &str) -> Result<Option<Vec<u8>>> {
    JavaVM::singleton()?.attach_current_thread(|env| {
        let (path, signature) = (env.new_string(path)?, jni_sig!("(Ljava/lang/String;)[B"));
        let bytes = env.call_method(
            sources,
            jni_str!("fetch"),
            signature,
            &[JValue::Object(&path)],
        )?;
        let bytes = env.cast_local::<JByteArray>(bytes.l()?)?;
        (!bytes.is_null())
            .then(|| read_array(env, &bytes))
            .transpose()
    })
}

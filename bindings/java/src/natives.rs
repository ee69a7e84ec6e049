//! Plain Rust functions as native methods.
//!
//! A method's descriptor is made from the function's types, so the virtual machine refuses the library
//! at once if the two languages disagree. A function takes its Java arguments as one value: `()`, a
//! single argument, or a tuple.

#![allow(unsafe_code)]

use std::ffi::c_void;
use std::marker::PhantomData;

use jni::objects::JClass;
use jni::strings::JNIString;
use jni::{Env, EnvUnowned, NativeMethod};
use m3g::{Handle, Scene};

use crate::convert::{ApiClass, FromJava, ToJava, handle_of};
use crate::engine::Engine;
use crate::exception::{Result, or_throw, put_off};
use crate::peers::Peer;

/// The native methods of one class. Java must declare those of `Natives<()>` static, and no others.
pub struct Natives<T> {
    methods: Vec<Method>,
    class: PhantomData<T>,
}

struct Method {
    name: JNIString,
    descriptor: JNIString,
    entry: *mut c_void,
}

impl<T: ApiClass> Natives<T> {
    /// A method that makes the object of the peer that it is called on.
    pub fn constructor<A: Arguments>(
        &mut self,
        create: impl Fn(&mut Scene, A) -> Result<Handle<T>> + Copy,
    ) {
        self.add("create", move |env, engine, this, arguments| {
            let Engine { scene, peers, .. } = engine;
            let handle = create(scene, arguments)?;
            peers.construct(env, scene, this, handle.erase())
        });
    }

    /// A method without arguments that reads the object.
    pub fn getter<R: ToJava>(&mut self, name: &str, get: impl Fn(&T) -> R + Copy) {
        self.query(name, move |object, ()| get(object));
    }

    /// A method that reads the object.
    pub fn query<A: Arguments, R: ToJava>(&mut self, name: &str, get: impl Fn(&T, A) -> R + Copy) {
        self.method(name, move |scene, this, arguments| {
            Ok(get(scene.try_get(this)?, arguments))
        });
    }

    /// A method that changes the object, but not what it refers to.
    pub fn setter<A: Arguments, R: ToJava>(
        &mut self,
        name: &str,
        set: impl Fn(&mut T, A) -> R + Copy,
    ) {
        self.method(name, move |scene, this, arguments| {
            Ok(set(scene.try_get_mut(this)?, arguments))
        });
    }

    /// A method that needs the scene, and changes no reference.
    pub fn method<A: Arguments, R: ToJava>(
        &mut self,
        name: &str,
        call: impl Fn(&mut Scene, Handle<T>, A) -> Result<R> + Copy,
    ) {
        self.add(name, move |env, engine, this, arguments| {
            let this = handle_of(env, &engine.peers, this)?;
            call(&mut engine.scene, this, arguments)
        });
    }

    /// A method that changes what the object refers to.
    pub fn linker<A: Arguments>(
        &mut self,
        name: &str,
        link: impl Fn(&mut Scene, Handle<T>, A) -> Result<()> + Copy,
    ) {
        self.add(name, move |env, engine, this, arguments| {
            let Engine { scene, peers, .. } = engine;
            let this = handle_of(env, peers, this)?;
            link(scene, this, arguments)?;
            peers.hold(env, scene, this.erase())
        });
    }
}

impl Natives<()> {
    /// A static method.
    pub fn function<A: Arguments, R: ToJava>(
        &mut self,
        name: &str,
        call: impl Fn(&mut Engine, A) -> Result<R> + Copy,
    ) {
        self.add(name, move |_, engine, _, arguments| call(engine, arguments));
    }
}

impl<T> Natives<T> {
    /// Gives a class the methods that `define` adds.
    pub fn register(env: &mut Env<'_>, class: &JClass<'_>, define: fn(&mut Self)) -> Result<()> {
        let mut natives = Self {
            methods: Vec::new(),
            class: PhantomData,
        };
        define(&mut natives);
        // SAFETY: `Arguments` made each descriptor and its entry from the same types, which
        // `JavaType` promises to match. A static method never looks at its receiver.
        unsafe {
            let methods = natives.methods.iter();
            let methods =
                methods.map(|it| NativeMethod::from_raw_parts(&it.name, &it.descriptor, it.entry));
            Ok(env.register_native_methods(class, &methods.collect::<Vec<_>>())?)
        }
    }

    fn add<A, R, F>(&mut self, name: &str, body: F)
    where
        A: Arguments,
        R: ToJava,
        F: Fn(&mut Env<'_>, &mut Engine, &Peer<'_>, A) -> Result<R> + Copy,
    {
        self.methods.push(Method {
            name: JNIString::new(name),
            descriptor: JNIString::new(format!("({}){}", A::descriptors(), R::descriptor())),
            entry: A::entry(body),
        });
    }
}

/// The arguments of a method.
pub trait Arguments: Sized {
    fn descriptors() -> String;

    /// The function that the virtual machine calls to have `body` run, which must capture no data.
    fn entry<R, F>(body: F) -> *mut c_void
    where
        R: ToJava,
        F: Fn(&mut Env<'_>, &mut Engine, &Peer<'_>, Self) -> Result<R> + Copy;
}

macro_rules! arguments {
    ($(($($name:ident: $type:ident),*))+) => {$(
        #[allow(unused_parens)]
        impl<$($type: FromJava),*> Arguments for ($($type),*) {
            fn descriptors() -> String {
                <[String]>::concat(&[$($type::descriptor()),*])
            }

            fn entry<R, F>(_: F) -> *mut c_void
            where
                R: ToJava,
                F: Fn(&mut Env<'_>, &mut Engine, &Peer<'_>, Self) -> Result<R> + Copy,
            {
                extern "system" fn entry<'local, R: ToJava, F, $($type: FromJava),*>(
                    env: EnvUnowned<'local>,
                    this: Peer<'local>,
                    $($name: $type::Java<'local>),*
                ) -> R::Java<'local>
                where
                    F: Fn(&mut Env<'_>, &mut Engine, &Peer<'_>, ($($type),*)) -> Result<R> + Copy,
                {
                    const { assert!(size_of::<F>() == 0, "a native method can capture no data") };
                    // SAFETY: this is a copy of the value given to `entry`, which has no bytes.
                    let body: F = unsafe { std::mem::zeroed() };
                    or_throw(env, |env| {
                        let engine = &mut *Engine::lock();
                        $(let $name = put_off($type::from_java(env, &engine.peers, $name))?;)*
                        let arguments = ($($name?),*);
                        body(env, engine, &this, arguments)?.to_java(env, engine)
                    })
                }
                entry::<R, F, $($type),*> as *mut c_void
            }
        }
    )+};
}

arguments! {
    ()
    (a: A)
    (a: A, b: B)
    (a: A, b: B, c: C)
    (a: A, b: B, c: C, d: D)
    (a: A, b: B, c: C, d: D, e: E)
}

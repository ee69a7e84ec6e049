//! The native methods of each Java class.

mod animation;
mod appearances;
mod drawing;
mod geometry;
mod images;
mod loading;
mod meshes;
mod nodes;
mod objects;
mod rules;

use jni::objects::JClass;
use jni::{Env, EnvUnowned, JValue, jni_sig, jni_str};

use crate::convert::ApiClass;
use crate::engine::Engine;
use crate::exception::{Result, or_throw};
use crate::natives::Natives;

/// `Engine.register()`: gives every class its methods.
#[allow(unsafe_code)]
// SAFETY: JNI derives this name from the class and the method, so nothing else has it.
#[unsafe(no_mangle)]
extern "system" fn Java_javax_microedition_m3g_Engine_register<'local>(
    env: EnvUnowned<'local>,
    engine: JClass<'local>,
) {
    or_throw(env, |env| Registry { env, engine }.register_all());
}

struct Registry<'a, 'local> {
    env: &'a mut Env<'local>,
    engine: JClass<'local>,
}

impl Registry<'_, '_> {
    fn register_all(&mut self) -> Result<()> {
        self.class(animation::controller)?;
        self.class(animation::sequence)?;
        self.class(animation::track)?;
        self.class(appearances::appearance)?;
        self.class(appearances::compositing_mode)?;
        self.class(appearances::fog)?;
        self.class(appearances::material)?;
        self.class(appearances::polygon_mode)?;
        self.class(geometry::index_buffer)?;
        self.class(geometry::strips)?;
        self.class(geometry::vertex_array)?;
        self.class(geometry::vertex_buffer)?;
        self.class(images::background)?;
        self.class(images::image)?;
        self.class(images::sprite)?;
        self.class(images::texture)?;
        self.class(meshes::mesh)?;
        self.class(meshes::morphing_mesh)?;
        self.class(meshes::skinned_mesh)?;
        self.class(nodes::camera)?;
        self.class(nodes::group)?;
        self.class(nodes::light)?;
        self.class(nodes::node)?;
        self.class(nodes::world)?;
        self.class(objects::object)?;
        self.class(objects::transformable)?;
        self.named("Engine", objects::engine)?;
        self.named("Renderer", drawing::renderer)?;
        self.named::<()>("RayIntersection", |_| {})
    }

    fn class<T: ApiClass>(&mut self, define: fn(&mut Natives<T>)) -> Result<()> {
        self.named(T::JAVA_NAME, define)
    }

    fn named<T>(&mut self, name: &'static str, define: fn(&mut Natives<T>)) -> Result<()> {
        self.env.with_local_frame(4, |env| {
            // JNI's own search would initialise the class, and might wait for a thread that waits for us.
            let text = env.new_string(name)?;
            let signature = jni_sig!("(Ljava/lang/String;)Ljava/lang/Class;");
            let arguments = [JValue::Object(&text)];
            let class =
                env.call_static_method(&self.engine, jni_str!("find"), signature, &arguments)?;
            let class = env.cast_local::<JClass>(class.l()?)?;
            Natives::register(env, &class, define)?;
            let class = env.new_global_ref(class)?;
            Engine::lock().peers.add_class(name, class);
            Ok(())
        })
    }
}

//! What `Graphics3D` calls.

use std::num::NonZeroUsize;
use std::path::Path;

use jni::EnvUnowned;
use jni::objects::{JClass, JIntArray};
use m3g::glam::Mat4;
use m3g::gltf::Exporter;
use m3g::*;

use super::rules::{lineage, unless_lost, unless_nan};
use crate::engine::Engine;
use crate::exception::{Kind, Result, or_throw};
use crate::natives::Natives;
use crate::pinned::with_pinned;

pub fn renderer(class: &mut Natives<()>) {
    limits(class);
    targets(class);
    settings(class);
    class.function("clear", clear);
    class.function("renderWorld", render_world);
    class.function("renderNode", render_node);
    class.function("renderSubmesh", render_submesh);
    class.function("beginCapture", |engine, ()| {
        engine.renderer.capture = Some(FrameCapture::new());
        Ok(())
    });
    class.function("saveCapture", |engine, path: String| {
        let capture = engine.renderer.capture.take().unwrap_or_default();
        save(&capture, Path::new(&path)).map_err(|error| Kind::Io.because(error))
    });
}

fn limits(class: &mut Natives<()>) {
    const LIMITS: Properties = Graphics3D::properties();
    class.function("maxLights", |_, ()| Ok(LIMITS.max_lights));
    class.function("maxViewport", |_, ()| Ok(LIMITS.max_viewport_dimension));
    class.function("maxTexture", |_, ()| Ok(LIMITS.max_texture_dimension));
    class.function(
        "maxSpriteCrop",
        |_, ()| Ok(LIMITS.max_sprite_crop_dimension),
    );
    class.function("maxBones", |_, ()| Ok(LIMITS.max_transforms_per_vertex));
    class.function("textureUnits", |_, ()| Ok(LIMITS.texture_units));
}

fn targets(class: &mut Natives<()>) {
    fn options(has_depth: bool, antialias: bool) -> BindOptions {
        let options = BindOptions::new().with_depth_buffer(has_depth);
        options.with_antialias(antialias)
    }
    class.function(
        "bindPixels",
        |engine, (width, height, has_alpha, has_depth, antialias)| {
            let options = options(has_depth, antialias);
            engine
                .renderer
                .bind_pixels((width, height), has_alpha, options)
        },
    );
    class.function("bindImage", |engine, (image, has_depth, antialias)| {
        let options = options(has_depth, antialias);
        engine.renderer.bind_image(&engine.scene, image, options)
    });
    class.function("flushToImage", |engine, image| {
        engine.renderer.flush_to_image(&mut engine.scene, image)
    });
    class.function("abandon", |engine, ()| {
        engine.renderer.abandon();
        Ok(())
    });
    class.function("setViewport", |engine, (x, y, width, height)| {
        let viewport = Rect::new(x, y, width, height);
        Ok(engine.renderer.resume()?.set_viewport(viewport)?)
    });
    class.function("setClip", |engine, (x, y, width, height)| {
        let clip = Rect::new(x, y, width, height);
        engine.renderer.resume()?.set_clip_rect(clip);
        Ok(())
    });
}

/// `Renderer.flush(int[])`: draws straight into the host's array.
#[allow(unsafe_code)]
// SAFETY: JNI derives this name from the class and the method, so nothing else has it.
#[unsafe(no_mangle)]
extern "system" fn Java_javax_microedition_m3g_Renderer_flush<'local>(
    env: EnvUnowned<'local>,
    _: JClass<'local>,
    pixels: JIntArray<'local>,
) {
    or_throw(env, |env| {
        let mut engine = Engine::lock();
        // SAFETY: drawing calls nothing in Java and waits for no Java thread, and the lock makes
        // this our only view of the array. No address or length is computed from its colours.
        unsafe { with_pinned(env, &pixels, |argb| engine.renderer.flush(argb)) }
    });
}

fn settings(class: &mut Natives<()>) {
    class.function("setThreads", |engine, threads: u32| {
        let threads = NonZeroUsize::new(threads as usize).unwrap_or(NonZeroUsize::MIN);
        Ok(engine.renderer.g3d.set_threads(threads)?)
    });
    class.function("depthNear", |engine, ()| {
        Ok(engine.renderer.g3d.depth_range().0)
    });
    class.function("depthFar", |engine, ()| {
        Ok(engine.renderer.g3d.depth_range().1)
    });
    class.function("setDepthRange", |engine, (near, far)| {
        unless_nan([near, far], engine.renderer.g3d.set_depth_range(near, far))
    });

    class.function("setCamera", |engine, (camera, to_world)| {
        engine.renderer.set_camera(camera, to_world)
    });
    class.function("cameraMatrix", |Engine { renderer, .. }, ()| {
        let placed = renderer.g3d.camera().map(|(_, to_world)| to_world);
        Ok(renderer.lost_camera.or(placed).unwrap_or(Mat4::IDENTITY))
    });

    class.function("addLight", |engine, (light, to_world)| {
        Ok(engine.renderer.g3d.lights_mut().add(light, to_world))
    });
    class.function(
        "setLight",
        |engine, (index, light, to_world): (_, Option<Handle<Light>>, _)| {
            Ok(engine
                .renderer
                .g3d
                .lights_mut()
                .set(index, light, to_world)?)
        },
    );
    class.function("lightMatrix", |engine, index| {
        let light = engine.renderer.g3d.lights().get(index);
        Ok(light.map_or(Mat4::IDENTITY, |(_, to_world)| to_world))
    });
    class.function("resetLights", |engine, ()| {
        engine.renderer.g3d.lights_mut().clear();
        Ok(())
    });
}

fn clear(engine: &mut Engine, background: Option<Handle<Background>>) -> Result<()> {
    let Engine {
        scene, renderer, ..
    } = engine;
    renderer.check_background(scene, background, Kind::IllegalArgument)?;
    renderer.resume()?.clear(scene, background)?;
    renderer.note(|capture, _| background.map_or(Ok(()), |it| capture.add_background(scene, it)))
}

/// Gives the camera and the lights that are now the current ones.
fn render_world(engine: &mut Engine, world: Handle<World>) -> Result<Vec<Handle<Node>>> {
    let Engine {
        scene, renderer, ..
    } = engine;
    let (camera, background) = (scene[world].active_camera(), scene[world].background());
    renderer.check_background(scene, background, Kind::IllegalState)?;
    let outcome = renderer.resume()?.render_world(scene, world);
    let path = || camera.into_iter().flat_map(|camera| lineage(scene, camera));
    if unless_lost(scene, path, outcome)?.is_some() {
        renderer.lost_camera = None;
        renderer.note(|capture, g3d| capture.add_world(g3d, scene, world))?;
    } else {
        renderer.resume()?.clear(scene, background)?;
        renderer.set_camera(camera, Mat4::NAN)?;
        renderer.g3d.lights_mut().clear();
    }
    let camera = camera.map(Into::into);
    let lights = renderer.g3d.lights().iter().map(|(light, _)| light.into());
    Ok(camera.into_iter().chain(lights).collect())
}

fn render_node(engine: &mut Engine, (node, to_world): (Handle<Node>, Mat4)) -> Result<()> {
    let Engine {
        scene, renderer, ..
    } = engine;
    let is_drawable = !matches!(node.class(), Class::Camera | Class::Light);
    if renderer.lost_camera.is_some() && is_drawable {
        return Ok(());
    }
    renderer.resume()?.render_node(scene, node, to_world)?;
    renderer.note(|capture, g3d| capture.add_node(g3d, scene, node, to_world))
}

fn render_submesh(
    engine: &mut Engine,
    (vertices, triangles, appearance, to_world, scope): (
        Handle<VertexBuffer>,
        Handle<IndexBuffer>,
        Handle<Appearance>,
        Mat4,
        i32,
    ),
) -> Result<()> {
    let (
        Engine {
            scene, renderer, ..
        },
        scope,
    ) = (engine, scope as u32);
    if renderer.lost_camera.is_some() {
        return Ok(());
    }
    renderer
        .resume()?
        .render_submesh_in_scope(scene, vertices, triangles, appearance, to_world, scope)?;
    let parts = (vertices, triangles, appearance);
    renderer.note(|capture, g3d| capture.add_submesh(g3d, scene, parts, to_world, scope))
}

/// Writes the format that the name ends in, or else M3G.
fn save(
    capture: &FrameCapture,
    path: &Path,
) -> std::result::Result<(), Box<dyn std::error::Error>> {
    let (scene, roots) = (capture.scene(), [capture.world()]);
    let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
    let bytes = match extension.to_str() {
        Some("glb") => Exporter::new().export(scene, &roots)?.to_glb(),
        Some("gltf") => Exporter::new().export(scene, &roots)?.to_gltf().into(),
        _ => Saver::new().to_bytes(scene, &roots)?,
    };
    Ok(OutputFile::save(path, &bytes)?)
}

//! Traits that users rely on, and that a private field could take away unnoticed.

use std::error::Error;
use std::fmt::Debug;

use m3g::*;

const fn shareable<T: Send + Sync + Debug>() {}
const fn error<T: Error + Send + Sync + 'static>() {}

const _: () = {
    shareable::<(Scene, Handle<Node>, MeshData, CrossFade, RayIntersection)>();
    shareable::<(Loader, Loaded, Saver, Source, Folder, OutputFile)>();
    shareable::<(Graphics3D, Frame, Stage, Target, BoundTarget)>();
    shareable::<(gles::Context, gles::Surface, gles::Pass, gles::State)>();
    shareable::<(gles::Vertices, gles::Indices, gles::Texture)>();
    #[cfg(feature = "jar")]
    shareable::<(Jar, JarContents)>();
    #[cfg(feature = "gltf")]
    shareable::<(
        gltf::Importer,
        gltf::Imported,
        gltf::Exporter,
        gltf::Exported,
    )>();

    error::<m3g::Error>();
    error::<LoadError>();
    error::<SaveError>();
    error::<ResolveError>();
    error::<LimitExceeded>();
    error::<gles::Error>();
};

//! What a stage had to do.

use crate::{AnimationTrack, Camera, Error, Handle, Mesh, Node, RenderPass};

/// Something that a [`Stage`](super::Stage) supplied, replaced or left out.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum StageWarning {
    /// The nodes were put in a new world.
    #[error("there is no World to draw: the models are shown in a new one")]
    NoWorld,
    /// There is no model, so the images are shown. This is their number.
    #[error("there is no mesh to draw: showing {0} image(s) instead")]
    ImagesOnly(usize),
    /// Meshes were made of vertex and index buffers that belonged to none.
    #[error("there are vertex and index buffers but no mesh: they are shown as one")]
    LooseBuffers,
    /// Never given: parts stay where the file puts them. See [`Kit`](Self::Kit).
    #[error("{0} separate models lie on top of each other: they are shown side by side")]
    LaidOut(usize),
    /// Meshes were given a plain appearance. This is their number.
    #[error("{0} mesh(es) have no appearance: a plain one is supplied")]
    NoAppearance(usize),
    /// A submesh would have made rendering fail, and was hidden.
    #[error("a submesh is skipped: {cause}")]
    #[non_exhaustive]
    BrokenSubmesh {
        /// The mesh.
        mesh: Handle<Mesh>,
        /// Its submesh.
        submesh: usize,
        /// What is wrong with it.
        cause: Error,
    },
    /// A track would have made animating fail, and was taken off its object.
    #[error("an animation track is skipped: {cause}")]
    #[non_exhaustive]
    BrokenTrack {
        /// The track.
        track: Handle<AnimationTrack>,
        /// What is wrong with it.
        cause: Error,
    },
    /// A node would have made aligning fail, and is no longer aligned.
    #[error("an alignment is skipped: {cause}")]
    #[non_exhaustive]
    BrokenAlignment {
        /// The node.
        node: Handle<Node>,
        /// What is wrong with its alignment.
        cause: Error,
    },
    /// Every mesh and sprite was switched off, so all nodes were switched on.
    #[error("every mesh is hidden: they are all shown")]
    AllHidden,
    /// No appearance wrote colour, so all were made to.
    #[error("every appearance has colour writes off: they are switched on")]
    NoColorWrites,
    /// Every texture was plain black, and was removed.
    #[error("every texture is plain black: they are left out")]
    BlackTextures,
    /// Fog was removed, because the model could not be seen through it from the free camera.
    #[error("fog would hide the model from this far away: it is left out")]
    LostInFog,
    /// The loose texture was not used.
    #[error("no mesh has texture coordinates: the texture is not used")]
    NoTextureCoordinates,
    /// There is no camera that can be used.
    #[error("there is no camera: one that frames the model is supplied")]
    NoCamera,
    /// The world's active camera is not one of its nodes.
    #[error("the active camera, {0}, is not in the World: it is not used")]
    CameraOutsideWorld(Handle<Camera>),
    /// A camera's projection or transform has no inverse.
    #[error("the camera {0} has no view volume: it is not used")]
    DegenerateCamera(Handle<Camera>),
    /// The file's camera shows next to nothing of the model.
    #[error("the file's camera shows next to nothing: one that frames the model is supplied")]
    CameraMissesModel,
    /// There are materials but no light.
    #[error("there is no light: some are supplied")]
    NoLight,
    /// The file's lights are all ambient, and would show an outline but no shape.
    #[error("there is only ambient light, which shows no shape: more is supplied")]
    AmbientLightOnly,
    /// The file's lights leave the model all but black.
    #[error("the file's lights leave the model in the dark: more are supplied")]
    TooDark,
    /// A render pass cannot be drawn, and is left out.
    #[error("a render pass is skipped: {cause}")]
    #[non_exhaustive]
    BrokenPass {
        /// The pass.
        pass: Handle<RenderPass>,
        /// What is wrong with it.
        cause: Error,
    },
    /// Only the first sixteen render passes are drawn. This is the number of the others.
    #[error("there are too many render passes: the last {0} are skipped")]
    TooManyPasses(usize),
    /// Models lie inside each other at the origin, for a game to pick from. This is their number.
    #[error("{0} parts lie on top of each other, as in a kit")]
    Kit(usize),
    /// Textures that only hold the place of a game's own were left out. This is the number of appearances.
    #[error("{0} appearance(s) have a stand-in for a texture: they are shown plain")]
    StandInTextures(usize),
    /// Meshes that no light changes were given materials.
    #[error("the model is unlit, which shows no shape: it is lit")]
    FlatShading,
    /// Nothing could be seen at any time, so each alpha of 0 was raised to 1.
    #[error("everything is fully transparent: it is made opaque")]
    AllTransparent,
    /// Nothing shows at the time that was asked for. Something does at this one.
    #[error("nothing shows at this time, but something does at {0} ms")]
    BlankMoment(i32),
    /// The free camera frames the model without its skies and its strays. This is their number.
    #[error("{0} part(s) lie around or far from the rest: the view is fitted without them")]
    Outliers(usize),
    /// The free camera takes +Z for up, by a guess.
    #[error("+Z is taken to be up, as {0}")]
    ZIsUp(UpClue),
}

/// What a guess at the axis that is up rests on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum UpClue {
    /// The top nodes have the quarter turn by which exporters change the axis.
    #[error("the exporter has turned the model that way")]
    Turn,
    /// The model is low, and most of its surface faces one way.
    #[error("the ground faces that way")]
    Ground,
    /// The model starts at the origin along that axis, and lies around it along the others.
    #[error("the model stands on the plane z = 0")]
    Base,
    /// Nothing but the exporter's habit.
    #[error("its exporter has it so")]
    Exporter,
}

//! What the caller wants of a stage.

use glam::Vec3;

use crate::{Color, Handle, Image2D};

/// Which camera a [`Stage`](super::Stage) looks through.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum CameraChoice {
    /// The file's own if that shows something, or else the free one.
    #[default]
    Auto,
    /// One of [`Stage::cameras`](super::Stage::cameras), counted from 0.
    Stored(usize),
    /// The stage's own, which starts out framing the model and follows an [`Orbit`](super::Orbit).
    Free,
}

/// How a [`Stage`](super::Stage) is set.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct StageOptions {
    /// The picture's width divided by its height.
    pub aspect_ratio: f32,
    /// The world time at which the model is judged and framed.
    pub time: i32,
    /// A later time, if the free camera must hold the model from `time` until then.
    pub end_time: Option<i32>,
    /// The camera to look through.
    pub camera: CameraChoice,
    /// An image of any size for the meshes that have texture coordinates but no texture, or a stand-in. If all of
    /// them have one, it takes the place of those.
    pub texture: Option<Handle<Image2D>>,
    /// A colour in place of the file's background.
    pub background: Option<Color>,
    /// Which way is up, in a file that has no camera to tell.
    pub up: Vec3,
    /// Whether [`up`](Self::up) holds whatever the file's camera and geometry suggest.
    pub is_up_certain: bool,
    /// Whether to allow for the habits of games: to see through stand-in textures, to light what
    /// would be a silhouette, and to guess from the geometry which way is up.
    pub is_game_file: bool,
}

impl StageOptions {
    /// Options for a picture of this width divided by its height, at time 0, with +Y up.
    pub const fn new(aspect_ratio: f32) -> Self {
        Self {
            aspect_ratio,
            time: 0,
            end_time: None,
            camera: CameraChoice::Auto,
            texture: None,
            background: None,
            up: Vec3::Y,
            is_up_certain: false,
            is_game_file: false,
        }
    }

    /// Sets [`time`](Self::time).
    #[must_use]
    pub fn with_time(self, time: i32) -> Self {
        Self { time, ..self }
    }

    /// Sets [`end_time`](Self::end_time).
    #[must_use]
    pub fn with_end_time(self, end_time: impl Into<Option<i32>>) -> Self {
        Self {
            end_time: end_time.into(),
            ..self
        }
    }

    /// Sets [`camera`](Self::camera).
    #[must_use]
    pub fn with_camera(self, camera: CameraChoice) -> Self {
        Self { camera, ..self }
    }

    /// Sets [`texture`](Self::texture).
    #[must_use]
    pub fn with_texture(self, texture: impl Into<Option<Handle<Image2D>>>) -> Self {
        Self {
            texture: texture.into(),
            ..self
        }
    }

    /// Sets [`background`](Self::background).
    #[must_use]
    pub fn with_background(self, background: impl Into<Option<Color>>) -> Self {
        Self {
            background: background.into(),
            ..self
        }
    }

    /// Sets [`up`](Self::up).
    #[must_use]
    pub fn with_up(self, up: Vec3) -> Self {
        Self { up, ..self }
    }

    /// Sets [`up`](Self::up), and that it [is certain](Self::is_up_certain).
    #[must_use]
    pub fn with_certain_up(self, up: Vec3) -> Self {
        Self {
            up,
            is_up_certain: true,
            ..self
        }
    }

    /// Sets [`is_game_file`](Self::is_game_file).
    #[must_use]
    pub fn with_game_file(self, is_game_file: bool) -> Self {
        Self {
            is_game_file,
            ..self
        }
    }

    /// Sets [`up`](Self::up) to the habit of the exporter that a file's authoring text names.
    #[must_use]
    pub fn with_exporter(self, authoring_text: &str) -> Self {
        // What came by way of glTF has +Y up, whichever program made it.
        if authoring_text.contains("Blender") && !authoring_text.starts_with("glTF") {
            self.with_up(Vec3::Z)
        } else {
            self
        }
    }
}

//! Writing what is shown to a file: a picture, an animation or the model.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering::Relaxed};

use m3g::{BindOptions, Frame, Graphics3D};

use super::opening::Job;
use super::waker::Waker;
use crate::failure::{Failure, Result};
use crate::output::movie::{Movie, Timing};
use crate::output::{self, Guard, Media, StillFormat, still};
use m3g::player::Document;
use m3g::player::Format;
use m3g::player::Player;

/// What a name asks for.
#[derive(Debug)]
pub enum Product {
    Picture(StillFormat),
    Animation(Movie, Timing),
    Model(Format),
}

/// An export under way. It yields warnings. Dropping it cancels it, and waits for that, so that no
/// part of a file is left behind.
#[derive(Debug)]
pub struct Export {
    pub path: PathBuf,
    job: Job<Vec<String>>,
    progress: Arc<Progress>,
    frame_count: u32,
}

#[derive(Debug, Default)]
struct Progress {
    frames: AtomicU32,
    is_cancelled: AtomicBool,
}

impl Product {
    pub fn named(path: &Path, document: &Document) -> Result<Self> {
        let media = Media::named(path);
        if let Some(movie) = media.and_then(|media| Movie::named(path, media)) {
            let timing = Timing {
                span: 0..document.length(),
                rate: movie.frame_rate(None)?,
            };
            return Ok(Self::Animation(movie, timing));
        }
        let picture = media.and_then(Media::still).map(Self::Picture);
        picture.or(Format::of(path).map(Self::Model)).ok_or_else(|| {
            Failure::usage("End the name with .png, .jpg, .webp, .gif, .apng, .mp4, .webm, .glb, .gltf or .m3g")
        })
    }

    /// A file that writing it to `path` would replace.
    pub fn first_existing(&self, path: &Path) -> Option<PathBuf> {
        match self {
            Self::Animation(movie, timing) => movie.paths(timing).find(|path| path.exists()),
            _ => path.symlink_metadata().is_ok().then(|| path.to_owned()),
        }
    }
}

impl Export {
    /// `picture` is what is on screen. An animation has its size.
    pub fn start(
        path: PathBuf,
        document: &Document,
        picture: Frame,
        options: BindOptions,
        waker: &Waker,
    ) -> Result<Self> {
        let (progress, target, mut frame_count) = (Arc::<Progress>::default(), path.clone(), 1);
        let mut guard = Guard::default();
        guard.add(document.files());
        let job = match Product::named(&path, document)? {
            Product::Picture(format) => Job::start(waker, move || {
                guard.check(&target)?;
                still::save(&picture, format, &target).map(|()| Vec::new())
            }),
            Product::Model(format) => {
                let model = document.textured_model()?;
                Job::start(waker, move || {
                    let encoded = output::model::encode(&model, format, None)?;
                    let warnings = encoded.warnings.into_iter().map(|warning| warning.text);
                    Ok(warnings
                        .chain(output::model::save(&target, &encoded.bytes)?)
                        .collect())
                })
            }
            Product::Animation(movie, timing) => {
                frame_count = timing.count();
                let record = Recorder {
                    player: document.player.clone(),
                    picture,
                    options,
                    progress: progress.clone(),
                    waker: waker.clone(),
                };
                Job::start(waker, move || {
                    record.record(&guard, &movie, &timing).map(|()| Vec::new())
                })
            }
        };
        Ok(Self {
            path,
            job,
            progress,
            frame_count,
        })
    }

    /// From 0 to 1.
    pub fn share_done(&self) -> f32 {
        self.progress.frames.load(Relaxed) as f32 / self.frame_count as f32
    }

    pub fn outcome(&self) -> Option<Result<Vec<String>>> {
        self.job.outcome()
    }
}

impl Drop for Export {
    fn drop(&mut self) {
        self.progress.is_cancelled.store(true, Relaxed);
        self.job.wait();
    }
}

struct Recorder {
    player: Player,
    picture: Frame,
    options: BindOptions,
    progress: Arc<Progress>,
    waker: Waker,
}

impl Recorder {
    fn record(self, guard: &Guard, movie: &Movie, timing: &Timing) -> Result {
        let Self {
            mut player,
            picture,
            options,
            progress,
            waker,
        } = self;
        let (mut g3d, mut frame) = (Graphics3D::new(), picture.clone());
        movie.record(guard, &picture, timing, |write| {
            for time in timing.times() {
                if progress.is_cancelled.load(Relaxed) {
                    return Err(Failure::unusable("the export was cancelled"));
                }
                player.seek(time);
                let options = options.with_stencil_buffer(player.needs_stencil_buffer());
                let drawn = player.prepare(&mut g3d, frame.height()).and_then(|()| {
                    g3d.bind_with(&mut frame, options)
                        .render_world(player.scene(), player.world())
                });
                player
                    .fault()
                    .cloned()
                    .map_or(drawn, Err)
                    .map_err(Failure::unusable)?;
                write(&frame)?;
                progress.frames.fetch_add(1, Relaxed);
                waker();
            }
            Ok(())
        })
    }
}

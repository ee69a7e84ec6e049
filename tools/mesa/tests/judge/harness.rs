//! Drawing one test scene on both, and the result.

use std::fmt::Debug;
use std::num::NonZeroUsize;
use std::path::Path;

use m3g::Frame;
use m3g::gles::{ColorFormat, Context, Pass};
use m3g_mesa::{Api, Difference, Driver, Mesa, Tuning};

use m3g_test_scenes::{Buffer, HEIGHT, TestDraw, TestScene, WIDTH, read};

/// The percentage of pixels that may be off where ES leaves no room but rounding.
pub const EXACT: f64 = 0.5;

/// The same where it allows an approximation: lines, and the level of detail.
pub const APPROXIMATE: f64 = 2.0;

pub struct Harness {
    pub context: Context,
    pub mesa: Mesa,
    /// The percentage of pixels that may be off.
    pub limit: f64,
}

/// One buffer as each side has it.
pub struct FramePair {
    pub buffer: Buffer,
    pub ours: Vec<u8>,
    mesas: Vec<u8>,
    format: ColorFormat,
}

impl Harness {
    pub fn new(api: Api) -> Self {
        let driver = Driver::load(Tuning::Judge).unwrap_or_else(|error| panic!("{error}"));
        let mut context = Context::new();
        context.set_threads(NonZeroUsize::MIN).unwrap();
        Self {
            context,
            mesa: Mesa::new(driver, api).unwrap(),
            limit: EXACT,
        }
    }

    pub fn es() -> Self {
        Self::new(Api::Es)
    }

    pub fn allowing(self, limit: f64) -> Self {
        Self { limit, ..self }
    }

    pub fn frame_pairs(&mut self, scene: &TestScene) -> Vec<FramePair> {
        scene.draw(&mut self.context, |pass, buffer| {
            self.mesa.replay(pass).unwrap();
            FramePair::take(buffer, pass, &mut self.mesa)
        })
    }

    /// Asserts that both draw the same, and gives our pictures.
    #[track_caller]
    pub fn agree(&mut self, name: &str, scene: &TestScene) -> Vec<Vec<u8>> {
        let frame_pairs = self.frame_pairs(scene);
        for pair in &frame_pairs {
            pair.assert(name, self.limit);
        }
        frame_pairs.into_iter().map(|pair| pair.ours).collect()
    }

    /// Asserts that both agree on each variant, and that the rule tells every variant from the rest.
    #[track_caller]
    pub fn sweep_sketches<T: Copy + Debug>(
        &mut self,
        name: &str,
        variants: &[T],
        mut make: impl FnMut(T) -> TestScene,
    ) {
        let mut seen: Vec<(T, Vec<Vec<u8>>)> = Vec::new();
        for &variant in variants {
            let pictures = self.agree(&format!("{name} {variant:?}"), &make(variant));
            for (other, others) in &seen {
                let alike = pictures
                    .iter()
                    .zip(others)
                    .all(|(a, b)| Difference::between(a, b).passes(self.limit));
                assert!(!alike, "{name}: {variant:?} cannot be told from {other:?}");
            }
            seen.push((variant, pictures));
        }
    }

    /// The same for changes to one draw.
    #[track_caller]
    pub fn sweep<T: Copy + Debug>(
        &mut self,
        name: &str,
        figure: &TestDraw,
        variants: &[T],
        change: impl Fn(&mut TestDraw, T),
    ) {
        self.sweep_sketches(name, variants, |variant| {
            TestScene::of(figure.clone().with(|figure| change(figure, variant)))
        });
    }

    /// The same for a draw with and without one change.
    #[track_caller]
    pub fn toggle(&mut self, name: &str, figure: &TestDraw, change: impl Fn(&mut TestDraw)) {
        self.sweep(name, figure, &[false, true], |figure, on| {
            if on {
                change(figure);
            }
        });
    }
}

impl FramePair {
    /// Finishes the frame on both sides.
    pub fn take(buffer: Buffer, pass: &mut Pass<'_>, mesa: &mut Mesa) -> Self {
        mesa.finish().unwrap();
        let format = pass.config().color;
        Self {
            buffer,
            ours: read(pass),
            mesas: mesa.pixels(),
            format,
        }
    }

    /// How far a picture is from Mesa's. Mesa does not round to the nearest level of 565, so there the first level of difference does not count.
    pub fn difference(&self, picture: &[u8]) -> Difference {
        let level: [u8; 4] = if self.format == ColorFormat::Rgb565 {
            [9, 5, 9, 0]
        } else {
            [0; 4]
        };
        let channels = picture.iter().zip(&self.mesas).zip(level.iter().cycle());
        let nearer = channels.map(|((&ours, mesas), &level)| {
            ours.clamp(mesas.saturating_sub(level), mesas.saturating_add(level))
        });
        Difference::between(picture, &Vec::from_iter(nearer))
    }

    /// On a failure it saves ours, Mesa's and eight times their difference, side by side.
    pub fn verdict(&self, name: &str, limit: f64) -> Result<(), String> {
        let difference = self.difference(&self.ours);
        if difference.passes(limit) {
            return Ok(());
        }
        let apart = Vec::from_iter(
            self.ours
                .iter()
                .zip(&self.mesas)
                .map(|(a, b)| a.abs_diff(*b).saturating_mul(8)),
        );
        let (mut frame, row) = (Frame::new(WIDTH * 3, HEIGHT).unwrap(), WIDTH as usize * 4);
        for (n, place) in frame.pixels_mut().chunks_mut(row).enumerate() {
            place.copy_from_slice(&[&self.ours, &self.mesas, &apart][n % 3][n / 3 * row..][..row]);
        }
        let stem = format!("{name} {:?}", self.buffer)
            .replace(|letter: char| !letter.is_alphanumeric(), "-");
        let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("{stem:.100}.png"));
        frame.save_png(&path).unwrap();
        Err(format!(
            "{name}, {:?}: {difference} (limit {limit}%); see {}",
            self.buffer,
            path.display()
        ))
    }

    #[track_caller]
    pub fn assert(&self, name: &str, limit: f64) {
        if let Err(failure) = self.verdict(name, limit) {
            panic!("{failure}");
        }
    }
}

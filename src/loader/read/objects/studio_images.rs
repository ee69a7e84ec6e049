//! The image formats that studios added to version 1.0 files for their own engines.

use texture2ddecoder::{decode_atc_rgb4, decode_atc_rgba8, decode_pvrtc_2bpp, decode_pvrtc_4bpp};

use crate::scene::{Color, Image2D, ImageFormat};

#[derive(Clone, Copy, Debug)]
pub(super) enum StudioFormat {
    /// One that M3G 2.0 has under the same number.
    Plain(ImageFormat),
    Etc1,
    Atitc {
        has_alpha: bool,
    },
    Pvrtc2 {
        has_alpha: bool,
    },
    Pvrtc4 {
        has_alpha: bool,
    },
}

type Decode = fn(&[u8], usize, usize, &mut [u32]) -> Result<(), &'static str>;

impl StudioFormat {
    pub fn from_code(code: u8) -> Option<Self> {
        let has_alpha = code % 2 == 1;
        match code {
            101..=103 => ImageFormat::from_code(code.into()).map(Self::Plain),
            104 => Some(Self::Etc1),
            120 | 121 => Some(Self::Atitc { has_alpha }),
            122 | 123 => Some(Self::Pvrtc2 { has_alpha }),
            124 | 125 => Some(Self::Pvrtc4 { has_alpha }),
            _ => None,
        }
    }

    pub fn name(self) -> String {
        match self {
            Self::Plain(format) => format!("{format:?}"),
            Self::Etc1 => "ETC1".to_owned(),
            Self::Atitc { .. } => "ATITC".to_owned(),
            Self::Pvrtc2 { .. } | Self::Pvrtc4 { .. } => "PVRTC".to_owned(),
        }
    }

    /// The first level of `data`, or `None` if that is not such an image. Smaller levels may follow.
    pub fn decode(
        self,
        (width, height): (u32, u32),
        palette: &[u8],
        data: &[u8],
    ) -> Option<Image2D> {
        // PVRTC blends neighbouring blocks, and so stores at least two each way.
        let (decode, has_alpha, bits, least): (Decode, _, _, _) = match self {
            Self::Plain(format) if palette.is_empty() => {
                return Image2D::new(format, width, height, data).ok();
            }
            Self::Plain(format) => {
                return Image2D::paletted(format, width, height, data, palette).ok();
            }
            Self::Etc1 => return Image2D::from_etc1(width, height, data).ok(),
            Self::Atitc { has_alpha: false } => (decode_atc_rgb4, false, 4, (4, 4)),
            Self::Atitc { has_alpha: true } => (decode_atc_rgba8, true, 8, (4, 4)),
            Self::Pvrtc2 { has_alpha } => (decode_pvrtc_2bpp, has_alpha, 2, (16, 8)),
            Self::Pvrtc4 { has_alpha } => (decode_pvrtc_4bpp, has_alpha, 4, (8, 8)),
        };
        let columns = width.next_multiple_of(least.0) as usize;
        let rows = height.next_multiple_of(least.1) as usize;
        let data = data.get(..columns * rows * bits / 8)?;
        let mut pixels = vec![0; columns * rows];
        decode(data, columns, rows, &mut pixels).ok()?;
        let format = if has_alpha {
            ImageFormat::Rgba
        } else {
            ImageFormat::Rgb
        };
        Image2D::from_fn(format, width, height, |x, y| {
            Color::from_argb(pixels[y as usize * columns + x as usize])
        })
        .ok()
    }
}

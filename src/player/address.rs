//! Names that reach into JARs and packs.

use std::path::Path;

/// The file on disk that a name such as `game.jar!/levels.bin#2` leads into.
pub fn file_of(name: &Path) -> &Path {
    Address::parse(name).file
}

/// The parts of `game.jar!/levels.bin#2`.
#[derive(Debug)]
pub(super) struct Address<'a> {
    /// The file on disk.
    pub file: &'a Path,
    pub entry: Option<&'a str>,
    pub part: Option<usize>,
}

impl<'a> Address<'a> {
    /// A name that exists on disk is taken as it is, whatever characters it has.
    pub fn parse(typed: &'a Path) -> Self {
        let Some(text) = typed.to_str().filter(|_| !typed.exists()) else {
            return Self {
                file: typed,
                entry: None,
                part: None,
            };
        };
        let numbered = text
            .rsplit_once('#')
            .and_then(|(name, part)| Some((name, part.parse().ok()?)));
        let (name, part) = numbered.map_or((text, None), |(name, part)| (name, Some(part)));
        let mut splits = name
            .match_indices('!')
            .map(|(at, _)| (Path::new(&name[..at]), &name[at + 1..]));
        match splits.find(|(file, _)| file.is_file() && !Path::new(name).exists()) {
            Some((file, entry)) => Self {
                file,
                entry: Some(entry),
                part,
            },
            None => Self {
                file: Path::new(name),
                entry: None,
                part,
            },
        }
    }
}

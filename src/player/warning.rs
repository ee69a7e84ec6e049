//! Warnings, each kind once.

use std::collections::HashMap;
use std::fmt;

use crate::{Escaped, LoadError, LoadWarning};

/// Something that was repaired, supplied or left out. It displays as one line that names the file.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Warning {
    /// The file that it is about.
    pub file: String,
    /// The rest of the line.
    pub text: String,
    /// The fault, if it is about a repair that loading made.
    pub fault: Option<LoadError>,
}

impl Warning {
    pub(super) fn new(file: &str, text: impl fmt::Display) -> Self {
        Self {
            file: file.to_owned(),
            text: text.to_string(),
            fault: None,
        }
    }

    pub(super) fn of_repair(repair: &LoadWarning) -> Self {
        let (fault, line) = (repair.fault(), repair.to_string());
        let text = line.strip_prefix(&format!("{}: ", Escaped(fault.file())));
        Self {
            fault: Some(fault.clone()),
            ..Self::new(fault.file(), text.unwrap_or(&line))
        }
    }

    /// Those about one file that differ only in numbers, such as the object's, count as one, and the
    /// first says how many they are.
    pub(super) fn distinct(warnings: impl IntoIterator<Item = Self>) -> Vec<Self> {
        let (mut places, mut kinds) = (HashMap::new(), Vec::new());
        for warning in warnings {
            let key = (warning.file.clone(), without_numbers(&warning.text));
            let place = *places.entry(key).or_insert(kinds.len());
            match kinds.get_mut(place) {
                Some((_, more)) => *more += 1,
                None => kinds.push((warning, 0)),
            }
        }
        let counted = |(mut warning, more): (Self, usize)| {
            if more > 0 {
                warning.text += &format!(" (and {more} more like it)");
            }
            warning
        };
        kinds.into_iter().map(counted).collect()
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.file, self.text)
    }
}

/// Leaves out the words that start with a digit, except in quotes, where they are part of a name.
fn without_numbers(text: &str) -> String {
    let mut kept = String::new();
    for (number, part) in text.split('"').enumerate() {
        let words = part.split(|c: char| !c.is_alphanumeric());
        kept.extend(
            words.filter(|word| number % 2 == 1 || !word.starts_with(|c: char| c.is_ascii_digit())),
        );
    }
    kept
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_tell_warnings_apart_only_in_names() {
        let warnings = [
            ("a", "Mesh #1 is flat"),
            ("a", "no \"1.png\""),
            ("a", "Mesh #22 is flat"),
            ("a", "no \"2.png\""),
            ("b", "Mesh #1 is flat"),
        ];
        let lines = Warning::distinct(warnings.map(|(file, text)| Warning::new(file, text)));
        assert_eq!(
            Vec::from_iter(lines.iter().map(Warning::to_string)),
            [
                "a: Mesh #1 is flat (and 1 more like it)",
                "a: no \"1.png\"",
                "a: no \"2.png\"",
                "b: Mesh #1 is flat"
            ]
        );
    }
}

//! Text that came out of a file: showing it safely, and the names that exporters keep in it.

use std::collections::HashMap;
use std::fmt::{self, Write};

/// Displays a value with its control characters written out as escapes.
///
/// Text from a file can hold sequences that move a terminal's cursor, retitle its window or
/// reverse the reading order. Errors and warnings of this crate are already escaped.
///
/// ```
/// assert_eq!(m3g::Escaped("modèle\u{1b}[2J\n").to_string(), r"modèle\u{1b}[2J\n");
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Escaped<T>(pub T);

impl<T: fmt::Display> fmt::Display for Escaped<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut safe = String::new();
        for c in self.0.to_string().chars() {
            if steers_terminal(c) {
                write!(safe, "{}", c.escape_default())?;
            } else {
                safe.push(c);
            }
        }
        f.pad(&safe)
    }
}

/// Control characters, line separators, and the marks that change the direction of text.
fn steers_terminal(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

pub(super) const TABLE_START: &str = "<SwerveAuthor2NameTable>";
pub(super) const TABLE_END: &str = "</SwerveAuthor2NameTable>";

/// Reads the table that Superscape's exporter appends to the authoring text: a line an object,
/// with its user ID, a space and its name.
pub(super) fn name_table(authoring: &str) -> HashMap<i32, String> {
    let table = authoring
        .split_once(TABLE_START)
        .map_or("", |(_, rest)| rest);
    let table = table
        .split_once(TABLE_END)
        .map_or(table, |(table, _)| table);
    let entry = |line: &str| {
        let (id, name) = line.trim().split_once(' ')?;
        let id = id
            .parse()
            .or_else(|_| id.parse().map(u32::cast_signed))
            .ok()?;
        Some((id, name.to_owned()))
    };
    table.lines().filter_map(entry).collect()
}

/// The authoring text up to the table of names.
pub(super) fn before_name_table(authoring: &str) -> &str {
    authoring
        .split_once(TABLE_START)
        .map_or(authoring, |(before, _)| before)
        .trim()
}

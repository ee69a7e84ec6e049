//! Writing to the terminal without panicking on a closed pipe or passing on control characters.

use std::fmt::Display;
use std::io::{self, BufWriter, IsTerminal, StdoutLock, Write};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use m3g::player::Warning;
use m3g::{Escaped, LoadError, LoadErrorKind};
use serde::Serialize;
use serde_json::ser::{Formatter, Serializer};

/// More warnings than this would push the first ones off the screen.
const MOST_WARNINGS: usize = 20;

/// Runs `write` on buffered standard output, and flushes it.
pub fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut out = BufWriter::new(io::stdout().lock());
    write(&mut out)?;
    out.flush()
}

/// Standard output, unless it is a terminal, which binary data would upset.
pub fn binary_output() -> Option<StdoutLock<'static>> {
    Some(io::stdout().lock()).filter(|out| !out.is_terminal())
}

/// Prints the name of a file that was written. A reader that has gone stops nothing.
pub fn list_file(path: &std::path::Path) {
    _ = print(|out| writeln!(out, "{}", Escaped(path.display())));
}

/// Prints a line on standard error as it is.
pub fn status(line: impl Display) {
    // With standard error closed there is nowhere left to complain.
    let _ = io::stderr().write_all(format!("{line}\n").as_bytes());
}

pub fn warn(message: impl Display) {
    status(format_args!("warning: {}", Escaped(message)));
}

/// Prints the first warnings, and how many more there are.
pub fn warn_all(warnings: impl IntoIterator<Item = impl Display>) {
    let mut warnings = warnings.into_iter();
    warnings.by_ref().take(MOST_WARNINGS).for_each(warn);
    match warnings.count() {
        0 => {}
        more => warn(format_args!("and {more} more")),
    }
}

/// A warning, with what the user of the command can do about it.
pub fn hinted(warning: &Warning) -> String {
    format!("{warning}{}", warning.fault.as_ref().map_or("", hint))
}

/// A bar on standard error, if that is a terminal. It clears itself when it is dropped.
pub fn progress(length: usize, things: &'static str) -> ProgressBar {
    let style = ProgressStyle::with_template("{wide_bar} {pos}/{len} {msg}, {eta} left");
    ProgressBar::new(length as u64)
        .with_style(style.expect("the template is well formed"))
        .with_message(things)
        .with_finish(ProgressFinish::AndClear)
}

/// What the user of the command can do about a fault, to follow its message.
pub fn hint(fault: &LoadError) -> &'static str {
    match fault.kind() {
        LoadErrorKind::OutsideRoot if fault.field().is_some() => " (--root DIR widens the root)",
        LoadErrorKind::NotM3g if fault.object().is_none() => {
            " (M3G, glTF and OBJ files open, also in a JAR or ZIP)"
        }
        _ => "",
    }
}

/// "1 file", "2 files".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Writes JSON on one line, in ASCII alone.
pub fn json(out: &mut dyn Write, value: &impl Serialize) -> io::Result<()> {
    Ok(value.serialize(&mut Serializer::with_formatter(out, AsciiOnly))?)
}

/// Writes a JSON list with each element on a line of its own.
pub fn json_lines(
    out: &mut dyn Write,
    elements: impl IntoIterator<Item = impl Serialize>,
) -> io::Result<()> {
    write!(out, "[")?;
    for (number, element) in elements.into_iter().enumerate() {
        writeln!(out, "{}", if number == 0 { "" } else { "," })?;
        json(out, &element)?;
    }
    write!(out, "\n]")
}

/// JSON lets DEL and the C1 controls stand unescaped, and terminals obey them.
struct AsciiOnly;

impl Formatter for AsciiOnly {
    fn write_string_fragment<W: ?Sized + Write>(
        &mut self,
        out: &mut W,
        text: &str,
    ) -> io::Result<()> {
        let is_plain = |unit: u16| (0x20..0x7f).contains(&unit);
        if text.bytes().all(|byte| is_plain(byte.into())) {
            return out.write_all(text.as_bytes());
        }
        text.encode_utf16()
            .try_for_each(|unit| match u8::try_from(unit) {
                Ok(byte) if is_plain(unit) => out.write_all(&[byte]),
                _ => write!(out, "\\u{unit:04x}"),
            })
    }
}

//! World times as people type them.

use std::ops::RangeInclusive;
use std::time::Duration;

const FORMS: &str = "give whole milliseconds, or a time such as 500ms, 1.5s, 2min or 1:30";

/// In milliseconds.
pub fn any(text: &str) -> Result<i32, String> {
    within(text, i32::MIN..=i32::MAX)
}

pub fn within(text: &str, range: RangeInclusive<i32>) -> Result<i32, String> {
    // `M` would be months.
    let text = text.trim().to_lowercase();
    let (sign, size) = match text.strip_prefix(['-', '−']) {
        Some(size) => (-1, size),
        None => (1, text.strip_prefix('+').unwrap_or(&text)),
    };
    let microseconds = duration(size).ok_or(FORMS)?.as_micros().cast_signed();
    let time = i32::try_from(sign * ((microseconds + 500) / 1000)).ok();
    time.filter(|time| range.contains(time))
        .ok_or_else(|| format!("give a time from {} to {} ms", range.start(), range.end()))
}

fn duration(text: &str) -> Option<Duration> {
    if let Ok(milliseconds) = text.parse() {
        return Some(Duration::from_millis(milliseconds));
    }
    let with_units = match *Vec::from_iter(text.split(':')) {
        [minutes, seconds] => format!("{minutes}m {seconds}s"),
        [hours, minutes, seconds] => format!("{hours}h {minutes}m {seconds}s"),
        _ if text.starts_with('.') => format!("0{text}"),
        _ => text.to_owned(),
    };
    humantime::parse_duration(&with_units).ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn units_signs_and_clock_times_are_read() {
        for (text, milliseconds) in [
            ("500", 500),
            ("-2147483648", i32::MIN),
            ("+7", 7),
            ("500ms", 500),
            ("0.5s", 500),
            (".5S", 500),
            (" 1.5 seconds ", 1500),
            ("-0.25s", -250),
            ("2min", 120_000),
            ("1M30s", 90_000),
            ("1:30.5", 90_500),
            ("1:00:00", 3_600_000),
            ("16.67ms", 17),
        ] {
            assert_eq!(any(text), Ok(milliseconds), "{text}");
        }
    }

    #[test]
    fn what_could_mean_two_things_is_refused() {
        for text in [
            "",
            "1.5",
            "1,500",
            "0,5s",
            "s",
            "--5",
            "5 frames",
            "2147483648",
            "30days",
            "1:2:3:4",
        ] {
            assert!(any(text).is_err(), "{text}");
        }
    }
}

//! Finding M3G files by content among other data.

use std::ops::Range;

use crate::loader::format::{IDENTIFIER, SectionHead, checksum_matches};

/// A few bytes look like a file, and each one found takes many more to describe.
const MOST_FILES: usize = 100_000;

/// Where each M3G file in `data` lies. Damaged files are included, for the loader to judge.
pub(super) fn find_files(data: &[u8]) -> Vec<Range<usize>> {
    let mut files = Vec::new();
    let mut scanner = Scanner {
        data,
        checksum_allowance: data.len().saturating_mul(4),
    };
    let mut next = scanner.next_start(0);
    while next < data.len() && files.len() < MOST_FILES {
        let (end, following) = scanner.measure(next);
        files.push(next..end);
        next = following;
    }
    files
}

struct Scanner<'a> {
    data: &'a [u8],
    /// Bytes that may yet be summed. It keeps a pack of overlapping false starts linear.
    checksum_allowance: usize,
}

impl Scanner<'_> {
    /// The first offset from `from` on where a file starts, or the end of the data.
    fn next_start(&self, from: usize) -> usize {
        let starts_file = |&at: &usize| {
            // A class file can hold the identifier as a constant, but no section follows that.
            self.data[at] == IDENTIFIER[0]
                && self.data[at..]
                    .strip_prefix(&IDENTIFIER)
                    .is_some_and(|rest| {
                        SectionHead::parse(rest).is_some_and(|head| {
                            head.is_plausible() && head.total_length <= rest.len()
                        })
                    })
        };
        (from..self.data.len())
            .find(starts_file)
            .unwrap_or(self.data.len())
    }

    /// The end of the file at `start`, and the start of the next one.
    fn measure(&mut self, start: usize) -> (usize, usize) {
        let stated_end = self
            .stated_size(start)
            .and_then(|size| start.checked_add(size));
        let mut at = start + IDENTIFIER.len();
        let mut next = self.next_start(at);
        let mut sections = 0;
        while sections < 2 || Some(at) != stated_end {
            let Some(head) = SectionHead::parse(&self.data[at..]).filter(SectionHead::is_plausible)
            else {
                // Where the header promises a section, let the loader see what is there instead.
                let promised = stated_end.is_some_and(|end| end >= at + SectionHead::OVERHEAD);
                return (if promised { next } else { at }, next);
            };
            let end = at.saturating_add(head.total_length);
            if end > next {
                // Either this file was cut short, or it carries another one as data.
                if !self.is_intact(at..end) {
                    return (next, next);
                }
                next = self.next_start(end);
            }
            at = end;
            sections += 1;
        }
        (at, next)
    }

    /// The total size that the header states, read where an uncompressed header has it.
    fn stated_size(&self, start: usize) -> Option<usize> {
        const RECORD_HEAD_VERSION_AND_FLAG: usize = 8;
        let offset = start + IDENTIFIER.len() + SectionHead::SIZE + RECORD_HEAD_VERSION_AND_FLAG;
        Some(u32::from_le_bytes(*self.data.get(offset..)?.first_chunk()?) as usize)
    }

    fn is_intact(&mut self, section: Range<usize>) -> bool {
        let Some(section) = self.data.get(section) else {
            return false;
        };
        self.checksum_allowance = self.checksum_allowance.saturating_sub(section.len());
        self.checksum_allowance > 0 && checksum_matches(section)
    }
}

//! Ties the Java-to-Rust table of `docs/porting.md` to code that compiles.

mod calls;

use std::collections::BTreeSet;

const GUIDE: &str = include_str!("../../../docs/porting.md");

/// The class, Java and Rust cells of each row.
fn rows() -> impl Iterator<Item = [&'static str; 3]> {
    let table = GUIDE
        .lines()
        .skip_while(|line| !line.starts_with("| Class | Java | Rust |"));
    table
        .skip(2)
        .take_while(|line| line.starts_with('|'))
        .map(|row| {
            let cells = Vec::from_iter(row[1..].split(" |").map(str::trim));
            [cells[0], cells[1], cells[2]]
        })
}

/// Code without the spacing, and without the escapes that a table needs.
fn bare(code: &str) -> String {
    code.replace(|letter: char| letter.is_whitespace() || letter == '\\', "")
}

#[test]
fn the_rust_of_every_row_compiles() {
    let compiled = BTreeSet::from_iter(calls::COMPILED.iter().copied().map(bare));
    let mut listed = BTreeSet::new();
    for [_, java, rust] in rows() {
        assert!(rust.contains('`'), "{java} has no Rust");
        for code in rust.split('`').skip(1).step_by(2) {
            assert!(
                compiled.contains(&bare(code)),
                "{code}, for {java}, is not compiled"
            );
            listed.insert(bare(code));
        }
    }
    assert_eq!(
        compiled.difference(&listed).next(),
        None,
        "the table lacks a call"
    );
}

#[test]
fn all_thirty_classes_are_there() {
    assert_eq!(rows().filter(|[class, ..]| !class.is_empty()).count(), 30);
}

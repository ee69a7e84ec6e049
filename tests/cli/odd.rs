//! Flawed files that must open, and broken ones that must be refused with the cause.

use regex_lite::RegexBuilder;

use crate::bytes::{cases, folder};
use crate::{picture, run};

#[test]
fn each_is_shown_or_refused_with_the_cause() {
    let cases = cases("tests/cases/odd");
    assert!(cases.len() >= 35);
    for (case, expected) in cases {
        println!("{}", case.display());
        let (file, input) = (expected["file"].as_str().unwrap(), &expected["input"]);
        let scratch = folder(&[]);
        let output = scratch.path().join("a.png");

        let rendered = run(
            &case,
            &[
                "render",
                file,
                "--size",
                "96x72",
                "-o",
                output.to_str().unwrap(),
            ],
        );
        assert_eq!(
            input["render_exit"],
            rendered.status.unwrap(),
            "{rendered:#?}"
        );
        let says = RegexBuilder::new(input["says"].as_str().unwrap())
            .case_insensitive(true)
            .build();
        assert!(says.unwrap().is_match(&rendered.err), "{rendered:#?}");
        assert_eq!(output.exists(), rendered.status == Some(0));
        if output.exists() {
            let picture = picture(&output);
            let drawn = picture
                .colors()
                .filter(|&color| Some(color) != picture.pixel(0, 0));
            assert!(drawn.count() > 96 * 72 / 50, "the picture is blank");
        }
        assert_eq!(
            input["validate_exit"],
            run(&case, &["validate", file]).status.unwrap()
        );
    }
}

//! MP4 and WebM, through the ffmpeg that is on the `PATH`.

use std::fs::{self, Permissions};
use std::os::unix::fs::PermissionsExt;
use std::process::Command;

use crate::bytes::folder;
use crate::{command, cubes, files_in, finish, run};

#[test]
fn a_missing_or_failing_ffmpeg_is_named_and_leaves_the_old_video() {
    let script = b"#!/bin/sh\necho 'Unknown encoder' >&2\nexit 1\n";
    let here = folder(&[
        ("a.m3g", &cubes::file()),
        ("a.mp4", b"old"),
        ("bin/ffmpeg", script),
    ]);
    let render =
        |path| finish(command(&here, &["render", "a.m3g", "-o", "a.mp4"]).env("PATH", path));
    render(here.path().to_owned()).fails(1, "ffmpeg, which is not on the PATH");
    fs::set_permissions(
        here.path().join("bin/ffmpeg"),
        Permissions::from_mode(0o755),
    )
    .unwrap();
    render(here.path().join("bin")).fails(1, "ffmpeg failed: Unknown encoder");
    assert_eq!(files_in(&here), ["a.m3g", "a.mp4", "bin/ffmpeg"]);
    assert_eq!(fs::read(here.path().join("a.mp4")).unwrap(), b"old");
}

#[test]
#[ignore = "needs ffmpeg"]
fn a_video_of_any_name_holds_every_frame() {
    let here = folder(&[("a.m3g", &cubes::file())]);
    for (name, mark) in [("-y; $(a) http:b.mp4", &b"ftyp"[..]), ("a.webm", b"webm")] {
        run(
            &here,
            &[
                "render",
                "a.m3g",
                "--size",
                "64x48",
                "--fps",
                "10",
                &format!("--output={name}"),
            ],
        )
        .succeeds();
        let video = here.path().join(name);
        assert!(
            fs::read(&video).unwrap()[..64]
                .windows(4)
                .any(|window| window == mark)
        );
        let mut decode = Command::new("ffmpeg");
        decode
            .arg("-i")
            .arg(video)
            .args(["-f", "rawvideo", "-pix_fmt", "rgb24", "-"]);
        let pixels = decode.output().unwrap().stdout;
        assert_eq!(pixels.len(), 10 * 64 * 48 * 3);
        assert!(
            pixels
                .iter()
                .zip(cubes::SKY)
                .all(|(got, sky)| got.abs_diff(sky) <= 4),
            "{:?}",
            &pixels[..3]
        );
    }
}

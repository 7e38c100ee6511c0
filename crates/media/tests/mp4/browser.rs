//! Playing and seeking in Chromium's `<video>`.
#![cfg(unix)]

use std::{
    fs,
    io::{BufRead, BufReader},
    os::unix::fs::MetadataExt,
    process::{Command, Stdio},
    sync::mpsc,
    thread,
    time::Duration,
};

use crate::clips::{Clip, DSI, Movie, THREE_DS};

const FLAGS: &[&str] = &[
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--allow-file-access-from-files",
    "--enable-logging=stderr",
];
const PATIENCE: Duration = Duration::from_secs(90);

/// The numbers that `player.html` reports.
fn play(movie: &Movie, times: &[f64]) -> Vec<f64> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path();
    fs::write(path.join("clip.mp4"), &movie.bytes).unwrap();
    fs::write(path.join("player.html"), include_str!("player.html")).unwrap();
    let is_root = path.metadata().unwrap().uid() == 0;
    let times: Vec<_> = times.iter().map(f64::to_string).collect();
    let mut browser = Command::new("chromium")
        .args(FLAGS)
        .args(is_root.then_some("--no-sandbox"))
        .arg(format!("--user-data-dir={}/profile", path.display()))
        .arg(format!("file://{}/player.html#{}", path.display(), times.join(",")))
        .stderr(Stdio::piped())
        .spawn()
        .expect("Chromium is installed");
    let (log, (sender, receiver)) = (BufReader::new(browser.stderr.take().unwrap()), mpsc::channel());
    thread::spawn(move || {
        let report = |line: String| Some(line.split_once("REPORT ")?.1.split_once(" END")?.0.to_owned());
        log.lines().map_while(Result::ok).filter_map(report).try_for_each(|report| sender.send(report))
    });
    let report = receiver.recv_timeout(PATIENCE);
    browser.kill().and_then(|()| browser.wait()).unwrap();
    // Its children write to the profile until they end, which closes the log.
    while receiver.recv_timeout(PATIENCE).is_ok() {}
    let report = report.expect("the page reports");
    report.split(' ').map(|number| number.parse().unwrap_or_else(|_| panic!("{report}"))).collect()
}

fn assert_plays(clip: &Clip, scale: usize, with_sound: bool, times: &[f64]) {
    let seen = play(&clip.encode(scale, with_sound.then(|| clip.beeps(&[0])).as_ref()), times);
    assert_eq!((seen.len(), seen[0], seen[2] == 1.0), (3 + 3 * times.len(), (256 * scale) as f64, with_sound));
    assert!((seen[1] - clip.info.ticks() as f64 / 120.0).abs() < 0.002, "lasts {} s", seen[1]);
    for (time, colour) in times.iter().zip(seen[3..].chunks(3)) {
        let expected = clip.info.palette[usize::from(clip.frames[clip.frame_at(time * 120.0)][0])];
        let close = colour.iter().zip(expected).all(|(seen, expected)| (seen - f64::from(expected)).abs() <= 12.0);
        assert!(close, "at {time} s: {colour:?}, not {expected:?}");
    }
}

#[test]
#[ignore = "needs Chromium"]
fn a_fast_clip_plays_and_seeks() {
    let clip = Clip::flat(&THREE_DS, &[0, 1, 2, 3, 4, 5].repeat(56), 4);
    assert_plays(&clip, 4, true, &[10.55, 0.08, 5.11, 0.15]);
}

#[test]
#[ignore = "needs Chromium"]
fn a_slow_clip_plays_and_seeks() {
    let clip = Clip::flat(&DSI, &[2, 3, 0, 1, 2, 3], 240);
    assert_plays(&clip, 4, true, &[11.9, 1.9, 2.1, 9.0]);
    assert_plays(&clip, 3, false, &[11.9, 1.9, 2.1, 9.0]);
}

#[test]
#[ignore = "needs Chromium"]
fn one_frame_plays_and_seeks() {
    assert_plays(&Clip::flat(&DSI, &[2], 4), 4, true, &[0.02, 0.0]);
    assert_plays(&Clip::flat(&DSI, &[3], 4), 4, false, &[0.02]);
    assert_plays(&Clip::flat(&DSI, &[3], 240), 4, false, &[1.5]);
}

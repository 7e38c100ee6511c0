//! How well compression is detected in real files.

use std::path::{Path, PathBuf};

use parapara::nitro::compression::detect;
use serde_json::Value;

use crate::support::corpus;

fn expected(folder: &str) -> Vec<(PathBuf, Value)> {
    let folder = corpus().join(folder);
    let entries: Vec<Value> = serde_json::from_slice(&std::fs::read(folder.join("expected.json")).unwrap()).unwrap();
    entries.into_iter().map(|entry| (folder.join(entry["file"].as_str().unwrap()), entry)).collect()
}

fn codec_of(path: &Path) -> Option<&'static str> {
    detect(&std::fs::read(path).unwrap()).map(|(codec, _)| codec.name())
}

#[test]
#[ignore = "needs the corpus"]
fn every_stream_is_detected_and_no_other_file_is_claimed() {
    let streams = expected("nitro/compression");
    for (path, entry) in &streams {
        assert_eq!(codec_of(path), entry["kind"].as_str(), "{}", path.display());
    }
    let mut compressed: Vec<_> = streams.into_iter().map(|(path, _)| path).collect();
    compressed.extend(
        expected("nitro/archive").into_iter().filter(|(_, e)| e["compression"].is_string()).map(|(path, _)| path),
    );
    // These hold compressed files too, and nothing lists which.
    let is_unlabelled = |path: &Path| path.ends_with("nitro/games") || path.ends_with("nitro/assets");
    let labelled = walkdir::WalkDir::new(corpus()).into_iter().filter_entry(|entry| !is_unlabelled(entry.path()));
    let files = labelled.flatten().filter(|entry| entry.file_type().is_file());
    let plain: Vec<_> = files.map(walkdir::DirEntry::into_path).filter(|path| !compressed.contains(path)).collect();
    let claimed: Vec<_> = plain.iter().filter(|path| codec_of(path).is_some()).collect();
    println!("{} streams detected; {} of {} other files claimed", compressed.len(), claimed.len(), plain.len());
    assert_eq!(claimed, Vec::<&PathBuf>::new());
}

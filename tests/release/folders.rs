//! Folders that a release unpacked must pack to the original bytes for ever.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use serde_json::Value;

use crate::support::{Desk, argument, children, copy_folder, name_of, release_to_pin, releases, samples};

const MANIFEST: &str = "parapara.json";
/// These are also unpacked with `--recursive`, into a folder whose name has that ending.
const NESTED: [&str; 6] = ["game.nds", "menu.ugo", "named.carc", "nested.narc", "plain.pak", "sound.sdat"];
const RECURSIVE: &str = ".recursive";

/// The manifest of a save or an image has the full path of the original, which differs on each machine.
fn set_base(folder: &Path, base: &Path) {
    let text = fs::read_to_string(folder.join(MANIFEST)).unwrap();
    if let Some(old) = serde_json::from_str::<Value>(&text).unwrap().get("base") {
        let new = serde_json::to_string(base).unwrap();
        fs::write(folder.join(MANIFEST), text.replace(&old.to_string(), &new)).unwrap();
    }
}

fn unpack_samples(desk: &Desk, into: &Path) {
    fs::create_dir(into).expect("a pin is never written again");
    let flat = samples("").into_iter().map(|sample| (sample, "", ""));
    for (sample, flag, ending) in flat.chain(NESTED.map(|sample| (sample.into(), "--recursive", RECURSIVE))) {
        let name = format!("{sample}{ending}");
        // Not every format can be unpacked.
        if desk.run(&format!("unpack {} {flag} -o unpacked/{name}", argument(&sample))).status.success() {
            copy_folder(&desk.path(&format!("unpacked/{name}")), &into.join(&name));
            set_base(&into.join(name), sample.as_ref());
        }
    }
}

/// What is wrong, if `folder` does not pack to the bytes of `original`.
fn packing_problem(desk: &Desk, folder: &Path, original: &Path) -> Option<String> {
    set_base(folder, original);
    let output = desk.command("pack -o -").arg(folder).output().unwrap();
    let is_same = output.status.success() && output.stdout == fs::read(original).unwrap();
    (!is_same).then(|| format!("{}: {}", folder.display(), String::from_utf8_lossy(&output.stderr)))
}

#[test]
fn unpacked_samples_pack_to_the_same_bytes() {
    let (desk, mut problems) = (Desk::new(), Vec::new());
    if let Some(release) = release_to_pin() {
        unpack_samples(&desk, &release.join("unpacked"));
    }
    for release in releases() {
        let copy = desk.path(name_of(&release));
        copy_folder(&release.join("unpacked"), &copy);
        for folder in children(&copy) {
            let original = desk.path(name_of(&folder).trim_end_matches(RECURSIVE));
            problems.extend(packing_problem(&desk, &folder, &original));
        }
    }
    assert!(problems.is_empty(), "these no longer pack to the same bytes:\n{}", problems.join("\n"));
}

/// The outermost folders that have a manifest.
fn unpacked_folders(folder: &Path) -> Vec<PathBuf> {
    if folder.join(MANIFEST).is_file() {
        return vec![folder.into()];
    }
    children(folder).iter().filter(|path| path.is_dir()).flat_map(|path| unpacked_folders(path)).collect()
}

#[test]
#[ignore = "needs the corpus, the releases' folders beside it, and tar with xz"]
fn unpacked_corpus_files_pack_to_the_same_bytes() {
    let beside = || Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/corpus");
    let corpus = env::var_os("PARAPARA_CORPUS").map_or_else(beside, PathBuf::from);
    let mut archives = children(&corpus.parent().unwrap().join("releases"));
    archives.retain(|path| name_of(path).ends_with(".tar.xz"));
    assert!(!archives.is_empty());
    let (desk, mut problems) = (Desk::new(), Vec::new());
    for archive in archives {
        let root = desk.path(name_of(&archive));
        fs::create_dir(&root).unwrap();
        assert!(Command::new("tar").arg("-xf").arg(&archive).arg("-C").arg(&root).status().unwrap().success());
        let folders = unpacked_folders(&root);
        assert!(!folders.is_empty());
        for folder in folders {
            problems.extend(packing_problem(&desk, &folder, &corpus.join(folder.strip_prefix(&root).unwrap())));
        }
    }
    assert!(problems.is_empty(), "these no longer pack to the same bytes:\n{}", problems.join("\n"));
}

//! Gives each input a place of its own in an output folder, the same on every run and on every machine.

use std::collections::HashMap;
use std::ffi::{OsStr, OsString};
use std::path::{Component, Path, PathBuf};

use crate::formats;

/// Names the files of one folder at a time, so that its memory does not grow with an archive.
#[derive(Default)]
pub(super) struct Namer {
    folder: PathBuf,
    /// Each stem given out, in lower case because the output may not tell cases apart, and the file that has it.
    claims: HashMap<String, OsString>,
}

impl Namer {
    /// The stem for the file that is mirrored at `relative`. `has_sibling` tells whether another file beside it has a
    /// name: asking the folder, not the list of inputs, keeps jobs that share an archive from sharing an output.
    pub fn stem(&mut self, relative: &Path, has_sibling: impl Fn(&OsStr) -> bool) -> PathBuf {
        let (folder, name) = (relative.parent().unwrap_or(Path::new("")), relative.file_name().unwrap_or_default());
        if folder != self.folder {
            (self.folder, self.claims) = (folder.into(), HashMap::new());
        }
        let (short, rivals) = short_stem(Path::new(name));
        let short = (!rivals.iter().any(|rival| has_sibling(rival))).then_some(short);
        let whole = (Path::new(name).extension().is_some()).then(|| name.to_owned());
        let numbered = (2..).map(|number| joined(name, &format!(" ({number})")));
        let free = short.into_iter().chain(whole).chain(numbered).find(|stem| {
            *self.claims.entry(stem.to_string_lossy().to_lowercase()).or_insert_with(|| name.into()) == name
        });
        folder.join(free.unwrap_or_default())
    }
}

/// A name without an extension of ours, and the names that have the better right to that stem.
fn short_stem(name: &Path) -> (OsString, Vec<OsString>) {
    let extension = name.extension().and_then(OsStr::to_str).unwrap_or_default();
    let known = formats::extensions().any(|ours| ours.eq_ignore_ascii_case(extension));
    let stem = name.file_stem().filter(|_| known).unwrap_or(name.as_os_str());
    let spellings = formats::extensions().flat_map(|ours| [ours.to_owned(), ours.to_uppercase()]);
    let better = spellings.take_while(|spelling| spelling != extension);
    (stem.into(), better.map(|spelling| joined(stem, &format!(".{spelling}"))).collect())
}

fn joined(name: &OsStr, ending: &str) -> OsString {
    let mut joined = name.to_owned();
    joined.push(ending);
    joined
}

/// Whether a file or folder of this name was left behind by a system or an editor.
pub(crate) fn is_litter(name: &OsStr) -> bool {
    let name = name.to_string_lossy().to_lowercase();
    name.starts_with('.') || name.ends_with('~') || ["thumbs.db", "desktop.ini", "__macosx"].contains(&name.as_str())
}

/// Runs of digits compare as numbers of any length, and the rest without regard to case.
pub(crate) fn natural_key(name: &OsStr) -> Vec<(bool, usize, Vec<u8>)> {
    let key = |run: &[u8]| match run {
        [b'0'..=b'9', ..] => {
            let digits: Vec<u8> = run.iter().copied().skip_while(|&digit| digit == b'0').collect();
            (false, digits.len(), digits)
        }
        _ => (true, 0, run.to_ascii_lowercase()),
    };
    name.as_encoded_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()).map(key).collect()
}

/// `path` from the root, with no `.` or `..` in it.
pub(crate) fn absolute(path: &Path) -> PathBuf {
    let mut clean = PathBuf::new();
    for component in std::path::absolute(path).as_deref().unwrap_or(path).components() {
        match component {
            Component::ParentDir => drop(clean.pop()),
            Component::CurDir => {}
            other => clean.push(other),
        }
    }
    clean
}

/// As [`absolute`], with the links followed in as much of it as exists.
pub(crate) fn resolved(path: &Path) -> PathBuf {
    let path = Path::new(".").join(path);
    let real = |start: &Path| Some(start.canonicalize().ok()?.join(path.strip_prefix(start).ok()?));
    absolute(&path.ancestors().find_map(real).unwrap_or_else(|| path.clone()))
}

/// The deepest folder that holds all of `paths`. A folder holds itself.
pub(crate) fn common_folder(paths: &[PathBuf]) -> PathBuf {
    let folder_of = |path: &PathBuf| {
        let mut folder = absolute(path);
        if !path.is_dir() {
            folder.pop();
        }
        folder
    };
    let shared = |a: PathBuf, b: PathBuf| a.iter().zip(&b).take_while(|(a, b)| a == b).map(|(a, _)| a).collect();
    paths.iter().map(folder_of).reduce(shared).unwrap_or_default()
}

/// Where `path` is mirrored: as seen from `base`, or from the root if it lies outside.
pub(super) fn mirrored(path: &Path, base: &Path) -> PathBuf {
    let path = absolute(path);
    let plain = |component: Component<'_>| match component {
        Component::Normal(name) => Some(name.to_owned()),
        Component::Prefix(drive) => Some(drive.as_os_str().to_string_lossy().replace([':', '\\', '?'], "").into()),
        _ => None,
    };
    path.strip_prefix(base).unwrap_or(&path).components().filter_map(plain).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_two_files_share_a_stem_whatever_their_case() {
        let names = ["A.ppm", "a", "a.PPM", "a.bak", "a.ppm", "b.PPM", "c"];
        let mut namer = Namer::default();
        let stems = names.map(|name| namer.stem(Path::new(name), |rival| names.iter().any(|name| rival == *name)));
        assert_eq!(stems, ["A", "a (2)", "a.PPM", "a.bak", "a.ppm (2)", "b", "c"].map(PathBuf::from));
    }

    #[test]
    fn a_mirrored_path_stays_inside_the_output() {
        assert_eq!(mirrored(Path::new("/a/b/../../../c/n.ppm"), Path::new("/a")), Path::new("c/n.ppm"));
        assert_eq!(mirrored(Path::new("/a/./b/n.ppm"), Path::new("/a")), Path::new("b/n.ppm"));
    }
}

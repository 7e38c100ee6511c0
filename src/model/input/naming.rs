//! Gives each input a place of its own in an output folder, the same on every run and on every machine.

use std::collections::HashMap;
use std::ffi::{OsStr, OsString};
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher, Hash};
use std::path::{Component, Path, PathBuf};

use crate::model::Registry;
use crate::storage::Folder;
use crate::text::extension_in_lower_case;

/// Chooses the stem of each file's results. It remembers one folder at a time, so that memory does not grow with the
/// size of a collection.
pub(super) struct Namer {
    formats: &'static Registry,
    folder: PathBuf,
    /// The file that has each stem given out so far, both as hashes. The stems are in lower case, because the output's
    /// file system may ignore case.
    claims: HashMap<u64, u64>,
    /// Whether it remembers all folders, because the files do not come one folder at a time.
    pub remembers_all: bool,
}

impl Namer {
    pub fn new(formats: &'static Registry) -> Self {
        Self { formats, folder: PathBuf::new(), claims: HashMap::new(), remembers_all: false }
    }

    /// The stem for the results of the file that is mirrored at `relative`: its name without the extension if that is
    /// free, or else its whole name, or else its name with a number.
    ///
    /// `has_sibling` tells whether another file of a given name lies beside the file. It should look at the real folder
    /// and not at the list of inputs, so that separate runs over parts of one folder never choose the same name.
    pub fn stem(&mut self, relative: &Path, has_sibling: impl Fn(&OsStr) -> bool) -> PathBuf {
        let (folder, name) = (relative.parent().unwrap_or(Path::new("")), relative.file_name().unwrap_or_default());
        if folder != self.folder && !self.remembers_all {
            (self.folder, self.claims) = (folder.into(), HashMap::new());
        }
        let (short, preferred_names) = short_stem(self.formats, Path::new(name));
        let short = (!preferred_names.iter().any(|preferred| has_sibling(preferred))).then_some(short);
        let whole = (Path::new(name).extension().is_some()).then(|| name.to_owned());
        let numbered = (2..).map(|number| joined(name, &format!(" ({number})")));
        let own = hash(relative);
        let free = short.into_iter().chain(whole).chain(numbered).find(|stem| {
            *self.claims.entry(hash(folder.join(stem).to_string_lossy().to_lowercase())).or_insert(own) == own
        });
        folder.join(free.unwrap_or_default())
    }
}

/// `name` without any extension of ours, and the names of the files that would get that stem in preference to this one:
/// those whose extension comes earlier in the table of formats.
fn short_stem(formats: &Registry, name: &Path) -> (OsString, Vec<OsString>) {
    let extension = name.extension().and_then(OsStr::to_str).unwrap_or_default();
    let known = formats.extensions().any(|ours| ours.eq_ignore_ascii_case(extension));
    let stem = name.file_stem().filter(|_| known).or_else(|| bundle_stem(formats, name)).unwrap_or(name.as_os_str());
    let spellings = formats.extensions().flat_map(|ours| [ours.to_owned(), ours.to_uppercase()]);
    let better = spellings.take_while(|spelling| spelling != extension);
    (stem.into(), better.map(|spelling| joined(stem, &format!(".{spelling}"))).collect())
}

/// `a` for `a.zip` and `a.tar.gz`.
fn bundle_stem<'a>(formats: &Registry, name: &'a Path) -> Option<&'a OsStr> {
    let is_bundle = |name: &&Path| {
        formats.all().any(|format| format.is_ordinary_archive() && format.has_extension(&extension_in_lower_case(name)))
    };
    let inner = Path::new(name.file_stem()?);
    let is_tar = ["gz", "xz", "zst", "bz2"].contains(&&*extension_in_lower_case(name));
    Some(if is_tar { inner } else { name }).filter(is_bundle)?.file_stem()
}

fn hash(value: impl Hash) -> u64 {
    BuildHasherDefault::<DefaultHasher>::default().hash_one(value)
}

fn joined(name: &OsStr, ending: &str) -> OsString {
    let mut joined = name.to_owned();
    joined.push(ending);
    joined
}

/// The deepest folder that holds all of `paths`. A folder holds itself.
pub(crate) fn common_folder(files: &dyn Folder, paths: &[PathBuf]) -> PathBuf {
    let folder_of = |path: &PathBuf| {
        let mut folder = files.absolute(path);
        if !files.is_folder(path) {
            folder.pop();
        }
        folder
    };
    let shared = |a: PathBuf, b: PathBuf| a.iter().zip(&b).take_while(|(a, b)| a == b).map(|(a, _)| a).collect();
    paths.iter().map(folder_of).reduce(shared).unwrap_or_default()
}

/// The relative path that `path` gets in an output folder: its path from `base`, or from the root if it lies outside
/// `base`.
pub(super) fn mirrored(files: &dyn Folder, path: &Path, base: &Path) -> PathBuf {
    let path = files.absolute(path);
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
    use crate::model::Workspace;
    use crate::storage::Memory;

    #[test]
    fn no_two_files_share_a_stem_whatever_their_case() {
        let names = ["A.ppm", "a", "a.PPM", "a.bak", "a.ppm", "b.PPM", "c"];
        let mut namer = Namer::new(Workspace::in_memory().formats);
        let stems =
            names.map(|name| namer.stem(Path::new(name), |preferred| names.iter().any(|name| preferred == *name)));
        assert_eq!(stems, ["A", "a (2)", "a.PPM", "a.bak", "a.ppm (2)", "b", "c"].map(PathBuf::from));
    }

    #[test]
    fn a_mirrored_path_stays_inside_the_output() {
        assert_eq!(
            mirrored(&Memory::default(), Path::new("/a/b/../../../c/n.ppm"), Path::new("/a")),
            Path::new("c/n.ppm")
        );
        assert_eq!(mirrored(&Memory::default(), Path::new("/a/./b/n.ppm"), Path::new("/a")), Path::new("b/n.ppm"));
    }
}

//! Tells inputs from earlier results, for a batch whose output folder lies among its inputs or is the same folder.

use std::collections::HashSet;
use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use parapara_flipnote::Note;

use super::options::BatchOptions;
use crate::model::{Found, Input, Inputs, Kind, Output, Target, Workspace, common_folder};
use crate::storage::Folder;

/// How the output folder lies relative to the inputs. All paths here have their links resolved.
pub(super) struct OutputOverlap {
    workspace: Workspace,
    output: PathBuf,
    /// The folders that are walked. A list counts as the current folder, from which it is mirrored.
    roots: Vec<PathBuf>,
    /// The folder that the output mirrors.
    base: PathBuf,
    /// The stems of the names in `base`, listed on first use.
    stems: OnceLock<HashSet<OsString>>,
    /// The target, if it is a note format. Only then can results be mistaken for inputs.
    notes: Option<Target>,
    /// Whether results are named by a template.
    has_names: bool,
}

impl OutputOverlap {
    pub fn new(workspace: &Workspace, inputs: &Inputs, output: &Path, options: &BatchOptions<'_>) -> Self {
        let files = &*workspace.files;
        let here = inputs.list.as_ref().map(|_| Path::new("."));
        let folders = inputs.paths.iter().map(PathBuf::as_path).filter(|path| files.is_folder(path)).chain(here);
        Self {
            workspace: workspace.clone(),
            output: files.resolved(output),
            roots: folders.map(|folder| files.resolved(folder)).collect(),
            base: files.resolved(&here.map_or_else(|| common_folder(files, &inputs.paths), Path::to_owned)),
            stems: OnceLock::new(),
            notes: options.to.filter(|to| to.is_note()),
            has_names: options.name.is_some(),
        }
    }

    /// Whether the file `path` is an input of this run, whether or not the walk has reached it yet.
    pub fn is_input(&self, path: &Path) -> bool {
        let path = self.workspace.files.resolved(path);
        let is_skipped =
            |root: &Path| self.output != root && self.output.starts_with(root) && path.starts_with(&self.output);
        self.roots.iter().any(|root| path.starts_with(root) && !is_skipped(root))
            && self.mirrored_inside(&path).is_none()
            && matches!(self.workspace.look_at(&path), Some(Found::Input(_) | Found::Failed(..)))
    }

    /// The path of a file relative to the output folder, if it lies there and has the extension of the note format that
    /// is being made.
    pub fn place_of_note(&self, path: &Path) -> Option<PathBuf> {
        let has_extension = |to: &Target| path.extension().is_some_and(|own| own.eq_ignore_ascii_case(to.extension()));
        self.notes.filter(has_extension).filter(|_| self.workspace.files.is_file(path))?;
        Some(self.workspace.files.resolved(path).strip_prefix(&self.output).ok()?.into())
    }

    /// Whether the file `path` is taken for the result of an earlier run, by its place and its format.
    pub fn is_result(&self, path: &Path) -> bool {
        !self.has_names
            && if self.output == self.base { self.place_of_note(path) } else { self.mirrored_inside(path) }.is_some()
    }

    /// Like `place_of_note`, but only if the output folder lies inside `base`, and the note's path starts with the name
    /// of something in `base`. That is so when `*` is converted to `out` a second time: the shell then lists `out` too,
    /// whose notes mirror the files beside `out`.
    fn mirrored_inside(&self, path: &Path) -> Option<PathBuf> {
        let place =
            self.place_of_note(path).filter(|_| self.output != self.base && self.output.starts_with(&self.base))?;
        self.stems
            .get_or_init(|| stems_in(&*self.workspace.files, &self.base))
            .contains(&stem(place.iter().next()?))
            .then_some(place)
    }

    /// Passes over the results of an earlier run.
    pub fn apply(&self, found: Found) -> Found {
        match found {
            Found::Input(input) if self.is_result(input.path()) => {
                let what = if self.output == self.base { "same-format note" } else { EARLIER_RESULT };
                Found::PassedOver(input.path().into(), what)
            }
            Found::Input(mut input) if self.stem_is_taken_by_own_result(&input) => {
                input.stem.set_extension("");
                Found::Input(input)
            }
            other => other,
        }
    }

    /// Whether the short stem of `input` is taken only by the input's own earlier result.
    ///
    /// With `a.ppm` beside it, `a.kwz` normally converts to `a.kwz.ppm`. But if `a.ppm` is what an earlier run made of
    /// `a.kwz`, which their equal dates show, the result should be `a.ppm` again.
    fn stem_is_taken_by_own_result(&self, input: &Input) -> bool {
        let Some(to) = self.notes.filter(|_| input.format().kind() == Kind::Note) else { return false };
        let (sibling, mut result) = (input.path().with_extension(to.extension()), input.path().to_owned());
        result.as_mut_os_string().push(format!(".{}", to.extension()));
        let saved = |note: &Input| Note::read_metadata(&note.blob).ok().map(|metadata| metadata.modified);
        input.stem.file_name() == input.path().file_name()
            && self.is_result(&sibling)
            && !self.workspace.files.exists(&result)
            && self
                .workspace
                .open(&sibling)
                .is_ok_and(|sibling| saved(&sibling).is_some_and(|time| Some(time) == saved(input)))
    }
}

/// Removes the output folder from the inputs, if they are just that folder and one other path. Gives the inputs, and
/// the folder if it was removed.
///
/// When `*` is converted to `out` a second time, the shell lists `out` too. If `*` was a single card at first, the
/// card's content went straight into `out`. With two inputs it would go into a subfolder named after the card, and
/// everything would be converted again.
pub(super) fn without_output(
    workspace: &Workspace,
    inputs: &Inputs,
    output: &Output,
    to: Option<Target>,
) -> (Inputs, Option<PathBuf>) {
    let files = &*workspace.files;
    let is_output =
        |path: &PathBuf| files.is_folder(path) && output.path.as_ref().is_some_and(|own| files.is_same(own, path));
    if let ([one, other], None) = (&inputs.paths[..], &inputs.list)
        && let Some((folder, card)) =
            [(one, other), (other, one)].into_iter().find(|(folder, card)| is_output(folder) && !is_output(card))
    {
        let mirrored = stem(files.absolute(card).file_name().unwrap_or_default());
        let names = stems_in(files, folder);
        let is_an_input = |found: Found| match found {
            Found::Input(input) => to.is_none_or(|to| input.path().extension() != Some(to.extension().as_ref())),
            _ => false,
        };
        if !names.is_empty() && !names.contains(&mirrored) && !workspace.walk(&Inputs::new([folder])).any(is_an_input) {
            return (Inputs { paths: vec![card.clone()], ..inputs.clone() }, Some(folder.clone()));
        }
    }
    (inputs.clone(), None)
}

pub(super) const EARLIER_RESULT: &str = "earlier result";

fn stems_in(files: &dyn Folder, folder: &Path) -> HashSet<OsString> {
    files.names_in(folder).map(|name| stem(&name)).collect()
}

fn stem(name: &OsStr) -> OsString {
    name.to_string_lossy().split(['.', ' ']).next().unwrap_or_default().into()
}

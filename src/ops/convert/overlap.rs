//! Where a batch's output and its inputs lie in one another: which files are inputs, and which are earlier results.

use std::collections::HashSet;
use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use parapara_flipnote::Note;

use super::options::BatchOptions;
use crate::model::{Found, Input, Inputs, Kind, Output, Target, Workspace, common_folder};
use crate::storage::Folder;

/// All paths are free of links.
pub(super) struct Overlap {
    workspace: Workspace,
    output: PathBuf,
    /// The folders that are walked. A list counts as the current folder, from which it is mirrored.
    roots: Vec<PathBuf>,
    /// The folder that the output mirrors.
    base: PathBuf,
    /// The start of each name in `base`.
    stems: OnceLock<HashSet<OsString>>,
    /// Results can be mistaken for inputs only if they are notes.
    notes: Option<Target>,
    has_names: bool,
}

impl Overlap {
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

    /// Whether the walk takes the file `path`, or will.
    pub fn is_input(&self, path: &Path) -> bool {
        let path = self.workspace.files.resolved(path);
        let is_left_out =
            |root: &Path| self.output != root && self.output.starts_with(root) && path.starts_with(&self.output);
        self.roots.iter().any(|root| path.starts_with(root) && !is_left_out(root))
            && self.mirrored_inside(&path).is_none()
            && matches!(self.workspace.look_at(&path), Some(Found::Input(_) | Found::Failed(..)))
    }

    /// Where `path` lies in the output, if it is a note in the format that is being made.
    pub fn place_of_note(&self, path: &Path) -> Option<PathBuf> {
        let has_extension = |to: &Target| path.extension().is_some_and(|own| own.eq_ignore_ascii_case(to.extension()));
        self.notes.filter(has_extension).filter(|_| self.workspace.files.is_file(path))?;
        Some(self.workspace.files.resolved(path).strip_prefix(&self.output).ok()?.into())
    }

    /// Whether the file `path` is where this command puts its results, and of their format.
    pub fn is_result(&self, path: &Path) -> bool {
        !self.has_names
            && if self.output == self.base { self.place_of_note(path) } else { self.mirrored_inside(path) }.is_some()
    }

    /// As after converting `*` to `out`, when the shell lists `out` too: the note there mirrors something beside `out`.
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
            Found::Input(mut input) if self.has_taken_its_stem(&input) => {
                input.stem.set_extension("");
                Found::Input(input)
            }
            other => other,
        }
    }

    /// `a.kwz` keeps its extension in the name of its result if `a.ppm` is beside it, but not if that is its result.
    fn has_taken_its_stem(&self, input: &Input) -> bool {
        let Some(to) = self.notes.filter(|_| input.format().kind() == Kind::Note) else { return false };
        let (rival, mut result) = (input.path().with_extension(to.extension()), input.path().to_owned());
        result.as_mut_os_string().push(format!(".{}", to.extension()));
        let saved = |note: &Input| Note::read_metadata(&note.blob).ok().map(|metadata| metadata.modified);
        input.stem.file_name() == input.path().file_name()
            && self.is_result(&rival)
            && !self.workspace.files.exists(&result)
            && self
                .workspace
                .open(&rival)
                .is_ok_and(|rival| saved(&rival).is_some_and(|time| Some(time) == saved(input)))
    }
}

/// Converting `*` to `out` names `out` too from its second run on. If `*` was one card, `out` mirrors its content and not
/// its name, and only leaving `out` out keeps that so. Gives the inputs, and the folder if it was left out.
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

//! Putting notes on a card, under the names that its console expects.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use parapara_core::limits::NOTE_BYTES;
use parapara_core::wording::{Operation, Setting};
use parapara_core::{Error, Result, Severity, Within, phrase};
use parapara_flipnote::card::{self, FolderKind, NameSeed};
use parapara_flipnote::{ConsoleId, Note, Region, Signature, kwz};

use super::app_folder::{AppFolder, SAVE_NOTES, child, name_of};
use super::plan::Changes;
use super::{Filter, Plan, lists};
use crate::model::{Found, Input, Inputs, Kind, Workspace};
use crate::text::safe_name;

const ORDER: &str = "the card comes first, and then the notes";

/// The choices of [`Workspace::add_notes`].
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct AddOptions {
    /// The console that is to read the card. Without it, the console is taken from `option.bin`, or else worked out
    /// from the names of the notes on the card.
    pub console: Option<ConsoleId>,
    /// The folder inside Flipnote Studio's own. By default it is the one that was named as the card, or `001`.
    pub folder: Option<String>,
}

impl Workspace {
    /// Plans to copy `notes` to the card or unpacked save at `path`, and to add them to its lists. No plan is made if
    /// any note is damaged, or if a different note already has its name.
    pub fn add_notes(&self, path: &Path, notes: &Inputs, options: &AddOptions) -> Result<Plan> {
        if self.files.is_file(path) && self.open(path).is_ok_and(|input| input.format().kind() == Kind::Note) {
            return Err(Error::request("this is a note").advising(ORDER)).within(path.display());
        }
        let (mut copies, mut warnings) = (Vec::new(), Vec::new());
        let app = choose_app(self, path, options.console, &mut warnings)?;
        let folder = choose_folder(&app, path, options.folder.as_deref())?;
        let seeds = match options.console.or_else(|| Some(app.options()?.id())) {
            Some(console) => vec![console.into()],
            None => infer_seeds(&app),
        };
        for found in self.walk(notes) {
            let input = match found {
                Found::Input(input) if input.format().kind() == Kind::Note => input,
                Found::Failed(path, error) => return Err(error).within(path.display()),
                _ => continue,
            };
            let bytes: Arc<[u8]> = input.blob.bytes(NOTE_BYTES).within(input.path().display())?.into();
            let filename = check_note(&input, &bytes, &mut warnings).within(input.path().display())?;
            let name = agreed_name(&seeds, &filename).within(path.display())?;
            copies.push(NewNote { from: input.path().into(), name, bytes });
        }
        if copies.is_empty() {
            return Err(Error::request("no note was found to add").advising(ORDER));
        }
        let mut plan = Plan::new(self, vec![app.path.clone()], move |plan| plan_copies(plan, &app, &folder, &copies))?;
        plan.warnings.splice(..0, warnings);
        Ok(plan)
    }
}

struct NewNote {
    from: PathBuf,
    /// The file name that the note gets on the card.
    name: String,
    bytes: Arc<[u8]>,
}

fn plan_copies(plan: &mut Changes, app: &AppFolder, folder: &Path, notes: &[NewNote]) -> Result<()> {
    let (mut names, mut planned) = (Vec::new(), HashMap::new());
    for NewNote { from, name, bytes } in notes {
        let to = child(app.files(), folder, name);
        let read = || app.files().open(&to).and_then(|blob| Ok(blob.bytes(NOTE_BYTES)?.into()));
        let existing = match planned.get(&to) {
            Some(bytes) => Some(Arc::clone(bytes)),
            None => app.files().is_taken(&to).then(read).transpose().within(to.display())?,
        };
        names.push(name_of(&to));
        match existing {
            None => {
                planned.insert(to.clone(), bytes.clone());
                plan.copy_note(from.clone(), to, bytes.clone());
            }
            Some(existing) if existing == *bytes => {}
            Some(existing) if Note::check(&existing).is_damaged() => {
                let error = Error::request(format!("a damaged note has its name, {}", to.display()));
                return Err(error.advising("move that off the card first")).within(from.display());
            }
            Some(_) => {
                let error = Error::request(format!("a different note has its name, {}", to.display()));
                return Err(error.advising(phrase!("choose another {}", Setting::Folder))).within(from.display());
            }
        }
    }
    lists::list_added(plan, app, folder, &names)
}

/// Fails unless `bytes` are an undamaged DSi note, and adds a warning for each reason that a console would refuse it.
/// Gives the file name in the note's header.
fn check_note(input: &Input, bytes: &[u8], warnings: &mut Vec<Error>) -> Result<String> {
    if kwz::kind_of(bytes).is_some() {
        let error = Error::request("this is a 3DS note, and only DSi notes can be added to a card");
        return Err(error
            .advising(phrase!("{} makes a DSi note of it", Operation::Convert.with(phrase!("{} ppm", Setting::To)))));
    }
    if let Some(fault) = Note::check(bytes).iter().find(|fault| fault.severity != Severity::Warning) {
        return Err(fault.error.clone().advising(phrase!("{} saves what is left", Operation::Repair)));
    }
    let note = Note::parse(bytes)?;
    let verdict = note.verdict(None, None, None);
    let is_unsigned = verdict.signature == Signature::Absent;
    let reasons: Vec<_> = verdict.objections.iter().skip(is_unsigned.into()).map(Error::to_string).collect();
    for reason in is_unsigned.then(|| "it is not signed".into()).into_iter().chain(reasons) {
        warnings.push(Error::request(format!("a console will refuse it: {reason}")).within(input.path().display()));
    }
    Ok(note.metadata().authors.current.filename.clone())
}

fn choose_app(
    workspace: &Workspace,
    path: &Path,
    console: Option<ConsoleId>,
    warnings: &mut Vec<Error>,
) -> Result<AppFolder> {
    let mut apps = AppFolder::all(workspace, path)?;
    let was_named = apps.len() == 1 && (workspace.files.absolute(path).starts_with(&apps[0].path) || apps[0].is_save());
    let region = console.and_then(ConsoleId::region).filter(|_| !was_named);
    let (is_blank, sibling) = (apps.is_empty(), apps.first().and_then(|app| app.path.parent()).map(Path::to_owned));
    apps.retain(|app| region.is_none_or(|region| card::app_region(&name_of(&app.path)) == Some(region)));
    let advice = phrase!("give {} ID, or name the 4B4755xx folder itself", Setting::Console);
    match (&apps[..], region) {
        ([app], _) => Ok(app.clone()),
        ([], Some(region)) => {
            if !is_blank {
                let folder = card::app_folder(region);
                let problem = format!(
                    "its notes are from another region than that console, so these go to a new folder, {folder}"
                );
                warnings.push(Error::request(problem).within(path.display()));
            }
            Ok(new_app(workspace, path, sibling, region))
        }
        _ if is_blank => Err(Error::request("it has no Flipnote Studio folder yet").advising(advice)),
        _ => Err(Error::request(format!("it has {} Flipnote Studio folders", apps.len())).advising(advice)),
    }
    .within(path.display())
}

fn new_app(workspace: &Workspace, card: &Path, parent: Option<PathBuf>, region: Region) -> AppFolder {
    const APP_PATH: [&str; 3] = ["private", "ds", "app"];
    let card = workspace.files.absolute(card);
    // The path may already end in `private` or `private/ds`, in which case only the rest is added.
    let lower = PathBuf::from(card.to_string_lossy().to_lowercase());
    let present = (1..=APP_PATH.len()).rfind(|&count| lower.ends_with(APP_PATH[..count].join("/"))).unwrap_or(0);
    let parent = parent.unwrap_or_else(|| {
        APP_PATH[present..].iter().fold(card, |folder, name| child(&*workspace.files, &folder, name))
    });
    AppFolder::new(workspace, parent.join(card::app_folder(region)))
}

fn choose_folder(app: &AppFolder, path: &Path, chosen: Option<&str>) -> Result<PathBuf> {
    let path = app.files().absolute(path);
    let base = if app.is_save() { child(app.files(), &app.path, SAVE_NOTES) } else { app.path.clone() };
    let named = (path.parent() == Some(&base)).then(|| name_of(&path));
    let name = chosen.or(named.as_deref()).unwrap_or("001");
    let kind = FolderKind::of(name);
    if safe_name(name) != name || kind == FolderKind::Gif || (app.is_save() && kind != FolderKind::Numbered) {
        let expected =
            if app.is_save() { "a number such as 001" } else { "one plain name other than gif, such as 001" };
        return Err(Error::request("notes cannot go in this folder").expected(expected, name));
    }
    Ok(child(app.files(), &base, name))
}

fn infer_seeds(app: &AppFolder) -> Vec<NameSeed> {
    let notes = app.workspace.catalogue(&Inputs::new([&app.path]), &Filter::default()).notes;
    NameSeed::infer(
        notes.iter().filter_map(|note| Some((note.path.file_name()?.to_str()?, &note.metadata.authors.current))),
    )
}

/// The name that a note with `filename` needs on the card. `seeds` are the consoles that the card could belong to, and
/// it is an error unless all give the same name.
fn agreed_name(seeds: &[NameSeed], filename: &str) -> Result<String> {
    let mut names = seeds.iter().map(|seed| seed.file_name(filename)).collect::<Result<Vec<_>>>()?;
    names.dedup();
    let advice =
        phrase!("give {} with the ID that {} shows for a note made on that console", Setting::Console, Operation::Info);
    let [name] = names.try_into().map_err(|_| {
        Error::request("the names on the card do not tell which console it belongs to").advising(advice)
    })?;
    Ok(name)
}

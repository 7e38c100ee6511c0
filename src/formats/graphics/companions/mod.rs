//! Finds the files that a graphics file needs to become a picture. No file names its companions.

mod choosing;
mod files;
mod fitting;
mod group;
mod guess;
mod names;
mod placing;
mod sharing;

use std::ffi::OsStr;
use std::path::Path;

use parapara_core::wording::Setting;
use parapara_core::{Error, Result, Within, limits, phrase};
use parapara_nitro::graphics::Scrambling;

use super::{palette, tiles};
use crate::model::{
    Companions, Format, Graphic, GraphicFormat, Input, Kind, Paired, Registry, Role, Workspace, setting_of,
};
use crate::text::encoding;
pub(super) use choosing::choices;
pub(crate) use files::PictureFiles;
use guess::Guess;
pub(super) use sharing::{are_assembled, dependants, other_tiles_of, shared_cells};

/// A file's name without what tells its format, by which the files of one picture are namesakes.
pub(super) fn name_key(formats: &Registry, name: &OsStr) -> String {
    names::name_of(formats, name).key
}

pub(super) fn role_of(input: &Input) -> Option<Role> {
    input.format().handler().graphic().map(GraphicFormat::role)
}

/// Parses a graphics file. Tiles are unscrambled, and then come with how they were scrambled.
pub(super) fn open_graphic(input: &Input, choices: &Companions) -> Result<(Graphic, Option<Scrambling>)> {
    let not_graphics = || Error::request(format!("a {}, and not a graphics file", input.format().title()));
    let format = input.format().handler().graphic().ok_or_else(not_graphics)?;
    let mut graphic = format.parse(&input.blob.bytes(limits::GRAPHICS_BYTES)?, choices)?;
    let scrambling = if let Graphic::Tiles(tiles) = &mut graphic { Scrambling::undo(tiles) } else { None };
    Ok((graphic, scrambling))
}

/// Finds the files of one picture.
struct Search<'a> {
    workspace: &'a Workspace,
    input: &'a Input,
    /// What the user chose, and then what the pairings file has.
    choices: Companions,
    /// What the user chose.
    chosen: &'a Companions,
    found: PictureFiles,
}

impl Search<'_> {
    /// Adds what the pairings file has for `file`.
    fn take_saved(&mut self, file: &Input) {
        let Some(Paired { choices, is_doubtful, .. }) =
            self.workspace.pairings.as_ref().and_then(|all| all.get(&file.site()))
        else {
            return;
        };
        // Whoever chooses anything has looked at the picture.
        self.found.doubts.extend((is_doubtful && self.choices.is_unchosen()).then_some(Setting::Pairings));
        self.choices = self.choices.or(&choices);
    }

    /// Opens the file for `role`: the chosen one, or else the best for the picture that `guess` gives.
    fn take(&mut self, role: Role, guess: impl FnOnce() -> Option<Guess>) -> Result<Option<Input>> {
        let file = match self.choices.file(role).clone() {
            Some(path) if self.chosen.paths().any(|own| *own == path) => {
                Some(as_role(self.workspace, self.input.open_nearby(self.workspace, &path), &path, role, true)?)
            }
            Some(path) => {
                // A pairings file may be a stranger's, and `import` writes to the tiles that it names.
                let may_be_raw =
                    path.parent() == self.input.path().parent() || path.starts_with(self.input.site().outermost);
                Some(
                    as_role(self.workspace, self.input.open_nearby(self.workspace, &path), &path, role, may_be_raw)
                        .within("in the pairings")?,
                )
            }
            None => guess().and_then(|guess| {
                let file = guess.best(role)?.open()?;
                let is_jumbled = role == Role::Tiles && guess.pairing().is_jumbled;
                // If the next best tiles share these cells, they are drawn with them too, and so neither is wrong.
                let shares_it = |other: Guess| {
                    other.users().next().is_none()
                        && other.best(Role::Cells).is_some_and(|bank| bank.path() == guess.path())
                };
                let is_weak = placing::is_weak(guess.choice(role))
                    && !(role == Role::Tiles && guess.ranked(role).nth(1).is_some_and(shares_it));
                self.found.doubts.extend(setting_of(role).filter(|_| is_weak || is_jumbled));
                Some(file)
            }),
        };
        if let Some(file) = &file {
            self.found.add(
                file.clone(),
                open_graphic(&self.workspace.edited(file), &self.choices).within(file.path().display())?,
            );
        }
        Ok(file)
    }

    fn run(mut self) -> Result<PictureFiles> {
        let (input, role) = (self.input, role_of(self.input));
        self.take_saved(input);
        self.found.add(input.clone(), open_graphic(&self.workspace.edited(input), &self.choices)?);
        // Animations are drawn as their cells are.
        let subject = match role {
            Some(Role::Palette) => None,
            Some(Role::Animations) => {
                let follows = Companions { cells: None, ..self.choices.clone() }.is_unchosen();
                let cells = self.take(Role::Cells, || Guess::of(input))?;
                self.found.follows_cells = follows.then_some(!self.found.doubts.is_empty());
                cells.inspect(|cells| self.take_saved(cells))
            }

            Some(Role::Tiles) => self.take(Role::Cells, || None).map(|_| Some(input.clone()))?,
            _ => Some(input.clone()),
        };
        let Some(subject) = subject else {
            if role == Some(Role::Animations) {
                self.take(Role::Tiles, || None)?;
                self.take(Role::Palette, || None)?;
            }
            return Ok(self.found);
        };
        let tiles = if role == Some(Role::Tiles) {
            Some(input.clone())
        } else {
            self.take(Role::Tiles, || Guess::of(&subject))?
        };
        let is_its_own = |guess: &Guess, role: Role, file: &Option<Input>| match (guess.best(role), file) {
            (Some(best), Some(file)) => best.is_for(file),
            (best, file) => best.is_none() && file.is_none(),
        };
        let has_own_tiles = |guess: &Guess| role == Some(Role::Tiles) || is_its_own(guess, Role::Tiles, &tiles);
        // Other tiles than its own were made for their own palette.
        let palette = self.take(Role::Palette, || match Guess::of(&subject) {
            Some(own) if has_own_tiles(&own) => Some(own),
            own => tiles.as_ref().and_then(Guess::of).filter(|guess| guess.best(Role::Palette).is_some()).or(own),
        })?;
        let is_all_chosen =
            self.choices.palette.is_some() && (role == Some(Role::Tiles) || self.choices.tiles.is_some());
        let is_as_guessed = |guess: &Guess| {
            let has_own_cells = role != Some(Role::Tiles) || self.found.cells.is_none();
            let has_own_shape =
                self.choices.depth.is_none() && (self.found.screen.is_none() || self.choices.width.is_none());
            has_own_cells && has_own_shape && has_own_tiles(guess) && is_its_own(guess, Role::Palette, &palette)
        };
        let guess = (!is_all_chosen).then(|| Guess::of(&subject)).flatten().filter(is_as_guessed);
        self.found.has_chosen_width = self.choices.width.is_some();
        placing::place(&mut self.found, &self.choices, guess.as_ref())?;
        Ok(self.found)
    }
}

/// Opens `input` and what it needs: the chosen files, or those of the workspace's pairings, or else those that suit it best.
pub(crate) fn find(workspace: &Workspace, input: &Input, choices: &Companions) -> Result<PictureFiles> {
    Search { workspace, input, choices: choices.clone(), chosen: choices, found: PictureFiles::default() }.run()
}

/// Whether any palette near `tiles` could be theirs.
pub(crate) fn has_palette(tiles: &Input) -> bool {
    Guess::of(tiles).is_some_and(|guess| guess.best(Role::Palette).is_some())
}

/// Opens a palette that the user chose for new graphics.
pub(crate) fn of_palette(workspace: &Workspace, path: &Path) -> Result<PictureFiles> {
    let file = as_role(workspace, workspace.open(path), path, Role::Palette, true)?;
    find(workspace, &file, &Companions::default()).within(path.display())
}

/// The error for a file that is chosen as the `wanted` companion, and is a `found` instead.
pub(super) fn cannot_be(path: &Path, found: &str, wanted: &str) -> Error {
    Error::request(format!("a {found}, which cannot be the {wanted}")).within(path.display())
}

/// The error for a picture that lacks the companion that `setting` names.
pub(super) fn not_found(setting: Setting) -> Error {
    Error::request(format!("no {} that fit were found beside it", setting.name()))
        .advising(phrase!("name them with {}", setting))
}

/// The file at `path` that the user chose for `role`. With `may_be_raw`, a palette or tiles need have no known format.
fn as_role(workspace: &Workspace, opened: Result<Input>, path: &Path, role: Role, may_be_raw: bool) -> Result<Input> {
    let wrong = |found: &str| Err(cannot_be(path, found, role.name()));
    match (opened, role) {
        (Ok(input), _) if role_of(&input) == Some(role) => Ok(input),
        (Ok(input), _) if role == Role::Cells || input.format().kind() != Kind::Other => wrong(input.format().title()),
        (Err(error), _) if role == Role::Cells || !may_be_raw => Err(error),
        (Ok(input), _) if !may_be_raw => wrong(input.format().title()),
        _ => {
            let blob = workspace.open_blob(path).within(path.display())?;
            let head = blob.head(32)?;
            let is_text = ["JASC-PAL", "GIMP Palette"].iter().any(|title| encoding::starts_with(&head, title));
            if is_text || head.starts_with(b"RIFF") || head.starts_with(b"\x89PNG") {
                return wrong("file for picture editors");
            }
            workspace.open_as(path, Format::of(if role == Role::Palette { &palette::NTFP } else { &tiles::NTFT }))
        }
    }
}

//! Finds the other files of a multi-cell. None of the six names another.

use std::path::{Path, PathBuf};

use parapara_core::wording::Setting;
use parapara_core::{Result, Within};
use parapara_nitro::graphics::Animations;
use parapara_nitro::graphics::figure::MultiCells;

use super::neighbours::{Neighbour, Neighbours};
use super::{NMCR, open_animations, open_bank};
use crate::formats::graphics::companions::{self, PictureFiles, role_of};
use crate::model::{
    CompanionChoice, Companions, Graphic, Input, Offer, Paired, Role, Workspace, folder_likeness, name_likeness,
};

#[derive(Default)]
pub(super) struct FigureFiles {
    /// The input, if it is an NMAR.
    pub plays: Option<Animations>,
    pub multicells: Option<(Input, MultiCells)>,
    /// The animations of the parts, and all that those are drawn with.
    pub parts: PictureFiles,
}

impl FigureFiles {
    /// Fails if a companion other than the palette was not found.
    pub fn require_all(&self) -> Result<()> {
        let PictureFiles { animations, cells, tiles, .. } = &self.parts;
        let all = [
            (Setting::Multicells, self.multicells.is_some()),
            (Setting::Animations, animations.is_some()),
            (Setting::Cells, cells.is_some()),
            (Setting::Tiles, tiles.is_some()),
        ];
        all.into_iter()
            .find(|(_, is_found)| !is_found)
            .map_or(Ok(()), |(setting, _)| Err(companions::not_found(setting)))
    }

    /// The files that cells are not drawn with, but for the input.
    fn own_files(&self) -> [(Setting, Option<&Path>); 2] {
        let multicells = self.multicells.as_ref().filter(|_| self.plays.is_some());
        [
            (Setting::Multicells, multicells.map(|(file, _)| file.path())),
            (Setting::Animations, self.parts.animations.as_ref().map(|(file, _)| file.path())),
        ]
    }

    pub fn paths(&self) -> Vec<PathBuf> {
        self.own_files().into_iter().filter_map(|(_, path)| path.map(Into::into)).chain(self.parts.paths()).collect()
    }

    pub fn paired(&self, input: &Input) -> Paired {
        let (paired, [multicells, animations]) =
            (self.parts.paired(input), self.own_files().map(|(_, path)| path.map(Into::into)));
        Paired { choices: Companions { multicells, animations, ..paired.choices }, follows_cells: None, ..paired }
    }

    /// What `input` is drawn with, in words.
    pub fn describe(&self, input: &Input) -> String {
        let own = self
            .own_files()
            .into_iter()
            .filter_map(|(setting, path)| Some(format!("{} {}", setting.name(), path?.display())));
        own.chain([self.parts.describe(input)]).collect::<Vec<_>>().join(", ")
    }
}

/// Opens the file that the user or the pairings name as the `setting`, and which `is_right` must accept.
fn open_named(
    workspace: &Workspace,
    input: &Input,
    path: &Path,
    setting: Setting,
    is_right: impl Fn(&Input) -> bool,
) -> Result<Input> {
    let file = input.open_nearby(workspace, path)?;
    if is_right(&file) { Ok(file) } else { Err(companions::cannot_be(path, file.format().title(), setting.name())) }
}

/// Opens `input` and what it needs: the chosen files, or those of the pairings, or else the likeliest of its neighbours.
pub(super) fn find(workspace: &Workspace, input: &Input, chosen: &Companions) -> Result<FigureFiles> {
    let saved = workspace.pairings.as_ref().and_then(|all| all.get(&input.site())).unwrap_or_default();
    let (mut choices, neighbours, mut found) =
        (chosen.or(&saved.choices), Neighbours::of(input), FigureFiles::default());
    let mut doubts = Vec::from_iter((saved.is_doubtful && chosen.is_unchosen()).then_some(Setting::Pairings));
    // A pairings file may be a stranger's, and must not have `import` write to just any file as raw tiles.
    for (role, setting) in [(Role::Tiles, Setting::Tiles), (Role::Palette, Setting::Palette)] {
        if let Some(path) = choices.file(role).clone().filter(|path| chosen.paths().all(|own| own != path)) {
            open_named(workspace, input, &path, setting, |file| role_of(file) == Some(role))
                .within("in the pairings")?;
        }
    }
    let mut best = |setting: Setting, fits: &dyn Fn(&Neighbour<'_>) -> bool| {
        let (best, is_weak) = neighbours.best(fits)?;
        doubts.extend(is_weak.then_some(setting));
        Some(best)
    };

    let is_bank = |file: &Input| file.format().is(&NMCR);
    found.plays = (!is_bank(input)).then(|| open_animations(input)).transpose()?;
    let bank = match (found.plays.as_ref().map(Animations::cells_needed), &choices.multicells) {
        (None, _) => Some(input.clone()),
        (_, Some(path)) => Some(open_named(workspace, input, path, Setting::Multicells, is_bank)?),
        (Some(count), None) => {
            let fits = |file: &Input| is_bank(file) && open_bank(file).is_ok_and(|bank| bank.multicells.len() >= count);
            best(Setting::Multicells, &|own| own.file().is_some_and(fits)).and_then(Neighbour::file).cloned()
        }
    };
    let Some(file) = bank else { return Ok(found) };
    let bank = open_bank(&file).within(file.path().display())?;
    let nodes = bank.multicells.iter().flat_map(|multicell| &multicell.nodes);
    let count = nodes.map(|node| usize::from(node.animation) + 1).max().unwrap_or(0);
    found.multicells = Some((file, bank));

    let fits = |own: &Neighbour<'_>| matches!(own.graphic(Role::Animations), Some(Graphic::Animations(bank)) if bank.animations.len() >= count);
    let animations = match &choices.animations {
        Some(path) => Some(open_named(workspace, input, path, Setting::Animations, |file| {
            role_of(file) == Some(Role::Animations)
        })?),
        None => best(Setting::Animations, &fits).and_then(Neighbour::file).cloned(),
    };
    let Some(animations) = animations else { return Ok(found) };
    let count = match companions::open_graphic(&animations, &choices).within(animations.path().display())?.0 {
        Graphic::Animations(bank) => bank.cells_needed(),
        _ => 0,
    };

    let fits = |own: &Neighbour<'_>| matches!(own.graphic(Role::Cells), Some(Graphic::Cells(bank)) if bank.cells.len() >= count);
    if let Some(cells) = choices.cells.is_none().then(|| best(Setting::Cells, &fits)).flatten() {
        choices.cells = cells.file().map(|file| file.path().into());
        if let Some([tiles, palette]) = neighbours.by_order(cells) {
            choices.tiles.get_or_insert_with(|| tiles.path().into());
            choices.palette.get_or_insert_with(|| palette.path().into());
        }
    }
    (choices.multicells, choices.animations) = (None, None);
    found.parts = companions::find(workspace, &animations, &choices)?;
    found.parts.doubts.splice(..0, doubts);
    Ok(found)
}

/// The companions that a user can choose for `input`, given those that are `chosen` already.
pub(super) fn choices(input: &Input, chosen: &Companions) -> Result<Vec<CompanionChoice>> {
    let neighbours = Neighbours::of(input);
    let choice = |setting: Setting, role: Option<Role>| {
        let mut others = chosen.clone();
        match role {
            Some(role) => *others.file(role) = None,
            None => others.multicells = None,
        }
        let mut used = find(&input.workspace, input, &others)?.paired(input).choices;
        let automatic = role.map_or(used.multicells.clone(), |role| used.file(role).clone());
        let has_role = |file: &&Input| if role.is_some() { role_of(file) == role } else { file.format().is(&NMCR) };
        let others =
            neighbours.0.iter().filter_map(Neighbour::file).filter(has_role).map(|file| file.path().to_owned());
        let nearby: Vec<_> =
            automatic.clone().into_iter().chain(others.filter(|path| Some(path) != automatic.as_ref())).collect();
        let (own, known) = (input.path().to_owned(), nearby.clone());
        let rate = move |path: &Path, _: &Offer| match known.iter().position(|near| near == path) {
            Some(rank) => 500.0 - rank as f32,
            None => folder_likeness(&own, path) + name_likeness(&own, path),
        };
        Ok(CompanionChoice { setting, automatic, nearby, rate: Box::new(rate) })
    };
    let all = [
        (Setting::Multicells, None),
        (Setting::Animations, Some(Role::Animations)),
        (Setting::Cells, Some(Role::Cells)),
        (Setting::Tiles, Some(Role::Tiles)),
        (Setting::Palette, Some(Role::Palette)),
    ];
    all.into_iter().skip(input.format().is(&NMCR).into()).map(|(setting, role)| choice(setting, role)).collect()
}

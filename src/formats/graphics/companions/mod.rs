//! Finds the files that a graphics file needs to become a picture. No file names its companions.

mod likeness;
mod ranking;

use std::path::{Path, PathBuf};

use parapara_core::{Error, Result, Within, limits};
use parapara_nitro::graphics::{Animations, Cells, Palette, Screen, Tiles};

use super::{palette, tiles};
use crate::model::{
    CompanionChoice, Companions, Format, Graphic, GraphicFormat, Input, Kind, Location, Offer, Role, Workspace,
};
use crate::text::encoding;
use ranking::KnownFile;

pub(super) fn role_of(input: &Input) -> Option<Role> {
    input.format().handler().graphic().map(GraphicFormat::role)
}

pub(super) fn open_graphic(input: &Input, choices: &Companions) -> Result<Graphic> {
    let not_graphics = || Error::request(format!("a {}, and not a graphics file", input.format().title()));
    input
        .format()
        .handler()
        .graphic()
        .ok_or_else(not_graphics)?
        .parse(&input.blob.bytes(limits::GRAPHICS_BYTES)?, choices)
}

/// The files of one picture, the input among them. One that is not needed or not found is `None`.
#[derive(Debug, Clone, Default)]
pub(crate) struct PictureFiles {
    pub palette: Option<(Input, Palette)>,
    pub tiles: Option<(Input, Tiles)>,
    pub screen: Option<(Input, Screen)>,
    pub cells: Option<(Input, Cells)>,
    pub animations: Option<(Input, Animations)>,
}

impl PictureFiles {
    fn add(&mut self, input: Input, graphic: Graphic) {
        match graphic {
            Graphic::Palette(file) => self.palette = Some((input, file)),
            Graphic::Tiles(file) => self.tiles = Some((input, file)),
            Graphic::Screen(file) => self.screen = Some((input, file)),
            Graphic::Cells(file) => self.cells = Some((input, file)),
            Graphic::Animations(file) => self.animations = Some((input, file)),
        }
    }

    /// The files that a user could choose: the palette, the tiles and the cells.
    fn files(&self) -> impl DoubleEndedIterator<Item = (Role, &Input)> {
        let files = [
            self.palette.as_ref().map(|(file, _)| (Role::Palette, file)),
            self.tiles.as_ref().map(|(file, _)| (Role::Tiles, file)),
            self.cells.as_ref().map(|(file, _)| (Role::Cells, file)),
        ];
        files.into_iter().flatten()
    }

    /// The path of the palette, the tiles or the cells.
    pub fn path_of(&self, role: Role) -> Option<&Path> {
        self.files().find(|(own, _)| *own == role).map(|(_, file)| file.path())
    }

    /// The paths of the palette, the tiles and the cells, as far as they were found.
    pub fn paths(&self) -> Vec<PathBuf> {
        self.files().map(|(_, file)| file.path().into()).collect()
    }

    /// The companions of `input` in words, such as `tiles a.ncgr, palette a.nclr`; empty if there are none.
    pub fn describe(&self, input: &Input) -> String {
        let others = self.files().rev().filter(|(role, _)| Some(*role) != role_of(input));
        let mut words: Vec<_> =
            others.map(|(role, file)| format!("{} {}", role.name(), file.path().display())).collect();
        let raw = self.tiles.iter().filter(|(file, _)| file.format().is_headerless());
        words.extend(raw.map(|(_, tiles)| format!("{} bits a pixel", tiles.depth as u8)));
        words.join(", ")
    }
}

/// Opens `input` and what it needs: the chosen files, or else those beside it that suit it best.
pub(crate) fn find(workspace: &Workspace, input: &Input, choices: &Companions) -> Result<PictureFiles> {
    find_known(workspace, input, choices).map(|(files, _)| files)
}

/// As [`find`], and also gives what is known of each file, in the order in which they were found.
fn find_known(workspace: &Workspace, input: &Input, choices: &Companions) -> Result<(PictureFiles, Vec<KnownFile>)> {
    let graphic = open_graphic(input, choices)?;
    let needed: &[Role] = match graphic {
        Graphic::Palette(_) => &[],
        Graphic::Tiles(_) if choices.cells.is_some() => &[Role::Cells, Role::Palette],
        Graphic::Tiles(_) => &[Role::Palette],
        Graphic::Screen(_) | Graphic::Cells(_) => &[Role::Tiles, Role::Palette],
        Graphic::Animations(_) => &[Role::Cells, Role::Tiles, Role::Palette],
    };
    let (mut known, mut companions) = (vec![KnownFile::new(input, &graphic)], PictureFiles::default());
    companions.add(input.clone(), graphic);
    for &role in needed {
        let chosen = match role {
            Role::Palette => &choices.palette,
            Role::Tiles => &choices.tiles,
            _ => &choices.cells,
        };
        let found = match chosen {
            Some(path) => Some(open_chosen(workspace, path, role)?),
            None => ranking::ranked(&known, role).iter().find_map(|location| location.open()),
        };
        let Some(file) = found else { continue };
        let graphic = open_graphic(&file, choices).within(file.path().display())?;
        known.push(KnownFile::new(&file, &graphic));
        companions.add(file, graphic);
    }
    Ok((companions, known))
}

/// The choice for each of `roles`, which takes into account what the user has `chosen` for the others.
pub(super) fn choices(input: &Input, roles: &[Role], chosen: &Companions) -> Result<Vec<CompanionChoice>> {
    let choice = |role: Role, setting| {
        let mut others = chosen.clone();
        *match role {
            Role::Palette => &mut others.palette,
            Role::Tiles => &mut others.tiles,
            _ => &mut others.cells,
        } = None;
        let (found, mut known) = find_known(&input.workspace, input, &others)?;
        // Only the files that are found before this role have a say in it, as they do in `find`.
        known.retain(|file| file.role() as u8 > role as u8);
        let (nearby, formats) = (ranking::ranked(&known, role), input.workspace.formats);
        Ok(CompanionChoice {
            setting,
            automatic: found.path_of(role).map(Path::to_owned),
            nearby: nearby.iter().map(Location::path).collect(),
            rate: Box::new(move |path, offer| match offer {
                Offer::Graphic(profile) => ranking::score_anywhere(formats, &known, path, profile),
                _ => 0.0,
            }),
        })
    };
    roles.iter().filter_map(|&role| Some(choice(role, role.setting()?))).collect()
}

/// The files that could have `role` in a picture with `input`, best first.
pub(crate) fn candidates(input: &Input, role: Role) -> Vec<Input> {
    let known = open_graphic(input, &Companions::default()).map(|graphic| [KnownFile::new(input, &graphic)]);
    known.iter().flat_map(|known| ranking::ranked(known, role)).filter_map(|location| location.open()).collect()
}

/// Whether a screen or cells beside these tiles are drawn with them.
pub(crate) fn are_assembled(tiles: &Input) -> bool {
    let ranked = |location: &Location, role| {
        KnownFile::at(location).map(|known| ranking::ranked(&[known], role)).unwrap_or_default()
    };
    let Some(own) = &tiles.location else { return false };
    let mut users = [Role::Screen, Role::Cells].into_iter().flat_map(|role| ranked(own, role).into_iter().take(2));
    users.any(|user| ranked(&user, Role::Tiles).first().is_some_and(|best| best.path() == own.path()))
}

/// Opens the file that the user chose for `role`. A palette or tiles of no known format are read as raw data.
fn open_chosen(workspace: &Workspace, path: &Path, role: Role) -> Result<Input> {
    let wrong = |found: &str| {
        Err(Error::request(format!("a {found}, which cannot be the {}", role.name()))).within(path.display())
    };
    let opened = workspace.open(path);
    match (opened, role) {
        (Ok(input), _) if role_of(&input) == Some(role) => Ok(input),
        (Ok(input), _) if role == Role::Cells || input.format().kind() != Kind::Other => wrong(input.format().title()),
        (Err(error), Role::Cells) => Err(error),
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

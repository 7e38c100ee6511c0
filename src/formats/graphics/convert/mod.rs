//! Graphics files as pictures and animations.

mod aseprite;
pub(super) mod atlas;
pub(super) mod painter;
mod palette;
pub(super) mod sprites;

use std::path::PathBuf;

use parapara_core::wording::Setting;
use parapara_core::{Result, phrase};
use parapara_flipnote::hatena::ImageKind;
use parapara_nitro::graphics::Drawing;

use super::companions;
use super::companions::role_of;
use crate::formats::graphics::companions::PictureFiles;
use crate::formats::hatena::picture;
use crate::model::{Delivery, GraphicsOptions, Input, Origin, Paired, Role, Target};
use painter::Painter;
pub(super) use sprites::named_steps;

/// Converts a graphics file, whose format has the role `own`.
pub(super) fn convert(
    input: &Input,
    own: Role,
    target: Target,
    options: &GraphicsOptions,
    delivery: &Delivery<'_>,
) -> Result<()> {
    if is_hatenas(input, options) {
        return picture::convert(input, ImageKind::Ntft, options, delivery);
    }
    let title = input.format().title();
    let role = match own {
        Role::Tiles if options.companions.cells.is_some() => Role::Cells,
        Role::Animations if options.cell.is_some() => Role::Cells,
        role => role,
    };
    if (options.cell.is_some() && role != Role::Cells) || (options.animation.is_some() && role != Role::Animations) {
        return delivery
            .nothing(title, phrase!("{} is for an NCER, and {} for an NANR", Setting::Cell, Setting::Animation));
    }
    // A palette, or tiles that a screen or cells use, is converted only if the user named it or asked for parts.
    // Someone who converts a whole folder wants the finished pictures.
    let wants_parts = input.is_named || options.parts;
    if !input.is_named {
        delivery.uses(&[Setting::Parts]);
    }
    match role {
        Role::Palette if !wants_parts && target == Target::Png => return delivery.nothing(title, ""),
        Role::Tiles if !wants_parts && companions::are_assembled(input) => return delivery.nothing(title, ""),
        _ => {}
    }

    let found = companions::find(delivery.workspace(), input, &options.companions)?;
    // The pairings may give a sheet its cells.
    let role = if role == Role::Tiles && found.cells.is_some() { Role::Cells } else { role };
    let delivery = &delivery.made_with(found.paths().into_iter().chain(pairings_file(options, delivery)).collect());
    delivery.uses(&settings_used(input, role, target, &found));
    if let (Role::Palette, Some((_, palette))) = (role, &found.palette) {
        return palette::deliver(palette, input, target, delivery);
    }
    if role == Role::Animations && found.cells.is_none() {
        return delivery.pass_over("cell-less animation bank", companions::not_found(Setting::Cells));
    }
    let PictureFiles { tiles: Some((_, tiles)), screen, cells, animations, .. } = &found else {
        return delivery.pass_over("tile-less picture", companions::not_found(Setting::Tiles));
    };
    delivery.chose(&found.describe(input));
    let paired = found.paired(input);
    let origin = Origin {
        paired: Some(Paired { follows_cells: None, ..paired.clone() }),
        is_shared: found.is_sheet(),
        ..Origin::default()
    };
    let delivery = &delivery.of((role != Role::Animations || options.sheet).then_some(origin));
    let painter = Painter::new(
        tiles,
        found.palette.as_ref().map(|(_, palette)| palette),
        options,
        delivery.options().picture_scale(),
    );
    match (screen, cells, animations) {
        (_, Some((_, cells)), Some((_, bank))) if role == Role::Animations => {
            sprites::deliver_animations(bank, cells, &painter, target, wants_parts, delivery)
        }
        (_, Some((_, cells)), _) => sprites::deliver_cells(cells, &painter, delivery),
        (Some((_, screen)), ..) => {
            delivery.file("png", |out| painter.write(out, &Drawing::screen(screen, tiles)?.paint(tiles)))
        }
        _ => deliver_sheet(input, &found, &painter, delivery),
    }?;
    keep_pairing(input, &paired, options, delivery);
    painter.report(found.doubt(), delivery);
    Ok(())
}

/// The pairings file, if there is one yet. A result that is older than it may be out of date.
pub(super) fn pairings_file(options: &GraphicsOptions, delivery: &Delivery<'_>) -> Option<PathBuf> {
    options.companions.pairings.clone().filter(|path| delivery.workspace().files.exists(path))
}

/// Adds how `input` was drawn to the pairings file, if the user named one.
pub(super) fn keep_pairing(input: &Input, paired: &Paired, options: &GraphicsOptions, delivery: &Delivery<'_>) {
    if options.companions.pairings.is_some() {
        delivery.workspace().pairings.iter().for_each(|pairings| pairings.add(&input.site(), paired));
    }
}

/// Tiles as they are. In a batch, tiles that share a bank with others also give its cells.
fn deliver_sheet(input: &Input, found: &PictureFiles, painter: &Painter<'_>, delivery: &Delivery<'_>) -> Result<()> {
    let (tiles, options) = (painter.tiles, painter.options);
    delivery.file("png", |out| painter.write(out, &Drawing::sheet(tiles, found.placement.columns)?.paint(tiles)))?;
    let Some((file, bank)) = delivery.is_in_batch().then(|| companions::shared_cells(input)).flatten() else {
        return Ok(());
    };
    let companions = found.paths().into_iter().chain([file.path().into()]).chain(pairings_file(options, delivery));
    sprites::deliver_cells(&bank, painter, &delivery.made_with(companions.collect()))
}

/// The settings that have an effect when `input` is drawn in `role`.
fn settings_used(input: &Input, role: Role, target: Target, found: &PictureFiles) -> Vec<Setting> {
    let own = role_of(input);
    let is_raw = |file: &Input| file.format().is_headerless();
    let is_raw_screen = role == Role::Screen && is_raw(input);
    let settings = [
        (Setting::Scale, target.has_frames()),
        (Setting::Palette, role != Role::Palette),
        (Setting::Opaque, role != Role::Palette),
        (Setting::Tiles, matches!(own, Some(Role::Screen | Role::Cells | Role::Animations))),
        (Setting::Cells, matches!(own, Some(Role::Tiles | Role::Animations))),
        (Setting::Bpp, is_raw_screen || found.tiles.as_ref().is_some_and(|(file, _)| is_raw(file))),
        (Setting::Width, is_raw_screen || role == Role::Tiles),
        (Setting::PaletteRow, matches!(role, Role::Tiles | Role::Cells | Role::Animations)),
        (Setting::PaletteAt, role != Role::Palette),
        (Setting::FirstTile, matches!(role, Role::Screen | Role::Cells | Role::Animations)),
        (Setting::Pairings, role != Role::Palette),
        (Setting::Cell, role == Role::Cells),
        (Setting::Animation, role == Role::Animations),
        (Setting::Sheet, matches!(role, Role::Cells | Role::Animations)),
    ];
    settings.into_iter().filter_map(|(setting, is_used)| is_used.then_some(setting)).collect()
}

/// Whether an `.ntft` file is one of Hatena's pictures instead of raw tiles. Hatena's hold their colours directly, so
/// the file counts as one if no palette or depth was chosen, and either a height was given or no palette lies beside
/// it.
fn is_hatenas(input: &Input, options: &GraphicsOptions) -> bool {
    let choices = &options.companions;
    let may_be = input.format().is(&super::tiles::NTFT)
        && input.path().extension().is_some_and(|extension| extension.eq_ignore_ascii_case("ntft"))
        && (choices.palette.is_none() && choices.depth.is_none());
    may_be && (options.height.is_some() || !companions::has_palette(input))
}

//! New graphics files from pictures.

use std::path::Path;

use parapara_core::wording::Setting;
use parapara_core::{Error, ErrorKind, Result, Within, limits, phrase};
use parapara_media::import::frames;
use parapara_nitro::graphics::PlayMode;
use parapara_nitro::graphics::import::{self, Made, Paints, Sprites};

use super::others;
use crate::formats::graphics::companions::{self, PictureFiles};
use crate::model::{Import, NewContent, NewFiles, Sampler, Still};

const DEFAULT_FPS: f64 = 12.0;
/// The console's frames in a second, which are the unit of an animation's durations.
const TICKS: f64 = 60.0;

/// A palette of the game's that new graphics are to use.
struct Given {
    files: PictureFiles,
    paints: Paints,
}

impl Given {
    fn open(request: &Import<'_>) -> Result<Option<Self>> {
        let Some(path) = &request.options.companions.palette else { return Ok(None) };
        let files = companions::of_palette(request.workspace, path)?;
        let own_depth = files.palette.as_ref().map(|(_, palette)| palette.depth).unwrap_or_default();
        let paints = others::paints(request, &files, request.options.graphics.depth.unwrap_or(own_depth));
        Ok(Some(Self { files, paints }))
    }
}

pub(in crate::formats) fn sheet(request: &Import<'_>, raw: bool) -> Result<NewFiles> {
    let ((path, still), options, mut given) = (open_tiled(request)?, &request.options.graphics, Given::open(request)?);
    let (made, row) = match &mut given {
        Some(Given { paints, .. }) => import::sheet_with(&still.artwork(), options, paints),
        None => import::sheet(&still.artwork(), options).map(|made| (made, 0)),
    }
    .within(path.display())?;
    let mut imported = deliver(request, &made, given, raw, Vec::new())?;
    imported.remarks.extend((row > 0).then(|| format!("its colours are those of palette row {row}")));
    Ok(imported)
}

pub(in crate::formats) fn screen(request: &Import<'_>, raw: bool) -> Result<NewFiles> {
    let ((path, still), mut options) = (open_tiled(request)?, request.options.graphics);
    options.plain_rows |= raw;
    let advise = |error: Error| match error.kind() {
        ErrorKind::OverLimit if !options.exact && !options.merge_similar => {
            error.advising(phrase!("make the picture smaller, or add {}", Setting::MergeSimilar))
        }
        _ => error,
    };
    let mut given = Given::open(request)?;
    let (made, screen) = import::screen_with(&still.artwork(), &options, given.as_mut().map(|own| &mut own.paints))
        .map_err(advise)
        .within(path.display())?;
    deliver(
        request,
        &made,
        given,
        raw,
        vec![if raw { ("ntfs", screen.to_raw()?) } else { ("nscr", screen.to_bytes()?) }],
    )
}

pub(in crate::formats) fn sprites(request: &Import<'_>, is_animated: bool) -> Result<NewFiles> {
    let fps = request.options.fps.unwrap_or(DEFAULT_FPS);
    if !(0.01..=TICKS).contains(&fps) {
        return Err(Error::request("not a possible rate").expected("0.01 to 60 frames a second", fps));
    }
    let (mut sprites, mut clock, mut dropped) = (Sprites::new(&request.options.graphics), Sampler::new(TICKS), 0);
    let mut read = |path: &Path| {
        let blob = request.workspace.open_blob(path)?;
        for frame in frames(&blob.bytes(limits::IMPORTED_BYTES)?)? {
            let (bitmap, duration) = frame?;
            match clock.frames_for(duration.map_or(1.0 / fps, |duration| duration.as_secs_f64())) {
                0 if is_animated => dropped += 1,
                ticks => sprites.add(&Still::from(bitmap).artwork(), ticks)?,
            }
        }
        Ok::<_, Error>(())
    };
    request.pictures()?.iter().try_for_each(|path| read(path).within(path.display()))?;
    if dropped > 0 {
        (request.warn)(&Error::request(format!("frames shorter than 1/60 s are left out: {dropped}")));
    }
    let name = request.stem.replace(|character: char| !character.is_ascii_alphanumeric(), "_");
    let (mode, mut given) = (if request.options.once { PlayMode::Once } else { PlayMode::Loop }, Given::open(request)?);
    let (made, cells, animations) = sprites.finish_with(&name, mode, given.as_mut().map(|own| &mut own.paints))?;
    let mut files = vec![("ncer", cells.to_bytes()?)];
    if is_animated {
        files.insert(0, ("nanr", animations.to_bytes()?));
    }
    let mut imported = deliver(request, &made, given, false, files)?;
    let max_objects = cells.cells.iter().map(|cell| cell.objects.len()).max().unwrap_or(0);
    let (count, unit) = (cells.cells.len(), cells.mapping.unit());
    imported
        .remarks
        .push(format!("cells: {count}; most objects in one: {max_objects}; mapping: 1D in units of {unit} bytes"));
    Ok(imported)
}

fn open_tiled<'a>(request: &'a Import<'_>) -> Result<(&'a Path, Still)> {
    let path = request.only_input()?;
    let still = Still::open(request.workspace, path, request.warn)?;
    let (width, height) = (still.bitmap.width, still.bitmap.height);
    if !width.is_multiple_of(8) || !height.is_multiple_of(8) {
        let problem = format!("{width}x{height} is not whole tiles, so it is filled up with transparency");
        (request.warn)(&Error::request(problem).within(path.display()));
    }
    Ok((path, still))
}

fn deliver(
    request: &Import<'_>,
    made: &Made,
    given: Option<Given>,
    raw: bool,
    mut files: Vec<(&'static str, Vec<u8>)>,
) -> Result<NewFiles> {
    let Made { palette, tiles, .. } = made;
    files.push(if raw { ("ntft", tiles.to_raw()?) } else { ("ncgr", tiles.to_bytes()?) });
    let (count, bits, size) = (tiles.count(), tiles.depth as u8, tiles.depth.colours());
    if let Some(Given { files: found @ PictureFiles { palette: Some((file, _)), .. }, paints }) = &given {
        let mut remarks = vec![format!("tiles: {count} at {bits} bits a pixel; palette: {}", file.path().display())];
        remarks.extend((paints.approximated > 0).then(|| format!("given the closest colour: {}", paints.approximated)));
        if !paints.added.is_empty() {
            files.push((
                if file.format().is_headerless() { "ntfp" } else { "nclr" },
                found.stored_palette(file, &paints.added)?,
            ));
            remarks.push(format!(
                "new colours: {}, so the palette that is written must take the old one's place",
                paints.added.len()
            ));
        }
        return Ok(NewFiles { files: NewContent::Set(files), remarks });
    }
    files.push(if raw { ("ntfp", palette.to_raw()) } else { ("nclr", palette.to_bytes()?) });
    if !made.is_exact {
        (request.warn)(
            &Error::request("the picture did not fit exactly, and was reduced")
                .advising(phrase!("{} refuses that", Setting::Exact)),
        );
    }
    let remark = format!("tiles: {count} at {bits} bits a pixel; palettes: {} of {size}", palette.colours.len() / size);
    Ok(NewFiles { files: NewContent::Set(files), remarks: vec![remark] })
}

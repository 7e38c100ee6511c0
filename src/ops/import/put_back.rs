//! An edited picture, put back into the tiles of the sheet, screen or cell that it shows.

use std::path::PathBuf;

use parapara_core::wording::Setting;
use parapara_core::{Error, Result, Within, phrase};
use parapara_nitro::graphics::import::{repaint, repaint_nearest};
use parapara_nitro::graphics::{Cells, Drawing, Tiles};

use super::picture::Still;
use super::{Imported, Job, sharing};
use crate::formats::graphics::companions;
use crate::formats::graphics::companions::PictureFiles;
use crate::model::{Format, Input, Kind, recompress};
use crate::ops::unpack::{container_named_by, write_rebuilt};
use crate::storage::Blob;

pub(super) fn picture(job: &Job<'_>, target: &Input) -> Result<Imported> {
    let (path, options) = (job.only_input()?, job.options);
    let still = Still::open(job.workspace, path, job.warn)?;
    let found = companions::find(job.workspace, target, &options.companions).within(target.path().display())?;
    job.writer.sources.add(found.paths());
    let no_tiles =
        || Error::request("no tiles were found for it").advising(phrase!("name them with {}", Setting::Tiles));
    let (file, mut tiles) = found.tiles.clone().ok_or_else(no_tiles).within(target.path().display())?;
    let palette = found.palette.as_ref().map(|(_, palette)| palette.placed()).unwrap_or_default();
    if found.palette.is_none() {
        (job.warn)(
            &Error::request("no palette was found, so the picture is read as greys")
                .advising(phrase!("try {}", Setting::Palette)),
        );
    }
    let (drawing, cell) = plan(job, &found, &tiles, still.bitmap.width).within(target.path().display())?;
    let apply = if options.nearest { repaint_nearest } else { repaint };
    let edit = apply(&drawing, &mut tiles, &palette, &still.edited()).within(path.display())?;

    if let Some(matte) = edit.matte {
        (job.warn)(
            &Error::request(format!("it has no transparency, so {matte} is taken for that")).within(path.display()),
        );
    }
    let mut remarks: Vec<_> = Some(found.describe(target))
        .filter(|words| !words.is_empty())
        .map(|words| format!("using {words}"))
        .into_iter()
        .collect();
    remarks.push(match edit.approximated {
        0 => format!("pixels changed: {}", edit.changed.len()),
        count => format!("pixels changed: {}; given the closest colour: {count}", edit.changed.len()),
    });
    let content = if file.format().is_headerless() { tiles.to_raw()? } else { tiles.to_bytes()? };
    let files = vec![write(job, &file, content.into())?];
    remarks.extend(sharing::remarks(&edit, &found, (&file, &tiles), &drawing, cell));
    Ok(Imported { files, remarks })
}

/// The drawing that the picture shows, and the number of its cell.
fn plan(job: &Job<'_>, found: &PictureFiles, tiles: &Tiles, width: usize) -> Result<(Drawing, Option<usize>)> {
    match (&found.screen, &found.cells, job.options.cell) {
        (_, Some((_, cells)), number) => {
            let (number, extended) = (cell_number(cells, number)?, sharing::is_extended(found));
            let drawing = Drawing::cell(&cells.cells[number], cells.mapping, tiles, extended);
            Ok((drawing.ok_or_else(|| Error::request(format!("cell {number} has no objects")))?, Some(number)))
        }
        (_, None, Some(_)) => Err(Error::request("it has no cells").advising(phrase!(
            "give the NCER to {}, or to {}",
            Setting::Into,
            Setting::Cells
        ))),
        (Some((_, screen)), ..) => Ok((Drawing::screen(screen, tiles)?, None)),
        // A sheet with no width of its own was exported as wide as the picture is.
        _ => {
            let columns = job.options.companions.columns()?.or(tiles.columns()).unwrap_or(width / 8);
            Ok((Drawing::sheet(tiles, Some(columns))?, None))
        }
    }
}

fn cell_number(cells: &Cells, chosen: Option<usize>) -> Result<usize> {
    match (chosen, cells.cells.len()) {
        (_, 0) => Err(Error::request("it has no cells")),
        (None, 1) => Ok(0),
        (None, count) => {
            Err(Error::request(format!("it has {count} cells")).advising(phrase!("say which with {} N", Setting::Cell)))
        }
        (Some(number), count) if number < count => Ok(number),
        (Some(number), count) => Err(Error::request("no such cell").expected(format!("0 to {}", count - 1), number)),
    }
}

/// Writes the new `content` of `file`: by itself, or in the container round it if the output is named like that.
pub(super) fn write(job: &Job<'_>, file: &Input, content: Blob) -> Result<PathBuf> {
    let extension_of = |input: &Input| input.path().extension().unwrap_or_default().to_string_lossy().into_owned();
    if let Some((container, path)) = container_named_by(&job.writer, file) {
        return write_rebuilt(&job.writer, container, &path, content, job.warn);
    }
    // Tiles under the name of their screen would replace that.
    let wanted = job.output.extension();
    let is_named_as = |format: Format| format.kind() != Kind::Other && format.has_extension(&wanted);
    if job.workspace.formats.all().any(is_named_as)
        && !is_named_as(file.format())
        && !job.has_extension(&extension_of(file))
    {
        let problem = format!("an edit changes only {}", file.path().display());
        return Err(Error::request(problem).advising("name the output like it, or like the file that holds it"));
    }
    let stored = match &file.wrapper {
        Some(wrapper) => recompress(&content, wrapper.codec, Some(wrapper.stored.clone()))?,
        None => content,
    };
    file.allow_new_version(&job.writer.sources);
    let own_name = || file.path().file_name().unwrap_or_default().into();
    let path = job.writer.write(own_name, |out| stored.copy_to(out))?;
    let container = file.ancestors().last().map(|(outermost, _)| outermost.path());
    if let Some(container) = container.filter(|_| !is_named_as(file.format())) {
        let advice = format!("for all of {}, give the output its extension", container.display());
        (job.warn)(&Error::request(format!("only {} is written", file.path().display())).advising(advice));
    }
    Ok(path)
}

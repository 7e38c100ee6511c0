//! One conversion, for a page.

use std::path::Path;
use std::sync::Mutex;
use std::time::Duration;

use parapara_core::{Error, Result, limits};

use super::cache::{Cache, Lane, Remarks};
use super::request::Request;
use super::tree::Tree;
use crate::model::{Conversion, Input, Workspace};
use crate::ops::convert::{Options, convert_into};
use crate::storage::{Blob, Sink, locked};

/// A result, with the name to save it under.
pub(super) struct Rendered {
    pub name: String,
    pub content: Blob,
    pub warnings: Vec<String>,
}

/// The settings that one file and many have in common.
pub(super) fn common_options(request: &Request<'_>) -> Result<Options> {
    let options = Options {
        to: request.text("to").map(str::parse).transpose()?,
        scale: request.value("scale")?,
        salvage: request.flag("salvage"),
        share: request.flag("share"),
        min_length: seconds(request, "min_seconds")?,
        canvas: request.value("canvas")?,
        loudness: request.value("loudness")?,
        no_tags: request.flag("no_tags"),
        ..Options::default()
    };
    limits::VIEWED_SCALE.check(options.scale.unwrap_or(1) as u64)?;
    Ok(options)
}

fn seconds(request: &Request<'_>, key: &str) -> Result<Option<Duration>> {
    let seconds = request.value::<f64>(key)?.map(|seconds| seconds.clamp(0.0, limits::SONG_SECONDS.most as f64));
    Ok(seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok()))
}

/// The settings that a request states for one file.
pub(super) fn conversion_of(tree: &Tree, request: &Request<'_>) -> Result<Conversion> {
    let companion = |role: &str| request.text(role).map(|name| tree.resolve(name)).transpose();
    let hidden = request.text("hide").into_iter().flat_map(|layers| layers.split(',')).map(str::parse);
    let mut options = Options {
        frames: request.value("frame")?.map(|frame| frame..=frame),
        thumbnail: request.flag("thumbnail"),
        crop: request.flag("crop"),
        cell: request.value("cell")?,
        animation: request.value("animation")?,
        texture: request.text("texture").map(Into::into),
        texture_palette: request.text("texture_palette").map(Into::into),
        text: request.text("text").map(Into::into),
        ..common_options(request)?
    };
    options.companions.palette = companion("palette")?;
    options.companions.tiles = companion("tiles")?;
    options.companions.cells = companion("cells")?;
    options.companions.multicells = companion("multicells")?;
    options.companions.animations = companion("animations")?;
    options.companions.width = request.value("width")?;
    options.companions.palette_row = request.value("palette_row")?;
    options.companions.palette_at = request.value("palette_at")?;
    options.companions.first_tile = request.value("first_tile")?;
    options.sound.bank = companion("bank")?;
    options.sound.waves = companion("waves")?.into_iter().collect();
    options.sound.sequence = request.value("sequence")?;
    options.sound.wave = request.value("wave")?;
    options.sound.length = seconds(request, "seconds")?;
    let mut conversion = options.resolve(&tree.workspace, None)?;
    let hidden = hidden.collect::<Result<_, _>>();
    conversion.note.hidden_layers = hidden.map_err(|_| Error::request("hide takes layers, such as 1,3"))?;
    Ok(conversion)
}

/// The result that `request` asks for, from the cache if none of its files has changed.
pub(super) fn render(tree: &Tree, cache: &Cache, request: &Request<'_>, path: &Path) -> Result<Rendered> {
    let (workspace, conversion) = (&tree.workspace, conversion_of(tree, request)?);
    let target = conversion.to.ok_or_else(|| Error::request("say what to make, with to"))?;
    let input = workspace.open(path)?;
    let companions = input.format().handler().companions(workspace, &input, &conversion);
    companions.iter().try_for_each(|companion| tree.allow_companion(companion))?;
    let files: Vec<_> =
        companions.iter().map(|file| &**file).chain([path]).map(|file| (file, tree.status(file))).collect();
    let pairing = input.format().handler().pairing(&input, &conversion).ok();
    let (key, lane) = (
        format!("{files:?} {conversion:?} {pairing:?}"),
        if target.is_recording() { Lane::Sound } else { Lane::Other },
    );
    let (content, Remarks { tags, warnings }) =
        cache.get(key, lane, request.cancel, |out| write(&input, &conversion, out))?;
    let warnings = warnings.iter().map(|warning| tree.worded(warning)).collect();
    let number = ["wave", "cell", "animation", "frame"].iter().find_map(|key| request.text(key));
    let tags = number.map_or(tags, |number| format!(".{number}"));
    Ok(Rendered { name: format!("{}{tags}.{}", saved_stem(workspace, path), target.extension()), content, warnings })
}

/// Converts `input` as `convert` does.
pub(super) fn write(input: &Input, conversion: &Conversion, out: &mut dyn Sink) -> Result<Remarks> {
    let warnings = Mutex::new(Vec::new());
    let (_, tags) =
        convert_into(&input.workspace, input, conversion, out, &|said| locked(&warnings).push(said.clone()))?;
    Ok(Remarks { tags, warnings: std::mem::take(&mut locked(&warnings)) })
}

/// The stem of a download's name. A member that has only a number gets its archive's name too, as in `a.12`.
pub(super) fn saved_stem(workspace: &Workspace, path: &Path) -> String {
    let stem = |path: &Path| path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
    match path.parent().filter(|_| !workspace.files.exists(path) && stem(path).parse::<u32>().is_ok()) {
        Some(archive) => format!("{}.{}", stem(archive), stem(path)),
        None => stem(path),
    }
}

//! Keeps a result from being written under an extension that promises another format.

use std::path::Path;

use parapara_core::wording::{Operation, Setting};
use parapara_core::{Error, Result, Within, phrase};

use crate::delta::PatchFormat;
use crate::model::{Kind, Output, Target, Workspace};

const DRAWING: &str = "drawing";

/// Well-known formats that parapara does not write. Each row has the kind of format, what to suggest instead, and the
/// extensions. Any other extension, such as `bin` or `v2`, is taken as just part of a name.
const UNWRITTEN: [(&str, &str, &[&str]); 8] = [
    ("font", "png or bdf", &["fnt", "otf", "pcf", "ttf", "woff", "woff2"]),
    ("patch", "a folder, with / at its end", &["bps", "ips", "ppf", "ups", "vcdiff", "xdelta"]),
    (
        "picture",
        "png, gif or apng",
        &[
            "avif", "bmp", "cur", "dds", "dib", "emf", "eps", "exr", "hdr", "heic", "heif", "icns", "ico", "j2k",
            "jfif", "jp2", "jpe", "jpeg", "jpg", "jxl", "mng", "pam", "pbm", "pcx", "pgm", "pnm", "qoi", "svg", "svgz",
            "tga", "tif", "tiff", "tmb", "webp", "wmf", "xbm", "xpm",
        ],
    ),
    (
        DRAWING,
        "aseprite or png",
        &[
            "afdesign",
            "afphoto",
            "ai",
            "ase",
            "blend",
            "cdr",
            "clip",
            "fla",
            "kra",
            "mdp",
            "ora",
            "pdn",
            "piskel",
            "procreate",
            "psb",
            "psd",
            "pxo",
            "pyxel",
            "sai",
            "sai2",
            "sketch",
            "tvpp",
            "xcf",
        ],
    ),
    (
        "video",
        "mp4, mkv or webm",
        &[
            "264", "3g2", "3gp", "asf", "av1", "avi", "divx", "f4v", "flv", "h264", "h265", "hevc", "m2ts", "m2v",
            "m4v", "mjpeg", "moflex", "mov", "mpeg", "mpg", "mts", "mxf", "ogv", "qt", "rm", "rmvb", "swf", "ts",
            "vob", "wmv", "y4m",
        ],
    ),
    (
        "sound",
        "wav, flac, m4a or mp3",
        &[
            "aac", "ac3", "aif", "aifc", "aiff", "alac", "amr", "ape", "au", "caf", "dls", "it", "m4b", "m4r", "mka",
            "mod", "mp2", "oga", "ogg", "opus", "s3m", "sf3", "sfz", "spx", "voc", "w64", "weba", "wma", "wv", "xm",
        ],
    ),
    (
        "document",
        "png or mp4, or for messages json, po or csv",
        &[
            "doc", "docx", "epub", "htm", "html", "md", "odg", "odp", "ods", "odt", "pdf", "ppt", "pptx", "ps", "rtf",
            "txt", "xls", "xlsx", "xml",
        ],
    ),
    (
        "archive",
        "a folder, with / at its end",
        &["7z", "bz2", "cbr", "cbz", "gz", "rar", "tar", "tgz", "xz", "zip", "zst"],
    ),
];

/// Pairs of a format that we write and another extension under which players open it. If the user chooses the format
/// explicitly, the output may have the other extension.
const OTHER_NAMES: [(&str, &str); 5] =
    [("aseprite", "ase"), ("mp4", "m4v"), ("mp4", "mov"), ("m4a", "m4b"), ("m4a", "m4r")];

/// The extension of `path` in lower case; empty if there is none, or if `path` names a folder.
fn file_extension(workspace: &Workspace, path: &Path) -> String {
    if workspace.files.names_a_folder(path) { String::new() } else { extension(path) }
}

/// The extension of `path` in lower case. Unlike [`Path::extension`], this gives `mp3` for the name `.mp3`.
pub(crate) fn extension(path: &Path) -> String {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    name.rsplit_once('.').map_or_else(String::new, |(_, extension)| extension.to_lowercase())
}

/// If `extension` is in [`UNWRITTEN`], the kind of format and what to suggest instead.
fn unwritten(extension: &str) -> Option<(&'static str, &'static str)> {
    let row = UNWRITTEN.iter().find(|(.., all)| all.contains(&extension));
    row.map(|&(kind, instead, _)| (kind, instead))
}

/// Fails if `path` is named as a file of a format that `convert` does not write. `chosen` is the extension of the
/// format that was asked for, if any was.
pub(crate) fn refuse_unwritten(workspace: &Workspace, path: &Path, chosen: Option<&str>) -> Result<()> {
    let extension = file_extension(workspace, path);
    let is_also_ours = chosen.is_some_and(|chosen| OTHER_NAMES.contains(&(chosen, &extension)));
    let Some((kind, instead)) = unwritten(&extension).filter(|_| !is_also_ours) else { return Ok(()) };
    let error = Error::request(format!("convert does not write the {kind} format .{extension}"));
    let layers = if kind == DRAWING { phrase!(", which {} splits into layers", Setting::Layer) } else { "".into() };
    Err(error.advising(phrase!("choose {}{}", instead, layers))).within(path.display())
}

/// A warning if `path` is named as one of our formats, and the result, whose extension is `written`, is another.
pub(crate) fn mismatch(workspace: &Workspace, path: &Path, written: &str) -> Option<Error> {
    let extension = file_extension(workspace, path);
    let is_other = match extension.parse::<Target>() {
        Ok(named) => named.extension() != written && !matches!((named, written), (Target::Png, "apng")),
        Err(_) => {
            workspace.formats.all().any(|format| format.kind() != Kind::Other && format.has_extension(&extension))
        }
    };
    is_other.then(|| Error::request(format!("it is named .{extension}, but holds {written}")))
}

/// A warning if a new folder is named as a file of a format that is not written.
pub(crate) fn folder_named_as_a_file(workspace: &Workspace, path: &Path) -> Option<Error> {
    let extension = file_extension(workspace, path);
    unwritten(&extension).map(|_| Error::request(format!("it becomes a folder of results, and no .{extension} file")))
}

/// Fails if a console's file is to be written under the extension of a picture, a video or the like. `result` describes
/// the file for the message. Games name their files freely, so any extension that `is_own` accepts is allowed.
pub(crate) fn refuse_everyday(
    workspace: &Workspace,
    output: &Output,
    result: &str,
    is_own: impl Fn(&str) -> bool,
) -> Result<()> {
    let Some(path) = &output.path else { return Ok(()) };
    let extension = file_extension(workspace, path);
    if PatchFormat::of_extension(&extension).is_some() && !is_own(&extension) {
        let error = Error::request(format!("the result is {result}, not a patch"));
        return Err(error.advising(phrase!("write it under another name, and then use {}", Operation::PatchMake)))
            .within(path.display());
    }
    let is_everyday = match extension.parse() {
        // Games use `.pal` for palettes of their own.
        Ok(target) => !matches!(target, Target::Ppm | Target::Kwz | Target::Pal),
        Err(_) => unwritten(&extension).is_some(),
    };
    if !is_everyday || is_own(&extension) {
        return Ok(());
    }
    let error = Error::request(format!("the result is {result}, not a .{extension} file"));
    Err(error.advising(phrase!(
        "give it its own extension; {} makes pictures, video and sound from that",
        Operation::Convert
    )))
    .within(path.display())
}

/// Whether `extension` is in the name of `path`, as in `a.bmp` and `a.bmp.lz`.
pub(crate) fn is_in_name(extension: &str, path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    name.split('.').skip(1).any(|part| part.eq_ignore_ascii_case(extension))
}

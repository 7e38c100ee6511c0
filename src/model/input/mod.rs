//! Finding and opening what a command works on.

mod budget;
mod bundled;
mod contents;
mod edits;
mod folder_clash;
mod list;
mod member;
mod members;
mod mounting;
mod naming;
mod neighbours;
mod siblings;
mod walk;

use std::borrow::Cow;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use parapara_core::{Error, Result, Within};
use parapara_nitro::compression::Codec;

use crate::model::{
    CONSOLE_EXPORT, Foreign, Format, Identity, Kind, Member, Registry, Workspace, Wrapper, extension_by_magic,
};
use crate::storage::{Blob, FileStatus, Sources};
use budget::Budget;
pub(crate) use folder_clash::EarlierResultTest;
pub(crate) use member::number_in;
pub(crate) use naming::common_folder;
pub(crate) use siblings::{Location, Siblings};
pub use walk::Inputs;
pub(crate) use walk::OUTPUT_FOLDER;

/// The largest compressed stream that is looked for in a bundle. The console's own headers end there.
const MAX_PROBED_BYTES: u64 = 16 << 20;

/// An opened file of a known format.
#[derive(Debug, Clone)]
pub struct Input {
    path: PathBuf,
    format: Format,
    /// The workspace in which the file was found.
    pub(crate) workspace: Workspace,
    pub(crate) blob: Blob,
    /// The path of the file's results relative to an output folder, without their extension.
    pub(crate) stem: PathBuf,
    /// How many containers the file is inside.
    depth: u64,
    /// The compression around the file. If there is any, `blob` is the decompressed content.
    pub(crate) wrapper: Option<Wrapper>,
    /// The limit on unpacked bytes and members, shared by the outermost archive and all that is inside it.
    budget: Arc<Budget>,
    /// Roughly how many times a walk will meet this file's bytes. It is more than 1 if the members of an enclosing
    /// archive overlap, as they do in an archive bomb.
    repeats: u64,
    /// The total size of this container's members divided by its own size, at least 1. It is set when the members are
    /// first listed.
    overlap: Arc<OnceLock<u64>>,
    /// The file's place among its neighbours; `None` if it came through a pipe or from bytes.
    pub(crate) location: Option<Location>,
    /// Whether the user named this file, as opposed to a walk finding it in a folder or container.
    pub(crate) is_named: bool,
    /// Set if the folders beside this file are converted in the same run, so that their results could clash with this
    /// file's. See [`Input::folder_for`].
    is_earlier_result: Option<EarlierResultTest>,
}

/// One thing that a walk came across.
#[derive(Debug)]
#[non_exhaustive]
#[allow(clippy::large_enum_variant, reason = "most of what a walk finds is an input")]
pub enum Found {
    /// A file of a known format.
    Input(Input),
    /// Something in a folder that parapara does not read, and what it is, such as `Netpbm picture`.
    PassedOver(PathBuf, &'static str),
    /// A file that could not be opened, or that was named explicitly and is of no known format.
    Failed(PathBuf, Error),
}

impl Input {
    /// Opens a file that lies in no folder.
    pub(crate) fn alone(workspace: &Workspace, name: &Path, content: Blob) -> Result<Self> {
        let stem =
            naming::Namer::new(workspace.formats).stem(name.file_name().map_or("input".as_ref(), Path::new), |_| false);
        Found::identify(workspace, name.into(), stem, Ok(content), Origin::Named(None)).into_input()
    }

    /// The path by which it was found.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Its format.
    pub fn format(&self) -> Format {
        self.format
    }

    /// Its size in bytes, as it is stored.
    pub fn size(&self) -> u64 {
        self.stored().size()
    }

    /// The compression around the file, if any. [`Input::format`] is then the format of the decompressed content, if
    /// that has a known one.
    pub fn compression(&self) -> Option<Codec> {
        self.wrapper.as_ref().map(|wrapper| wrapper.codec)
    }

    pub(crate) fn into_named(self) -> Self {
        Self { is_named: true, ..self }
    }

    pub(crate) fn stored(&self) -> &Blob {
        self.wrapper.as_ref().map_or(&self.blob, |wrapper| &wrapper.stored)
    }

    /// The container that this file is a member of, and the file's path in that container.
    pub(crate) fn parent(&self) -> Option<(&Self, PathBuf)> {
        self.location.as_ref()?.in_container()
    }

    /// The containers around this file from the innermost out, each with the file's path in that container.
    pub(crate) fn ancestors(&self) -> impl Iterator<Item = (&Self, PathBuf)> {
        std::iter::successors(self.parent(), |(container, inner)| {
            container.parent().map(|(outer, path)| (outer, path.join(inner)))
        })
    }

    /// A key that changes when the content does: the path, and the status of the outermost file. `None` for a pipe.
    fn version(&self) -> Option<(PathBuf, FileStatus)> {
        let outermost = self.ancestors().last().map_or(self, |(container, _)| container);
        let status = outermost.stored().file_status().filter(|_| outermost.location.is_some())?;
        Some((self.path.clone(), status))
    }

    /// The extension for a member that has no name: that of its format, or else one that its first bytes suggest.
    pub(crate) fn extension_of(input: Option<&Self>, stored: &Blob) -> Result<&'static str> {
        // Names that `unpack` gives must stay as they are, whatever more is found out about a member.
        let input = input.filter(|input| input.wrapper.as_ref().is_none_or(|wrapper| wrapper.is_plain));
        let named = input.filter(|input| !input.format.is_headerless());
        match named.and_then(|input| input.format.0.extensions.first()) {
            Some(extension) => Ok(extension),
            None => Ok(extension_by_magic(&input.map_or(stored, |input| &input.blob).head(4)?)),
        }
    }

    /// For a compressed stream, what it holds, if that is of a kind that is named and not read.
    pub(crate) fn unread_content(&self) -> Option<&'static Foreign> {
        self.format.handler().codec()?;
        self.workspace.formats.unread(&self.blob.head(Blob::HEAD).ok()?)
    }

    /// Lets the result replace this file, of which it is a new version.
    pub(crate) fn allow_new_version(&self, sources: &Sources) {
        sources.allow_new_version(&self.path, self.stored().file_status());
    }

    pub(crate) fn file_name(&self) -> Option<Cow<'_, str>> {
        self.path.file_name().map(|name| name.to_string_lossy())
    }
}

/// How a file was reached.
#[derive(Clone, Copy)]
enum Origin<'a> {
    /// The user named the file, and perhaps its format. Such a file is never passed over.
    Named(Option<Format>),
    InFolder,
    /// The file is a member of this container, with its codec if the container says that it is compressed.
    Inside(&'a Input, Option<Codec>),
}

impl Found {
    fn identify(workspace: &Workspace, path: PathBuf, stem: PathBuf, blob: Result<Blob>, origin: Origin<'_>) -> Self {
        let (depth, budget, repeats) = match origin {
            Origin::Inside(container, _) => {
                let repeats = container.repeats.saturating_mul(*container.overlap.get().unwrap_or(&1));
                (container.depth + 1, container.budget_for_members(), repeats)
            }
            _ => (0, None, 1),
        };
        let opened = blob.and_then(|stored| {
            budget.iter().try_for_each(|budget| budget.spend(stored.size()))?;
            let size = stored.size();
            let (identity, blob, wrapper) = identify_content(workspace.formats, &path, stored, origin)?;
            Ok((identity, blob, wrapper, size))
        });
        match opened {
            Ok((Identity::Ours(format), blob, wrapper, size)) => {
                // A game in a zip has a budget of its own as well, which is much tighter than the zip's.
                let is_shared =
                    matches!(origin, Origin::Inside(container, _) if !container.format.is_ordinary_archive());
                let budget = match budget {
                    Some(budget) if is_shared => budget,
                    outer => Budget::new(format, size, outer),
                };
                if let Some(Err(error)) = wrapper.as_ref().map(|_| budget.spend_on_content(blob.size())) {
                    return Self::Failed(path, error);
                }
                let is_named = matches!(origin, Origin::Named(_));
                let is_earlier_result = matches!(origin, Origin::Inside(..)).then(EarlierResultTest::never);
                let (location, overlap) = (None, Arc::default());
                Self::Input(Input {
                    workspace: workspace.clone(),
                    path,
                    format,
                    blob,
                    stem,
                    depth,
                    wrapper,
                    budget,
                    repeats,
                    overlap,
                    location,
                    is_named,
                    is_earlier_result,
                })
            }
            Ok((Identity::Foreign(foreign), ..)) => match origin {
                Origin::Named(_) => Self::Failed(path, foreign.error()),
                _ => Self::PassedOver(path, foreign.name),
            },
            Ok((Identity::Damaged(error), ..)) | Err(error) => Self::Failed(path, error),
        }
    }

    pub(crate) fn path(&self) -> &Path {
        match self {
            Self::Input(input) => input.path(),
            Self::PassedOver(path, _) | Self::Failed(path, _) => path,
        }
    }

    pub(crate) fn into_input(self) -> Result<Input> {
        match self {
            Self::Input(input) => Ok(input),
            Self::PassedOver(path, what) => Err(Error::unsupported(what)).within(path.display()),
            Self::Failed(path, error) => Err(error).within(path.display()),
        }
    }
}

/// Identifies a file, decompressing it if need be. Gives its identity, its content, and the compression that was
/// undone.
fn identify_content(
    formats: &Registry,
    path: &Path,
    stored: Blob,
    origin: Origin<'_>,
) -> Result<(Identity, Blob, Option<Wrapper>)> {
    let (format, codec) = match origin {
        Origin::Named(Some(format)) => {
            format.handler().codec().map_or((Some(format), None), |codec| (None, Some(codec)))
        }
        Origin::Inside(_, codec) => (None, codec),
        _ => (None, None),
    };
    let plain = match formats.identify(path, &stored)? {
        Identity::Ours(found) if codec.is_none() && !found.is_headerless() => {
            let is_of_a_game = found.kind() == Kind::Archive || found.kind().is_asset();
            let backwards = if is_of_a_game { Wrapper::open_backwards(&stored)? } else { None };
            let (wrapper, content) = backwards.map_or((None, stored), |(wrapper, content)| (Some(wrapper), content));
            return Ok((Identity::Ours(format.unwrap_or(found)), content, wrapper));
        }
        other => format.map_or(other, Identity::Ours),
    };
    // Looking for a compressed stream reads a file's end, which would decompress each video in a zipped card.
    if stored.is_deferred() && stored.size() > MAX_PROBED_BYTES && matches!(origin, Origin::Inside(_, None)) {
        return Ok((plain, stored, None));
    }
    let Some((wrapper, content)) = Wrapper::open(&stored, codec)? else {
        let broken = match (&plain, origin) {
            (Identity::Ours(_), _) => None,
            // Encrypted bytes start like a compressed stream now and then.
            (Identity::Foreign(foreign), _) if foreign.name == CONSOLE_EXPORT.name => None,
            (_, Origin::Named(_)) => Wrapper::explain_failure(&stored),
            _ => Wrapper::explain_known_content(&stored),
        };
        return Ok((broken.map_or(plain, Identity::Damaged), stored, None));
    };
    let format = match (format, formats.identify(path, &content)?) {
        (Some(format), _) | (None, Identity::Ours(format)) => format,
        _ => formats.of_codec(wrapper.codec)?,
    };
    Ok((Identity::Ours(format), content, Some(wrapper)))
}

impl Input {
    /// The budget that this container's members share; `None` if each gets a new one. That is so for a card image,
    /// which may hold many games.
    fn budget_for_members(&self) -> Option<Arc<Budget>> {
        (self.format.kind() != Kind::Disk || self.depth > 0).then(|| self.budget.clone())
    }

    /// A budget for its members that nothing has been charged to.
    fn new_budget(&self) -> Arc<Budget> {
        Budget::new(self.format, self.blob.size(), None)
    }

    /// The same file with nothing charged to its budget, for a caller that keeps it open and reads members again and again.
    #[cfg(feature = "scripting")]
    pub(crate) fn with_new_budget(&self) -> Self {
        Self { budget: self.new_budget(), ..self.clone() }
    }

    /// Charges the budget for one member of `bytes` that comes out of this container.
    pub(crate) fn spend(&self, bytes: u64) -> Result<()> {
        self.budget_for_members().map_or(Ok(()), |budget| budget.spend(bytes))
    }
}

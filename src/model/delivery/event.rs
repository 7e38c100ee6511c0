//! What a conversion reports while it runs.

use std::path::Path;

use parapara_core::Error;

use crate::model::Doubt;

/// Something that happened during a run. `input` is the file that it happened to.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the fields are named for what they hold")]
pub enum Event<'a> {
    /// The run begins. It is a batch unless the input is a single file that is not a container, and no joining was
    /// asked for.
    Started { is_batch: bool },
    /// A picture is drawn with other files, which `companions` describes in words.
    Chose { input: &'a Path, companions: &'a str },
    /// The pictures of `input` may not be what the game shows. This comes at most once after each
    /// `Chose`, and is about the results since that.
    /// `reason` is `None` if a warning has given it.
    Doubted { input: &'a Path, doubt: Doubt, reason: Option<&'a Error> },
    /// The pairings file was written, with `count` new or changed pictures.
    Paired { output: &'a Path, count: usize },
    /// A result was written.
    Wrote { input: &'a Path, output: &'a Path },
    /// A result was there already.
    Skipped { input: &'a Path, output: &'a Path },
    /// An existing result differs from what the input gives now. The result is skipped all the same, with a warning.
    Outdated { input: &'a Path, output: &'a Path },
    /// A file is of no format that parapara reads, or holds nothing of what was asked for. `what` names its kind.
    PassedOver { input: &'a Path, what: &'static str },
    /// Something is wrong, but the conversion goes on.
    Warning { input: &'a Path, warning: &'a Error },
    /// A file could not be converted.
    Failed { input: &'a Path, error: &'a Error },
    /// All work on one item of [`Inputs::walk`](crate::Inputs::walk) has ended.
    Finished { input: &'a Path },
    /// A note was added to the joined video.
    Joined { input: &'a Path },
    /// A setting that was given applied to none of the results. This is reported once for each such setting, at the end
    /// of a run that has results.
    NoEffect { warning: &'a Error },
}

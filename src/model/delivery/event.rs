//! What a conversion reports while it runs.

use std::path::Path;

use parapara_core::Error;

/// Something that happened during a run. `input` is the file that it happened to.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the fields are named for what they hold")]
pub enum Event<'a> {
    /// The run begins. It is a batch unless its input is one file that is no container, and that is not joined.
    Started { is_batch: bool },
    /// A picture is drawn with these other files, in words.
    Chose { input: &'a Path, companions: &'a str },
    /// A result was written.
    Wrote { input: &'a Path, output: &'a Path },
    /// A result was there already.
    Skipped { input: &'a Path, output: &'a Path },
    /// The result that was there is not what the input gives now. It is skipped all the same, and a warning says so.
    Outdated { input: &'a Path, output: &'a Path },
    /// A file is not ours, or holds nothing of what was asked for.
    PassedOver { input: &'a Path, what: &'static str },
    /// Something is wrong, but the conversion goes on.
    Warning { input: &'a Path, warning: &'a Error },
    /// A file could not be converted.
    Failed { input: &'a Path, error: &'a Error },
    /// All work on one of the things that [`Inputs::walk`](crate::Inputs::walk) finds has ended.
    Finished { input: &'a Path },
    /// A note was added to the joined video.
    Joined { input: &'a Path },
    /// A choice applied to none of the results. This is said once for each, at the end of a run that has results.
    NoEffect { warning: &'a Error },
}

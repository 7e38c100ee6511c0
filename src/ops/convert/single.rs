//! Converting one opened input.

use std::io::Cursor;
use std::path::Path;
use std::sync::Mutex;

use parapara_core::wording::{Operation, Setting};
use parapara_core::{Error, Result, phrase};

use super::options::Options;
use super::unused;
use crate::model::{
    Content, Conversion, Delivery, Event, Input, Place, Provenance, Recipient, Run, RunState, Target, Workspace,
};
use crate::storage::{Sink, locked};
use crate::text::alternatives;

pub(super) fn convert(input: &Input, conversion: &Conversion, run: &Run<'_>) -> Result<()> {
    let (handler, title, delivery) = (input.format().handler(), input.format().title(), Delivery::new(input, run));
    let chosen = handler.targets(conversion).map(|targets| (conversion.to.unwrap_or(targets.usual), targets));
    let error = match chosen {
        Some((target, targets)) if (targets.includes)(target) => {
            return handler.convert(input, target, conversion, &delivery);
        }
        Some((target, targets)) => Error::request(format!(
            "a {title} becomes {}, and not {target}",
            alternatives(targets.all().map(Target::name))
        )),
        None => Error::request(format!("a {title} holds no picture or sound")).advising(phrase!(
            "try {} or {}",
            Operation::Info,
            Operation::Unpack
        )),
    };
    let (what, error) = handler.refusal(input).unwrap_or((title, error));
    delivery.pass_over(what, error)
}

impl Workspace {
    /// Converts `input` to one file, and gives its bytes. It fails if the result would be several files. `warn` is
    /// called for each problem that does not stop the work, and for each option that had no effect.
    pub fn convert_to_bytes(&self, input: &Input, options: &Options, warn: impl Fn(&Error) + Sync) -> Result<Vec<u8>> {
        let (conversion, mut bytes) = (options.resolve(self, None)?, Cursor::new(Vec::new()));
        if options.join {
            return Err(Error::request(phrase!("{} needs several inputs and an output", Setting::Join)));
        }
        let workspace = &self.reading_pairings(&options.companions, &[])?;
        let (state, _) = convert_into(workspace, input, &conversion, &mut self.cancel().watching(&mut bytes), &warn)?;
        unused::warnings(options, false, &state).iter().for_each(warn);
        Ok(bytes.into_inner())
    }
}

/// Writes the one result of `input` to `out`. Also gives the tags that its name would have, such as `.layer1`.
pub(crate) fn convert_into(
    workspace: &Workspace,
    input: &Input,
    conversion: &Conversion,
    out: &mut dyn Sink,
    warn: &(dyn Fn(&Error) + Sync),
) -> Result<(RunState, String)> {
    if input.format().is_walked_into() {
        return Err(Error::request("it holds several files; choose one of them"));
    }
    // A walk passes over palettes and other parts of pictures, but here the caller has chosen this very file.
    let input = &input.clone().into_named();
    let report = |event: Event<'_>| {
        if let Event::Warning { warning, .. } | Event::Doubted { reason: Some(warning), .. } = event {
            warn(warning);
        }
    };
    let (state, recipient) = (RunState::default(), &OneFile { out: Mutex::new(out), tags: Mutex::default() });
    let (options, place, report) = (&conversion.result, Place::Caller, &report);
    let run = Run { workspace, options, place, recipient, report, is_batch: false, shares_names: false, state: &state };
    convert(input, conversion, &run)?;
    Ok((state, locked(&recipient.tags).clone()))
}

struct OneFile<'a> {
    out: Mutex<&'a mut dyn Sink>,
    tags: Mutex<String>,
}

impl Recipient for OneFile<'_> {
    fn file(&self, from: &Provenance<'_>, _: Option<&Path>, content: Content<'_>) -> Result<()> {
        *locked(&self.tags) = from.tags.into();
        content.write(*locked(&self.out))
    }
}

//! What `info` and `check` add for any container: its members.

use std::collections::HashSet;

use parapara_core::{ErrorKind, Faults, Result, Severity, Within};
use rayon::prelude::*;
use serde::Serialize;

use crate::model::{CheckOptions, Description, Found, Input, Member};
use crate::storage::Blob;
use crate::text::slashed;

#[derive(Serialize)]
struct Fields {
    members: Vec<MemberFields>,
}

#[derive(Serialize)]
struct MemberFields {
    path: String,
    number: Option<usize>,
    size: u64,
    format: Option<&'static str>,
    compression: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<String>,
    /// What it is, if that is known although it is not read.
    #[serde(skip_serializing_if = "Option::is_none")]
    unread: Option<&'static str>,
}

pub(super) fn describe(container: &Input, description: &mut Description) -> Result<()> {
    let members: Vec<_> = container.members()?.into_par_iter().map(|member| fields_of(container, member)).collect();
    description.line("Members", members.len());
    for MemberFields { path, size, format, compression, error, unread, .. } in &members {
        let what = match (error, unread.or(*format), compression) {
            (Some(error), ..) => format!("error: {error}"),
            (_, Some(format), Some(codec)) if *codec != format => format!("{format} in {codec}"),
            (_, format, _) => format.unwrap_or_default().into(),
        };
        description.line(format_args!("  {path}"), format!("{size:>9}  {what}").trim_end());
    }
    description.extend(&Fields { members });
    Ok(())
}

fn fields_of(container: &Input, member: Member) -> MemberFields {
    let (path, number, size) = (slashed(&member.path), member.number, member.blob.as_ref().map_or(0, Blob::size));
    let found = container.open_member(member);
    let unread = match &found {
        Found::Input(input) => input.unread_content().map(|content| content.name),
        Found::PassedOver(_, what) => {
            container.workspace.formats.unread.iter().map(|(_, kind)| kind.name).find(|name| name == what)
        }
        Found::Failed(..) => None,
    };
    let (format, compression, error) = match found {
        Found::Input(input) => (Some(input.format().name()), input.compression().map(|codec| codec.name()), None),
        Found::PassedOver(..) => (None, None, None),
        Found::Failed(_, error) => (None, None, Some(error.to_string())),
    };
    MemberFields { path, number, size, format, compression, error, unread }
}

/// Adds the faults of every member, at any depth.
pub(super) fn check(container: &Input, options: &CheckOptions, faults: &mut Faults) -> Result<()> {
    let check = |member: Member| {
        let path = member.path.clone();
        let report = match container.open_member(member) {
            Found::Input(input) => super::check(&input, options).map(|report| report.faults),
            Found::PassedOver(..) => Ok(Faults::default()),
            Found::Failed(_, error) => Err(error),
        };
        match report {
            Err(error) if error.kind() == ErrorKind::OverLimit => Err(error).within(path.display()),
            report => Ok((path, report)),
        }
    };
    let known: HashSet<_> = faults.iter().map(|fault| fault.error.to_string()).collect();
    for (path, report) in container.members()?.into_par_iter().map(check).collect::<Result<Vec<_>>>()? {
        let found = match report {
            Ok(found) => found.iter().map(|fault| (fault.severity, fault.error.clone())).collect(),
            // The container's own check has already reported this error, as it does for a member that lies outside it.
            Err(error) if known.contains(&error.to_string()) => Vec::new(),
            Err(error) => vec![(Severity::Fatal, error)],
        };
        for (severity, error) in found {
            faults.add(severity, error.within(path.display()));
        }
    }
    Ok(())
}

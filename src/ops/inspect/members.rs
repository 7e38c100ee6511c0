//! What `info` and `check` add for any container: its members.

use std::collections::HashSet;

use parapara_core::{ErrorKind, Faults, Result, Severity, Within};
use rayon::prelude::*;
use serde_json::{Value, json};

use crate::model::{CheckOptions, Description, Found, Input, Member};
use crate::storage::Blob;
use crate::text::slashed;

pub(super) fn describe(container: &Input, description: &mut Description) -> Result<()> {
    let listed: Vec<_> = container.members()?.into_par_iter().map(|member| list(container, member)).collect();
    description.line("Members", listed.len());
    for (fields, text) in &listed {
        description.line(format_args!("  {}", fields["path"].as_str().unwrap_or_default()), text);
    }
    description.fields.insert("members".into(), listed.into_iter().map(|(fields, _)| fields).collect());
    Ok(())
}

fn list(container: &Input, member: Member) -> (Value, String) {
    let size = member.blob.as_ref().map_or(0, Blob::size);
    let path = slashed(&member.path);
    let mut fields =
        json!({ "path": path, "number": member.number, "size": size, "format": null, "compression": null });
    let what = match container.open_member(member) {
        Found::Input(input) => {
            fields["format"] = input.format().name().into();
            let codec = input.compression().map(|codec| codec.name());
            fields["compression"] = codec.into();
            let inside = codec.filter(|&codec| codec != input.format().name());
            format!("{}{}", input.format().name(), inside.map(|codec| format!(" in {codec}")).unwrap_or_default())
        }
        Found::PassedOver(..) => String::new(),
        Found::Failed(_, error) => {
            fields["error"] = error.to_string().into();
            format!("error: {error}")
        }
    };
    (fields, format!("{size:>9}  {what}").trim_end().into())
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
            // The container's own check has named a member that lies outside it.
            Err(error) if known.contains(&error.to_string()) => Vec::new(),
            Err(error) => vec![(Severity::Fatal, error)],
        };
        for (severity, error) in found {
            faults.add(severity, error.within(path.display()));
        }
    }
    Ok(())
}

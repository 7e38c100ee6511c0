//! Edited or translated messages, put into a BMG.

use std::collections::HashSet;
use std::path::Path;

use parapara_core::wording::Setting;
use parapara_core::{Error, Result, Within, limits, phrase};
use parapara_nitro::text::{Message, Messages, Piece, pieces};

use super::{Entry, fit, json, named, open, po, table};
use crate::model::{Changed, Import, Input, NewContent, NewFiles, is_zip_like};
use crate::text::{counted, encoding, listed};

/// The entries of a file in any of the three formats, and for JSON an empty file in the encoding that it states.
fn read(request: &Import<'_>, path: &Path, old: Option<&[String]>) -> Result<(Vec<Entry>, Option<Messages>)> {
    let warn = &|warning: Error| (request.warn)(&warning.within(path.display()));
    let blob = request.workspace.open_blob(path)?;
    let data = blob.bytes(limits::TEXT_BYTES)?;
    let text = encoding::decode_lossily(&data);
    if is_zip_like(&data) {
        Err(Error::unsupported("a spreadsheet's own format is not read").advising("save it as CSV UTF-8"))
    } else if data.starts_with(b"\xDE\x12\x04\x95") {
        Err(Error::unsupported("a compiled MO file is not read").advising("import the PO file that it was made from"))
    } else if text.trim_start().starts_with(['{', '[']) {
        json::read(&encoding::decode(&data)?, old.map(<[_]>::len), warn).map(|(entries, file)| (entries, Some(file)))
    } else if po::recognises(&text) {
        Ok((po::read(&data)?, None))
    } else {
        Ok((table::read(&data, old.unwrap_or_default(), warn)?, None))
    }
}

fn is_same(one: &str, other: &str) -> bool {
    one == other || pieces(one).is_ok_and(|one| Ok(one) == pieces(other))
}

/// The escape sequences of `source` that `text` has fewer of.
fn lost_escapes(source: &str, text: &str) -> Result<Vec<String>> {
    let escapes = |pieces: Vec<Piece>| {
        pieces.into_iter().filter_map(|piece| if let Piece::Escape(bytes) = piece { Some(bytes) } else { None })
    };
    let mut kept: Vec<_> = escapes(pieces(text)?).collect();
    let is_lost = |escape: &Vec<u8>| kept.iter().position(|own| own == escape).map(|at| kept.swap_remove(at)).is_none();
    let lost = escapes(pieces(source).unwrap_or_default()).filter(is_lost);
    Ok(lost.map(|bytes| format!("{{{}}}", base16ct::lower::encode_string(&bytes))).collect())
}

/// Gives the message of `entry` its new text, and says whether that is another.
fn apply(file: &mut Messages, entry: &Entry, old: &[String], drop_escapes: bool) -> Result<bool> {
    let (count, is_new) = (file.messages.len(), entry.number >= old.len());
    if is_new && (entry.number != count || entry.source.is_some() || file.ids().is_some()) {
        let advice = "only JSON can add messages, at the end of a file that has no list of ids";
        return Err(Error::request(format!("there is no such message: the file has {}, counted from 0", old.len()))
            .advising(advice));
    }
    if is_new {
        let attributes = vec![0; file.messages.first().map_or(0, |first| first.attributes.len())];
        file.messages.push(Message { text: Some(Vec::new()), attributes, slack: 0 });
    }
    let before = old.get(entry.number).map_or("", String::as_str);
    let text = entry.text.as_deref().filter(|text| !entry.is_fuzzy && !is_same(text, before));
    if let Some(text) = text {
        let lost = lost_escapes(entry.source.as_deref().unwrap_or(before), text)?;
        if !lost.is_empty() && !drop_escapes {
            let error = Error::request(format!("it has lost the escape sequence {}", listed(lost)));
            return Err(error.advising(phrase!("put it back, or add {} if it is meant to go", Setting::DropEscapes)));
        }
        if text.contains(char::REPLACEMENT_CHARACTER) {
            return Err(Error::request("it holds U+FFFD, which stands for a character that was lost")
                .advising("replace or remove it"));
        }
        let stored = file.encode(text)?;
        (file.messages[entry.number].text, file.messages[entry.number].slack) = (Some(stored), 0);
    }
    let own = &mut file.messages[entry.number].attributes;
    if let Some(other) = entry.attributes.as_ref().filter(|other| count > 0 && other.len() != own.len()) {
        return Err(
            Error::request("its attributes do not suit the file").expected(counted(own.len(), "byte"), other.len())
        );
    }
    let attributes = entry.attributes.clone().filter(|attributes| attributes != own);
    Ok(attributes.map(|attributes| *own = attributes).is_some() || text.is_some() || is_new)
}

/// Applies all `entries`, and gives how many messages change. Every message that cannot go in is named.
fn apply_all(
    request: &Import<'_>,
    path: &Path,
    file: &mut Messages,
    entries: &[Entry],
    old: &[String],
) -> Result<usize> {
    let warn = |warning: Error| (request.warn)(&warning.within(path.display()));
    let (mut seen, mut failures, mut count) = (HashSet::new(), Vec::new(), 0);
    for entry in entries {
        let twice = || Err(Error::request("it is there twice"));
        let applied =
            if seen.insert(entry.number) { apply(file, entry, old, request.options.drop_escapes) } else { twice() };
        match applied.within(format_args!("message {}", entry.number)) {
            Ok(is_changed) => count += usize::from(is_changed),
            Err(error) => failures.push((entry.number, error)),
        }
    }
    let numbers = |test: &dyn Fn(&Entry) -> bool| {
        entries.iter().filter(|entry| test(entry)).map(|entry| entry.number).collect::<Vec<_>>()
    };
    let fuzzy = numbers(&|entry| entry.is_fuzzy && entry.text.is_some());
    if !fuzzy.is_empty() {
        warn(Error::request(format!("left out, as marked fuzzy or as needing work: {}", named(&fuzzy))));
    }
    let foreign = numbers(&|entry| {
        let is_old = |text: &String| old.get(entry.number).is_some_and(|old| is_same(text, old));
        entry.source.as_ref().is_some_and(|source| !is_old(source)) && !entry.text.as_ref().is_some_and(is_old)
    });
    if !foreign.is_empty() {
        let error = Error::request(format!("the source is not what the game has, in {}", named(&foreign)));
        warn(error.advising("only translations are taken; check that they are for this file"));
    }
    if failures.len() < 2 {
        return failures.pop().map_or(Ok(count), |(_, error)| Err(error));
    }
    let (numbers, errors): (Vec<_>, Vec<_>) = failures.into_iter().unzip();
    errors.into_iter().for_each(warn);
    Err(Error::request(format!("{} cannot go in, so nothing is written", named(&numbers))))
}

pub(super) fn put_back(request: &Import<'_>, target: &Input) -> Result<Changed> {
    let (path, mut file) = (request.only_input()?, open(target).within(target.path().display())?);
    let old = file.texts()?;
    let (entries, _) = read(request, path, Some(&old)).within(path.display())?;
    let count = apply_all(request, path, &mut file, &entries, &old).within(path.display())?;
    if let Some(font) = &request.options.font {
        // The file may have been translated before, and the sources are then the truer original.
        let mut original = old.clone();
        entries
            .iter()
            .filter_map(|entry| Some((entry.number, entry.source.clone()?)))
            .for_each(|(number, source)| original[number] = source);
        let problems = fit::problems(&request.workspace.open_font(font)?, &file.texts()?, Some(&original));
        problems.into_iter().for_each(|problem| (request.warn)(&problem.within(path.display())));
    }
    let untranslated =
        entries.iter().filter(|entry| entry.text.is_none() && entry.source.as_deref() != Some("")).count();
    let mut remarks = vec![format!("messages changed: {count} of {}", file.messages.len())];
    remarks.extend(
        (file.messages.len() > old.len()).then(|| format!("of those, added: {}", file.messages.len() - old.len())),
    );
    remarks.extend((untranslated > 0).then(|| format!("not translated yet: {untranslated}")));
    Ok(Changed { remarks, ..Changed::new(target, file.to_bytes().within(path.display())?) })
}

/// A new file from JSON.
pub(super) fn make(request: &Import<'_>) -> Result<NewFiles> {
    let path = request.only_input()?;
    let build = || {
        let (entries, file) = read(request, path, None)?;
        let advice = phrase!("name the file that it was exported from with {}", Setting::Into);
        let mut file =
            file.ok_or_else(|| Error::request("a translation is not a whole file of messages").advising(advice))?;
        let remarks = vec![format!(
            "messages: {}, in {}",
            apply_all(request, path, &mut file, &entries, &[])?,
            file.encoding.name()
        )];
        Ok::<_, Error>(NewFiles { files: NewContent::One(file.to_bytes()?), remarks })
    };
    build().within(path.display())
}

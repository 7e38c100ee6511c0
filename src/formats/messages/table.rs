//! Messages as CSV, with a column for the translation.

use csv::{QuoteStyle, ReaderBuilder, StringRecord, Terminator, WriterBuilder};
use encoding_rs::{SHIFT_JIS, WINDOWS_1252};
use parapara_core::{Error, Result};
use parapara_nitro::text::{Messages, spelt_out};

use super::Entry;
use crate::text::{encoding, starts_a_formula};

const COLUMNS: [&str; 3] = ["number", "source", "translation"];

/// Whether `text` gets an apostrophe before it, so that no spreadsheet runs it. One that has some already gets another,
/// so that reading can take one away.
fn needs_guard(text: &str) -> bool {
    starts_a_formula(text.trim_start_matches('\''))
}

/// Empty messages have a row too, so that each row's place tells its number.
pub(super) fn write(file: &Messages, texts: &[String]) -> Result<String> {
    // Without this mark, Excel does not take the file for UTF-8.
    let start = "\u{FEFF}".as_bytes().to_vec();
    let mut writer =
        WriterBuilder::new().terminator(Terminator::CRLF).quote_style(QuoteStyle::NonNumeric).from_writer(start);
    let ids = file.ids();
    let mut write = |columns: [&str; 3], id: &str| {
        let row = columns.into_iter().chain(ids.as_ref().map(|_| id));
        writer.write_record(row).map_err(|error| Error::request(error.to_string()))
    };
    write(COLUMNS, "id")?;
    for (number, text) in texts.iter().map(|text| spelt_out(text)).enumerate() {
        let id = ids.as_ref().and_then(|ids| ids.get(number)).map(u32::to_string).unwrap_or_default();
        write([&number.to_string(), &format!("{}{text}", if needs_guard(&text) { "'" } else { "" }), ""], &id)?;
    }
    Ok(String::from_utf8_lossy(&writer.into_inner().map_err(|error| error.into_error())?).into())
}

/// The rows after the headings if `delimiter` separates those, the place of each of our columns, and how many
/// headings there are.
fn open(
    text: &str,
    delimiter: u8,
) -> Option<(impl Iterator<Item = csv::Result<StringRecord>>, [Option<usize>; 3], usize)> {
    let mut rows = ReaderBuilder::new()
        .delimiter(delimiter)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes())
        .into_records();
    // Excel's `sep=;`, or a title, may come first.
    let (places, count) = rows.by_ref().take(4).flatten().find_map(|row| {
        let places = COLUMNS.map(|name| row.iter().position(|cell| cell.trim().eq_ignore_ascii_case(name)));
        places[0].and(places[2]).map(|_| {
            (
                places,
                row.iter().collect::<Vec<_>>().iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1),
            )
        })
    })?;
    Some((rows, places, count))
}

/// Whether `typed`, which starts with the text of `row`, has each of its cells either as it is or properly in quotes.
fn is_quoted_rightly(typed: &str, row: &StringRecord) -> bool {
    let after = |rest, cell: &str| {
        let rest: &str = rest;
        let quoted = format!("\"{}\"", cell.replace('"', "\"\""));
        let rest = rest.strip_prefix(if rest.starts_with('"') { &quoted } else { cell })?;
        Some(rest.get(1..).unwrap_or_default())
    };
    row.iter().try_fold(typed.trim_start_matches(['\r', '\n']), after).is_some()
}

fn parse(text: &str) -> Result<Vec<Entry>> {
    let headless = || Error::malformed("not JSON, not a PO file, and no table with the columns number and translation");
    let (rows, places, count) =
        [b',', b';', b'\t'].into_iter().find_map(|delimiter| open(text, delimiter)).ok_or_else(headless)?;
    let mut entries = Vec::new();
    for row in rows {
        let row = row.map_err(|error| Error::malformed(error.to_string()))?;
        let line = row.position().map_or(0, |position| position.line());
        // The reader takes what it can of a row that was typed wrongly, and would cut a text off or swallow the next rows.
        let quoting = "put a text that has a comma or a quote into quotes, and write each quote inside it twice";
        if let Some(cell) = row.iter().skip(count).find(|cell| !cell.trim().is_empty()) {
            return Err(
                Error::malformed(format!("line {line}: {cell:?} is in a column with no heading")).advising(quoting)
            );
        }
        let start = row.position().map_or(0, |position| position.byte() as usize);
        if !is_quoted_rightly(&text[start..], &row) {
            return Err(
                Error::malformed(format!("line {line}: a quote is not closed where its cell ends")).advising(quoting)
            );
        }
        let [number, source, text] = places.map(|place| {
            let cell = row.get(place?)?;
            Some(
                cell.strip_prefix('\'')
                    .filter(|rest| needs_guard(rest))
                    .unwrap_or(cell)
                    .replace("\r\n", "\n")
                    .replace('\r', "\n"),
            )
        });
        let (number, text) = (number.unwrap_or_default(), text.filter(|text| !text.is_empty()));
        // A column of numbers may have been given decimals.
        match number.trim().replace(',', ".").parse::<f64>().ok().filter(|own| *own >= 0.0 && own.fract() == 0.0) {
            Some(number) => entries.push(Entry { number: number as usize, source, text, ..Entry::default() }),
            None if text.is_none() && number.trim().is_empty() => {}
            None => return Err(Error::malformed(format!("line {line}: {number:?} is not the number of a message"))),
        }
    }
    Ok(entries)
}

/// Excel's plain CSV is in the computer's own encoding. Of the likely ones, that is taken which gives the most of the `old` texts.
pub(super) fn read(data: &[u8], old: &[String], warn: &dyn Fn(Error)) -> Result<Vec<Entry>> {
    let refusal = match encoding::decode(data) {
        Ok(text) => return parse(&text),
        Err(refusal) => refusal,
    };
    let is_as_exported = |entry: &&Entry| old.get(entry.number).map(|old| spelt_out(old)) == entry.source;
    let readings = [SHIFT_JIS, WINDOWS_1252].into_iter().filter_map(|encoding| {
        Some((encoding, parse(&encoding.decode_without_bom_handling_and_without_replacement(data)?).ok()?))
    });
    let (encoding, entries) =
        readings.max_by_key(|(_, entries)| entries.iter().filter(is_as_exported).count()).ok_or(refusal)?;
    let guess = Error::request(format!(
        "it is not Unicode, so it is read as {}, which may have lost characters",
        encoding.name()
    ));
    warn(guess.advising("save it as CSV UTF-8"));
    Ok(entries)
}

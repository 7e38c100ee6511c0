//! Messages as a gettext catalogue, with each one's number as its context. The crates for it panic on damaged files.

use encoding_rs::Encoding;
use parapara_core::{Error, Result, Within};
use parapara_nitro::text::{Messages, spelt_out};

use super::Entry;
use crate::model::manifest::unknown_version;
use crate::text::encoding;

/// `msgfmt --check` asks for each of these.
const HEADER: &str = "Project-Id-Version: messages
PO-Revision-Date: 2000-01-01 00:00+0000
Last-Translator: none
Language-Team: none
Language: \nMIME-Version: 1.0
Content-Type: text/plain; charset=UTF-8
Content-Transfer-Encoding: 8bit
X-Parapara-Version: 1
";

fn quoted(text: &str) -> String {
    let line = |line: &str| format!("\"{}\"", line.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\n"));
    match &text.split_inclusive('\n').collect::<Vec<_>>()[..] {
        [only] => line(only),
        all => [""].iter().chain(all).map(|own| line(own)).collect::<Vec<_>>().join("\n"),
    }
}

/// Empty messages are left out, since there is nothing to translate.
pub(super) fn write(file: &Messages, texts: &[String]) -> String {
    let (mut out, ids) = (format!("msgid \"\"\nmsgstr {}\n", quoted(HEADER)), file.ids().unwrap_or_default());
    for (number, text) in texts.iter().enumerate().filter(|(_, text)| !text.is_empty()) {
        let id = ids.get(number).map(|id| format!("#. id {id}\n")).unwrap_or_default();
        out += &format!("\n{id}msgctxt \"{number}\"\nmsgid {}\nmsgstr \"\"\n", quoted(&spelt_out(text)));
    }
    out
}

pub(super) fn recognises(text: &str) -> bool {
    let first = text.lines().map(str::trim).find(|line| !line.is_empty() && !line.starts_with('#'));
    first.is_some_and(|line| line.starts_with("msgid") || line.starts_with("msgctxt"))
}

/// The bytes that a string in quotes stands for.
fn unquoted(text: &str) -> Result<Vec<u8>> {
    let unclosed = || Error::malformed("a text must stand in quotes, with \\\" for a quote inside it");
    let (mut rest, mut out) = (text.strip_prefix('"').ok_or_else(unclosed)?.as_bytes(), Vec::new());
    loop {
        let (byte, length) = match *rest {
            [b'"'] => return Ok(out),
            [] | [b'"', ..] | [b'\\'] => return Err(unclosed()),
            [b'\\', letter, ..] => escaped(letter, &rest[1..])?,
            [byte, ..] => (byte, 1),
        };
        out.push(byte);
        rest = &rest[length..];
    }
}

/// The byte of the escape whose `rest` after the backslash starts with `letter`, and the length of all of the escape.
fn escaped(letter: u8, rest: &[u8]) -> Result<(u8, usize)> {
    let number = |start: usize, radix: u32| {
        let digits = rest[start..].iter().take(3 - start).map_while(|&digit| char::from(digit).to_digit(radix));
        let (value, count) = digits.fold((0, 0), |(value, count), digit| (value * radix + digit, count + 1));
        (count > 0).then_some((value as u8, 1 + start + count))
    };
    let named = b"ntrabfv\\\"".iter().position(|&own| own == letter).map(|at| (b"\n\t\r\x07\x08\x0C\x0B\\\""[at], 2));
    named.or_else(|| if letter == b'x' { number(1, 16) } else { number(0, 8) }).ok_or_else(|| {
        Error::malformed(format!("\\{} means nothing; a backslash is written twice", letter.escape_ascii()))
    })
}

/// One entry as it is written.
#[derive(Default)]
struct Stanza {
    line: usize,
    is_fuzzy: bool,
    /// Its context, its source and its translation.
    fields: [Option<Vec<u8>>; 3],
    /// The field that a further line goes on with.
    open: Option<usize>,
}

impl Stanza {
    /// `None` for the header.
    fn entry(self) -> Result<Option<Entry>> {
        let decoded =
            |bytes: Vec<u8>| String::from_utf8(bytes).map_err(|_| Error::malformed("its text is not Unicode"));
        let [context, source, text] = self.fields.map(|field| field.map(decoded).transpose());
        let (context, source, text) = (context?, source?, text?.ok_or_else(|| Error::malformed("it has no msgstr"))?);
        if context.is_none() && source.as_deref() == Some("") {
            let version = text.lines().find_map(|line| line.strip_prefix("X-Parapara-Version:")).map_or("1", str::trim);
            return if version == "1" { Ok(None) } else { Err(unknown_version(1, version)) };
        }
        let number = context.and_then(|context| context.trim().parse().ok());
        let number = number
            .ok_or_else(|| Error::malformed("its msgctxt must be the number of its message, as it was exported"))?;
        Ok(Some(Entry {
            number,
            source,
            text: Some(text).filter(|text| !text.is_empty()),
            attributes: None,
            is_fuzzy: self.is_fuzzy,
        }))
    }

    fn take(&mut self, line: &str) -> Result<()> {
        if line.starts_with('#') {
            // The flags before an obsolete entry are its own.
            self.is_fuzzy =
                !line.starts_with("#~") && (self.is_fuzzy || (line.starts_with("#,") && line.contains("fuzzy")));
            return Ok(());
        }
        let (word, text) = line.split_at(line.find('"').unwrap_or(line.len()));
        let field = match ["msgctxt", "msgid", "msgstr"].iter().position(|&own| own == word.trim()) {
            Some(field) if self.fields[field].is_some() => {
                return Err(Error::malformed(format!("a second {}", word.trim())));
            }
            Some(field) => field,
            None => self
                .open
                .filter(|_| word.is_empty())
                .ok_or_else(|| Error::malformed("not a line of a PO file without plurals"))?,
        };
        self.open = Some(field);
        self.fields[field].get_or_insert_default().extend(unquoted(text)?);
        Ok(())
    }
}

/// The text of a catalogue, in the encoding that its header names.
fn decode(data: &[u8]) -> Result<String> {
    let label = memchr::memmem::find(data, b"; charset=")
        .and_then(|at| data[at + 10..].split(|byte| b"\\\"".contains(byte)).next());
    let named = label.and_then(Encoding::for_label).filter(|&own| own != encoding_rs::UTF_8);
    // An editor may have saved it as UTF-8 whatever the header says.
    encoding::decode(data).or_else(|error| {
        named.and_then(|own| own.decode_without_bom_handling_and_without_replacement(data)).map(Into::into).ok_or(error)
    })
}

pub(super) fn read(data: &[u8]) -> Result<Vec<Entry>> {
    let (text, mut stanzas) = (decode(data)?.replace("\r\n", "\n").replace('\r', "\n"), vec![Stanza::default()]);
    for (number, line) in (1..).zip(text.lines().map(str::trim)).filter(|(_, line)| !line.is_empty()) {
        if !line.starts_with('"') && stanzas.last().is_some_and(|last| last.fields[2].is_some()) {
            stanzas.push(Stanza::default());
        }
        let stanza = stanzas.last_mut().expect("it starts with one");
        stanza.line = if stanza.open.is_none() { number } else { stanza.line };
        stanza.take(line).within(format_args!("line {number}"))?;
    }
    let entry = |stanza: Stanza| {
        let line = stanza.line;
        stanza.entry().within(format_args!("line {line}")).transpose()
    };
    stanzas.into_iter().filter(|stanza| stanza.open.is_some()).filter_map(entry).collect()
}

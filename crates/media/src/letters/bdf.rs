//! BDF, a font of bitmaps as text. The crates for it can panic on damaged files, or refuse ordinary ones.

use std::collections::BTreeMap;
use std::io::Write;

use parapara_core::{Error, Result, Within};

use super::Letter;

/// No side of a letter, and no distance in one, is greater.
const MAX_LENGTH: i32 = 1024;

pub fn is_bdf(text: &str) -> bool {
    text.lines()
        .map(str::trim)
        .find(|line| !line.is_empty() && !line.starts_with("COMMENT"))
        .is_some_and(|line| line.starts_with("STARTFONT"))
}

fn numbers<const N: usize>(text: &str) -> Result<[i32; N]> {
    let numbers = text
        .split_whitespace()
        .take(N)
        .map(|word| word.parse().ok().filter(|own| (-MAX_LENGTH..=MAX_LENGTH).contains(own)));
    let numbers = numbers.collect::<Option<Vec<_>>>().and_then(|all| all.try_into().ok());
    numbers.ok_or_else(|| {
        Error::malformed("wrong numbers").expected(format_args!("{N} of at most {MAX_LENGTH}"), format!("{text:?}"))
    })
}

#[derive(Default)]
struct Parser {
    letters: BTreeMap<char, Letter>,
    character: Option<char>,
    letter: Letter,
    /// The advance of a letter that states none.
    usual_advance: i32,
    height: usize,
    /// How many rows of a bitmap are still to come.
    rows_left: usize,
    is_in_letter: bool,
    has_ended: bool,
}

impl Parser {
    fn take_row(&mut self, line: &str) -> Result<()> {
        let bit = |x: usize| Some(char::from(*line.as_bytes().get(x / 4)?).to_digit(16)? >> (3 - x % 4) & 1);
        let row: Option<Vec<u8>> = (0..self.letter.width).map(|x| bit(x).map(|bit| bit as u8 * 0xFF)).collect();
        let wrong = || {
            Error::malformed("not a row of a bitmap")
                .expected(format_args!("{} bits in hexadecimal", self.letter.width), line)
        };
        self.letter.cover.extend(row.ok_or_else(wrong)?);
        self.rows_left -= 1;
        Ok(())
    }

    fn take(&mut self, line: &str) -> Result<()> {
        if self.rows_left > 0 {
            return self.take_row(line);
        }
        let (word, rest) = line.split_once(char::is_whitespace).map_or((line, ""), |(word, rest)| (word, rest.trim()));
        let unsupported =
            |what: &str| Err(Error::unsupported(format!("{what}; save it with Unicode codes and 1 bit a pixel")));
        let value = rest.trim_matches('"').to_ascii_uppercase();
        match word {
            "SIZE" if rest.split_whitespace().nth(3).is_some_and(|bits| bits != "1") => {
                return unsupported("it has greys");
            }
            "CHARSET_REGISTRY" if !["ISO10646", "ISO8859", "UNICODE", "FONTSPECIFIC"].contains(&&*value) => {
                return unsupported("its codes are not Unicode");
            }
            "CHARSET_ENCODING" if !["0", "1", ""].contains(&&*value) => {
                return unsupported("its codes are not Unicode");
            }
            "STARTCHAR" => {
                (self.character, self.height, self.is_in_letter) = (None, 0, true);
                self.letter = Letter { advance: self.usual_advance, ..Letter::default() };
            }
            "ENCODING" => self.character = rest.parse().ok().and_then(char::from_u32),
            "DWIDTH" if self.is_in_letter => [self.letter.advance] = numbers(rest)?,
            "DWIDTH" => [self.usual_advance] = numbers(rest)?,
            "BBX" => {
                let [width, height, left, bottom] = numbers(rest)?;
                (self.letter.width, self.height) = (width.max(0) as usize, height.max(0) as usize);
                (self.letter.left, self.letter.top, self.letter.cover) = (left, bottom + height, Vec::new());
            }
            "BITMAP" if self.letter.width > 0 => self.rows_left = self.height,
            "ENDCHAR" => {
                let letter = std::mem::take(&mut self.letter);
                self.letters.extend(self.character.take().map(|character| (character, letter)));
                self.is_in_letter = false;
            }
            "ENDFONT" => self.has_ended = true,
            _ => {}
        }
        Ok(())
    }
}

/// The letters that have a character.
pub fn read_bdf(text: &str) -> Result<BTreeMap<char, Letter>> {
    let mut parser = Parser::default();
    for (number, line) in (1..).zip(text.lines().map(str::trim)).filter(|(_, line)| !line.is_empty()) {
        parser.take(line).within(format_args!("line {number}"))?;
    }
    if parser.has_ended {
        Ok(parser.letters)
    } else {
        Err(Error::malformed("the file is cut short: it has no ENDFONT"))
    }
}

/// Writes a font whose lines reach `ascent` rows above the baseline and `descent` below. A pixel is set if it is half covered.
pub fn write_bdf(
    out: &mut dyn Write,
    name: &str,
    [ascent, descent]: [i32; 2],
    fallback: Option<char>,
    letters: &BTreeMap<char, Letter>,
) -> Result<()> {
    let (name, size) = (name.replace(|own: char| !own.is_ascii_alphanumeric(), "_"), ascent + descent);
    let left = letters.values().map(|letter| letter.left).min().unwrap_or(0);
    let right = letters.values().map(|letter| letter.left + letter.width as i32).max().unwrap_or(0);
    let average = letters.values().map(|letter| 10 * letter.advance).sum::<i32>() / letters.len().max(1) as i32;
    let mut properties = vec![
        format!("FAMILY_NAME \"{name}\""),
        format!("PIXEL_SIZE {size}"),
        format!("FONT_ASCENT {ascent}"),
        format!("FONT_DESCENT {descent}"),
        "CHARSET_REGISTRY \"ISO10646\"".into(),
        "CHARSET_ENCODING \"1\"".into(),
    ];
    properties.extend(fallback.map(|character| format!("DEFAULT_CHAR {}", u32::from(character))));
    let out = &mut std::io::BufWriter::new(out);
    writeln!(out, "STARTFONT 2.1\nFONT -parapara-{name}-Medium-R-Normal--{size}-{size}0-72-72-P-{average}-ISO10646-1")?;
    writeln!(out, "SIZE {size} 72 72\nFONTBOUNDINGBOX {} {size} {left} {}", right - left, -descent)?;
    writeln!(
        out,
        "STARTPROPERTIES {}\n{}\nENDPROPERTIES\nCHARS {}",
        properties.len(),
        properties.join("\n"),
        letters.len()
    )?;
    for (&character, Letter { left, top, width, advance, cover, .. }) in letters {
        let (code, rows) = (u32::from(character), cover.chunks((*width).max(1)));
        writeln!(
            out,
            "STARTCHAR uni{code:04X}\nENCODING {code}\nSWIDTH {} 0\nDWIDTH {advance} 0",
            1000 * advance / size
        )?;
        writeln!(out, "BBX {width} {} {left} {}\nBITMAP", rows.len(), top - rows.len() as i32)?;
        for row in rows {
            let byte = |pixels: &[u8]| pixels.iter().zip(0..).map(|(&cover, x)| (cover & 0x80) >> x).sum::<u8>();
            row.chunks(8).try_for_each(|pixels| write!(out, "{:02X}", byte(pixels)))?;
            writeln!(out)?;
        }
        writeln!(out, "ENDCHAR")?;
    }
    writeln!(out, "ENDFONT")?;
    Ok(out.flush()?)
}

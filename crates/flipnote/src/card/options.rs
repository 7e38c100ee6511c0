//! `option.bin`: the settings in a console's save.

use std::fmt;
use std::ops::{Range, RangeInclusive};

use parapara_core::{Error, Faults, Result, Severity, little_endian};

use crate::ConsoleId;

const SIZE: usize = 256;
const ID: Range<usize> = 0x10..0x18;
const CHECKSUM: usize = 0x18;
const PAGES: RangeInclusive<u8> = 1..=4;

#[derive(Clone, Copy)]
enum Coding {
    Hand,
    Switch { on: u8 },
    Pages,
    Id,
    Date,
}

static FIELDS: [(&str, Range<usize>, Coding); 8] = [
    ("id", ID, Coding::Id),
    ("birthday", 0x1A..0x1E, Coding::Date),
    ("stylus", 1..2, Coding::Hand),
    ("sound_effects", 2..3, Coding::Switch { on: 0 }),
    ("advanced_tools", 0xC..0xD, Coding::Switch { on: 1 }),
    ("pages_to_trace", 0xD..0xE, Coding::Pages),
    ("frog", 0xE..0xF, Coding::Switch { on: 1 }),
    ("start_on_calendar", 0xF..0x10, Coding::Switch { on: 1 }),
];

/// The value of one option. It displays as [`Options::set`] takes it.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Setting {
    /// On or off.
    Switch(bool),
    /// A count.
    Number(u8),
    /// A word, a date or an ID.
    Text(String),
    /// Bytes with no known meaning, shown as `0x` and their digits in stored order.
    Unknown(Vec<u8>),
}

impl fmt::Display for Setting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Switch(on) => f.write_str(if *on { "on" } else { "off" }),
            Self::Number(number) => write!(f, "{number}"),
            Self::Text(text) => f.write_str(text),
            Self::Unknown(bytes) => write!(f, "0x{:X}", base16ct::HexDisplay(bytes)),
        }
    }
}

fn is_date(year: u16, month: u8, day: u8) -> bool {
    let is_leap = year.is_multiple_of(4) && (!year.is_multiple_of(100) || year.is_multiple_of(400));
    let days = match month {
        2 => 28 + u8::from(is_leap),
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    };
    (1900..=2112).contains(&year) && (1..=12).contains(&month) && (1..=days).contains(&day)
}

fn id_from(bytes: &[u8]) -> ConsoleId {
    ConsoleId(little_endian(bytes))
}

impl Coding {
    fn read(self, bytes: &[u8]) -> Setting {
        match (self, bytes) {
            (Self::Hand, &[hand @ 0..=1]) => Setting::Text(["right", "left"][usize::from(hand)].into()),
            (Self::Switch { on }, &[stored @ 0..=1]) => Setting::Switch(stored == on),
            (Self::Pages, &[pages]) if PAGES.contains(&pages) => Setting::Number(pages),
            (Self::Id, _) => Setting::Text(id_from(bytes).to_string()),
            (Self::Date, &[low, high, month, day]) if is_date(u16::from_le_bytes([low, high]), month, day) => {
                Setting::Text(format!("{}-{month:02}-{day:02}", u16::from_le_bytes([low, high])))
            }
            _ => Setting::Unknown(bytes.into()),
        }
    }

    fn write(self, text: &str) -> Option<Vec<u8>> {
        if let Some(digits) = text.strip_prefix("0x") {
            return base16ct::mixed::decode_vec(digits).ok();
        }
        Some(match (self, text) {
            (Self::Hand, "right") => vec![0],
            (Self::Hand, "left") => vec![1],
            (Self::Switch { on }, "on" | "true" | "yes") => vec![on],
            (Self::Switch { on }, "off" | "false" | "no") => vec![on ^ 1],
            (Self::Pages, _) => vec![text.parse().ok().filter(|pages| PAGES.contains(pages))?],
            (Self::Id, _) => text.parse::<ConsoleId>().ok()?.0.to_le_bytes().into(),
            (Self::Date, _) => {
                let [year, month, day] = text.split('-').collect::<Vec<_>>().try_into().ok()?;
                let (year, month, day) = (year.parse().ok()?, month.parse().ok()?, day.parse().ok()?);
                is_date(year, month, day).then(|| [year.to_le_bytes(), [month, day]].concat())?
            }
            _ => return None,
        })
    }

    fn choices(self) -> &'static str {
        match self {
            Self::Hand => "right or left",
            Self::Switch { .. } => "on or off",
            Self::Pages => "1 to 4",
            Self::Id => "16 hexadecimal digits",
            Self::Date => "a date from 1900-01-01 to 2112-12-31",
        }
    }
}

/// A console's options. Bytes of unknown meaning are kept.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Options {
    /// With zeros in place of the checksum.
    bytes: [u8; SIZE],
    /// The stored checksum, if it is not the right one. Changing an option clears it.
    pub wrong_checksum: Option<u16>,
}

impl Options {
    /// The name of the file.
    pub const FILE_NAME: &str = "option.bin";

    /// Reads the file. A wrong checksum is no error.
    pub fn parse(data: &[u8]) -> Result<Self> {
        let wrong_size = |_| Error::malformed("the options have the wrong size").expected("256 bytes", data.len());
        let mut options = Self { bytes: data.try_into().map_err(wrong_size)?, wrong_checksum: None };
        let stored = u16::from_le_bytes([CHECKSUM, CHECKSUM + 1].map(|at| std::mem::take(&mut options.bytes[at])));
        options.wrong_checksum = Some(stored).filter(|&stored| stored != options.checksum());
        Ok(options)
    }

    /// The right checksum.
    pub fn checksum(&self) -> u16 {
        self.bytes.iter().zip(0..=u8::MAX).map(|(byte, offset)| u16::from(byte ^ offset)).sum()
    }

    /// The console's Flipnote Studio ID.
    pub fn id(&self) -> ConsoleId {
        id_from(&self.bytes[ID])
    }

    /// Each known option, with its key.
    pub fn settings(&self) -> impl Iterator<Item = (&'static str, Setting)> {
        FIELDS.iter().map(|(key, range, coding)| (*key, coding.read(&self.bytes[range.clone()])))
    }

    /// Changes one option.
    pub fn set(&mut self, key: &str, value: &str) -> Result<()> {
        let wanted = key.trim().to_lowercase().replace('-', "_");
        let Some((key, range, coding)) = FIELDS.iter().find(|field| field.0 == wanted) else {
            let keys: Vec<_> = FIELDS.iter().map(|field| field.0).collect();
            return Err(Error::request("no such option").expected(format_args!("one of {}", keys.join(", ")), key));
        };
        let bytes = coding.write(&value.trim().to_lowercase()).filter(|bytes| bytes.len() == range.len());
        let bytes = bytes.ok_or_else(|| Error::request("not a value").expected(coding.choices(), value).within(key))?;
        self.bytes[range.clone()].copy_from_slice(&bytes);
        self.wrong_checksum = None;
        Ok(())
    }

    /// The file with zeros in place of the known options and the checksum.
    #[doc(hidden)]
    pub fn unknown_bytes(&self) -> Vec<u8> {
        let mut bytes = self.bytes.to_vec();
        FIELDS.iter().for_each(|(_, range, _)| bytes[range.clone()].fill(0));
        bytes
    }

    /// What is wrong with it.
    pub fn faults(&self) -> Faults {
        let mut faults = Faults::default();
        if let Some(stored) = self.wrong_checksum {
            let error = Error::malformed("it does not match the options").at("checksum", CHECKSUM);
            faults.add(Severity::Damage, error.expected(format!("{:04X}", self.checksum()), format!("{stored:04X}")));
        }
        for ((key, range, coding), (_, setting)) in FIELDS.iter().zip(self.settings()) {
            if matches!(setting, Setting::Unknown(_)) {
                faults
                    .warn(Error::malformed("unknown value").at(*key, range.start).expected(coding.choices(), setting));
            }
        }
        faults
    }

    /// The file.
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = self.bytes.to_vec();
        let checksum = self.wrong_checksum.unwrap_or_else(|| self.checksum());
        bytes[CHECKSUM..][..2].copy_from_slice(&checksum.to_le_bytes());
        bytes
    }
}

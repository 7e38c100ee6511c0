//! The sections of a file, and their CRCs.

use std::ops::Range;

use parapara_core::{Error, Faults, Reader, Result, Severity, Source};

pub(super) const CRC: usize = 4;
pub(super) const SECTION_HEADER: usize = 8;
/// What a text editor puts in place of every byte that is not UTF-8.
const REPLACEMENT: &[u8] = b"\xEF\xBF\xBD";

/// In stored order.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Section {
    Header,
    Icon,
    Thumbnail,
    Layers,
    FrameInfos,
    Sound,
}

impl Section {
    pub const ALL: [Self; 6] = [Self::Header, Self::Icon, Self::Thumbnail, Self::Layers, Self::FrameInfos, Self::Sound];

    pub fn magic(self) -> &'static [u8; 4] {
        [b"KFH\x14", b"KIC\x03", b"KTN\x02", b"KMC\x02", b"KMI\x05", b"KSN\x01"][self as usize]
    }

    pub fn name(self) -> String {
        format!("{} section", self.magic()[..3].escape_ascii())
    }

    /// Where in its body its CRC is, which covers all that follows it.
    pub fn crc_offset(self) -> Option<usize> {
        match self {
            Self::Header | Self::Thumbnail | Self::Layers => Some(0),
            Self::Sound => Some(24),
            Self::Icon | Self::FrameInfos => None,
        }
    }
}

#[derive(Debug, Clone)]
pub(super) struct Container {
    /// Each with its body. The last may be cut short.
    pub sections: Vec<(Section, Range<usize>)>,
    /// Where the signature starts.
    pub end: usize,
    /// Why the sections stop early, if they do.
    pub damage: Option<Error>,
}

impl Container {
    /// Reads only the headers of the sections.
    pub fn read(source: &dyn Source) -> Result<Self> {
        // The source may be the rest of a card image. This leaves room to add to an offset.
        let size = source.size().min(isize::MAX as u64) as usize;
        let mut container = Self { sections: Vec::new(), end: 0, damage: None };
        while let Ok(head) = source.read_range(container.end as u64..(container.end + SECTION_HEADER) as u64, "section")
        {
            let is_next =
                |section: &Section| head.starts_with(&section.magic()[..3]) && container.find(*section).is_none();
            // The first magic is what makes a file a 3DS's, so all of it counts.
            let is_known = container.end > 0 || super::kind_of(&head).is_some();
            let Some(section) = Section::ALL.into_iter().find(is_next).filter(|_| is_known) else { break };
            if container.end == 0 && head[4..].starts_with(REPLACEMENT) {
                return Err(Error::malformed("the file was ruined by conversion to text")
                    .advising("fetch it again, as a binary file"));
            }
            let start = container.end + SECTION_HEADER;
            let end = start as u64 + u64::from(Reader::at(&head, 4).u32("size")?);
            container.end = end.min(size as u64) as usize;
            container.sections.push((section, start..container.end));
            if end > size as u64 {
                let error =
                    Error::malformed("the file is cut short, or this size is wrong").at(section.name(), start - 4);
                container.damage = Some(error.expected(format_args!("a file of at least {end} bytes"), size));
            }
        }
        let is_note = container.find(Section::Thumbnail).is_some();
        let needed = [Section::Layers, Section::FrameInfos].into_iter().chain(is_note.then_some(Section::Sound));
        // A note that a PC tool wrote may have no sound, but then its signature follows.
        let missing = needed.filter(|&section| container.find(section).is_none());
        let mut missing =
            missing.filter(|&section| section != Section::Sound || size != container.end + super::SIGNATURE_SIZE);
        if let (None, Some(section)) = (&container.damage, missing.next()) {
            let problem = if container.end + SECTION_HEADER > size {
                "the file is cut short"
            } else {
                "it is missing, or the size before it is wrong"
            };
            container.damage = Some(Error::malformed(problem).at(section.name(), container.end));
        }
        Ok(container)
    }

    /// Fails unless every section is there.
    pub fn whole(self) -> Result<Self> {
        self.damage.clone().map_or(Ok(self), Err)
    }

    pub fn find(&self, section: Section) -> Option<Range<usize>> {
        self.sections.iter().find(|(found, _)| *found == section).map(|(_, body)| body.clone())
    }

    pub fn require(&self, section: Section) -> Result<Range<usize>> {
        self.find(section).ok_or_else(|| Error::malformed(format!("the file has no {}", section.name())))
    }

    pub fn check_crcs(&self, data: &[u8], faults: &mut Faults) {
        for (section, body) in &self.sections {
            let Some(offset) = section.crc_offset().map(|offset| body.start + offset) else { continue };
            let reader = &mut Reader::at(&data[..body.end], offset);
            let Ok(stored) = reader.u32("CRC") else { continue };
            let right = crc32fast::hash(reader.rest());
            if stored != right {
                let error = Error::malformed("it does not match").at(format!("CRC of the {}", section.name()), offset);
                faults.add(
                    Severity::Damage,
                    error.expected(format_args!("{right:#010X}"), format_args!("{stored:#010X}")),
                );
            }
        }
    }
}

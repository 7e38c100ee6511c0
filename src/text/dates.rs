//! The dates of a console's clock, which knows no time zone.

use jiff::{SignedDuration, civil};
use parapara_core::{Error, Result};
use parapara_flipnote::Timestamp;

const EPOCH: civil::DateTime = civil::datetime(2000, 1, 1, 0, 0, 0, 0);

/// The date and time that the console's clock showed when it wrote `stamp`.
pub(crate) fn wall_time(stamp: Timestamp) -> civil::DateTime {
    EPOCH.saturating_add(SignedDuration::from_secs(stamp.0.into()))
}

/// The stamp of a console whose clock shows `time`.
pub(crate) fn stamp(time: civil::DateTime) -> Result<Timestamp> {
    let seconds = time.duration_since(EPOCH).as_secs().try_into();
    seconds.map(Timestamp).map_err(|_| Error::request("a note cannot have this date").expected("2000 to 2135", time))
}

/// Reads a date such as `2015-05-10T20:02:36`. A space may stand for the `T`, and the seconds or the whole time may be
/// left out.
pub(crate) fn parse(text: &str) -> Result<Timestamp> {
    let unreadable = |_| Error::request("not a date").expected("2015-05-10 or 2015-05-10T20:02:36", text);
    stamp(text.trim().parse().map_err(unreadable)?)
}

//! The console's clock, which knows no time zone, beside this computer's.

use std::time::SystemTime;

use jiff::{SignedDuration, civil, tz::TimeZone};
use parapara_flipnote::Timestamp;

const EPOCH: civil::DateTime = civil::datetime(2000, 1, 1, 0, 0, 0, 0);

/// What the console's clock showed.
pub(crate) fn wall_time(stamp: Timestamp) -> civil::DateTime {
    EPOCH.saturating_add(SignedDuration::from_secs(stamp.0.into()))
}

/// The moment at which this computer's clock showed the same, so that a file manager shows the console's time.
pub(crate) fn moment(stamp: Timestamp) -> Option<SystemTime> {
    TimeZone::system().to_timestamp(wall_time(stamp)).and_then(SystemTime::try_from).ok()
}

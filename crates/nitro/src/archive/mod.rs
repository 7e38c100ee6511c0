//! Archives and ROMs.

mod banner;
mod crc;

pub use banner::{Banner, Icon, IconAnimation, Step};
pub(crate) use crc::crc16;

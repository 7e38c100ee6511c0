//! The engine's storage on a real computer, and the HTTP server. Nothing else in the library touches the system.

mod device;
mod disk;
mod ffmpeg;
mod host;
mod open_file;
#[cfg(feature = "viewer")]
mod server;
#[cfg(windows)]
mod wildcards;
#[cfg(windows)]
mod windows;
mod writing;

pub(crate) use disk::Disk;
pub(crate) use host::Computer;
#[cfg(feature = "viewer")]
pub use server::Server;
#[cfg(windows)]
pub use wildcards::expand_wildcards;
pub use writing::abandon_unfinished_outputs;

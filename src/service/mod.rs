//! The page's API as a function from a request to a reply, and the static gallery. `docs/page.md` and `docs/viewer.md` describe them.

#[cfg(feature = "viewer")]
mod assets;
mod cache;
mod collection;
mod companions;
mod damage;
mod dropped;
mod entries;
mod file_index;
#[cfg(feature = "viewer")]
mod gallery;
mod info;
mod making;
mod pairings;
mod patches;
mod path_encoding;
mod raw;
mod render;
mod reply;
mod request;
mod routes;
mod saving;
mod semaphore;
mod tree;
mod wording;
#[cfg(feature = "worker")]
mod worker;

#[cfg(feature = "viewer")]
pub use gallery::Gallery;
pub use reply::Reply;
pub use request::Request;
pub use routes::Service;
pub(crate) use semaphore::Semaphore;
#[cfg(feature = "worker")]
pub use worker::{Clock, Listener, PageFile, Worker, Zip};

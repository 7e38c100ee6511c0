//! The page's API as a function from a request to a reply, and the static gallery. `docs/page.md` and `docs/viewer.md` describe them.

mod assets;
mod cache;
mod collection;
mod companions;
mod damage;
mod dropped;
mod entries;
mod file_index;
mod gallery;
mod info;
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

pub use gallery::Gallery;
pub use reply::Reply;
pub use request::Request;
pub use routes::Service;
pub(crate) use semaphore::Semaphore;

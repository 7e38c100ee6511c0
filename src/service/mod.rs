//! The page's API as a function from a request to a reply, and the static gallery. `docs/viewer.md` describes both.

mod assets;
mod cache;
mod collection;
mod dropped;
mod entries;
mod gallery;
mod path_encoding;
mod render;
mod reply;
mod request;
mod routes;
mod semaphore;
mod tree;

pub use gallery::Gallery;
pub use reply::Reply;
pub use request::Request;
pub use routes::Service;
pub(crate) use semaphore::Semaphore;

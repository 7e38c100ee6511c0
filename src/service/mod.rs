//! The page's API as a function from a request to a reply, and the static gallery. `docs/viewer.md` describes both.

mod assets;
mod cache;
mod collection;
mod dropped;
mod entries;
mod gallery;
mod gate;
mod path_encoding;
mod render;
mod reply;
mod request;
mod routes;
mod tree;

pub use gallery::Gallery;
pub(crate) use gate::Gate;
pub use reply::Reply;
pub use request::Request;
pub use routes::Service;

//! Each file here replaces a module whose feature is off, with functions that return an error. So the API is the same
//! in every build, and no caller needs a `cfg`.

use parapara_core::{Error, Result};

#[allow(dead_code, reason = "with every feature on, nothing is refused")]
pub(crate) fn refuse<T>(job: &str, feature: &str) -> Result<T> {
    Err(Error::unsupported(format!("this build of parapara cannot {job}"))
        .advising(format!("build it with the `{feature}` feature")))
}

//! Stored JSON of ours, which carries a format version.

use crate::support::error::{Error, Problem, Result};
use crate::support::wording::excerpt;

/// Reads any format up to `format`. The `format` is looked at first, so that a newer file is not called damaged.
pub fn from_json<T: serde::de::DeserializeOwned>(text: &str, format: u64) -> Result<T> {
    #[derive(serde::Deserialize)]
    struct Versioned {
        format: u64,
    }
    let damaged =
        |cause: serde_json::Error| Problem::at(cause.line(), format!("damaged: {}", excerpt(&cause.to_string())));
    match serde_json::from_str::<Versioned>(text).map_err(damaged)?.format {
        found if (1..=format).contains(&found) => Ok(serde_json::from_str(text).map_err(damaged)?),
        found => Err(Error::other_format(found, format)),
    }
}

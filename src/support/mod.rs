//! Helpers that know nothing of the subject.

pub mod checksum;
pub mod content;
pub mod encoding;
pub mod error;
pub mod escape;
pub mod file_set;
pub mod files;
pub mod notation;
pub mod numbers;
pub mod output_record;
pub mod random;
pub mod scratch;
pub mod sums;
pub mod versioned;
pub mod wording;
pub mod zip_format;

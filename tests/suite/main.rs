//! Runs the real binary. Tests that need another program are ignored; `.ci/run` runs them.

mod archive_audit;
mod audit_forms;
mod browser;
mod build;
mod canon;
mod census;
mod commands;
mod construct;
mod deposit;
mod harness;
mod latex;
mod manuscript_audit;
mod markdown;
mod peers;
mod properties;
mod reading;
mod record_life;
mod slurm;
mod solve;
mod sources;
mod stored;
mod verify;
mod zenodo;

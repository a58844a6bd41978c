use std::process::Stdio;

use crate::harness::*;

const COMMANDS: [&str; 13] = [
    "build",
    "init",
    "verify",
    "canon",
    "render",
    "audit",
    "info",
    "solve",
    "scale",
    "census",
    "deposit",
    "completions",
    "man",
];

#[test]
fn every_command_has_an_example_a_manual_section_and_completion() {
    let folder = Folder::new();
    let (manual, completions) = (folder.ok("man").out, folder.ok("completions bash").out);
    for command in COMMANDS {
        folder.ok(&format!("{command} --help")).says("Example").says(&format!("\n  c5cert {command}"));
        assert!(manual.contains(&format!("C5CERT {}", command.to_uppercase())) && completions.contains(command));
    }
    folder.run("frobnicate").exits(2);
}

#[test]
fn a_closed_pipe_is_no_crash_and_hides_no_failure() {
    let folder = Folder::project().with("certificates/bad", "A0\n");
    for (arguments, code) in [("solve 105 115 125", 0), ("verify certificates", 1)] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let status = folder.command(arguments).stdout(writer).stderr(Stdio::null()).status().unwrap();
        assert_eq!(status.code(), Some(code));
    }
}

#[test]
fn init_builds_at_once_and_overwrites_nothing() {
    let folder = Folder::new();
    folder.ok("init new");
    folder.ok("build new").says("Verified 1 certificate");
    folder.write("new/paper/paper.md", "Mine.\n");
    folder.write("new/c5cert.toml", "");
    let before = folder.files("");
    folder.ok("init new").says("kept").never_says("created");
    assert_eq!(folder.files(""), before);

    let started = Folder::project().with("paper/main.tex", "\\documentclass{article}");
    started.ok("init");
    assert!(!started.has("paper/paper.md"));
    assert_eq!(started.files("certificates").len(), 1);
}

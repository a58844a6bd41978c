//! Large certificates, which are read, checked and printed on several threads, and not kept in memory.

use crate::harness::*;

const LARGE: &str = "certificates/k501_703_1003_decomposition.txt";
/// Large enough for two threads.
const MIDDLING: &str = "k251_353_503_decomposition.txt";

#[test]
fn threads_change_no_result_and_hide_no_fault() {
    let folder = Folder::new();
    let text = folder.ok("solve 251 353 503 --method construct").out;
    let shuffled = scrambled(&text);
    let lines: Vec<&str> = shuffled.lines().collect();
    let with_line = |at: usize, line: &str| [&lines[..at], &[line], &lines[at + 1..]].concat().join("\n") + "\n";
    for jobs in [5, 1].into_iter().step_by(stride()) {
        folder.write(MIDDLING, &shuffled);
        folder.ok(&format!("verify {MIDDLING} --jobs {jobs}")).says("78483 cycles");
        assert!(folder.ok(&format!("canon {MIDDLING} --jobs {jobs}")).out == text);
        folder.write(MIDDLING, format!("{shuffled}A0"));
        folder.run(&format!("verify {MIDDLING} --jobs {jobs}")).exits(1);
        for at in [lines.len() / 2, 0, lines.len() - 1].into_iter().step_by(stride()) {
            folder.write(MIDDLING, with_line(at, &lines[at].to_lowercase()));
            assert!(folder.ok(&format!("canon {MIDDLING} --jobs {jobs}")).says("spelled another way").out == text);
            folder.write(MIDDLING, with_line(at, &format!("{}\n{}", lines[at], lines[at])));
            folder.run(&format!("verify {MIDDLING} --jobs {jobs}")).exits(1).says("used twice");
            folder.write(MIDDLING, with_line(at, &format!("{} A0 B0", lines[at])));
            folder.run(&format!("verify {MIDDLING} --jobs {jobs}")).exits(1).says(&format!(":{}: ", at + 1));
            // The two copies of a cycle fall to different threads.
            folder.write(MIDDLING, with_line(at, lines[(at + lines.len() / 2) % lines.len()]));
            folder.run(&format!("verify {MIDDLING} --jobs {jobs}")).exits(1).says("used twice");
        }
    }
}

#[test]
fn a_large_certificate_has_appendices_only_if_they_are_asked_for() {
    let folder = Folder::new();
    folder.ok("solve 501 703 1003 --method construct --out certificates");
    folder.ok("build").says("K(501,703,1003) has more than a million edges");
    let cycles = "paper/generated/k501_703_1003-cycles.tex";
    assert!(!folder.has(cycles));
    for (zip, name) in [("deposit/certificates-1.zip", "certificates-1/data"), ("arxiv.zip", "anc")] {
        assert!(unzip(&folder.bytes(&format!("dist/{zip}")))[&format!("{name}/{LARGE}")] == folder.bytes(LARGE));
    }
    assert!(folder.bytes(&format!("dist/site/{LARGE}")) == folder.bytes(LARGE));
    folder.write(
        "paper/main.tex",
        r"\documentclass{article}\begin{document}\input{generated/k501_703_1003-cycles}\end{document}",
    );
    folder.ok("build").never_says("million");
    assert!(folder.has(cycles));
}

#[test]
fn a_build_clears_what_a_killed_one_left_and_leaves_nothing_itself() {
    let folder = Folder::project().with("dist/.c5cert-work-killed/lock", "").with("dist/.c5cert-work-killed/0", "half");
    folder.ok("build");
    assert!(!folder.files("dist").keys().any(|name| name.contains(".c5cert-work")));
}

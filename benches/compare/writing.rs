//! The writing loop on a paper of about thirty pages, against latexmk and Quarto.

use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::Stdio;
use std::time::{Duration, Instant};

use crate::measure::{Cost, Result, measure};
use crate::{BINARY, c5cert, command, header};

const SECTIONS: usize = 30;
const RUNS: usize = 7;
const SENTENCE: &str = "Each vertex $v_i$ of the graph lies on $d(v_i)/2$ of the cycles, and so its degree is even. ";

/// `section` has places for its number and its prose. One word depends on the draft.
fn text(section: &str, draft: usize) -> String {
    let prose = (SENTENCE.repeat(8) + "\n\n").repeat(4);
    let sections = (0..SECTIONS).map(|number| section.replace("NUMBER", &number.to_string()).replace("PROSE", &prose));
    format!("This is draft{draft}.\n\n{}", sections.collect::<String>())
}

fn latex(draft: usize) -> String {
    let section = "\\section{Part NUMBER}\\label{sNUMBER}\nPROSE\\begin{equation}\\label{eNUMBER} \\sum_i d(v_i) = 2e \\end{equation}\nSee \\eqref{eNUMBER} and \\cite{wNUMBER}.\n";
    format!(
        "\\documentclass[11pt]{{article}}\\usepackage{{amsmath,amssymb,amsthm,graphicx,hyperref}}\n\\begin{{document}}\\tableofcontents\n{}\\bibliographystyle{{plain}}\\bibliography{{references}}\\end{{document}}\n",
        text(section, draft)
    )
}

fn markdown(draft: usize) -> String {
    let section = "# Part NUMBER\n\nPROSE$$\\sum_i d(v_i) = 2e$$ {#eq-NUMBER}\n\nSee @eq-NUMBER and [@wNUMBER].\n\n";
    format!("---\ntitle: A paper\ntoc: true\nbibliography: references.bib\n---\n\n{}", text(section, draft))
}

/// Each tool gets a folder of its own with the same files.
fn start(folder: &str, name: &str, text: &str) -> Result<String> {
    let work = |number| {
        format!("@article{{w{number}, author={{A. Writer}}, title={{Work {number}}}, journal={{J}}, year=2000}}\n")
    };
    fs::create_dir_all(format!("{folder}/paper"))?;
    fs::write(format!("{folder}/paper/references.bib"), (0..SECTIONS).map(work).collect::<String>())?;
    c5cert(&format!("solve 9 19 23 --out {folder}/certificates"), 1)?;
    let path = format!("{folder}/paper/{name}");
    Ok(fs::write(&path, text).map(|()| path)?)
}

fn after_edits(path: &str, text: fn(usize) -> String, mut run: impl FnMut(usize) -> Result<Cost>) -> Result<Cost> {
    let mut draft = 0;
    Cost::median(RUNS, || {
        draft += 1;
        // latexmk goes by dates in whole seconds, and the preview should be idle.
        std::thread::sleep(Duration::from_secs(2));
        fs::write(path, text(draft))?;
        run(draft)
    })
}

fn until_served(address: &str, draft: usize) -> Result<Cost> {
    let start = Instant::now();
    while start.elapsed().as_secs() < 60 {
        let (mut stream, mut page) = (TcpStream::connect(address)?, String::new());
        stream.write_all(b"GET / HTTP/1.1\r\nHost: localhost\r\n\r\n")?;
        stream.read_to_string(&mut page)?;
        if page.contains(&format!("draft{draft}.")) {
            return Ok(Cost { seconds: start.elapsed().as_secs_f64(), ..Cost::default() });
        }
        std::thread::sleep(Duration::from_millis(2));
    }
    Err("the preview never showed the change".into())
}

pub fn against_peers() -> Result<()> {
    header(&["Work", "c5cert", "Against", "Its time", "Times faster"]);
    let row = |work: &str, ours: Cost, peer: &str, theirs: Cost| {
        let [ours, theirs] = [ours, theirs].map(|cost| 1000.0 * cost.seconds);
        println!("| {work} | {ours:.0} ms | {peer} | {theirs:.0} ms | {:.2} |", theirs / ours);
    };
    let (ours, theirs) = (start("ours", "main.tex", &latex(0))?, start("theirs", "main.tex", &latex(0))?);
    let build = || c5cert("build ours", 1);
    let latexmk = || measure(command("latexmk", "-pdf -synctex=1 main.tex").current_dir("theirs/paper"));
    build().and(latexmk())?;
    row("`build`, nothing changed", Cost::median(RUNS, build)?, "latexmk", Cost::median(RUNS, latexmk)?);
    row(
        "`build`, one word changed",
        after_edits(&ours, latex, |_| build())?,
        "latexmk",
        after_edits(&theirs, latex, |_| latexmk())?,
    );

    let (ours, theirs) = (start("served", "paper.md", &markdown(0))?, start("rendered", "paper.md", &markdown(0))?);
    let mut server = command(BINARY, "serve served --port 0").stdout(Stdio::piped()).stderr(Stdio::null()).spawn()?;
    let mut lines = BufReader::new(server.stdout.take().ok_or("no output")?).lines();
    let address = lines.next().ok_or("no address")??.split('/').nth(2).unwrap_or_default().to_owned();
    let preview = after_edits(&ours, markdown, |draft| until_served(&address, draft));
    server.kill().and_then(|()| server.wait())?;
    let quarto =
        after_edits(&theirs, markdown, |_| measure(&mut command("quarto", &format!("render {theirs} --to html"))))?;
    row("From saving `paper.md` to the new page", preview?, "`quarto render`", quarto);
    Ok(())
}

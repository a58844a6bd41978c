//! `c5cert serve`

use std::path::PathBuf;
use std::process::{Command, Stdio};

use super::console;
use crate::serve::{self, Event};
use crate::support::error::{Cannot, Error, Result};

/// Show the web edition and the PDF in a browser, and build them anew whenever a file changes
#[derive(clap::Args)]
#[command(after_help = "Example:\n  c5cert serve --open")]
pub struct Arguments {
    /// The project: a folder with certificates/ in it
    #[arg(default_value = ".")]
    dir: PathBuf,
    /// The port on this machine [default: 8055, or any free one]
    #[arg(long, value_name = "N")]
    port: Option<u16>,
    /// Open the page in your browser
    #[arg(long)]
    open: bool,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    if !arguments.dir.join("certificates").is_dir() {
        return Err(Error::failed("no project: there is no certificates/ here; `c5cert init` starts one")
            .in_file(&arguments.dir));
    }
    let listener = serve::listen(arguments.port)?;
    let address = format!("http://{}/", listener.local_addr().cannot("listen on", "the port")?);
    console::line(format!("Serving {address} until Ctrl-C"))?;
    if arguments.open && open(&address).is_err() {
        console::note("no browser could be opened; go to that address yourself");
    }
    serve::run(&arguments.dir, &listener, &|event| match event {
        Event::Built(notes) => {
            for note in notes.iter() {
                console::note(note);
            }
            // The preview goes on if nobody reads this.
            let _ = console::line("Built");
        }
        Event::Failed(problems) => console::errors(problems),
    })
}

fn open(address: &str) -> std::io::Result<()> {
    let opener = match std::env::consts::OS {
        "macos" => "open",
        "windows" => "explorer",
        _ => "xdg-open",
    };
    let program = std::env::var_os("BROWSER").filter(|name| !name.is_empty()).unwrap_or_else(|| opener.into());
    Command::new(program)
        .arg(address)
        .stdin(Stdio::null())
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .spawn()
        .map(drop)
}

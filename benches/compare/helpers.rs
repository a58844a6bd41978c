//! Work for child processes. A child's peak memory counts its parent's, so the parent stays small.

use std::io::{self, Write};
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::time::Duration;
use std::{fs, process, thread};

use c5cert::{Claim, Decomposition, Method, Triple};
use exact_covers::{DlSolver, Solver};
use sha2::{Digest, Sha256};

use crate::measure::Result;

pub const GAVE_UP: i32 = 75;
pub const PATIENCE: Duration = Duration::from_secs(60);
/// About 4 GiB of dancing links.
const MAX_ROWS: usize = 20_000_000;

#[derive(clap::Subcommand)]
pub enum Helper {
    #[command(hide = true)]
    Shuffled { file: PathBuf, r: u64, s: u64, t: u64 },
    #[command(hide = true)]
    DancingLinks { r: usize, s: usize, t: usize },
    #[command(hide = true)]
    Bose { file: PathBuf, order: usize },
    #[command(hide = true)]
    Read { file: PathBuf },
    #[command(hide = true)]
    Find { graph: String, seed: u64 },
}

impl Helper {
    pub fn run(self) -> Result<()> {
        match self {
            Self::Shuffled { file, r, s, t } => {
                Ok(fs::write(file, shuffled(&c5cert::solve(Triple::new(r, s, t)?, Method::Climb, 1)?.to_text()))?)
            }
            Self::Bose { file, order } => {
                let (header, body) = (format!("graph: K{order}\nblocks: C3\n\n"), shuffled(&bose(order)));
                let bracketed = body.lines().map(|line| format!("[{}],\n", line.replace(' ', ", ")));
                fs::write(file.with_extension("list"), header.clone() + &bracketed.collect::<String>())?;
                Ok(fs::write(file, header + &body)?)
            }
            Self::Read { file } => Ok(writeln!(io::stdout(), "{}", Decomposition::read(file)?.digest())?),
            Self::Find { graph, seed } => {
                let found = c5cert::find(&Claim::parse(&format!("graph: {graph}\nblocks: C3"))?, seed)?;
                Ok(write!(io::stdout(), "{}", found.to_text())?)
            }
            Self::DancingLinks { r, s, t } => dancing_links([r, s, t]),
        }
    }
}

/// Bose's triple system, for an order that is three times an odd number.
fn bose(order: usize) -> String {
    let n = order / 3;
    let mut text: String = (0..n).map(|x| format!("{x} {} {}\n", n + x, 2 * n + x)).collect();
    for (level, x) in (0..3).flat_map(|level| (0..n).map(move |x| (level, x))) {
        for y in x + 1..n {
            text +=
                &format!("{} {} {}\n", level * n + x, level * n + y, (level + 1) % 3 * n + (x + y) * n.div_ceil(2) % n);
        }
    }
    text
}

/// Each line's hash decides its place, its rotation and its direction.
fn shuffled(text: &str) -> String {
    let mut lines: Vec<([u8; 32], &str)> = text.lines().map(|line| (Sha256::digest(line).into(), line)).collect();
    lines.sort_unstable();
    let turned = lines.into_iter().map(|(hash, line)| {
        let mut labels: Vec<&str> = line.split(' ').collect();
        let turn = usize::from(hash[31]) % labels.len();
        labels.rotate_left(turn);
        if hash[30] % 2 == 1 {
            labels.reverse();
        }
        labels.join(" ") + "\n"
    });
    turned.collect()
}

/// The plain formulation for an outside solver: a column for each edge, a row for each 5-cycle.
fn dancing_links(sizes: [usize; 3]) -> Result<()> {
    let [r, s, t] = sizes;
    let rows = [(r, s, t), (s, r, t), (t, r, s)].iter().map(|&(x, y, z)| x * y * (y - 1) * z * (z - 1)).sum::<usize>();
    thread::spawn(|| {
        thread::sleep(PATIENCE);
        process::exit(GAVE_UP)
    });
    if rows > MAX_ROWS {
        process::exit(GAVE_UP);
    }
    let part = |part: usize| (0..sizes[part]).map(move |index| (part, index));
    let pairs = |one: usize, other: usize| part(one).flat_map(move |u| part(other).map(move |v| (u, v)));
    let edges: Vec<_> = pairs(0, 1).chain(pairs(0, 2)).chain(pairs(1, 2)).collect();
    let mut solver: DlSolver<_, ()> = DlSolver::new(&edges, &[]);
    for (lone, one, other) in [(0, 1, 2), (1, 0, 2), (2, 0, 1)] {
        for (x, (y1, z1)) in part(lone).flat_map(|x| pairs(one, other).map(move |edge| (x, edge))) {
            for (y2, z2) in pairs(one, other).filter(|&(y2, z2)| y2 != y1 && z2 != z1) {
                solver.add_option(
                    [(x, y1), (y1, z1), (z1, y2), (y2, z2), (z2, x)].map(|(u, v)| (u.min(v), u.max(v))),
                    [],
                );
            }
        }
    }
    let mut is_solved = false;
    solver.solve(|solution| {
        is_solved = 5 * solution.option_count() == edges.len();
        ControlFlow::Break(())
    });
    if is_solved { Ok(()) } else { Err("no cover".into()) }
}

//! Misprints in papers on every kind of decomposition, typed with random labels, brackets, separators and layouts.

use std::collections::{BTreeMap, BTreeSet};

use proptest::prelude::*;
use proptest::test_runner::{RngAlgorithm, TestRng};

use crate::harness::*;

const NAMES: &str = "oak elm birch cedar fir pine larch maple ash beech yew alder hazel holly rowan poplar willow lime \
    plum pear apple cherry olive fig palm teak";

type Classes = Vec<Vec<Vec<String>>>;

struct Random(TestRng);

impl Random {
    fn below(&mut self, count: usize) -> usize {
        self.0.next_u32() as usize % count
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    fn shuffle<T>(&mut self, items: &mut [T]) {
        for at in 1..items.len() {
            items.swap(at, self.below(at + 1));
        }
    }
}

#[derive(Clone)]
struct Design {
    header: String,
    /// Without factors, one class has all the blocks.
    classes: Classes,
}

impl Design {
    fn parse(certificate: &str) -> Self {
        let (header, body) = certificate.split_once("\n\n").unwrap();
        let class = |text: &str| text.lines().map(|line| line.split(' ').map(str::to_owned).collect()).collect();
        Self { header: header.to_owned(), classes: body.split("\n\n").map(class).collect() }
    }

    fn certificate(&self) -> String {
        let class = |class: &Vec<Vec<String>>| class.iter().map(|block| block.join(" ") + "\n").collect::<String>();
        format!("{}\n\n{}", self.header, self.classes.iter().map(class).collect::<Vec<_>>().join("\n"))
    }

    /// The header as the keys of an entry.
    fn claim(&self) -> String {
        self.header.lines().map(|line| line.replacen(": ", " = \"", 1) + "\"\n").collect()
    }

    fn labels(&self) -> Vec<String> {
        Vec::from_iter(BTreeSet::from_iter(self.classes.iter().flatten().flatten().cloned()))
    }

    /// In another order and, unless the claim names them, with other labels.
    fn disguised(mut self, random: &mut Random) -> Self {
        random.shuffle(&mut self.classes);
        for class in &mut self.classes {
            random.shuffle(class);
        }
        if ["group", "Circ"].iter().any(|word| self.header.contains(word)) {
            return self;
        }
        let mut labels = self.labels();
        random.shuffle(&mut labels);
        // A few names with spaces between them are prose to any reader.
        let is_long = self.classes.iter().flatten().flatten().count() >= 4 * labels.len().max(7);
        let style = random.below(if labels.len() > 26 { 6 } else { 7 + usize::from(is_long) });
        let name = |number: usize| match style {
            0 => number.to_string(),
            1 if number == 0 => "inf".to_owned(),
            1 => (number + 9).to_string(),
            2 => format!("v_{number}"),
            3 => format!("{}_{}", number / 2, number % 2),
            4 => format!("{}{}", ["u", "w", "y"][number % 3], number / 3),
            5 => format!("{}{}", number / 2, ["", "'"][number % 2]),
            6 => char::from(b'a' + number as u8).to_string(),
            _ => NAMES.split(' ').nth(number).unwrap().to_owned(),
        };
        let names: BTreeMap<String, String> = labels.into_iter().zip((0..).map(name)).collect();
        for label in self.classes.iter_mut().flatten().flatten() {
            *label = names[label].clone();
        }
        if let Some((edges, rest)) = self.header.strip_prefix("graph: edges ").and_then(|rest| rest.split_once('\n')) {
            let sign = if edges.contains('>') { ">" } else { "-" };
            let edge = |edge: &str| edge.split(sign).map(|end| &*names[end]).collect::<Vec<_>>().join(sign);
            self.header = format!("graph: edges {}\n{rest}", edges.split(' ').map(edge).collect::<Vec<_>>().join(" "));
        }
        self
    }

    /// With one slip, which `verify` confirms to be one.
    fn misprinted(&self, random: &mut Random) -> Self {
        loop {
            let (mut wrong, labels) = (self.clone(), self.labels());
            let class = &mut wrong.classes[random.below(self.classes.len())];
            let (block, length) = (random.below(class.len()), class.len());
            let (at, size) = (random.below(class[block].len()), class[block].len());
            match random.below(8) {
                0 if length > 3 => drop(class.remove(block)),
                1 => class.insert(block, class[block].clone()),
                2 if size > 3 => drop(class[block].remove(at)),
                3 => class[block].swap(at, (at + 1) % size),
                _ => class[block][at] = labels[random.below(labels.len())].clone(),
            }
            if Folder::new().with("c.txt", wrong.certificate()).run("verify c.txt").code == 1 {
                return wrong;
            }
        }
    }
}

#[derive(Debug)]
struct Style {
    brackets: (&'static str, &'static str),
    between: &'static str,
    has_tuples: bool,
    /// What comes before, each row and what comes after. `@` stands for the blocks of a row, and `#` for its number.
    layout: (&'static str, &'static str, &'static str),
    between_blocks: &'static str,
    blocks_a_row: usize,
    /// How far down the page the list begins, so that it may run over to the next.
    centimetres: usize,
}

impl Style {
    fn new(random: &mut Random) -> Self {
        let brackets = random.pick(&[("(", ")"), ("\\{", "\\}"), ("[", "]"), ("\\langle ", "\\rangle "), ("", "")]);
        let is_bare = brackets.0.is_empty();
        let (layout, between_blocks) = random.pick(&[
            (("", "@; ", ""), ", "),
            (("\n\n", "\\noindent @\n\n", ""), ", "),
            (("\\begin{itemize}\n", "\\item @\n", "\\end{itemize}"), ", "),
            (("\\begin{enumerate}\n", "\\item @\n", "\\end{enumerate}"), " \\quad "),
            (("\n\n", "\\noindent $F_{#}$ = @\\par\n", ""), ", "),
            (("\n\n", "\\noindent Row #: @\\par\n", ""), "; "),
            (("\\begin{longtable}{*{20}l} Some blocks \\\\ \\endhead\n", "@ \\\\\n", "\\end{longtable}"), " & "),
            (("\\begin{longtable}{rp{9cm}}\n", "# & @ \\\\\n", "\\end{longtable}"), ", "),
            (("\\begin{multicols}{2}\\raggedright\n", "@\\par\n", "\\end{multicols}"), ", "),
        ]);
        let separators: &[&str] =
            if is_bare { &["\\;", "\\ ", "\\mbox{--}"] } else { &[",", ", ", "\\;", ",\\,", ";", "\\to "] };
        let between = random.pick(separators);
        let has_tuples = !is_bare && between.starts_with(',') && random.below(2) == 0;
        Self {
            brackets,
            between,
            has_tuples,
            layout,
            between_blocks,
            blocks_a_row: 1 + random.below(2),
            centimetres: random.pick(&[0, 14, 15]),
        }
    }

    fn label(&self, label: &str) -> String {
        let label = label.replace("inf", "\\infty ");
        match label.split_once('_') {
            Some((stem, index)) if self.has_tuples && stem.parse::<u32>().is_ok() => {
                format!("({stem},{})", index.replace('_', ","))
            }
            Some((stem, index)) => format!("{}_{{{}}}", stem.trim_end(), index.replace('_', ",")),
            None => label,
        }
    }

    fn paper(&self, design: &Design) -> String {
        let block = |block: &Vec<String>| {
            let labels: Vec<String> = block.iter().map(|label| self.label(label)).collect();
            format!("${}{}{}$", self.brackets.0, labels.join(self.between), self.brackets.1)
        };
        let has_factors = design.header.contains("factors");
        let rows =
            design.classes.iter().flat_map(|class| class.chunks(if has_factors { 99 } else { self.blocks_a_row }));
        let mut list = String::new();
        for (number, row) in (1..).zip(rows) {
            let blocks = row.iter().map(block).collect::<Vec<_>>().join(self.between_blocks);
            list += &self.layout.1.replace('#', &number.to_string()).replace('@', &blocks);
        }
        // The table is something that passes, so that a paper could pass whose blocks were not seen.
        format!(
            "\\documentclass{{article}}\\usepackage{{longtable,multicol}}\\pdfpagewidth=40cm\n\\begin{{document}}\n\
            \\begin{{tabular}}{{lrr}} Graph & Edges & Cycles \\\\ $K_{{1,3,3}}$ & 15 & 3 \\end{{tabular}}\n\\section{{A design}}\n\
            We found it by computer.\\par\\vspace*{{{}cm}} The search was short,\\footnote{{It ran on a laptop.}} and it gave these\n{}{list}{}\n\n\
            This completes the proof.\n\\end{{document}}\n",
            self.centimetres, self.layout.0, self.layout.2
        )
    }
}

/// `prepare` makes the file to audit from `p.tex`, and gives its name.
fn plant(papers_each: usize, prepare: impl Fn(&Folder) -> &'static str + Sync) {
    let seed: u8 = std::env::var("SEED").map_or(1, |seed| seed.parse().unwrap());
    let faults_of = |(number, (name, certificate)): (usize, &(String, Vec<u8>))| {
        let mut bytes = [seed; 32];
        bytes[0] = number as u8;
        let (mut random, mut faults) = (Random(TestRng::from_seed(RngAlgorithm::ChaCha, &bytes)), Vec::new());
        for _ in 0..papers_each {
            let sound = Design::parse(str::from_utf8(certificate).unwrap()).disguised(&mut random);
            let (wrong, style) = (sound.misprinted(&mut random), Style::new(&mut random));
            let folder = Folder::project().with("certificates/design.txt", sound.certificate());
            for (design, is_sound) in [(&sound, true), (&wrong, false)] {
                folder.write("p.tex", style.paper(design));
                let file = prepare(&folder);
                let draft = folder.ok(&format!("audit {file} --draft")).out;
                folder.write("claims.toml", draft.replace("[[run]]\n", &format!("[[run]]\n{}", sound.claim())));
                let wanted = if is_sound { [2, 0, 0] } else { [2, 1, 2] };
                for (flags, code) in ["", "--claims claims.toml", "--certificates certificates"].into_iter().zip(wanted)
                {
                    let run = folder.run(&format!("audit {file} {flags}"));
                    if run.code != code {
                        let paper = style.paper(design);
                        faults.push(format!(
                            "{name} `{flags}` exits {}, not {code}\n{style:?}\n{paper}{}{}",
                            run.code, run.out, run.err
                        ));
                    }
                }
            }
        }
        faults
    };
    let kinds = Vec::from_iter(kinds());
    let faults: Vec<String> = std::thread::scope(|scope| {
        let half = |first| {
            scope.spawn({
                let (kinds, faults_of) = (&kinds, &faults_of);
                move || kinds.iter().enumerate().skip(first).step_by(2).flat_map(faults_of).collect::<Vec<_>>()
            })
        };
        [half(0), half(1)].into_iter().flat_map(|thread| thread.join().unwrap()).collect()
    });
    assert!(faults.is_empty(), "{} faults\n{}", faults.len(), faults.join("\n====\n"));
}

#[test]
fn in_latex_no_misprint_passes_and_with_claims_each_fails() {
    plant(trials(6), |_| "p.tex");
}

#[test]
#[ignore = "needs pdflatex"]
fn in_a_pdf_no_misprint_passes_and_with_claims_each_fails() {
    plant(3, |folder| {
        folder.shell("pdflatex -interaction=nonstopmode -halt-on-error p.tex").exits(0);
        "p.pdf"
    });
}

//! Draws families, reads each generated theorem as a mathematician would, and holds what it says against brute force.

use std::collections::BTreeMap;

use crate::harness::{Folder, Run, trials};
use crate::tiny::{Arcs, Dice, Tiny};

type Values = BTreeMap<char, i64>;

/// Spellings of a graph, and choices of ranges with the values that they are meant to give.
const GRAPHS: [(&[&str], &[&str]); 12] = [
    (&["K{n}", "k{n}", "$K_{n}$", "K_{ n }"], &["n=1..7", "n=3,5..7", "n=2,3,6", "n=4"]),
    (&["K{2*n+1}", "K{1+2n}", "K{2(n+1)-1}"], &["n=0..3"]),
    (&["2K{n}", "2 K_{n}"], &["n=1..5"]),
    (&["{l}K{n}"], &["l=1..3 n=2..4", "n=2..5 l=1..6-n"]),
    (&["K{n}*", "K_{n}^*"], &["n=2..5"]),
    (&["K{2*n}-I", "K{2n} - I", "K(2^{n})", "K{2n}+I"], &["n=1..3"]),
    (&["2(K{2*n}-I)", "2K{2*n}-I", "(2K{2*n})-I", "({3}K{2*n})-I"], &["n=1..2", "n=2"]),
    (&["K({a},{b})", "K_{{a},{b}}", "K({a} {b},1)"], &["a=1..3 b=a..4", "a=0..2 b=2,4"]),
    (&["K({g}^{u})"], &["g=1..2 u=1..3"]),
    (&["K(2^{u},{m})", "K(1^{2*u},{m})"], &["u=1..2 m=0..3"]),
    (&["K{n}-K{h}", "K_{n} \\setminus K_{h}"], &["n=4..7 h=0..n-2"]),
    (&["K{n}-{k}e", "K{n}+{k}e"], &["n=4..6 k=0..2"]),
];
const BLOCKS: [(&str, &str); 14] = [
    ("C3", ""),
    ("c_3", "any"),
    ("$C_{4}$", ""),
    ("K3", "frame"),
    ("K4", ""),
    ("K2", "any"),
    ("P3", ""),
    ("P3", "any"),
    ("C3 C4", ""),
    ("C{c}", ""),
    ("C3^{c} C4^{5-c}", ""),
    ("C", "any"),
    ("C", "{5-c} x {c}"),
    ("1-2 1-3 1-4", ""),
];

/// The value of a polynomial in LaTeX.
fn value(latex: &str, values: &Values) -> i64 {
    fn sum(rest: &mut &str, values: &Values) -> i64 {
        let (mut total, mut sign, mut factors) = (0, 1, Vec::new());
        loop {
            let digits = rest.bytes().take_while(u8::is_ascii_digit).count();
            let (token, after) = rest.split_at(digits.max(1).min(rest.len()));
            *rest = after;
            match token {
                "(" | "{" => factors.push(sum(rest, values)),
                "^" => {
                    *rest = &rest[1..];
                    let base: i64 = factors.pop().unwrap();
                    factors.push(base.pow(sum(rest, values) as u32));
                }
                "+" | "-" | ")" | "}" | "" => {
                    total += if factors.is_empty() { 0 } else { sign * factors.drain(..).product::<i64>() };
                    sign = if token == "-" { -1 } else { 1 };
                    if !["+", "-"].contains(&token) {
                        return total;
                    }
                }
                _ => factors.push(token.parse().unwrap_or_else(|_| values[&token.parse().expect(token)])),
            }
        }
    }
    sum(&mut latex.replace([' ', '*'], "").as_str(), values)
}

fn formula_holds(formula: &str, values: &Values) -> bool {
    let formula = formula.replace("\\allowbreak ", "").replace('\n', "");
    let tuple = |text: &str| -> Vec<i64> {
        let inside = if text.contains(',') { text.trim().trim_matches(['(', ')']) } else { text };
        inside.split(',').map(|term| value(term, values)).collect()
    };
    if let Some((left, right)) = formula.split_once("\\equiv ") {
        let (residues, modulus) = right.split_once("\\pmod").unwrap();
        return tuple(residues).contains(&value(left, values).rem_euclid(value(modulus, values)));
    }
    for (sign, is_wanted) in [("\\notin \\{", false), ("\\in \\{", true)] {
        if let Some((left, right)) = formula.split_once(sign) {
            let members = right.trim_end_matches("\\}").split(if left.contains(',') { "),(" } else { "," });
            return members.map(tuple).any(|member| member == tuple(left)) == is_wanted;
        }
    }
    type Comparison = fn(&Vec<i64>, &Vec<i64>) -> bool;
    let signs: [(&str, Comparison); 5] =
        [("\\le ", Vec::le), ("\\ge ", Vec::ge), ("\\ne ", Vec::ne), ("=", Vec::eq), (">", Vec::gt)];
    let (sign, compare) = signs.into_iter().find(|(sign, _)| formula.contains(sign)).expect(&formula);
    formula.split(sign).map(tuple).collect::<Vec<_>>().windows(2).all(|pair| compare(&pair[0], &pair[1]))
}

/// Clauses with commas and "and" between them.
fn all_hold(clauses: &str, values: &Values) -> bool {
    let mut pieces = clauses.split('$').skip(1);
    let mut verdicts: Vec<bool> = Vec::new();
    let mut before = "";
    while let Some((formula, mut words)) = pieces.next().zip(pieces.next()) {
        let verdict = if words.starts_with(" is ") {
            (value(formula, values) % 2 == 0) == words.starts_with(" is even")
        } else if words == " divides " {
            let multiple = value(pieces.next().unwrap(), values);
            words = pieces.next().unwrap();
            multiple.checked_rem(value(formula, values)).unwrap_or(multiple) == 0
        } else {
            formula_holds(formula, values)
        };
        match verdicts.last_mut() {
            Some(guarded) if before.ends_with("(when ") => *guarded |= !verdict,
            _ => verdicts.push(verdict),
        }
        before = words;
    }
    verdicts.into_iter().all(|verdict| verdict)
}

/// What follows the first `mark`, as far as `end`.
fn between<'a>(text: &'a str, mark: &str, end: &str) -> Option<&'a str> {
    text.split_once(mark)?.1.split(end).next()
}

/// The arcs of a graph in LaTeX.
fn graph(latex: &str, values: &Values) -> Arcs {
    let latex = latex.replace("^{*}", "");
    let (front, rest) = latex.split_once('K').unwrap();
    let size = |latex: &str| value(latex, values) as usize;
    let mut parts = Vec::new();
    if let Some(powers) = rest.strip_prefix('(') {
        for power in powers[..powers.len() - 1].split(',') {
            let (base, exponent) = power.split_once('^').unwrap_or((power, "1"));
            parts.extend(vec![size(base); size(exponent)]);
        }
    } else {
        parts = between(rest, "_{", "}").unwrap().split(',').map(size).collect();
        if let [order] = parts[..] {
            parts = vec![1; order];
        }
    }
    let part_of: Vec<usize> = (0..parts.len()).flat_map(|part| vec![part; parts[part]]).collect();
    let hole = between(rest, "-K_{", "}").map_or(0, size);
    let copies = Some(front.trim_matches('(')).filter(|copies| !copies.is_empty()).map_or(1, size) as i32;
    let changed_copies = if front.starts_with('(') { 1 } else { copies };
    let count = |u: usize, v: usize| {
        let matching = i32::from(u ^ v == 1) * (i32::from(rest.contains("+I")) - i32::from(rest.contains("-I")));
        i32::from(part_of[u] != part_of[v]) * (copies + changed_copies * (matching - i32::from(u.max(v) < hole)))
    };
    (0..part_of.len()).map(|u| (0..part_of.len()).map(|v| count(u, v)).collect()).collect()
}

/// Whether the graph of a theorem has what the theorem speaks of. `None` if there is too much to try.
fn exists(theorem: &str, values: &Values) -> Option<bool> {
    let latex = between(theorem, "the graph $", "$").or(between(theorem, "whether $", "$")).unwrap();
    let object =
        theorem.split_once(" has ").unwrap().1.split(" if and").next().unwrap().split(", except").next().unwrap();
    let object = object.split(".\n").next().unwrap();
    let arcs = graph(latex, values);
    let order = arcs.len();
    let mut tiny = Tiny::of(arcs);
    let is_directed = latex.contains('*');
    tiny.graph = if is_directed { "*".to_owned() } else { String::new() };
    let pieces: Vec<&str> = object.split('$').collect();
    for at in (1..pieces.len()).step_by(2) {
        let count = (pieces[at - 1].starts_with(" copies") || pieces[at - 1].starts_with(" directed copies"))
            .then(|| value(pieces[at - 2], values) as usize);
        match pieces[at].split_at(1) {
            ("K", "_{1,3}") => tiny.allow_pattern(&[(0, 1), (0, 2), (0, 3)]),
            (letter @ ("C" | "K" | "P"), size) => {
                tiny.allow(letter.parse().unwrap(), value(&size[1..], values) as usize, count, is_directed)
            }
            ("H", _) => tiny.allow_pattern(&[(0, 1), (0, 2), (0, 3)]),
            ("[", size) => {
                let [size, count] = [&size[..size.len() - 1], pieces[at - 2]].map(|own| value(own, values) as usize);
                tiny.require_classes(vec![size], count);
            }
            _ => {}
        }
    }
    if object.contains("factorization") || object.contains("cycles") {
        for size in 2..=order {
            tiny.allow('C', size, None, is_directed);
        }
    }
    if object.contains("holey") {
        tiny.make_frame();
    } else if object.contains("resolvable") || object.contains("factorization") {
        tiny.factors = Some("any".to_owned());
    }
    for (words, sign) in [("a leave of $", -2), ("an excess of $", 2)] {
        tiny.excess += between(object, words, "$").map_or(0, |edges| sign * value(edges, values) as i32);
    }
    tiny.search().map(|found| found.is_some())
}

/// What a theorem says of one member. `None` if it leaves that open.
fn says(theorem: &str, values: &Values) -> Option<bool> {
    let statement = theorem.split(".\n").find(|sentence| sentence.starts_with("For ")).unwrap();
    let (statement, doubt) = statement.split_once(", except possibly for ").unwrap_or((statement, ""));
    if statement.contains("left open") || !doubt.is_empty() && all_hold(doubt, values) {
        return None;
    }
    Some(match statement.split_once(" if and only if ") {
        Some((_, criterion)) => criterion.split(", or ").any(|clauses| all_hold(clauses, values)),
        None => statement.contains(" has a "),
    })
}

fn members(ranges: &[&str]) -> Vec<Values> {
    let mut all = vec![Values::new()];
    for (name, list) in ranges.iter().map(|range| range.split_once('=').unwrap()) {
        let longer = |known: Values| {
            let (listed, last) = list.split_once("..").unwrap_or((list, ""));
            let mut numbers: Vec<i64> = listed.split(',').map(|term| value(term, &known)).collect();
            if !last.is_empty() {
                let step = numbers.get(1).map_or(1, |second| second - numbers[0]);
                numbers = (numbers[0]..=value(last, &known)).step_by(step as usize).collect();
            }
            let with = move |number| known.clone().into_iter().chain([(name.parse().unwrap(), number)]).collect();
            numbers.into_iter().map(with)
        };
        all = all.into_iter().flat_map(longer).collect();
    }
    all
}

/// Builds a family with some of its files lost. Each member that then lacks one is left open, or cited truly.
fn theorem(dice: &mut Dice, keys: &[(&str, &str)], ranges: &[&str]) -> Option<String> {
    let folder = Folder::project();
    let mut census = folder.command("census --out certificates --budget 3000000");
    census.args(keys.iter().map(|(key, value)| format!("--{key}={value}")));
    let run = Run::of(census.args(ranges.iter().map(|range| format!("--for={range}"))), b"");
    if !run.out.contains("Settled") {
        run.exits(2).never_says("panicked");
        return None;
    }
    let keys: String = keys.iter().map(|(key, value)| format!("{key} = '{value}'\n")).collect();
    let settings = format!("[[family]]\nname = 'f'\n{keys}for = {ranges:?}\n");
    let (mut open, mut cited) = (Vec::new(), String::new());
    let mut build = |exists: Option<bool>| loop {
        folder.write("c5cert.toml", format!("{settings}open = {open:?}\ncited = [{cited}]\n"));
        let run = folder.run("build --no-pdf");
        let lacking: Vec<String> =
            run.err.lines().filter_map(|line| between(line, "put \"", "\"")).map(str::to_owned).collect();
        match exists {
            _ if lacking.is_empty() => return run.exits(0),
            None => open.extend(lacking),
            Some(exists) => {
                cited.extend(lacking.iter().map(|own| format!("{{member='{own}',exists={exists},by='X'}},")))
            }
        }
    };
    let mut names: Vec<String> = folder.files("certificates").into_keys().collect();
    names.retain(|name| !name.contains("decomposition"));
    let mut losses = [Vec::new(), Vec::new(), Vec::new()];
    for name in names {
        match dice.below(8) {
            0 => losses[0].push(name),
            1 => losses[1 + usize::from(name.starts_with("no-"))].push(name),
            _ => {}
        }
    }
    for (lost, exists) in losses.iter().zip([None, Some(true), Some(false)]) {
        for name in lost {
            folder.remove(&format!("certificates/{name}"));
        }
        if exists.is_none() || !lost.is_empty() {
            build(exists);
        }
    }
    Some(folder.read("paper/generated/f-spectrum.tex").split_once('\n').unwrap().1.to_owned())
}

#[test]
fn each_theorem_says_what_brute_force_finds() {
    let (mut dice, mut verdicts) = (Dice(38), [0; 2]);
    for _ in 0..trials(120) {
        let ((spellings, ranges), (blocks, factors)) = (dice.pick(&GRAPHS), dice.pick(&BLOCKS));
        let mut ranges: Vec<&str> = dice.pick(ranges).split(' ').collect();
        if format!("{blocks}{factors}").contains("{c}") {
            ranges.push("c=3..5");
        }
        let mut keys = vec![("graph", dice.pick(spellings)), ("blocks", blocks), ("factors", factors)];
        keys.retain(|(_, value)| !value.is_empty());
        if factors == "frame" && keys[0].1.contains("{h}") {
            continue;
        }
        let Some(theorem) = theorem(&mut dice, &keys, &ranges) else { continue };
        let range = between(&theorem, "For ", ", the graph").unwrap().split(", it is").next().unwrap();
        let members = members(&ranges);
        for member in &members {
            assert!(all_hold(range, member), "{theorem}{member:?}");
            for (&name, step) in member.keys().flat_map(|name| [(name, -1), (name, 1)]) {
                let mut near = member.clone();
                near.insert(name, member[&name] + step);
                assert_eq!(all_hold(range, &near), members.contains(&near), "{theorem}{near:?}");
            }
            if let Some((said, truth)) = says(&theorem, member).zip(exists(&theorem, member)) {
                assert_eq!(said, truth, "{keys:?}\n{theorem}{member:?}");
                verdicts[usize::from(truth)] += 1;
            }
        }
    }
    assert!(verdicts[0] > trials(150) && verdicts[1] > trials(150), "{verdicts:?}");
}

//! Pandoc's tables that are laid out by position: grid, simple and multiline.

use std::ops::Range;

use pulldown_cmark::Alignment;

use crate::support::error::Problem;

#[derive(Clone)]
pub struct SourceTable {
    pub alignments: Vec<Alignment>,
    pub has_head: bool,
    /// Each row's line, and the Markdown of its cells.
    pub rows: Vec<(usize, Vec<String>)>,
}

type FoundTable = Result<(SourceTable, usize), Problem>;

/// The table that these lines begin with, if any, and how many lines it takes.
pub fn find(lines: &[&str], number_of: &dyn Fn(usize) -> usize) -> Option<FoundTable> {
    if is_grid_rule(lines[0]) && lines.get(1)?.trim_start().starts_with('|') {
        return Some(grid(lines, number_of));
    }
    dashed(lines, number_of).map(Ok)
}

fn is_blank(line: &str) -> bool {
    line.trim().is_empty()
}

fn is_grid_rule(line: &str) -> bool {
    let line = line.trim();
    line.len() > 3 && line.starts_with('+') && line.ends_with('+') && line.chars().all(|c| "+-=:".contains(c))
}

/// With tabs as spaces, so that positions are columns.
fn columns_of(line: &str) -> Vec<char> {
    let mut characters = Vec::new();
    for c in line.trim_end().chars() {
        let width = if c == '\t' { 4 - characters.len() % 4 } else { 1 };
        characters.extend(std::iter::repeat_n(if c == '\t' { ' ' } else { c }, width));
    }
    characters
}

fn grid(lines: &[&str], number_of: &dyn Fn(usize) -> usize) -> FoundTable {
    let length = lines.iter().take_while(|line| line.trim_start().starts_with(['+', '|'])).count();
    let corners = |line: &[char]| (0..line.len()).filter(|&at| line[at] == '+').collect::<Vec<_>>();
    let edges = corners(&columns_of(lines[0]));
    let mut table =
        SourceTable { alignments: vec![Alignment::None; edges.len() - 1], has_head: false, rows: Vec::new() };
    let mut open: Option<(usize, Vec<String>)> = None;
    for (offset, &line) in lines[..length].iter().enumerate() {
        let characters = columns_of(line);
        let cells = || edges.windows(2).map(|pair| String::from_iter(&characters[pair[0] + 1..pair[1]]));
        let is_ruled =
            edges.iter().all(|&at| characters.get(at) == Some(&'|')) && characters.len() == edges[edges.len() - 1] + 1;
        if is_grid_rule(line) && corners(&characters) == edges {
            table.rows.extend(open.take());
            table.has_head |= line.contains('=') && table.rows.len() == 1;
            if line.contains(':') {
                for (alignment, rule) in table.alignments.iter_mut().zip(cells()) {
                    *alignment = aligned(rule.starts_with(':'), rule.ends_with(':'));
                }
            }
        } else if is_ruled && offset + 1 < length {
            let (_, row) = open.get_or_insert_with(|| (number_of(offset), vec![String::new(); edges.len() - 1]));
            for (cell, piece) in row.iter_mut().zip(cells()) {
                cell.extend([piece.trim_end(), "\n"]);
            }
        } else {
            let message = "this line does not fit the grid of its table; cells cannot span rows or columns";
            return Err(Problem::at(number_of(offset), message));
        }
    }
    table.rows.iter_mut().flat_map(|(_, row)| row).for_each(|cell| *cell = dedented(cell));
    Ok((table, length))
}

fn aligned(is_held_left: bool, is_held_right: bool) -> Alignment {
    match (is_held_left, is_held_right) {
        (true, true) => Alignment::Center,
        (true, false) => Alignment::Left,
        (false, true) => Alignment::Right,
        (false, false) => Alignment::None,
    }
}

fn dedented(cell: &str) -> String {
    let indents =
        cell.lines().filter(|line| !is_blank(line)).map(|line| line.len() - line.trim_start_matches(' ').len());
    let indent = indents.min().unwrap_or(0);
    cell.lines().flat_map(|line| [line.get(indent..).unwrap_or_default(), "\n"]).collect()
}

/// The runs of dashes in a line that has nothing else.
fn dashes(line: &str) -> Vec<Range<usize>> {
    let mut runs: Vec<Range<usize>> = Vec::new();
    if line.chars().all(|c| "- \t".contains(c)) {
        for (at, _) in columns_of(line).into_iter().enumerate().filter(|&(_, c)| c == '-') {
            match runs.last_mut().filter(|run| run.end == at) {
                Some(run) => run.end += 1,
                None => runs.push(at..at + 1),
            }
        }
    }
    if runs.iter().any(|run| run.len() > 1) { runs } else { Vec::new() }
}

fn dashed(lines: &[&str], number_of: &dyn Fn(usize) -> usize) -> Option<(SourceTable, usize)> {
    let is_rule = |line: &&str| !dashes(line).is_empty();
    let has_top = is_rule(&lines[0]);
    // The line whose dashes mark the columns.
    let ruler = match dashes(lines[0]).len() {
        0 => 1,
        1 => 1 + lines[1..].iter().position(|line| is_blank(line) || is_rule(line))?,
        _ => 0,
    };
    let columns = dashes(lines.get(ruler)?);
    let body = &lines[ruler + 1..];
    if columns.len() < 2 || is_blank(body.first()?) || is_rule(&body[0]) {
        return None;
    }
    let end = if has_top {
        body.iter().position(is_rule)?
    } else {
        body.iter().position(|line| is_blank(line) || is_rule(line) || line.starts_with(":::")).unwrap_or(body.len())
    };
    let is_multiline = has_top && (ruler > 0 || body[..end].iter().any(|line| is_blank(line)));

    let head = &lines[usize::from(has_top).min(ruler)..ruler];
    let mut rows = Vec::from_iter((!head.is_empty()).then(|| (number_of(ruler - head.len()), cells(head, &columns))));
    let mut offset = ruler + 1;
    for row in body[..end].chunk_by(|one, next| is_multiline && is_blank(one) == is_blank(next)) {
        rows.extend((!is_blank(row[0])).then(|| (number_of(offset), cells(row, &columns))));
        offset += row.len();
    }
    // Text that is flush with one end of its dashes is aligned to that end.
    let guide = columns_of(head.first().unwrap_or(&body[0]));
    let is_filled = |at: usize| guide.get(at).is_some_and(|&c| c != ' ');
    let alignments = columns.iter().map(|run| aligned(!is_filled(run.end - 1), !is_filled(run.start))).collect();
    Some((
        SourceTable { alignments, has_head: !head.is_empty(), rows },
        offset + usize::from(body.get(end).is_some_and(is_rule)),
    ))
}

fn cells(lines: &[&str], columns: &[Range<usize>]) -> Vec<String> {
    let mut cells = vec![String::new(); columns.len()];
    for line in lines {
        let characters = columns_of(line);
        let mut end = characters.len();
        for (position, (cell, run)) in cells.iter_mut().zip(columns).enumerate().rev() {
            let mut start = if position == 0 { 0 } else { run.start.min(end) };
            // A word that sticks out to the left stays whole.
            while start > 0 && start < end && characters[start - 1] != ' ' && characters[start] != ' ' {
                start -= 1;
            }
            let piece = String::from_iter(&characters[start..end]);
            cell.extend([piece.trim(), " "]);
            end = start;
        }
    }
    cells.iter().map(|cell| cell.trim().to_owned()).collect()
}

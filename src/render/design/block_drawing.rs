//! A small drawing of a block graph, in TikZ and in SVG.
//!
//! The layout is by stress majorization (Gansner, Koren and North), which makes the distances on the page follow those
//! in the graph. It starts from several seeded places, and a circle competes too. The clearest wins: first no vertex
//! near another vertex or on an edge, then few crossings. Only the basic operations and `libm` are used, so every
//! machine draws the same.

use std::f64::consts::TAU;

use serde::Serialize;

use crate::claim::Shape;
use crate::support::random::Random;

const STARTS: u64 = 24;
const ROUNDS: usize = 150;
/// In typical edges: how far a vertex should keep from all else, how far a second edge bends aside, and
/// how far apart two vertices look best.
const CLEARANCE: f64 = 0.3;
const BEND: f64 = 0.3;
const ROOM: f64 = 0.8;
/// The length of a typical edge.
const MILLIMETRES: f64 = 10.0;
const PIXELS: f64 = 56.0;
/// In typical edges. A wider drawing is made smaller, so that it fits a column.
const WIDEST: f64 = 7.0;

type Point = [f64; 2];

#[derive(Serialize)]
pub struct BlockDrawing {
    pub tikz: String,
    pub svg: String,
}

struct Stroke {
    from: usize,
    to: usize,
    is_arc: bool,
    /// To the left.
    bend: f64,
}

impl BlockDrawing {
    pub fn of(shape: &Shape, is_directed: bool) -> Self {
        let size = shape.size.unwrap_or(0);
        let mut arcs = Vec::new();
        shape.form.for_each_edge(&Vec::from_iter(0..size as u32), is_directed, |from, to| {
            arcs.push((from as usize, to as usize));
        });
        let mut pairs: Vec<(usize, usize)> = arcs.iter().map(|&(i, j)| (i.min(j), i.max(j))).collect();
        let mut strokes = Vec::new();
        for (at, &(from, to)) in arcs.iter().enumerate() {
            let parallel = |among: &[(usize, usize)]| among.iter().filter(|&&pair| pair == pairs[at]).count() as f64;
            let offset = 2.0 * parallel(&pairs[..at]) + 1.0 - parallel(&pairs);
            strokes.push(Stroke {
                from,
                to,
                is_arc: is_directed,
                bend: BEND * if from < to { offset } else { -offset },
            });
        }
        pairs.sort_unstable();
        pairs.dedup();
        let points = layout(size, &pairs);
        Self { tikz: tikz(&points, &strokes), svg: svg(&points, &strokes) }
    }
}

fn distance(p: Point, q: Point) -> f64 {
    libm::hypot(p[0] - q[0], p[1] - q[1])
}

fn layout(size: usize, edges: &[(usize, usize)]) -> Vec<Point> {
    let wanted = graph_distances(size, edges);
    let radius = (0.5 / libm::sin(TAU / 2.0 / size as f64)).max(0.8);
    let on_circle = |at: usize| [libm::sin, libm::cos].map(|side| radius * side(TAU * at as f64 / size as f64));
    let mut best: Vec<Point> = (0..size).map(on_circle).collect();
    // A circle has long edges, and wins only if it is clearer.
    let mut least = clutter(&best, edges) + 0.9;
    for seed in 0..STARTS {
        let mut random = Random::new(seed);
        let mut points: Vec<Point> = (0..size).map(|_| [random.fraction(), random.fraction()]).collect();
        for _ in 0..ROUNDS {
            majorize(&mut points, &wanted);
        }
        let mean = edges.iter().map(|&(i, j)| distance(points[i], points[j])).sum::<f64>() / edges.len() as f64;
        let spread = 1.0 + (edges.len() as f64 / size as f64 - 1.0).clamp(0.0, 1.0) * 0.6;
        for point in &mut points {
            *point = point.map(|own| own * spread / mean);
        }
        let unevenness: f64 = edges.iter().map(|&(i, j)| (distance(points[i], points[j]) - spread).abs()).sum();
        let own = clutter(&points, edges) + unevenness / edges.len() as f64;
        if own < least {
            (least, best) = (own, points);
        }
    }
    // Where two vertices are near each other, the whole drawing grows.
    let pairs = (0..size).flat_map(|i| (0..i).map(move |j| (i, j)));
    let nearest = pairs.fold(ROOM, |least, (i, j)| least.min(distance(best[i], best[j]))).max(ROOM / 1.6);
    laid_flat(&best.iter().map(|point| point.map(|own| own * ROOM / nearest)).collect::<Vec<_>>())
}

/// By Floyd and Warshall. Components stand a little apart.
fn graph_distances(size: usize, edges: &[(usize, usize)]) -> Vec<Vec<f64>> {
    let mut table = vec![vec![f64::INFINITY; size]; size];
    for &(i, j) in edges {
        (table[i][j], table[j][i]) = (1.0, 1.0);
    }
    for via in 0..size {
        for i in 0..size {
            for j in 0..size {
                table[i][j] = table[i][j].min(table[i][via] + table[via][j]);
            }
        }
    }
    let farthest = table.iter().flatten().filter(|own| own.is_finite()).fold(1.0, |most, &own| own.max(most));
    for own in table.iter_mut().flatten() {
        *own = own.min(farthest + 0.5);
    }
    table
}

/// Moves each vertex to the weighted mean of the places at which the others want it.
fn majorize(points: &mut [Point], wanted: &[Vec<f64>]) {
    for i in 0..points.len() {
        let mut sum = [0.0; 2];
        let mut weights = 0.0;
        for j in (0..points.len()).filter(|&j| j != i) {
            let weight = 1.0 / (wanted[i][j] * wanted[i][j]);
            let stretch = wanted[i][j] / distance(points[i], points[j]).max(1e-9);
            for axis in 0..2 {
                sum[axis] += weight * (points[j][axis] + stretch * (points[i][axis] - points[j][axis]));
            }
            weights += weight;
        }
        points[i] = sum.map(|own| own / weights);
    }
}

pub fn distance_to_segment(point: Point, from: Point, to: Point) -> f64 {
    let along = (point[0] - from[0]) * (to[0] - from[0]) + (point[1] - from[1]) * (to[1] - from[1]);
    let share = (along / (distance(from, to) * distance(from, to))).clamp(0.0, 1.0);
    distance(point, [0, 1].map(|axis| from[axis] + share * (to[axis] - from[axis])))
}

fn clutter(points: &[Point], edges: &[(usize, usize)]) -> f64 {
    let side = |p: Point, q: Point, r: Point| (q[0] - p[0]) * (r[1] - p[1]) - (q[1] - p[1]) * (r[0] - p[0]);
    let parts = |(i, j): (usize, usize), (k, l): (usize, usize)| {
        side(points[i], points[j], points[k]) * side(points[i], points[j], points[l]) < -1e-9
    };
    let mut faults = 0;
    for (at, &(i, j)) in edges.iter().enumerate() {
        faults += edges[..at].iter().filter(|&&other| parts((i, j), other) && parts(other, (i, j))).count();
        let others = (0..points.len()).filter(|&k| k != i && k != j);
        faults += 20 * others.filter(|&k| distance_to_segment(points[k], points[i], points[j]) < CLEARANCE).count();
    }
    for (at, &point) in points.iter().enumerate() {
        faults += 20 * points[..at].iter().filter(|&&other| distance(point, other) < 1.8 * CLEARANCE).count();
    }
    faults as f64
}

/// Turned so that two of the vertices are level and the drawing is low, and moved to the origin.
fn laid_flat(points: &[Point]) -> Vec<Point> {
    let mut lowest = (f64::INFINITY, Vec::new());
    for (at, &p) in points.iter().enumerate() {
        for &q in &points[..at] {
            let [cosine, sine] = [0, 1].map(|axis| (p[axis] - q[axis]) / distance(p, q).max(1e-9));
            let turned: Vec<Point> =
                points.iter().map(|&[x, y]| [x * cosine + y * sine, y * cosine - x * sine]).collect();
            let least = [0, 1].map(|axis| turned.iter().fold(f64::INFINITY, |least, point| least.min(point[axis])));
            let moved: Vec<Point> = turned.iter().map(|point| [point[0] - least[0], point[1] - least[1]]).collect();
            if extent(&moved)[1] < lowest.0 - 0.01 {
                lowest = (extent(&moved)[1], moved);
            }
        }
    }
    let scale = (WIDEST / extent(&lowest.1)[0]).min(1.0);
    lowest.1.into_iter().map(|point| point.map(|own| own * scale)).collect()
}

fn extent(points: &[Point]) -> Point {
    [0, 1].map(|axis| points.iter().fold(0.0, |most, point| point[axis].max(most)))
}

fn tikz(points: &[Point], strokes: &[Stroke]) -> String {
    let mut text = format!(
        "\\begin{{tikzpicture}}[x={MILLIMETRES}mm,y={MILLIMETRES}mm,>=stealth,\
         every node/.style={{circle,draw,inner sep=.5pt,font=\\scriptsize}}]\n"
    );
    for (position, [x, y]) in (1..).zip(points) {
        text += &format!("\\node (v{position}) at ({x:.2},{y:.2}) {{$v_{{{position}}}$}};\n");
    }
    for Stroke { from, to, is_arc, bend } in strokes {
        let path = if *bend == 0.0 { "--".to_owned() } else { format!("to[bend left={:.0}]", 60.0 * bend) };
        text += &format!("\\draw{} (v{}) {path} (v{});\n", if *is_arc { "[->]" } else { "" }, from + 1, to + 1);
    }
    text + "\\end{tikzpicture}"
}

fn svg(points: &[Point], strokes: &[Stroke]) -> String {
    const RADIUS: f64 = 11.0;
    const MARGIN: f64 = 16.0;
    let [width, height] = extent(points).map(|own| own * PIXELS + 2.0 * MARGIN);
    let points: Vec<Point> = points.iter().map(|[x, y]| [MARGIN + x * PIXELS, height - MARGIN - y * PIXELS]).collect();
    let mut path = String::new();
    for Stroke { from, to, is_arc, bend } in strokes {
        let ([x, y], [to_x, to_y]) = (points[*from], points[*to]);
        let via = [(x + to_x + bend * (to_y - y)) / 2.0, (y + to_y - bend * (to_x - x)) / 2.0];
        path += &format!("M{x:.0} {y:.0}Q{:.1} {:.1} {to_x:.0} {to_y:.0}", via[0], via[1]);
        if *is_arc {
            let [dx, dy] = [to_x - via[0], to_y - via[1]].map(|own| own / distance(via, [to_x, to_y]));
            let at = |back: f64, aside: f64| {
                format!("{:.1} {:.1}", to_x - dx * back - dy * aside, to_y - dy * back + dx * aside)
            };
            path += &format!("M{}L{}L{}", at(RADIUS + 7.0, 3.5), at(RADIUS, 0.0), at(RADIUS + 7.0, -3.5));
        }
    }
    let mut text = format!(
        "<svg class=\"block\" width=\"{width:.0}\" viewBox=\"0 0 {width:.0} {height:.0}\" role=\"img\" \
         aria-label=\"The block graph\"><path d=\"{path}\"/>"
    );
    for (position, [x, y]) in (1..).zip(points) {
        text += &format!(
            "<circle cx=\"{x:.0}\" cy=\"{y:.0}\" r=\"{RADIUS}\"/>\
             <text x=\"{x:.0}\" y=\"{y:.0}\">v<tspan dy=\"3\">{position}</tspan></text>"
        );
    }
    text + "</svg>"
}

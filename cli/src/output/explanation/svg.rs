//! Draws a graph in rows, from the top down. The font has a fixed pitch, so sizes follow from counts of characters.

use std::fmt::{self, Write};

use super::graph::{Edge, Graph, Link, Node};
use super::html::escaped;
use crate::output::printable;

/// The width of a character and the height of a line, at the font size of page.css.
const PITCH: f32 = 7.3;
const LINE: f32 = 17.0;
const PADDING: f32 = 10.0;
const ROW_GAP: f32 = 64.0;
const COLUMN_GAP: f32 = 36.0;
/// How far apart the edges between the same two nodes are.
const LANE: f32 = 20.0;
/// Longer texts are cut. The list of axioms has them in full.
const MOST_CHARACTERS: usize = 32;

/// The arrowheads, which a page holds once.
pub const DEFINITIONS: &str = r#"<svg class="definitions" aria-hidden="true"><defs>
<marker id="asserted" viewBox="0 0 10 10" refX="10" refY="5" markerWidth="6" markerHeight="6" orient="auto"><path d="M0 0L10 5L0 10z"/></marker>
<marker id="denied" viewBox="0 0 10 10" refX="10" refY="5" markerWidth="6" markerHeight="6" orient="auto"><path d="M0 0L10 5L0 10z"/></marker>
</defs></svg>"#;

fn cut(text: &str) -> String {
    let text = printable(text);
    let length = text.chars().count();
    if length <= MOST_CHARACTERS {
        text
    } else if text.starts_with('<') {
        // IRIs differ at their ends.
        ['…'].into_iter().chain(text.chars().skip(length + 1 - MOST_CHARACTERS)).collect()
    } else {
        text.chars().take(MOST_CHARACTERS - 1).chain(['…']).collect()
    }
}

/// East Asian characters take about two columns.
fn width(text: &str) -> f32 {
    cut(text).chars().map(|character| if character < '\u{2e80}' { PITCH } else { 2.0 * PITCH }).sum()
}

/// Where a node stands. `x` is its middle.
#[derive(Clone, Copy, Default)]
struct Frame {
    x: f32,
    top: f32,
    width: f32,
    height: f32,
    /// The bottom of the tallest node in its row.
    floor: f32,
}

/// Each row is centred on x = 0.
fn lay_out(graph: &Graph) -> Vec<Frame> {
    let size = |Node { name, notes, .. }: &Node| Frame {
        width: notes.iter().map(|note| width(note)).fold(width(name).max(4.0 * PITCH), f32::max) + 2.0 * PADDING,
        height: (1 + notes.len()) as f32 * LINE + PADDING,
        ..Frame::default()
    };
    let mut frames: Vec<_> = graph.nodes.iter().map(size).collect();
    let mut top = 0.0;
    for row in graph.rows() {
        // The labels of edges that fan out lie halfway, where they have half the room.
        let room = |node: usize| {
            let labels =
                graph.edges.iter().filter(|edge| edge.ends.contains(&node)).map(|edge| 2.0 * width(&edge.label));
            labels.fold(frames[node].width, f32::max) + COLUMN_GAP
        };
        let rooms: Vec<_> = row.iter().map(|&node| room(node)).collect();
        let floor = top + row.iter().map(|&node| frames[node].height).fold(0.0, f32::max);
        let mut left = -rooms.iter().sum::<f32>() / 2.0;
        for (&node, room) in row.iter().zip(rooms) {
            frames[node] = Frame { x: left + room / 2.0, top, floor, ..frames[node] };
            left += room;
        }
        let within = graph.edges.iter().filter(|edge| edge.ends.iter().all(|end| row.contains(end))).count();
        top = floor + ROW_GAP + within.min(2) as f32 * LANE;
    }
    frames
}

type Point = (f32, f32);

/// The start, the control point and the end of an edge's curve, and the middle of its label. The edge is number `lane` of the
/// `lanes` between its nodes.
fn route([from, to]: [Frame; 2], lane: usize, lanes: usize, label: &str) -> [Point; 4] {
    let shift = (lane as f32 - (lanes - 1) as f32 / 2.0) * LANE;
    if from.top == to.top {
        let inward = (to.x - from.x).signum() * (PADDING - shift / 3.0);
        let (start, end) = ((from.x + inward, from.top + from.height), (to.x - inward, to.top + to.height));
        let lowest = (from.x.midpoint(to.x), from.floor + LANE * (1 + lane) as f32);
        return [start, (lowest.0, 2.0 * lowest.1 - start.1.midpoint(end.1)), end, lowest];
    }
    let port = |own: Frame, other: Frame| {
        let lean = ((other.x - own.x) / 4.0).clamp(-own.width / 4.0, own.width / 4.0);
        (own.x + lean + shift, if own.top < other.top { own.top + own.height } else { own.top })
    };
    let (start, end) = (port(from, to), port(to, from));
    let middle = (start.0.midpoint(end.0), start.1.midpoint(end.1));
    // The labels of a pair stand beside it, and those of a bundle one below the other.
    let offset = if lanes == 2 { (shift.signum() * (width(label) + PADDING) / 2.0, 0.0) } else { (0.0, shift) };
    [start, middle, end, (middle.0 + offset.0, middle.1 + offset.1)]
}

pub fn draw(graph: &Graph, page: &mut String) -> fmt::Result {
    let frames = lay_out(graph);
    let mut extent: Vec<Point> = Vec::new();
    let (mut shapes, mut labels) = (String::new(), String::new());
    for (position, Edge { ends, link, label }) in graph.edges.iter().enumerate() {
        let is_parallel = |other: &&Edge| other.ends.iter().all(|end| ends.contains(end));
        let [lane, lanes] =
            [&graph.edges[..position], &graph.edges].map(|edges| edges.iter().filter(is_parallel).count());
        let [start, control, end, (x, y)] = route(ends.map(|end| frames[end]), lane, lanes, label);
        let class = match link {
            Link::Asserted => "asserted",
            Link::Denied => "denied",
            Link::Identity => "identity",
        };
        let [start, control, end] = [start, control, end].map(|(x, y)| format!("{x:.0} {y:.0}"));
        write!(shapes, r#"<path class="{class}" d="M{start}Q{control} {end}"/>"#)?;
        write!(labels, r#"<text class="label {class}" x="{x:.0}" y="{:.0}">{}</text>"#, y + 4.0, escaped(&cut(label)))?;
        extent.extend([(x - width(label) / 2.0, y), (x + width(label) / 2.0, y + LINE / 2.0)]);
    }
    for (node, &Frame { x, top, width, height, .. }) in graph.nodes.iter().zip(&frames) {
        let left = x - width / 2.0;
        write!(shapes, "<g><title>{}</title>", escaped(&node.iri))?;
        write!(shapes, r#"<rect x="{left:.0}" y="{top:.0}" width="{width:.0}" height="{height:.0}" rx="7"/>"#)?;
        for (line, text) in [&node.name].into_iter().chain(&node.notes).enumerate() {
            let (class, y) = (if line == 0 { "name" } else { "note" }, top + 1.0 + (line + 1) as f32 * LINE);
            write!(shapes, r#"<text class="{class}" x="{x:.0}" y="{y:.0}">{}</text>"#, escaped(&cut(text)))?;
        }
        shapes.push_str("</g>");
        extent.extend([(left, top), (left + width, top + height)]);
    }
    let left = extent.iter().map(|point| point.0).fold(0.0, f32::min) - 2.0;
    let width = extent.iter().map(|point| point.0).fold(0.0, f32::max) + 2.0 - left;
    let height = extent.iter().map(|point| point.1).fold(0.0, f32::max) + 4.0;
    let size = format!(r#"viewBox="{left:.0} -2 {width:.0} {height:.0}" width="{width:.0}""#);
    write!(page, r#"<svg {size} role="img" aria-label="The individuals and their assertions">{shapes}{labels}</svg>"#)
}

//! Explanations in the manner of a compiler's diagnostics.

use std::io::{self, BufWriter, Write};

use abox_precompletion::Conclusion;
use abox_syntax::TokenKind;

use super::Report;
use crate::output::printable;

// The parameters of ANSI's Select Graphic Rendition.
const PLAIN: &str = "";
const BOLD: &str = "1";
const BAD: &str = "1;31";
const GOOD: &str = "1;32";
const MARGIN: &str = "34";
const KEYWORD: &str = "35";
const LITERAL: &str = "32";

pub fn write(report: &Report, colour: bool, out: &mut impl Write) -> io::Result<()> {
    let paint = |style: &str, text: &str| match printable(text) {
        text if colour && style != PLAIN => format!("\x1b[{style}m{text}\x1b[0m"),
        text => text,
    };
    let mut out = BufWriter::new(out);
    let accent = if matches!(report.conclusion, Conclusion::Instance(..)) { GOOD } else { BAD };
    for pattern in &report.patterns {
        let (number, explanation) = pattern.first;
        let title = paint(accent, &format!("{} {number}", report.noun()));
        writeln!(out, "{title}{}", paint(BOLD, &format!(": {}", report.headline(explanation))))?;

        let places: Vec<_> = explanation.statements.iter().map(|each| printable(&report.place(each))).collect();
        let width = places.iter().map(|place| place.chars().count()).max().unwrap_or(0);
        let margin = |place: &str, mark: char| paint(MARGIN, &format!("  {place:<width$} {mark}"));
        for (statement, place) in explanation.statements.iter().zip(&places) {
            let token = |(kind, text)| match kind {
                TokenKind::Keyword => paint(KEYWORD, text),
                TokenKind::Literal => paint(LITERAL, text),
                _ => paint(PLAIN, text),
            };
            let axiom: String = report.writer.axiom(&statement.axiom).tokens().map(token).collect();
            writeln!(out, "{} {axiom}", margin(place, '|'))?;
        }
        writeln!(out, "{} {}", margin("", '='), paint(BOLD, &format!("so {}", report.claim())))?;
        if !pattern.alike.is_empty() {
            writeln!(out, "{} {}", margin("", '='), paint(PLAIN, &report.more(pattern)))?;
        }
        writeln!(out)?;
    }
    match report.patterns[..] {
        [] => writeln!(out, "{}: {}", report.tally(), paint(PLAIN, &report.claim())),
        _ => writeln!(out, "{}", paint(BOLD, &format!("found {}", report.tally()))),
    }?;
    out.flush()
}

//! Explanations as one page that needs nothing else. Whatever comes from a file goes through [`escaped`].

use std::collections::HashSet;
use std::fmt::{self, Write as _};
use std::io::{self, Write};

use abox_kb::Ontology;
use abox_precompletion::{Conclusion, Explanation};
use abox_syntax::{ManchesterWriter, TokenKind};

use super::graph::Graph;
use super::{Numbered, Report, Story, counted, svg};
use crate::output::printable;
use crate::output::rows;

/// Text that stays text, in an element or in a quoted attribute.
pub(super) fn escaped(text: &str) -> String {
    let entities = [('&', "&amp;"), ('<', "&lt;"), ('>', "&gt;"), ('"', "&quot;"), ('\'', "&#39;")];
    entities.iter().fold(printable(text), |text, &(mark, entity)| text.replace(mark, entity))
}

const END: &str = "</main>\n</body>\n</html>";

/// The `claim` and the `summary` are escaped.
fn begin(claim: &str, summary: &str, is_good: bool, out: &mut impl Write) -> io::Result<()> {
    write!(
        out,
        r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{claim}</title>
<style>
{style}</style>
</head>
<body class="{mood}">
{definitions}
<header><p class="tool">abox explain</p><h1>{claim}</h1><p>{summary}</p></header>
<main>
"#,
        style = include_str!("page.css"),
        mood = if is_good { "good" } else { "bad" },
        definitions = svg::DEFINITIONS,
    )
}

pub fn write(report: &Report, out: &mut (impl Write + Send)) -> io::Result<()> {
    let (mut claim, mut summary) = (escaped(&report.claim()), format!("Found {}.", report.tally()));
    if *report.conclusion == Conclusion::Inconsistent {
        claim = claim.replacen("the", "The", 1);
    }
    if !report.patterns.is_empty() {
        summary += &format!(" A {} needs every one of its axioms.", report.noun());
    }
    begin(&claim, &summary, report.patterns.is_empty() || report.is_good_news(), out)?;
    sections(report, out)?;
    writeln!(out, "{END}")
}

/// One page for several conclusions.
pub fn write_all(title: &str, reports: &[Report], out: &mut (impl Write + Send)) -> io::Result<()> {
    let explained = reports.iter().filter(|report| !report.patterns.is_empty()).count();
    let is_good = explained == reports.len() && reports.iter().all(Report::is_good_news);
    begin(&escaped(title), &format!("Explained {}.", counted(explained, "conclusion")), is_good, out)?;
    for report in reports {
        if report.patterns.is_empty() {
            writeln!(out, "<section><article><h2>{}</h2></article></section>", escaped(&report.claim()))?;
        }
        sections(report, out)?;
    }
    writeln!(out, "{END}")
}

pub fn write_story(story: &Story, out: &mut impl Write) -> io::Result<()> {
    begin(&escaped(&story.headline), "", true, out)?;
    let mut page = format!("<section><article><h2>{}</h2>\n<div class=\"columns\"><table>\n", story.opening);
    page.extend(story.possibilities.iter().map(|line| format!("<tr><td><code>{}</code></td></tr>\n", escaped(line))));
    for (position, line) in story.closing.iter().enumerate() {
        let class = if position == 0 { "so" } else { "remedy" };
        page += &format!("<tr class=\"{class}\"><td>{}</td></tr>\n", escaped(line));
    }
    page += "</table>\n";
    _ = story.graph.iter().try_for_each(|graph| figure(graph, &mut page));
    writeln!(out, "{page}</div></article></section>\n{END}")
}

fn sections(report: &Report, out: &mut (impl Write + Send)) -> io::Result<()> {
    for pattern in &report.patterns {
        let mut text = String::from("<section>\n");
        _ = article(report, pattern.first, "h2", &mut text);
        out.write_all(text.as_bytes())?;
        if !pattern.alike.is_empty() {
            writeln!(out, "<details><summary>{}</summary>", escaped(&report.more(pattern)))?;
            rows::write(out, pattern.alike.len(), |index, text| _ = article(report, pattern.alike[index], "h3", text))?;
            writeln!(out, "</details>")?;
        }
        writeln!(out, "</section>")?;
    }
    Ok(())
}

fn article(report: &Report, (number, explanation): Numbered, heading: &str, page: &mut String) -> fmt::Result {
    let (noun, headline) = (report.noun(), escaped(&report.headline(explanation)));
    write!(
        page,
        r#"<article id="{noun}-{number}"><{heading}><a href="{}">{noun} {number}</a> "#,
        format_args!("#{noun}-{number}")
    )?;
    writeln!(page, "{headline}</{heading}>\n<div class=\"columns\">")?;
    axioms(report, explanation, page)?;
    let axioms: Vec<_> = explanation.statements.iter().map(|statement| &statement.axiom).collect();
    figure(&Graph::new(report.ontology, &report.writer, &axioms, &[]), page)?;
    writeln!(page, "</div></article>")
}

/// The picture alone, for a page that has its own styles. What is only `possible` is marked so.
pub fn picture(certain: &[&abox_api::Axiom], possible: &[&abox_api::Axiom]) -> String {
    let (mut ontology, mut seen) = (Ontology::default(), HashSet::new());
    let [certain, possible] = [certain, possible].map(|axioms| {
        Vec::from_iter(axioms.iter().map(|axiom| {
            let (axiom, naming) = axiom.exact();
            if seen.insert(std::ptr::from_ref(naming)) {
                ontology.annotations.extend_from_slice(&naming.annotations);
                ontology.prefixes.extend_from_slice(&naming.prefixes);
            }
            axiom.clone().rename(&naming.names, &mut ontology.names)
        }))
    });
    let graph = Graph::new(&ontology, &ManchesterWriter::new(&ontology), &Vec::from_iter(&certain), &possible);
    let mut page = String::from(svg::DEFINITIONS);
    _ = figure(&graph, &mut page);
    page
}

fn figure(graph: &Graph, page: &mut String) -> fmt::Result {
    if !graph.nodes.is_empty() {
        page.push_str("<figure>");
        svg::draw(graph, page)?;
        if graph.left_out > 0 {
            write!(page, "<figcaption>{} not drawn</figcaption>", counted(graph.left_out, "more individual"))?;
        }
        page.push_str("</figure>");
    }
    Ok(())
}

fn axioms(report: &Report, explanation: &Explanation, page: &mut String) -> fmt::Result {
    page.push_str("<table>\n");
    for statement in &explanation.statements {
        page.push_str("<tr><td><code>");
        for (kind, text) in report.writer.axiom(&statement.axiom).tokens() {
            match kind {
                TokenKind::Keyword => write!(page, "<b>{}</b>", escaped(text)),
                TokenKind::Literal => write!(page, "<i>{}</i>", escaped(text)),
                _ => page.write_str(&escaped(text)),
            }?;
        }
        writeln!(page, r#"</code></td><td class="place">{}</td></tr>"#, escaped(&report.place(statement)))?;
    }
    writeln!(page, r#"<tr class="so"><td colspan="2">so {}</td></tr></table>"#, escaped(&report.claim()))
}

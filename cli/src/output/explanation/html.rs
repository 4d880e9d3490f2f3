//! Explanations as one page that needs nothing else. Whatever comes from a file goes through [`escaped`].

use std::fmt::{self, Write as _};
use std::io::{self, Write};

use abox_precompletion::{Conclusion, Explanation};
use abox_syntax::TokenKind;

use super::graph::Graph;
use super::{Numbered, Report, counted, svg};
use crate::output::printable;
use crate::output::rows;

/// Text that stays text, in an element or in a quoted attribute.
pub(super) fn escaped(text: &str) -> String {
    let entities = [('&', "&amp;"), ('<', "&lt;"), ('>', "&gt;"), ('"', "&quot;"), ('\'', "&#39;")];
    entities.iter().fold(printable(text), |text, &(mark, entity)| text.replace(mark, entity))
}

pub fn write(report: &Report, out: &mut (impl Write + Send)) -> io::Result<()> {
    let (mut claim, noun) = (escaped(&report.claim()), report.noun());
    if *report.conclusion == Conclusion::Inconsistent {
        claim = claim.replacen("the", "The", 1);
    }
    let is_good = report.patterns.is_empty() || matches!(report.conclusion, Conclusion::Instance(..));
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
<header><p class="tool">abox explain</p><h1>{claim}</h1><p>Found {tally}.{advice}</p></header>
<main>
"#,
        style = include_str!("page.css"),
        mood = if is_good { "good" } else { "bad" },
        definitions = svg::DEFINITIONS,
        tally = report.tally(),
        advice = if report.patterns.is_empty() {
            String::new()
        } else {
            format!(" A {noun} needs every one of its axioms.")
        },
    )?;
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
    writeln!(out, "</main>\n</body>\n</html>")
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
    let graph = Graph::new(report, explanation);
    if !graph.nodes.is_empty() {
        page.push_str("<figure>");
        svg::draw(&graph, page)?;
        if graph.left_out > 0 {
            write!(page, "<figcaption>{} not drawn</figcaption>", counted(graph.left_out, "more individual"))?;
        }
        page.push_str("</figure>");
    }
    writeln!(page, "</div></article>")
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

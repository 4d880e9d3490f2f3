//! The content of an element with `rdf:parseType="Literal"`.

use crate::fault::Stop;
use crate::standard::XML;
use crate::xml::{BASE, LANGUAGE, Scope, Token, Xml};

/// Reads through the end tag of the element that has just started, and returns its content as XML that stands on its
/// own. As in exclusive canonical XML, a namespace is declared where it is first used.
pub(super) fn content(xml: &mut Xml<'_>) -> Stop<String> {
    let (mut text, mut open) = (String::new(), Vec::new());
    // What holds at the end of `text`. The base and the language around the literal are no part of it.
    let mut written = Scope::default();
    for key in ["", BASE, LANGUAGE] {
        written.set(0, key, xml.scope.get(key).filter(|_| !key.is_empty()).unwrap_or_default().into());
    }
    loop {
        match xml.next()? {
            Token::Start => {
                open.push(xml.tag.name.clone());
                text += &start_tag(xml, &mut written, open.len())?;
            }
            Token::Text => text += &escape(&xml.text).replace('>', "&gt;"),
            Token::End | Token::Finish => {
                written.leave(open.len());
                let Some(name) = open.pop() else { return Ok(text) };
                text += &format!("</{name}>");
            }
        }
    }
}

fn start_tag(xml: &Xml<'_>, written: &mut Scope, depth: usize) -> Stop<String> {
    let mut attributes = xml.tag.attributes.clone();
    let mut inherit = |key: &str, name: String, value: Option<&str>| {
        let value = value.unwrap_or_default();
        if written.get(key) != Some(value) {
            written.set(depth, key, value.into());
            attributes.push((name, value.into()));
        }
    };
    let prefixed = xml.tag.attributes.iter().map(|attribute| &attribute.0).filter(|name| name.contains(':'));
    for name in prefixed.chain([&xml.tag.name]) {
        match (name.split_once(':'), xml.split(name)?.0) {
            (_, Some(XML)) => {}
            (Some((prefix, _)), namespace) => inherit(prefix, format!("xmlns:{prefix}"), namespace),
            (None, namespace) => inherit("", "xmlns".into(), namespace),
        }
    }
    for key in [BASE, LANGUAGE] {
        inherit(key, key.into(), xml.scope.get(key));
    }
    attributes.sort_by_cached_key(|(name, _)| (!name.starts_with("xmlns"), name.clone()));
    let quoted = |value| escape(value).replace('"', "&quot;").replace('\t', "&#x9;").replace('\n', "&#xA;");
    let attributes: String = attributes.iter().map(|(name, value)| format!(" {name}=\"{}\"", quoted(value))).collect();
    Ok(format!("<{}{attributes}>", xml.tag.name))
}

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('\r', "&#xD;")
}

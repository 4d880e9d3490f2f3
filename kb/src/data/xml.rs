//! The values of `rdf:XMLLiteral`.

use quick_xml::NsReader;
use quick_xml::events::Event;
use quick_xml::name::{QName, ResolveResult};

/// A name with its namespace.
fn expand(namespace: ResolveResult<'_>, name: QName<'_>) -> Option<String> {
    let namespace = match namespace {
        ResolveResult::Bound(namespace) => namespace.into_inner(),
        ResolveResult::Unbound => b"",
        ResolveResult::Unknown(_) => return None,
    };
    Some(format!("{:?}{}", str::from_utf8(namespace).ok()?, str::from_utf8(name.into_inner()).ok()?))
}

/// A text that two well-formed fragments share just if their exclusive canonical forms are equal.
pub(super) fn canonical(fragment: &str) -> Option<String> {
    let fragment = fragment.replace("\r\n", "\n").replace('\r', "\n");
    let mut reader = NsReader::from_str(&fragment);
    reader.config_mut().expand_empty_elements = true;
    let (mut form, mut depth) = (String::new(), 0usize);
    loop {
        match reader.read_event().ok()? {
            Event::Start(element) => {
                let mut attributes = Vec::new();
                for attribute in element.attributes() {
                    let attribute = attribute.ok()?;
                    if attribute.key.as_namespace_binding().is_none() {
                        let value = str::from_utf8(&attribute.value).ok()?.replace(['\t', '\n'], " ");
                        let name = expand(reader.resolve_attribute(attribute.key).0, attribute.key)?;
                        attributes.push((name, quick_xml::escape::unescape(&value).ok()?.into_owned()));
                    }
                }
                attributes.sort();
                let name = expand(reader.resolve_element(element.name()).0, element.name())?;
                form += &format!("<{name} {attributes:?}>");
                depth += 1;
            }
            Event::End(_) => {
                form += "</>";
                depth = depth.checked_sub(1)?;
            }
            Event::Text(text) => form += &quick_xml::escape::escape(text.unescape().ok()?),
            Event::CData(text) => form += &quick_xml::escape::escape(str::from_utf8(&text).ok()?),
            Event::Comment(text) => form += &format!("<!--{}-->", str::from_utf8(&text).ok()?),
            Event::PI(text) => form += &format!("<?{}?>", str::from_utf8(&text).ok()?),
            Event::Eof => return (depth == 0).then_some(form),
            Event::Empty(_) | Event::Decl(_) | Event::DocType(_) => return None,
        }
    }
}

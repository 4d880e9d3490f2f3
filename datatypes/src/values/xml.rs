//! The values of `rdf:XMLLiteral`.

use quick_xml::NsReader;
use quick_xml::events::Event;
use quick_xml::name::{QName, ResolveResult};

/// The attribute that binds the prefix of a name, or the default namespace.
fn declaration(namespace: ResolveResult<'_>, name: QName<'_>) -> Option<String> {
    let namespace = match namespace {
        ResolveResult::Bound(namespace) => str::from_utf8(namespace.into_inner()).ok()?.replace('"', "&quot;"),
        ResolveResult::Unbound => String::new(),
        ResolveResult::Unknown(_) => return None,
    };
    Some(match name.prefix() {
        Some(prefix) => format!(" xmlns:{}=\"{namespace}\"", str::from_utf8(prefix.into_inner()).ok()?),
        None => format!(" xmlns=\"{namespace}\""),
    })
}

fn escape(text: &str) -> String {
    quick_xml::escape::escape(text).replace('\r', "&#13;")
}

/// A fragment that two well-formed ones share just if their exclusive canonical forms are equal. It is its own canonical form.
pub(crate) fn canonical(fragment: &str) -> Option<String> {
    let fragment = fragment.replace("\r\n", "\n").replace('\r', "\n");
    let mut reader = NsReader::from_str(&fragment);
    reader.config_mut().expand_empty_elements = true;
    let (mut form, mut depth) = (String::new(), 0usize);
    loop {
        match reader.read_event().ok()? {
            Event::Start(element) => {
                let mut attributes = vec![declaration(reader.resolve_element(element.name()).0, element.name())?];
                for attribute in element.attributes() {
                    let attribute = attribute.ok()?;
                    if attribute.key.as_namespace_binding().is_none() {
                        let value = str::from_utf8(&attribute.value).ok()?.replace(['\t', '\n'], " ");
                        let value = escape(&quick_xml::escape::unescape(&value).ok()?);
                        let value = value.replace('\t', "&#9;").replace('\n', "&#10;");
                        attributes.push(format!(" {}=\"{value}\"", str::from_utf8(attribute.key.into_inner()).ok()?));
                        if attribute.key.prefix().is_some() {
                            attributes.push(declaration(reader.resolve_attribute(attribute.key).0, attribute.key)?);
                        }
                    }
                }
                attributes.sort();
                attributes.dedup();
                form += &format!("<{}{}>", str::from_utf8(element.name().into_inner()).ok()?, attributes.concat());
                depth += 1;
            }
            Event::End(element) => {
                form += &format!("</{}>", str::from_utf8(element.name().into_inner()).ok()?);
                depth = depth.checked_sub(1)?;
            }
            Event::Text(text) => form += &escape(&text.unescape().ok()?),
            Event::CData(text) => form += &escape(str::from_utf8(&text).ok()?),
            Event::Comment(text) => form += &format!("<!--{}-->", str::from_utf8(&text).ok()?),
            Event::PI(text) => form += &format!("<?{}?>", str::from_utf8(&text).ok()?),
            Event::Eof => return (depth == 0).then_some(form),
            Event::Empty(_) | Event::Decl(_) | Event::DocType(_) => return None,
        }
    }
}

//! Finds entities by a part of a name or of a label, in any letter case.

use abox_kb::{Id, NameTable, Ontology};
use abox_syntax::local_name;
use abox_vocabulary::AnnotationValue;
use rayon::prelude::*;

use super::listing;
use super::naming::{Kind, Namer};
use crate::serve::asked::Asked;
use crate::serve::refusal::Refusal;
use crate::serve::reply::Reply;

const LABELS: [&str; 3] = [
    "http://www.w3.org/2000/01/rdf-schema#label",
    "http://www.w3.org/2004/02/skos/core#prefLabel",
    "http://www.w3.org/2004/02/skos/core#altLabel",
];

/// How much of a name the text is, from the best fit down.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    Whole,
    Start,
    Inside,
    None,
}

/// `wanted` is in lower case.
fn fit(wanted: &str, name: &str) -> Fit {
    let (place, length) = if name.is_ascii() && !wanted.is_empty() {
        (name.as_bytes().windows(wanted.len()).position(|it| it.eq_ignore_ascii_case(wanted.as_bytes())), name.len())
    } else {
        let name = name.to_lowercase();
        (name.find(wanted), name.len())
    };
    match place {
        Some(0) if length == wanted.len() => Fit::Whole,
        Some(0) => Fit::Start,
        Some(_) => Fit::Inside,
        None => Fit::None,
    }
}

struct Search<'a> {
    wanted: String,
    /// What to look for in whole IRIs, if the text has a prefix or is a part of an IRI.
    in_iris: Vec<String>,
    /// The IRIs with a label that fits.
    labelled: Vec<(&'a str, Fit)>,
}

impl<'a> Search<'a> {
    fn new(text: &str, ontology: &'a Ontology) -> Self {
        let wanted = text.trim().to_lowercase();
        let mut in_iris = Vec::from_iter(wanted.contains([':', '/', '#']).then(|| wanted.replace(['<', '>'], "")));
        if let Some((prefix, local)) = text.trim().split_once(':') {
            let namespaces = ontology.prefixes.iter().filter(|known| *known.0 == *prefix);
            in_iris.extend(namespaces.map(|known| [&*known.1, local].concat().to_lowercase()));
        }
        let labelled = ontology.annotations.par_iter().filter_map(|annotation| match &annotation.value {
            AnnotationValue::Literal(label) if LABELS.contains(&&*annotation.property) => {
                Some((&*annotation.subject, fit(&wanted, &label.lexical))).filter(|found| found.1 != Fit::None)
            }
            _ => None,
        });
        Self { labelled: labelled.collect(), wanted, in_iris }
    }

    fn among<'n, I: Id>(&self, names: &'n NameTable<I>) -> Vec<(Fit, &'n str)> {
        let by_name = |index| match names.name(I::from_index(index)) {
            _ if names.is_vacant(I::from_index(index)) => Fit::None,
            iri => self.in_iris.iter().map(|it| fit(it, iri)).fold(fit(&self.wanted, local_name(iri)), Fit::min),
        };
        let mut fits: Vec<Fit> = (0..names.len()).into_par_iter().map(by_name).collect();
        for (id, fit) in self.labelled.iter().filter_map(|&(iri, fit)| Some((names.get(iri)?, fit))) {
            fits[id.index()] = fit.min(fits[id.index()]);
        }
        fits.into_iter()
            .zip(names.ids())
            .filter(|it| it.0 != Fit::None)
            .map(|(fit, id)| (fit, names.name(id)))
            .collect()
    }
}

/// The entities that `text` fits. The schema comes before the individuals, which are many.
pub fn search(asked: &Asked) -> Result<Reply, Refusal> {
    let (namer, names) = (Namer::new(asked), &asked.ontology().names);
    let search = Search::new(asked.parameters.text("text")?, asked.ontology());
    let mut found = Vec::new();
    for kind in Kind::wanted(asked) {
        let own = match kind {
            Kind::Class => search.among(&names.classes),
            Kind::Property => search.among(&names.properties),
            Kind::DataProperty => search.among(&names.data_properties),
            Kind::Individual => search.among(&names.individuals),
        };
        found.extend(own.into_iter().map(|(fit, iri)| (fit, kind, iri)));
    }
    found.sort_by_key(|&(fit, kind, _)| (kind == Kind::Individual, fit));
    listing(asked, &found, |&(_, kind, iri)| namer.entity(kind, iri))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_text_fits_in_any_letter_case() {
        let fits = ["Cat", "CATTLE", "Bobcat", "Ca", "Écat"].map(|name| fit("cat", name));
        assert_eq!(fits, [Fit::Whole, Fit::Start, Fit::Inside, Fit::None, Fit::Inside]);
        assert_eq!([fit("é", "É"), fit("é", "e"), fit("", "a")], [Fit::Whole, Fit::None, Fit::Start]);
    }
}

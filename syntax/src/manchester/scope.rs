//! The meaning of the names in one document.

use std::borrow::Cow;
use std::rc::Rc;

use abox_vocabulary::{
    AnnotationValue, Class, DataProperty, EntityKind, Id, Individual, NameTable, Ontology, Origin, Property,
};
use hashbrown::HashMap;

use super::bare::unquoted;
use super::sections::Frame;
use super::tokens::RESTRICTIONS;
use super::{AnyProperty, Name, NameForm, Signature, Usage};
use crate::context::{Context, RDFS_LABEL};
use crate::error::excerpt;
use crate::fault::{Fault, Stop};
use crate::prefixes::Prefixes;
use crate::scanner::check_local_name;
use crate::standard::{self, XSD};

/// Stands in for the IRI of a label or a keyword that is not yet known. No IRI has a line break.
const UNKNOWN: &str = "\n";

/// The kind under which the place of a frame is kept. Classes have a list of their own, and individuals none.
fn listed_kind(frame: Frame) -> Option<EntityKind> {
    match frame {
        Frame::ObjectProperty => Some(EntityKind::ObjectProperty),
        Frame::DataProperty => Some(EntityKind::DataProperty),
        Frame::AnnotationProperty => Some(EntityKind::AnnotationProperty),
        Frame::Datatype => Some(EntityKind::Datatype),
        Frame::Ontology | Frame::Class | Frame::Individual => None,
    }
}

/// The IRI that has each label, unless several have it.
#[derive(Default)]
pub(super) struct Labels(HashMap<Box<str>, Option<Box<str>>>);

impl Labels {
    pub fn of(ontology: &Ontology) -> Self {
        let mut labels = Self::default();
        for annotation in ontology.annotations.iter().filter(|annotation| *annotation.property == *RDFS_LABEL) {
            if let AnnotationValue::Literal(label) = &annotation.value {
                labels.add(&label.lexical, &annotation.subject);
            }
        }
        labels
    }

    pub fn has(&self, label: &str) -> bool {
        self.0.contains_key(label)
    }

    pub fn add(&mut self, label: &str, iri: &str) {
        self.0.entry(label.into()).or_insert_with(|| Some(iri.into())).take_if(|other| **other != *iri);
    }
}

/// The kinds of logical property.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Object,
    Data,
}

/// Expands names and adds them to the ontology, whose tables also tell the kinds that are known so far.
pub(super) struct Scope<'a> {
    pub ontology: &'a mut Ontology,
    pub context: &'a mut Context,
    pub prefixes: Rc<Prefixes>,
    /// Known once every file has been read.
    pub labels: Option<Labels>,
    standard_datatypes: Vec<String>,
    /// Set when a label or a property's kind was not known, so that a stand-in was given for it. The names after it may
    /// then be taken for the wrong kind, so no class or individual is added.
    pub undecided: Option<Box<Fault>>,
    /// Whether a filler of unknown kind is taken for a class.
    pub may_guess: bool,
    /// The properties taken for object properties only because their filler is no known datatype, or is a variable.
    pub guessed: Vec<Property>,
}

impl<'a> Scope<'a> {
    pub fn new(ontology: &'a mut Ontology, context: &'a mut Context) -> Self {
        let mut prefixes = Prefixes::standard();
        prefixes.insert("_".into(), context.blank_prefix().into());
        let standard_datatypes = standard::datatypes().collect();
        let (labels, undecided, may_guess, guessed) = Default::default();
        Self {
            ontology,
            context,
            prefixes: Rc::new(prefixes),
            labels,
            standard_datatypes,
            undecided,
            may_guess,
            guessed,
        }
    }

    /// The IRI of a name in use. A keyword is a name only if some file declares it.
    pub fn iri<'n>(&mut self, name: &'n Name<'_>) -> Stop<Cow<'n, str>> {
        let iri = self.expand(name);
        if !name.is_keyword() || iri.as_ref().is_ok_and(|iri| self.is_known(iri)) {
            return iri;
        }
        let message = format!("expected a name, but `{0}` is a keyword; give it a frame, or write `:{0}`", name.text);
        let fault = Fault::syntax(name.offset, message);
        if iri.is_err() {
            return Err(fault);
        }
        self.undecided.get_or_insert(fault);
        Ok(UNKNOWN.into())
    }

    fn expand<'n>(&mut self, name: &'n Name<'_>) -> Stop<Cow<'n, str>> {
        let fault = |message: &str| Fault::syntax(name.offset, message);
        match name.form {
            NameForm::Quoted => return self.labelled(name),
            NameForm::Iri if !name.text.starts_with("_:") => return Ok(Cow::Borrowed(&name.text)),
            _ if name.text.contains('\\') => return Err(fault("a name has a backslash; write it as a full <IRI>")),
            _ => {}
        }
        let (prefix, local) = name.text.split_once(':').unwrap_or(("", &name.text));
        check_local_name(local, name.offset)?;
        let start =
            self.prefixes.get(prefix).ok_or_else(|| fault(&format!("the prefix `{prefix}:` is not declared")))?;
        Ok([start, local].concat().into())
    }

    fn labelled(&mut self, name: &Name<'_>) -> Stop<Cow<'static, str>> {
        let fault = |cause| Fault::syntax(name.offset, format!("{cause} the label '{}'", excerpt(&name.text)));
        match self.labels.as_ref().map(|labels| labels.0.get(&*name.text)) {
            Some(Some(Some(iri))) => Ok(iri.to_string().into()),
            Some(Some(None)) => Err(fault("several entities have")),
            Some(None) => Err(fault("no entity has")),
            None => {
                self.undecided.get_or_insert_with(|| fault("no entity has"));
                Ok(UNKNOWN.into())
            }
        }
    }

    /// Gives the subject of a frame its kind.
    pub fn declare(&mut self, frame: Frame, name: &Name<'_>, origin: Origin) -> Stop<()> {
        let iri = self.expand(name)?;
        let Ontology { names, declared, .. } = &mut *self.ontology;
        declared.origins.extend(listed_kind(frame).map(|kind| ((*iri).into(), kind, origin)));
        match frame {
            Frame::Class => declared.class_origins.push((names.classes.intern(&iri), origin)),
            Frame::ObjectProperty => _ = names.properties.intern(&iri),
            Frame::DataProperty => _ = names.data_properties.intern(&iri),
            Frame::Individual => declared.individual(names.individuals.intern(&iri)),
            Frame::AnnotationProperty => _ = self.context.annotation_properties.insert(iri.into()),
            Frame::Datatype => _ = self.context.datatypes.insert(iri.into()),
            Frame::Ontology => {}
        }
        Ok(())
    }

    pub fn data_property(&mut self, name: &Name<'_>) -> Stop<DataProperty> {
        let iri = self.iri(name)?;
        Ok(intern(&mut self.ontology.names.data_properties, &iri))
    }

    /// The kind of a property, if it is known to have just one.
    pub fn kind(&self, iri: &str) -> Option<Kind> {
        let names = &self.ontology.names;
        match (names.properties.get(iri), names.data_properties.get(iri)) {
            (Some(_), None) => Some(Kind::Object),
            (None, Some(_)) => Some(Kind::Data),
            _ => None,
        }
    }

    /// Notes that the kind of `name` cannot be told.
    pub fn leave_undecided(&mut self, name: &Name<'_>) {
        self.undecided.get_or_insert_with(|| {
            let message = format!(
                "cannot tell whether `{}` is an object property or a data property; give it a frame of one kind",
                name.text
            );
            Fault::syntax(name.offset, message)
        });
    }

    pub fn is_datatype(&self, iri: &str) -> bool {
        self.context.datatypes.contains(iri) || self.standard_datatypes.iter().any(|standard| standard == iri)
    }

    pub fn is_class(&self, iri: &str) -> bool {
        self.ontology.names.classes.get(iri).is_some()
    }

    pub fn is_property(&self, iri: &str) -> bool {
        self.ontology.names.is_property(iri)
    }

    fn is_known(&self, iri: &str) -> bool {
        let names = &self.ontology.names;
        let is_other = names.individuals.get(iri).is_some() || self.context.annotation_properties.contains(iri);
        self.is_property(iri) || is_other || self.is_class(iri) || self.is_datatype(iri)
    }

    /// Says that the entity is of the kind that `frame` declares, and where that is declared.
    fn describe(&self, name: &Name<'_>, iri: &str, frame: Frame) -> String {
        let kind = match frame {
            Frame::Ontology => "an ontology",
            Frame::Class => "a class",
            Frame::ObjectProperty => "an object property",
            Frame::DataProperty => "a data property",
            Frame::AnnotationProperty => "an annotation property",
            Frame::Datatype => "a datatype",
            Frame::Individual => "an individual",
        };
        let Ontology { names, declared, .. } = &*self.ontology;
        let class = names.classes.get(iri).filter(|_| frame == Frame::Class);
        let listed = declared.origins.iter().find(|each| *each.0 == *iri && Some(each.1) == listed_kind(frame));
        let as_class = || declared.class_origins.iter().find(|each| Some(each.0) == class).map(|each| each.1);
        let place = listed.map(|each| each.2).or_else(as_class).and_then(|origin| self.ontology.place(origin));
        let place = place.map(|(file, line)| format!(", declared at {file}:{line}")).unwrap_or_default();
        format!("`{}` is {kind}{place}", excerpt(&name.text))
    }

    /// The fault of finding an entity of the kind that `frame` declares in place of `wanted`.
    fn wrong_kind(&self, wanted: &str, name: &Name<'_>, iri: &str, frame: Frame) -> Box<Fault> {
        Fault::syntax(name.offset, format!("expected {wanted}, but {}", self.describe(name, iri, frame)))
    }

    /// The IRI of a name that may be a datatype. Four datatypes need no prefix.
    pub fn filler<'n>(&mut self, name: &'n Name<'_>) -> Stop<Cow<'n, str>> {
        let iri = self.iri(name);
        let is_short = name.form == NameForm::Word && matches!(&*name.text, "integer" | "decimal" | "float" | "string");
        if is_short && !iri.as_ref().is_ok_and(|iri| self.is_datatype(iri)) {
            return Ok([XSD, &name.text].concat().into());
        }
        iri
    }

    fn kind_from_use(&mut self, iri: &str, usage: &Usage<'_>) -> Stop<Option<Kind>> {
        Ok(match usage {
            Usage::Object => Some(Kind::Object),
            Usage::Data => Some(Kind::Data),
            Usage::Open => None,
            Usage::Filler(name) => {
                let filler = self.filler(name)?;
                let is_datatype = self.is_datatype(&filler);
                if !is_datatype && !self.is_class(&filler) {
                    if !self.may_guess {
                        return Ok(None);
                    }
                    self.guessed.push(self.ontology.names.properties.intern(iri));
                }
                Some(if is_datatype { Kind::Data } else { Kind::Object })
            }
        })
    }
}

/// The id of a property, or a stand-in.
fn intern<I: Id>(table: &mut NameTable<I>, iri: &str) -> I {
    if iri == UNKNOWN { I::from_index(0) } else { table.intern(iri) }
}

impl Signature for Scope<'_> {
    fn class(&mut self, name: &Name<'_>) -> Stop<Class> {
        let iri = self.iri(name)?;
        if self.undecided.is_some() {
            return Ok(Class::THING);
        } else if !self.is_class(&iri) && self.filler(name).map(|filler| self.is_datatype(&filler))? {
            return Err(self.wrong_kind("a class", name, &iri, Frame::Datatype));
        }
        Ok(self.ontology.names.classes.intern(&iri))
    }

    fn property(&mut self, name: &Name<'_>, usage: &Usage<'_>) -> Stop<AnyProperty> {
        // Its place shows a word such as `value` to be a property.
        let iri = if RESTRICTIONS.contains(&&*name.text) { self.expand(name)? } else { self.iri(name)? };
        let kind = match self.kind(&iri) {
            None if self.context.annotation_properties.contains(&*iri) => {
                let what = self.describe(name, &iri, Frame::AnnotationProperty);
                return Err(Fault::syntax(name.offset, format!("{what}, and can stand only under `Annotations:`")));
            }
            None => self.kind_from_use(&iri, usage)?,
            known => known,
        };
        Ok(match kind {
            Some(Kind::Object) => AnyProperty::Object(intern(&mut self.ontology.names.properties, &iri)),
            Some(Kind::Data) => AnyProperty::Data(intern(&mut self.ontology.names.data_properties, &iri)),
            None => {
                self.leave_undecided(name);
                AnyProperty::Object(Property::from_index(0))
            }
        })
    }

    fn object_property(&mut self, name: &Name<'_>) -> Stop<Property> {
        let iri = self.iri(name)?;
        Ok(intern(&mut self.ontology.names.properties, &iri))
    }

    fn individual(&mut self, name: &Name<'_>) -> Stop<Individual> {
        let iri = self.iri(name)?;
        if self.undecided.is_some() {
            return Ok(Individual::from_index(0));
        }
        let individuals = &mut self.ontology.names.individuals;
        if name.form == NameForm::Word && unquoted(&name.text).is_some() && individuals.get(&iri).is_none() {
            return Err(Fault::syntax(name.offset, "expected an individual, but this is a literal"));
        }
        Ok(individuals.intern(&iri))
    }

    fn datatype(&mut self, name: &Name<'_>) -> Stop<Box<str>> {
        let iri = self.filler(name)?;
        if self.is_class(&iri) && !self.is_datatype(&iri) {
            return Err(self.wrong_kind("a datatype", name, &iri, Frame::Class));
        }
        Ok(iri.into())
    }

    fn is_range(&mut self, name: &Name<'_>) -> Stop<bool> {
        if self.iri(name).is_ok_and(|iri| self.is_class(&iri)) {
            return Ok(false);
        }
        let iri = self.filler(name)?;
        let is_datatype = self.is_datatype(&iri);
        if !is_datatype && !self.may_guess {
            self.undecided.get_or_insert_with(|| Fault::syntax(name.offset, "expected a class or a datatype"));
        }
        Ok(is_datatype)
    }

    fn kind_note(&mut self, property: &Name<'_>, kind: AnyProperty) -> Option<String> {
        let frame = if matches!(kind, AnyProperty::Data(_)) { Frame::DataProperty } else { Frame::ObjectProperty };
        let iri = self.expand(property).ok()?;
        self.undecided.is_none().then(|| self.describe(property, &iri, frame))
    }
}

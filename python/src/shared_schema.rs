//! The schema and the question that all workers of a cluster have, and how the files of one ABox are read with them.

use std::io;
use std::mem;
use std::path::PathBuf;

use abox_api::{Error, Unchecked, declarations_of};
use abox_kb::{Axiom, ClassExpression, Ontology};
use abox_parts::{Doubts, Findings, Reading, Ties, packed, unpacked, without_undeclared};
use abox_syntax::{Loader, ResolveError, Resolver};

use crate::error::Fault;
use crate::knowledge_base::bracketed;

pub struct SharedSchema {
    /// As it was read.
    pub whole: Unchecked,
    /// Without its assertions, which go to their parts as those of any file do.
    pub tbox: Ontology,
    /// In the names of `tbox`.
    pub class: Option<ClassExpression>,
    /// The individuals of the class that the schema lacks, each with the error if the data does too.
    sought: Vec<(String, ResolveError)>,
    findings: Findings,
    reading: Reading,
}

/// A class over the names of `ontology`, which gains the individuals that it lacks. Those come with it.
fn question(text: String, ontology: &mut Ontology) -> Result<(ClassExpression, Vec<(String, ResolveError)>), Error> {
    let (text, mut sought) = (bracketed(text, |iri| ontology.names.classes.get(iri).is_some()), Vec::new());
    loop {
        let error = match Resolver::new(ontology).class_expression(&text) {
            Ok(class) => return Ok((class, sought)),
            Err(error) => error,
        };
        let (name, count) =
            (error.new_name().ok_or_else(|| Error::resolving(&error))?, ontology.names.individuals.len());
        name.add_to(&mut ontology.names);
        if ontology.names.individuals.len() == count {
            return Err(Error::resolving(&error));
        }
        sought.push((name.iri().into(), error));
    }
}

impl SharedSchema {
    pub fn new(whole: Unchecked, class: Option<String>) -> Result<Self, Error> {
        let (ontology, mut tbox) = (&whole.ontology, declarations_of(&whole.ontology));
        (tbox.names.individuals, tbox.declared) = Default::default();
        (tbox.sources, tbox.declared.datatypes) = (ontology.sources.clone(), ontology.declared.datatypes.clone());
        for statement in ontology.axioms.iter().filter(|statement| !statement.axiom.is_assertion()) {
            let axiom = statement.axiom.clone().rename(&ontology.names, &mut tbox.names);
            tbox.add(axiom, statement.origin);
        }
        let ask = |text| {
            let mut wider = ontology.clone();
            question(text, &mut wider).map(|(class, sought)| (class.rename(&wider.names, &mut tbox.names), sought))
        };
        let (class, sought) = class.map(ask).transpose()?.unzip();
        let (mut findings, mut reading) = (Findings::of(&tbox), Reading::of(ontology, &Reading::default()));
        if let Some(class) = &class {
            findings.ask(class, &tbox);
            reading.ask(class, &tbox.names);
        }
        Ok(Self { whole, tbox, class, sought: sought.unwrap_or_default(), findings, reading })
    }

    /// The assertions of some files, or those of the schema if there are none.
    pub fn read(&self, files: &[PathBuf]) -> Result<Ontology, Fault> {
        if files.is_empty() {
            let mut own = self.whole.ontology.clone();
            own.axioms.retain(|statement| statement.axiom.is_assertion());
            return Ok(own);
        }
        let mut start = declarations_of(&self.whole.ontology);
        without_undeclared(&mut start, &self.whole.ontology);
        let kinds =
            |ontology: &Ontology| ontology.declared.annotation_properties.len() + ontology.declared.datatypes.len();
        let (known, mut documents) = (kinds(&start), self.whole.like(start));
        documents.read_more(files.iter().fold(Loader::new().as_if_together(), Loader::file))?;
        let mut read = documents.ontology;
        self.take_foreign(&mut read)?;
        // Another group would be read and cut without it.
        let advice = "belongs to the schema; give its file as one of the schema's";
        if let Some(statement) = read.axioms.iter().find(|statement| !statement.axiom.is_assertion()) {
            let (file, line) = read.place(statement.origin).unwrap_or_default();
            return Err(Fault::Unsupported(format!(
                "{file}:{line}: {} {advice}",
                read.names.functional(&statement.axiom)
            )));
        }
        if kinds(&read) > known {
            let files = Vec::from_iter(files.iter().map(|file| file.to_string_lossy())).join(", ");
            return Err(Fault::Unsupported(format!("{files}: a new annotation property or datatype {advice}")));
        }
        Ok(read)
    }

    /// What is outside OWL 2 DL is refused, or left out with a warning, as one process would.
    fn take_foreign(&self, read: &mut Ontology) -> Result<(), Error> {
        let mut foreign = Ontology::default();
        (foreign.axioms, read.axioms) =
            mem::take(&mut read.axioms).into_iter().partition(|it| matches!(it.axiom, Axiom::Foreign { .. }));
        if !foreign.axioms.is_empty() {
            foreign.sources = read.sources.clone();
            self.whole.like(foreign).check()?;
        }
        Ok(())
    }

    /// What a group has to tell the others.
    pub fn report(&self, read: &Ontology) -> io::Result<Vec<u8>> {
        packed(&(Findings::of_data(read, &self.tbox.names.individuals), Reading::of(read, &self.reading)))
    }

    /// The reports of all groups as one, and whether the data is cut as it would be without them.
    pub fn merge(&self, reports: &[impl AsRef<[u8]>]) -> Result<(Vec<u8>, bool), Fault> {
        let (mut all, mut reading) = (Findings::default(), self.reading.clone());
        for report in reports {
            let (findings, own) = unpacked(report.as_ref())?;
            all.merge(findings);
            reading.merge(own);
        }
        if let Some((_, error)) = self.sought.iter().find(|(iri, _)| !reports.is_empty() && !all.has(iri)) {
            return Err(Error::resolving(error).into());
        }
        let merged = packed(&(all, reading.settle().map_err(Fault::Unsupported)?))?;
        let is_cut_alike = self.open(&merged)?.0.cuts_like(&Ties::new(&self.tbox, &self.findings));
        Ok((merged, is_cut_alike))
    }

    /// What the merged reports mean for a group.
    pub fn open(&self, merged: &[u8]) -> io::Result<(Ties, Doubts)> {
        let ((findings, doubts), mut all) = (unpacked(merged)?, self.findings.clone());
        all.merge(findings);
        Ok((Ties::new(&self.tbox, &all), doubts))
    }
}

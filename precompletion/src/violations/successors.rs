//! The anonymous successors of an individual whose named neighbours matter to them.
//!
//! A marker `N` stands for "is one of those named neighbours". The question keeps each at-most restriction whole, asks for as
//! many `N` successors as the restriction already counts, and asks for the successors that no named neighbour provides outside
//! `N`. If that fails, then two of the neighbours are equal, or one of them takes on a required successor.

use abox_kb::{Concept, Form, Individual, Role};
use hashbrown::HashSet;
use smallvec::SmallVec;

use super::counting::{Tally, targets};
use super::nominals::Assumptions;
use super::{Checker, Subject};
use crate::contacts::Start;
use crate::error::Result;
use crate::fact::{Fact, Literal};
use crate::modal::lemma;
use crate::model::Identity;
use crate::rules::Clause;
use crate::subset::Subset;

/// An existential that the named neighbours do not meet.
pub(super) struct Need {
    existential: Concept,
    missing: u32,
    pub role: Role,
    pub filler: Concept,
    /// The identities of the neighbours that count towards it.
    met: Vec<Identity>,
}

/// The parts of a question that are about named neighbours.
struct Layout<'a> {
    needs: Vec<Need>,
    tallies: SmallVec<[&'a Tally; 2]>,
    /// The nominals that are marked `N`, so as not to serve as anonymous successors.
    nominals: Vec<Individual>,
}

/// A [`Layout`] as concepts, list by list.
#[derive(Default)]
struct Marked {
    needs: Vec<Concept>,
    tallies: Vec<Concept>,
    nominals: Vec<Concept>,
    /// `N`, if the individual itself is marked.
    root: Option<Concept>,
}

impl Checker<'_> {
    pub(super) fn successors(&mut self, subject: &Subject<'_>, all: &[Tally], whole: bool) -> Result<()> {
        let schema = self.view.base.schema;
        if !whole && all.is_empty() {
            return Ok(());
        }
        for subset in self.verifier.split(schema, &subject.modal)?.iter() {
            let tallies: SmallVec<_> = all.iter().filter(|tally| subset.at_most.contains(&tally.restriction)).collect();
            if !whole && tallies.is_empty() {
                continue;
            }
            if tallies.is_empty() && !subset.meets_nominals && !subset.may_loop(&schema.tbox) {
                if let Some(lemma) = self.verifier.verify(schema, subject.label, subset)? {
                    self.report_lemma(subject, &lemma);
                }
                continue;
            }
            let needs: Vec<Need> =
                subset.existentials.iter().filter_map(|&existential| self.need(subject, existential)).collect();
            let crowded = needs.iter().filter(|need| self.no_room(subject, need, all)).count();
            if !needs.is_empty() && crowded == 0 && whole {
                self.ask(subject, subset, Layout { needs, tallies, nominals: Vec::new() })?;
            }
        }
        Ok(())
    }

    fn report_lemma(&mut self, subject: &Subject<'_>, lemma: &Clause) {
        self.view.base.schema.learn(lemma, self.rules);
        let member = |&concept: &Concept| Fact::Member(subject.individual, concept);
        self.found.clauses.add(
            lemma.body.iter().map(member).map(Fact::premise).chain(lemma.heads.iter().map(member).map(Fact::head)),
        );
        self.found.refuted = true;
    }

    pub(super) fn need(&mut self, subject: &Subject<'_>, existential: Concept) -> Option<Need> {
        let (view, tbox) = (self.view, self.view.base.tbox());
        let Form::AtLeast(wanted, role, filler) = *tbox.form(existential) else { return None };
        let (mut met, mut certain) = (Vec::new(), true);
        view.edges_under(subject.individual, role, |edge| {
            if (wanted > 1 || met.is_empty()) && view.holds(Fact::Member(edge.target, filler)) {
                met.push(view.identity(edge.target));
                certain &= view.base.certain(edge.target).contains(filler);
            }
        });
        if !certain || (wanted > 1 && !met.is_empty()) {
            self.watches.rely(filler, role, existential);
        }
        met.sort_unstable();
        met.dedup();
        let missing = wanted.checked_sub(met.len() as u32).filter(|&missing| missing > 0)?;
        Some(Need { existential, missing, role, filler, met })
    }

    /// Says whether a full at-most restriction leaves the need to the named neighbours. For a functional role these are the
    /// rules ∃1 and, once the edge has the role `R`, ∀1:
    ///
    /// ```text
    /// a : ∃R.C   S(a, b)   R ≈ S
    /// ──────────────────────────
    ///      R(a, b)   b : C
    /// ```
    pub(super) fn no_room(&mut self, subject: &Subject<'_>, need: &Need, tallies: &[Tally]) -> bool {
        let counts_it = |tally: &&Tally| {
            tally.counted.len() == tally.limit
                && self.view.base.tbox().roles().is_sub(need.role, tally.role)
                && (tally.qualifier == Concept::TOP || tally.qualifier == need.filler)
        };
        let Some(tally) = tallies.iter().find(counts_it) else { return false };
        let mut clause = self.alternatives(subject, &[need], &[tally], Vec::new());
        clause.push(Fact::Member(subject.individual, tally.restriction).premise());
        self.found.add_with_merges(clause, vec![targets(&tally.counted)]);
        true
    }

    /// All literals but the merges, for the case that the needs cannot be met outside the counted neighbours and
    /// the other `marked` individuals.
    fn alternatives(
        &self,
        subject: &Subject<'_>,
        needs: &[&Need],
        tallies: &[&Tally],
        mut marked: Vec<Individual>,
    ) -> Vec<Literal> {
        let mut clause: Vec<Literal> = Vec::new();
        for tally in tallies {
            clause.extend(tally.premises(&tally.counted));
            marked.extend(tally.counted.iter().map(|neighbour| neighbour.1.target));
        }
        marked.sort_unstable();
        marked.dedup();
        clause.extend(needs.iter().map(|need| Fact::Member(subject.individual, need.existential).premise()));
        clause.extend(self.view.equalities_among(&marked));
        for neighbour in marked {
            let identity = self.view.identity(neighbour);
            let unmet = needs.iter().filter(|need| need.met.binary_search(&identity).is_err());
            clause.extend(unmet.map(|need| Fact::Takes(subject.individual, need.existential, neighbour).head()));
        }
        clause
    }

    fn mark(&self, subset: &Subset, layout: &Layout<'_>) -> Marked {
        let (tbox, concepts) = (self.view.base.tbox(), self.view.base.tbox().concepts());
        let (marker, may_loop) = (concepts.marker(0), subset.may_loop(tbox));
        let outside = (may_loop || !layout.tallies.is_empty() || !layout.nominals.is_empty()).then_some(!marker);
        let need = |need: &Need| {
            concepts.at_least(need.missing, need.role, concepts.and(outside.into_iter().chain([need.filler])))
        };
        let stand_ins = |tally: &&Tally| {
            concepts.at_least(tally.counted.len() as u32, tally.role, concepts.and([tally.qualifier, marker]))
        };
        Marked {
            needs: layout.needs.iter().map(need).collect(),
            tallies: layout.tallies.iter().map(stand_ins).collect(),
            nominals: layout.nominals.iter().map(|&nominal| concepts.at(nominal, marker)).collect(),
            root: may_loop.then_some(marker),
        }
    }

    /// Asks until the engine's model fits the named individuals that it touches, or there is none.
    fn ask(&mut self, subject: &Subject<'_>, subset: &Subset, mut layout: Layout<'_>) -> Result<()> {
        let schema = self.view.base.schema;
        if subset.meets_nominals && self.is_joint(subject.individual) {
            self.found.joint = Some(subject.individual);
            return Ok(());
        }
        let mut denials: Vec<Concept> = subset.denials(schema, subject.label).collect();
        let mut assumptions = Assumptions::default();
        loop {
            let marked = self.mark(subset, &layout);
            let parts = [&marked.needs, &marked.tallies, &marked.nominals, &subset.restrictions, &denials];
            let mut question: Vec<Concept> =
                parts.into_iter().flatten().copied().chain(marked.root).chain(assumptions.concepts()).collect();
            let start = Start::Root { existentials: &marked.needs, roles: &subset.roles };
            let outcome = match subset.meets_nominals {
                true => self.verifier.witness(schema, &mut question, start)?.map(Some),
                false => self.verifier.refute(schema, &mut question)?.map_or(Ok(None), Err),
            };
            let contacts = match outcome {
                Ok(Some(contacts)) => contacts,
                Ok(None) => return Ok(()),
                Err(core) => {
                    self.report_core(subject, subset, &layout, &marked, &assumptions, &core);
                    return Ok(());
                }
            };
            let known = (layout.nominals.len(), denials.len());
            layout.nominals.extend(&contacts.witnesses);
            layout.nominals.sort_unstable();
            layout.nominals.dedup();
            let unmet =
                contacts.root_demands.iter().filter(|&&demand| !self.view.satisfies(subject.individual, demand));
            denials.extend(unmet.map(|&demand| !demand));
            let objections = self.object(&contacts, &mut assumptions, &[]);
            if objections.assumed || known != (layout.nominals.len(), denials.len()) {
                schema.settings.cancel.check()?;
                continue;
            }
            self.settle(subject, &contacts, &objections.counting);
            return Ok(());
        }
    }

    fn report_core(
        &mut self,
        subject: &Subject<'_>,
        subset: &Subset,
        layout: &Layout<'_>,
        marked: &Marked,
        assumptions: &Assumptions,
        core: &[Concept],
    ) {
        /// The items whose concepts are in the core.
        fn blamed<'a, T>(items: &'a [T], concepts: &[Concept], core: &HashSet<Concept>) -> Vec<&'a T> {
            items.iter().zip(concepts).filter(|pair| core.contains(pair.1)).map(|pair| pair.0).collect()
        }
        let mut rest: HashSet<Concept> = core.iter().copied().collect();
        let needs = blamed(&layout.needs, &marked.needs, &rest);
        let tallies: Vec<&Tally> = blamed(&layout.tallies, &marked.tallies, &rest).into_iter().copied().collect();
        let named = blamed(&layout.nominals, &marked.nominals, &rest).into_iter();
        let mut named: Vec<Individual> = named.map(|&name| self.view.base.abox.find(name)).collect();
        named.extend(marked.root.filter(|marker| rest.contains(marker)).map(|_| subject.individual));
        for concept in [&marked.needs[..], &marked.tallies, &marked.nominals, marked.root.as_slice()].concat() {
            rest.remove(&concept);
        }
        let own = rest.into_iter().filter(|&concept| !assumptions.contains(concept));
        let lemma = lemma(subject.label, subset, own.chain(needs.iter().map(|need| need.existential)));
        // If the core puts nothing into `N`, then `N` may as well be empty.
        if tallies.is_empty() && named.is_empty() && !core.iter().any(|&concept| assumptions.contains(concept)) {
            return self.report_lemma(subject, &lemma);
        }
        let mut clause = self.alternatives(subject, &needs, &tallies, named);
        clause.extend(lemma.body.iter().map(|&concept| Fact::Member(subject.individual, concept).premise()));
        clause.extend(lemma.heads.iter().map(|&concept| Fact::Member(subject.individual, concept).head()));
        clause.extend(assumptions.blame(core));
        self.found.add_with_merges(clause, tallies.iter().map(|tally| targets(&tally.counted)).collect());
        self.found.refuted = true;
    }
}

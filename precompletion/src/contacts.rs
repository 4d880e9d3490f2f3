//! Where the anonymous part of an engine's model touches named individuals.
//!
//! The anonymous elements that the existentials lead to are *kept*: they become part of the model of the knowledge base. The
//! graph is cut at its nominals, whose labels and neighbours are the ABox layer's business. The contacts say what must be true
//! on the other side of the cut for the two parts to fit.

use abox_kb::{Concept, Element, Form, Graph, Id, Individual, Role, TBox};
use abox_tbox::Reach;

/// Where the kept part begins.
#[derive(Clone, Copy, Debug)]
pub enum Start<'a> {
    /// At the witnesses of the root's existentials. The root stands for any individual with the label, and the edges to its
    /// successors can have these roles.
    Root { existentials: &'a [Concept], roles: &'a [Role] },
    /// At these individuals, which the question describes by name.
    Named(&'a [Individual]),
}

impl Start<'_> {
    /// A cache key for the question with this start.
    pub fn key(self, question: &[Concept]) -> Vec<Concept> {
        let mut key = question.to_vec();
        let separator = Concept::from_index(u32::MAX as usize);
        key.push(separator);
        match self {
            Self::Root { existentials, roles } => {
                key.extend(existentials.iter().copied().chain([separator]));
                key.extend(roles.iter().map(|role| Concept::from_index(role.index())));
            }
            Self::Named(members) => key.extend(members.iter().map(|member| Concept::from_index(member.index()))),
        }
        key
    }
}

/// A named element that the kept part touches.
#[derive(Debug, Default)]
pub struct Contact {
    /// The individuals that it is. There is at least one.
    pub names: Vec<Individual>,
    /// The roles of its edges to kept anonymous elements.
    pub roles: Vec<Role>,
    /// What the kept part relies on it to satisfy.
    pub demands: Vec<Concept>,
    /// The universals that the model lets it have, sorted.
    pub honours: Vec<Concept>,
    /// If it is a starting point, its edges to named elements.
    pub edges: Vec<(Role, Individual)>,
    /// A kept anonymous element has an at-most restriction on the edges to it.
    pub is_counted: bool,
}

/// How a model meets the named individuals.
#[derive(Debug, Default)]
pub struct Contacts {
    pub named: Vec<Contact>,
    /// What the root's successors rely on it to satisfy.
    pub root_demands: Vec<Concept>,
    /// Individuals that serve as the root's successors, and those that were the alternatives.
    pub witnesses: Vec<Individual>,
    /// The kept part is tied to the root in ways that only a joint question can follow.
    pub entangled: bool,
    /// The engine showed no model. Any two of the named may then be one element.
    pub guessed: bool,
}

fn tidy<T: Ord>(list: &mut Vec<T>) {
    list.sort_unstable();
    list.dedup();
}

fn names<'a>(tbox: &'a TBox, concepts: &'a [Concept]) -> impl Iterator<Item = Individual> {
    concepts.iter().filter_map(|&concept| match *tbox.form(concept) {
        Form::Nominal(individual) => Some(individual),
        _ => None,
    })
}

impl Contacts {
    pub fn new(tbox: &TBox, question: &[Concept], graph: Option<&Graph>, start: Start<'_>) -> Self {
        let mut contacts = match (graph, start) {
            (Some(graph), _) if !graph.is_empty() => Cut::new(tbox, graph).run(start),
            (_, Start::Root { .. }) => Self { entangled: true, ..Self::default() },
            (_, Start::Named(members)) => Self::worst_case(tbox, question, members),
        };
        for contact in &mut contacts.named {
            tidy(&mut contact.roles);
            tidy(&mut contact.demands);
            tidy(&mut contact.honours);
            tidy(&mut contact.edges);
        }
        tidy(&mut contacts.root_demands);
        tidy(&mut contacts.witnesses);
        contacts
    }

    /// Every contact that reachability analysis cannot rule out.
    fn worst_case(tbox: &TBox, question: &[Concept], members: &[Individual]) -> Self {
        let mut reach = Reach::new(tbox);
        // What is denied of an individual is no obligation of the kept part, but for a universal: it may be an honoured one.
        let obliges = |&concept: &Concept| {
            matches!(*tbox.form(concept), Form::At(individual, inner)
                if members.contains(&individual) || !tbox.concepts().transitions(inner).is_empty())
        };
        reach.extend(question.iter().copied().filter(obliges));
        let (mut individuals, mut roles): (Vec<_>, Vec<_>) = (reach.nominals().collect(), reach.roles().collect());
        individuals.extend(members);
        tidy(&mut individuals);
        tidy(&mut roles);
        let mut demands: Vec<Concept> = roles.iter().flat_map(|&role| tbox.domain(role)).copied().collect();
        for &concept in reach.concepts() {
            match *tbox.form(concept) {
                Form::AtLeast(_, _, filler) => demands.push(filler),
                Form::AtMost(_, _, qualifier) => demands.push(!qualifier),
                _ => demands.extend(tbox.concepts().transitions(concept).iter().map(|step| step.1)),
            }
        }
        demands.retain(|&demand| demand != Concept::BOTTOM);
        let all_edges = || roles.iter().flat_map(|&role| individuals.iter().map(move |&other| (role, other))).collect();
        let contact = |&individual: &Individual| Contact {
            names: vec![individual],
            roles: roles.clone(),
            demands: demands.clone(),
            honours: Vec::new(),
            is_counted: true,
            edges: if members.contains(&individual) { all_edges() } else { Vec::new() },
        };
        Self { named: individuals.iter().map(contact).collect(), guessed: true, ..Self::default() }
    }
}

/// The walk over the kept part of a graph.
struct Cut<'a> {
    tbox: &'a TBox,
    graph: &'a [Element],
    /// By element: whether it is named, and its place among the contacts once it is one.
    named: Vec<bool>,
    places: Vec<Option<usize>>,
    kept: Vec<bool>,
    stack: Vec<usize>,
    contacts: Contacts,
}

impl<'a> Cut<'a> {
    fn new(tbox: &'a TBox, graph: &'a [Element]) -> Self {
        let named = graph.iter().map(|element| names(tbox, &element.label).next().is_some()).collect();
        let (places, kept) = (vec![None; graph.len()], vec![false; graph.len()]);
        Self { tbox, graph, named, places, kept, stack: Vec::new(), contacts: Contacts::default() }
    }

    fn keep(&mut self, element: usize) {
        if !std::mem::replace(&mut self.kept[element], true) {
            self.stack.push(element);
        }
    }

    fn contact(&mut self, element: usize) -> &mut Contact {
        let (tbox, label) = (self.tbox, &self.graph[element].label);
        let place = *self.places[element].get_or_insert_with(|| {
            let honours =
                label.iter().copied().filter(|&concept| !tbox.concepts().transitions(concept).is_empty()).collect();
            self.contacts.named.push(Contact { names: names(tbox, label).collect(), honours, ..Contact::default() });
            self.contacts.named.len() - 1
        });
        &mut self.contacts.named[place]
    }

    fn witnesses(&self, element: usize, existential: Concept) -> impl Iterator<Item = usize> + use<'a> {
        let (tbox, graph) = (self.tbox, self.graph);
        graph[element].edges.iter().filter_map(move |&(sub, other)| {
            let &Form::AtLeast(_, role, filler) = tbox.form(existential) else { return None };
            (tbox.roles().is_sub(sub, role) && (filler == Concept::TOP || graph[other].label.contains(&filler)))
                .then_some(other)
        })
    }

    fn run(mut self, start: Start<'_>) -> Contacts {
        let (tbox, graph) = (self.tbox, self.graph);
        match start {
            Start::Named(members) => {
                let described =
                    |element: &usize| names(tbox, &graph[*element].label).any(|name| members.contains(&name));
                for element in (0..graph.len()).filter(described) {
                    self.contact(element);
                    self.keep(element);
                }
            }
            Start::Root { existentials, .. } => {
                let successors: Vec<usize> =
                    existentials.iter().flat_map(|&concept| self.witnesses(0, concept)).collect();
                successors.into_iter().for_each(|successor| self.start_at(successor));
            }
        }
        let successors = self.stack.clone();
        while let Some(element) = self.stack.pop() {
            if let Some(blocker) = graph[element].blocker {
                // Following the root would bring in its other successors, which are not for keeping.
                self.contacts.entangled |= blocker == 0;
                self.keep(blocker);
            }
            for &(role, other) in &graph[element].edges {
                match start {
                    Start::Root { roles, .. } if other == 0 => {
                        self.contacts.entangled |= !successors.contains(&element);
                        self.touch_root(element, role, roles);
                    }
                    _ if self.named[other] => self.touch(element, role, other),
                    _ => {
                        if self.named[element] {
                            self.contact(element).roles.push(role);
                        }
                        self.keep(other);
                    }
                }
            }
        }
        self.contacts
    }

    fn start_at(&mut self, successor: usize) {
        let (tbox, label) = (self.tbox, &self.graph[successor].label);
        if successor == 0 {
            self.contacts.entangled = true;
        } else if self.named[successor] {
            self.contacts.witnesses.extend(names(tbox, label));
            for &concept in label {
                if let Form::Or(parts) = tbox.form(concept) {
                    self.contacts.witnesses.extend(names(tbox, parts));
                }
            }
        } else {
            self.keep(successor);
        }
    }

    /// What `element` asks of `other` because of their `role` edge, each with the role that the request goes over.
    fn demands(&self, element: usize, role: Role, other: usize) -> Vec<(Role, Concept)> {
        let (tbox, theirs) = (self.tbox, &self.graph[other].label);
        let mut demands: Vec<_> = tbox.domain(role.inverse()).iter().map(|&concept| (role, concept)).collect();
        for &concept in &self.graph[element].label {
            match *tbox.form(concept) {
                Form::AtLeast(_, wide, filler) if filler == Concept::TOP || theirs.contains(&filler) => {
                    demands.push((wide, filler))
                }
                Form::AtMost(_, wide, qualifier) if theirs.contains(&!qualifier) => demands.push((wide, !qualifier)),
                _ => demands.extend(tbox.concepts().transitions(concept)),
            }
        }
        demands.retain(|demand| tbox.roles().is_sub(role, demand.0));
        demands
    }

    fn touch(&mut self, element: usize, role: Role, other: usize) {
        let demands = self.demands(element, role, other);
        let (tbox, label) = (self.tbox, &self.graph[element].label);
        let counts =
            |&it: &Concept| matches!(*tbox.form(it), Form::AtMost(_, wide, _) if tbox.roles().is_sub(role, wide));
        let (is_named, contact) = (self.named[element], self.contact(other));
        contact.is_counted |= label.iter().any(counts);
        contact.demands.extend(demands.into_iter().map(|demand| demand.1));
        let name = contact.names[0];
        if is_named { self.contact(element).edges.push((role, name)) } else { contact.roles.push(role.inverse()) }
    }

    /// An edge to the root keeps only the roles that the subset was analysed for. That does no harm unless an existential of the
    /// successor rests on one of the others.
    fn touch_root(&mut self, element: usize, role: Role, analysed: &[Role]) {
        let (tbox, rbox) = (self.tbox, self.tbox.roles());
        let is_analysed = |up: Role| analysed.iter().any(|down| rbox.is_sub(down.inverse(), up));
        let demands = self.demands(element, role, 0);
        self.contacts.root_demands.extend(demands.iter().filter(|demand| is_analysed(demand.0)).map(|demand| demand.1));
        let rests_on_other = |&concept: &Concept| {
            matches!(*tbox.form(concept), Form::AtLeast(_, wide, _) if !is_analysed(wide))
                && self.witnesses(element, concept).any(|witness| witness == 0)
        };
        self.contacts.entangled |= self.graph[element].label.iter().any(rests_on_other);
    }
}

//! FaCT++, started for each batch on a TBox in its Lisp syntax.
//!
//! The program answers one query a run. So it is asked to classify, and the unsatisfiable questions are those that it puts
//! beside `BOTTOM`.

use std::fmt::{self, Display, Formatter};

use abox_kb::{Cancel, Construct, EngineError, Id, Logic, Role};
use hashbrown::HashMap;

use super::installed::Driver;
use super::program::{Output, Program};
use super::theory::{Atom, Axiom, Class, Theory};

const CONFIGURATION: &str = "[Tuning]\n[LeveLogger]\n[Query]\nTBox = questions.tbox\n";

pub const FACTPP: Driver = Driver {
    name: "factpp",
    // With self restrictions, FaCT++ 1.6.5 calls some unsatisfiable classes satisfiable.
    logic: Logic::of(&[Construct::Counting, Construct::Nominals]),
    program: "FaCT++",
    package: "fact++",
    ask,
};

fn ask(program: &Program, theory: &Theory, cancel: &Cancel) -> Result<Vec<bool>, EngineError> {
    let files = [("fact.conf", CONFIGURATION), ("questions.tbox", &lisp(theory))];
    program.run(&["fact.conf"], &files, cancel, |output| verdicts(output, theory.questions))
}

fn verdicts(output: &Output, questions: usize) -> Result<Vec<bool>, String> {
    if output.log.contains("KB is inconsistent") {
        return Ok(vec![false; questions]);
    }
    let taxonomy = output.read("Taxonomy.log").ok_or("wrote no taxonomy")?;
    // An entry is `"name" {parents} {children}`, or starts with `("name"="synonym"…)`.
    let mut satisfiable = HashMap::new();
    for (entry, _) in taxonomy.lines().filter_map(|line| line.split_once(" {")) {
        let names = entry.split('"').skip(1).step_by(2);
        let bottom = names.clone().any(|name| name == "BOTTOM");
        satisfiable.extend(names.map(|name| (name, !bottom)));
    }
    let verdict = |place| satisfiable.get(&*Atom::Question(place).to_string()).copied();
    let verdicts: Option<Vec<bool>> = (0..questions).map(verdict).collect();
    verdicts.filter(|_| satisfiable.contains_key("BOTTOM")).ok_or_else(|| "wrote an incomplete taxonomy".into())
}

pub(super) fn lisp(theory: &Theory) -> String {
    Lisp(theory).to_string()
}

struct Lisp<'a, T>(&'a T);

impl Display for Lisp<'_, Theory> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Theory { atoms, roles, individuals, axioms, .. } = self.0;
        atoms.iter().try_for_each(|atom| writeln!(f, "(defprimconcept {atom})"))?;
        roles.iter().try_for_each(|role| writeln!(f, "(defprimrole {})", Lisp(role)))?;
        individuals.iter().try_for_each(|individual| writeln!(f, "(defindividual i{})", individual.index()))?;
        axioms.iter().try_for_each(|axiom| match axiom {
            Axiom::SubClass(sub, sup) => writeln!(f, "(implies_c {} {})", Lisp(sub), Lisp(sup)),
            Axiom::Domain(role, class) => writeln!(f, "(domain {} {})", Lisp(role), Lisp(class)),
            Axiom::SubRole(sub, sup) => writeln!(f, "(implies_r {} {})", Lisp(sub), Lisp(sup)),
            Axiom::DisjointRoles(role, other) => writeln!(f, "(disjoint_r {} {})", Lisp(role), Lisp(other)),
        })
    }
}

impl Display for Lisp<'_, Role> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let role = self.0;
        if role.is_inverse() { write!(f, "(inv {})", Lisp(&role.inverse())) } else { write!(f, "r{}", role.index()) }
    }
}

impl Display for Lisp<'_, Vec<Class>> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|class| write!(f, " {}", Lisp(class)))
    }
}

impl Display for Lisp<'_, Class> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self.0 {
            Class::Top => f.write_str("*TOP*"),
            Class::Bottom => f.write_str("*BOTTOM*"),
            Class::Atom(atom) => atom.fmt(f),
            Class::Nominal(individual) => write!(f, "(one-of i{})", individual.index()),
            Class::SelfLoop(role) => write!(f, "(self-ref {})", Lisp(role)),
            Class::Not(inner) => write!(f, "(not {})", Lisp(&**inner)),
            Class::And(parts) => write!(f, "(and{})", Lisp(parts)),
            Class::Or(parts) => write!(f, "(or{})", Lisp(parts)),
            Class::All(role, filler) => write!(f, "(all {} {})", Lisp(role), Lisp(&**filler)),
            Class::AtLeast(1, role, filler) => write!(f, "(some {} {})", Lisp(role), Lisp(&**filler)),
            Class::AtLeast(n, role, filler) => write!(f, "(atleast {n} {} {})", Lisp(role), Lisp(&**filler)),
            Class::AtMost(n, role, filler) => write!(f, "(atmost {n} {} {})", Lisp(role), Lisp(&**filler)),
        }
    }
}

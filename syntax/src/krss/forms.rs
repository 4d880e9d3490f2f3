//! The top-level forms.

use abox_vocabulary::{Axiom, Class, ClassExpression, Role};

use super::Parser;
use super::terms::CONCRETE_DOMAIN;
use crate::fault::{Fault, Stop};
use crate::members::without_repeats;

const FORM: &str = "a KRSS statement, such as `(define-concept` or `(instance`";

/// The axiom that gives a role the characteristic of this name.
fn characteristic(name: &str) -> Option<fn(Role) -> Axiom> {
    Some(match name {
        "TRANSITIVE" => Axiom::TransitiveObjectProperty,
        "FUNCTIONAL" | "FEATURE" => Axiom::FunctionalObjectProperty,
        "SYMMETRIC" => Axiom::SymmetricObjectProperty,
        "ASYMMETRIC" => Axiom::AsymmetricObjectProperty,
        "REFLEXIVE" => Axiom::ReflexiveObjectProperty,
        "IRREFLEXIVE" => Axiom::IrreflexiveObjectProperty,
        _ => return None,
    })
}

/// Whether a Racer form only asks something, or starts a computation.
fn is_query(name: &str) -> bool {
    let starts = ["CONCEPT-", "INDIVIDUAL-", "RETRIEVE", "ALL-", "CHECK-", "CLASSIFY-", "REALIZE-", "DESCRIBE-"];
    let states = matches!(name, "ALL-DIFFERENT" | "ALL-DISJOINT");
    !states && (name.ends_with('?') || name == "TAXONOMY" || starts.iter().any(|start| name.starts_with(start)))
}

impl Parser<'_> {
    pub(super) fn form(&mut self) -> Stop<()> {
        let start = self.tokens.0;
        if !self.tokens.opens()? {
            return Err(start.expected(FORM));
        }
        let name = self.tokens.symbol(FORM)?.key;
        if let Some(axiom) = self.axiom(&name)? {
            self.axioms.push(axiom);
            return self.tokens.close();
        }
        match name.as_str() {
            "DEFINE-PRIMITIVE-CONCEPT" | "DEFPRIMCONCEPT" => {
                let class = self.class()?;
                self.primitive_concept(class)?;
            }
            "DEFINE-DISJOINT-PRIMITIVE-CONCEPT" => {
                let class = self.class()?;
                for group in self.list(|this| this.tokens.symbol("a group's name"))? {
                    self.reader.groups.entry(group.key).or_insert((self.origin, Vec::new())).1.push(class);
                }
                self.primitive_concept(class)?;
            }
            "DEFINE-PRIMITIVE-ROLE" | "DEFPRIMROLE" => _ = self.primitive_role()?,
            "DEFINE-PRIMITIVE-ATTRIBUTE" | "DEFPRIMATTRIBUTE" => {
                let role = self.primitive_role()?;
                self.axioms.push(Axiom::FunctionalObjectProperty(role));
            }
            "DEFINE-INDIVIDUAL" => {
                let individual = self.individual()?;
                let concepts = self.several(Self::concept)?;
                self.axioms.extend(concepts.into_iter().map(|concept| Axiom::ClassAssertion(concept, individual)));
            }
            "SIGNATURE" => _ = self.several(Self::signature_part)?,
            "IN-TBOX" | "IN-KNOWLEDGE-BASE" => {
                let tbox = self.tokens.symbol("a name")?.key;
                if *self.tbox.get_or_insert_with(|| tbox.clone()) != tbox {
                    return Err(Fault::syntax(
                        start.offset(),
                        "a second knowledge base starts; give each its own file",
                    ));
                }
                self.tokens.skip_operands()?;
            }
            "IN-ABOX" | "IN-PACKAGE" | "FULL-RESET" => self.tokens.skip_operands()?,
            "DEFINE-CONCRETE-DOMAIN-ATTRIBUTE" | "CONSTRAINED" | "CONSTRAINTS" | "ATTRIBUTE-FILLER" => {
                self.skip_foreign(CONCRETE_DOMAIN)?;
            }
            "DEFINE-RULE" | "FIRERULE" => self.skip_foreign("a rule")?,
            "DEFINE-DISTINCT-INDIVIDUAL" => self.skip_foreign("a unique name for a single individual")?,
            name if is_query(name) => {
                self.skipped_queries += 1;
                self.tokens.skip_operands()?;
            }
            _ => return Err(start.expected(FORM)),
        }
        self.tokens.close()
    }

    /// Reads the operands of a form that is exactly one axiom, if `name` starts such a form.
    fn axiom(&mut self, name: &str) -> Stop<Option<Axiom>> {
        use Axiom as A;
        Ok(Some(match name {
            "IMPLIES" => A::SubClassOf(self.concept()?, self.concept()?),
            "DEFINE-CONCEPT" | "DEFCONCEPT" | "EQUIVALENT" => {
                A::EquivalentClasses(vec![self.concept()?, self.concept()?])
            }
            "DISJOINT" => without_repeats(A::DisjointClasses(self.several(Self::concept)?)),
            "DEFINE-ROLE" | "ROLES-EQUIVALENT" => A::EquivalentObjectProperties(vec![self.role()?, self.role()?]),
            "IMPLIES-ROLE" => A::SubObjectPropertyOf(vec![self.role()?], self.role()?),
            "INVERSE" => A::InverseObjectProperties(self.role()?, self.role()?),
            "DOMAIN" => A::ObjectPropertyDomain(self.role()?, self.concept()?),
            "RANGE" => A::ObjectPropertyRange(self.role()?, self.concept()?),
            "SAME-AS" | "SAME-INDIVIDUAL-AS" | "EQUAL" => A::SameIndividual(self.several(Self::individual)?),
            "DIFFERENT-FROM" => A::DifferentIndividuals(self.several(Self::individual)?),
            "ALL-DIFFERENT" | "DISTINCT" => without_repeats(A::DifferentIndividuals(self.several(Self::individual)?)),
            "INSTANCE" => {
                let individual = self.individual()?;
                A::ClassAssertion(self.concept()?, individual)
            }
            "RELATED" => {
                let (subject, object) = (self.individual()?, self.individual()?);
                A::ObjectPropertyAssertion(self.role()?, subject, object)
            }
            _ => return characteristic(name).map(|axiom| self.role().map(axiom)).transpose(),
        }))
    }

    fn primitive_concept(&mut self, class: Class) -> Stop<()> {
        if !self.tokens.at_close()? && !self.tokens.eats(&["NIL"]) {
            let parent = self.concept()?;
            self.axioms.push(Axiom::SubClassOf(ClassExpression::Class(class), parent));
        }
        Ok(())
    }

    /// A role's name, perhaps its parent as DL'98 writes it, and its options.
    fn primitive_role(&mut self) -> Stop<Role> {
        let role = self.role()?;
        if !matches!(self.tokens.peek()?, Some(b':' | b')')) && !self.tokens.eats(&["TOP", "*TOP*"]) {
            self.parents(role)?;
        }
        self.several(|this| this.role_option(role)).map(|_| role)
    }

    fn parents(&mut self, role: Role) -> Stop<()> {
        let parents = if self.tokens.opens_with(&["AND"])? {
            let parents = self.several(Self::role)?;
            self.tokens.close().map(|()| parents)?
        } else {
            self.list(Self::role)?
        };
        self.axioms.extend(parents.into_iter().map(|parent| Axiom::SubObjectPropertyOf(vec![role], parent)));
        Ok(())
    }

    fn role_option(&mut self, role: Role) -> Stop<()> {
        const OPTION: &str = "a role's option, such as `:parents`, or `)`";
        self.tokens.peek()?;
        let start = self.tokens.0;
        let option = self.tokens.symbol(OPTION)?.key;
        let axiom = match option.strip_prefix(':').ok_or_else(|| start.expected(OPTION))? {
            _ if self.tokens.eats(&["NIL"]) => return Ok(()),
            "PARENT" | "PARENTS" => return self.parents(role),
            "INVERSE" => Axiom::InverseObjectProperties(role, self.role()?),
            "DOMAIN" => Axiom::ObjectPropertyDomain(role, self.concept()?),
            "RANGE" => Axiom::ObjectPropertyRange(role, self.concept()?),
            name => {
                let axiom = characteristic(name).ok_or_else(|| start.expected(OPTION))?;
                self.tokens.eats(&["T"]).then(|| axiom(role)).ok_or_else(|| self.tokens.0.expected("`t` or `nil`"))?
            }
        };
        self.axioms.push(axiom);
        Ok(())
    }

    fn signature_part(&mut self) -> Stop<()> {
        const PART: &str = "a part of a signature, such as `:roles`";
        let start = self.tokens.0;
        let part = self.tokens.symbol(PART)?.key;
        let declared_role = |this: &mut Self| {
            if !this.tokens.opens()? {
                return this.role();
            }
            let role = this.primitive_role()?;
            this.tokens.close().map(|()| role)
        };
        let axiom: fn(Role) -> Axiom = match part.as_str() {
            ":ATOMIC-CONCEPTS" => return self.list(Self::class).map(drop),
            ":INDIVIDUALS" => return self.list(Self::individual).map(drop),
            ":ROLES" => return self.list(declared_role).map(drop),
            ":FEATURES" => Axiom::FunctionalObjectProperty,
            ":TRANSITIVE-ROLES" => Axiom::TransitiveObjectProperty,
            // These only declare names. Any use of one makes its statement foreign.
            ":ATTRIBUTES" | ":OBJECTS" if self.tokens.opens()? => {
                self.tokens.skip_operands()?;
                return self.tokens.close();
            }
            _ => return Err(start.expected(PART)),
        };
        let roles = self.list(declared_role)?;
        self.axioms.extend(roles.into_iter().map(axiom));
        Ok(())
    }
}

"""Seeded random knowledge bases that often fall into several parts, in functional syntax."""

LOGICS = {
    "alc": "",
    "shi": "hierarchy",
    "shiq": "hierarchy counting",
    "sriq": "hierarchy counting chains",
    "sroiq": "hierarchy counting chains nominals",
    "data": "hierarchy data",
    "rules": "hierarchy data rules",
    "values": "hierarchy counting data rules values",
}


def document(axioms):
    return "Prefix(:=<http://x/>) Ontology(\n" + "\n".join(axioms) + "\n)\n"


class Drawing:
    """The properties r and s may be composite, so only t and u are counted."""

    def __init__(self, rng, logic):
        self.rng, self.has = rng, set(LOGICS[logic].split())

    def one(self, *kinds):
        """One of the texts whose construct the logic has."""
        return self.rng.choice([text for needs, text in kinds if not needs or needs in self.has])()

    def role(self, names="rstu"):
        name = f":{self.rng.choice(names)}"
        return f"ObjectInverseOf({name})" if "hierarchy" in self.has and self.rng.random() < 0.25 else name

    def name(self):
        return f":{self.rng.choice('ABCDE')}"

    def individual(self):
        return self.nominal() if "values" in self.has and self.rng.random() < 0.2 else f":i{self.rng.randrange(14)}"

    def nominal(self):
        return f":i{self.rng.randrange(2)}"

    def value(self):
        return f'"{self.rng.choice(["1", "01", "2", "3", "4"])}"^^xsd:{self.rng.choice(["integer", "decimal"])}'

    def concept(self, depth=1, nominals=0.1):
        def inner():
            return self.concept(depth - 1, nominals)

        if depth == 0 or self.rng.random() < 0.3:
            return self.rng.choice([self.name()] * 8 + [f"ObjectComplementOf({self.name()})", "owl:Thing"])
        if "nominals" in self.has and self.rng.random() < nominals:
            return self.rng.choice(
                [f"ObjectHasValue({self.role()} {self.individual()})", f"ObjectOneOf({self.individual()})"]
            )
        return self.one(
            ("", lambda: f"Object{self.rng.choice(['Union', 'Intersection'])}Of({inner()} {inner()})"),
            ("", lambda: f"ObjectSomeValuesFrom({self.role()} {inner()})"),
            ("", lambda: f"ObjectAllValuesFrom({self.role()} {inner()})"),
            ("counting", lambda: f"Object{self.rng.choice(['Min', 'Max'])}Cardinality(1 {self.role('tu')} {inner()})"),
            ("counting", lambda: f"Object{self.rng.choice(['Min', 'Exact'])}Cardinality(2 {self.role('tu')})"),
            ("chains", lambda: f"ObjectHasSelf({self.role('tu')})"),
            ("data", lambda: f"DataHasValue(:{self.rng.choice('pq')} {self.value()})"),
        )

    def rule(self):
        x, y = "Variable(:x)", "Variable(:y)"
        link = self.rng.choice(
            [f"ObjectPropertyAtom({self.role()} {x} {y})"] * 6
            + [f"SameIndividualAtom({x} {y})", f"ClassAtom({self.name()} {y})", f"DifferentIndividualsAtom({x} {y})"]
            + [f"DataPropertyAtom(:p {x} Variable(:v)) DataPropertyAtom(:q {y} Variable(:v))"]
        )
        head = self.rng.choice(
            [f"ClassAtom({self.name()} {y})"] * 3
            + [f"ObjectPropertyAtom(:r {y} {x})", f"DataPropertyAtom(:p {y} {self.value()})"]
        )
        return f"DLSafeRule(Body(ClassAtom({self.name()} {x}) {link}) Head({head}))"

    def about_a_nominal(self):
        role, nominal, name, x = self.role(), self.nominal(), self.name(), "Variable(:x)"
        value, edge = f"ObjectHasValue({role} {nominal})", f"ObjectPropertyAtom({role} {x} {nominal})"
        return self.rng.choice(
            [f"SubClassOf({value} {name})", f"SubClassOf({name} {value})", f"EquivalentClasses({name} {value})"] * 2
            + [
                f"EquivalentClasses({name} ObjectSomeValuesFrom({role} ObjectOneOf(:i0 :i1)))",
                f"SubClassOf(ObjectAllValuesFrom({role} ObjectOneOf({nominal})) {name})",
                f"SubClassOf({name} ObjectComplementOf({value}))",
                f"SubClassOf(ObjectOneOf({nominal}) {name})",
                f"DLSafeRule(Body({edge}) Head(ClassAtom({name} {x})))",
                f"DLSafeRule(Body(ClassAtom({name} {x})) Head({edge}))",
                f"ObjectPropertyRange({role} {name})",
                f"SubClassOf(ObjectSomeValuesFrom({role} owl:Thing) {name})",
                f"SubClassOf({name} {self.name()})",
                f"SymmetricObjectProperty({role})",
            ]
        )

    def axiom(self):
        pick = self.rng.choice
        if "values" in self.has and self.rng.random() < 0.6:
            return self.about_a_nominal()
        return self.one(
            ("", lambda: f"SubClassOf({self.concept()} {self.name()})"),
            ("", lambda: f"SubClassOf({self.name()} {self.concept()})"),
            ("", lambda: f"EquivalentClasses({self.name()} {self.concept()})"),
            ("", lambda: f"ObjectProperty{pick(['Domain', 'Range'])}({self.role()} {self.concept()})"),
            ("hierarchy", lambda: f"SubObjectPropertyOf({self.role('tu')} {self.role()})"),
            ("hierarchy", lambda: pick(["TransitiveObjectProperty(:r)", "InverseObjectProperties(:t :u)"])),
            ("counting", lambda: f"{pick(['Functional', 'InverseFunctional'])}ObjectProperty({self.role('tu')})"),
            ("chains", lambda: f"SubObjectPropertyOf(ObjectPropertyChain({self.role('tu')} {self.role('tur')}) :s)"),
            ("chains", lambda: pick(["AsymmetricObjectProperty(:t)", "DisjointObjectProperties(:t :u)"])),
            (
                "data",
                lambda: f"HasKey({pick([self.name(), 'owl:Thing'])} {pick(['() (:p)', '() (:q :p)', '(:t) ()'])})",
            ),
            ("data", lambda: pick(["SubDataPropertyOf(:q :p)", "FunctionalDataProperty(:q)"])),
            ("rules", self.rule),
            ("rules", self.rule),
        )

    def assertion(self):
        def anyone():
            return "_:b" if self.rng.random() < 0.08 else self.individual()

        if self.rng.random() < 0.1:
            return self.one(
                ("", lambda: f"ClassAssertion({self.concept(2, 0.5)} {self.individual()})"),
                ("", lambda: f"SameIndividual({self.individual()} {self.individual()})"),
                ("", lambda: f"DifferentIndividuals({' '.join(f':i{it}' for it in self.rng.sample(range(14), 3))})"),
                ("", lambda: f"Declaration(NamedIndividual(:i{self.rng.randrange(20)}))"),
                ("chains", lambda: f"NegativeObjectPropertyAssertion(:r {self.individual()} {self.individual()})"),
            )
        return self.one(
            ("", lambda: f"ClassAssertion({self.name()} {anyone()})"),
            ("", lambda: f"ObjectPropertyAssertion({self.role()} {anyone()} {anyone()})"),
            ("data", lambda: f"DataPropertyAssertion(:{self.rng.choice('pq')} {anyone()} {self.value()})"),
        )

    def schema(self):
        kinds = {"Class": "ABCDE", "ObjectProperty": "rstu", "DataProperty": "pq"}
        declarations = [f"Declaration({kind}(:{name}))" for kind, names in kinds.items() for name in names]
        return document([*declarations, *(self.axiom() for _ in range(5)), self.assertion()])

    def files(self, count):
        return [document([self.assertion() for _ in range(8)]) for _ in range(count)]

//! The hierarchies of the object and the data properties.
//!
//! Nearly every inclusion is a told one. So all the other candidates for a property are denied in one question, and they are split
//! only if that has no model.

use abox_datatypes::Value;
use abox_kb::{Concept, DataProperty, Id, Property};

use super::inclusions::{Above, Inclusions};
use crate::error::Result;
use crate::parallel;
use crate::precomplete::Precompletion;

/// The top and the bottom property come first in both kinds.
const BUILT_IN: usize = 2;

/// The entailed inclusions between the named properties of one kind: [`Property`] or [`DataProperty`].
#[derive(Clone, Debug)]
pub struct PropertyHierarchy<P> {
    inclusions: Inclusions<P>,
}

/// The entailed inclusions between named properties.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PropertyTaxonomy {
    /// Those between object properties.
    pub object: PropertyHierarchy<Property>,
    /// Those between data properties.
    pub data: PropertyHierarchy<DataProperty>,
}

impl<P: Id> PropertyHierarchy<P> {
    /// `supers` is asked about each property that is not built in, and is given all the others.
    fn new(count: usize, supers: impl Fn(P, Vec<P>) -> Result<Option<Vec<P>>> + Sync) -> Result<Self> {
        let each = parallel::map(&Vec::from_iter(BUILT_IN..count), |&sub| {
            let others = (BUILT_IN..count).filter(|&other| other != sub).map(P::from_index);
            let found = supers(P::from_index(sub), others.collect())?;
            Ok(found.map_or(Above::Unsatisfiable, |found| Above::listed(P::from_index(sub), found)))
        });
        let above = [vec![Above::Listed(Vec::new()), Above::Unsatisfiable], each.collect::<Result<_>>()?].concat();
        Ok(Self { inclusions: Inclusions::new(above, &[]) })
    }

    /// Whether the property relates something in some model.
    pub fn is_satisfiable(&self, property: P) -> bool {
        self.inclusions.is_satisfiable(property)
    }

    /// The other properties that include a satisfiable one, sorted, with its equivalents. The top property is left out on both
    /// sides.
    pub fn superproperties(&self, property: P) -> Vec<P> {
        self.inclusions.above(property)
    }

    /// The other properties that equal a satisfiable one, sorted, without the top property.
    pub fn equivalents(&self, property: P) -> Vec<P> {
        self.inclusions.equivalents(property)
    }

    /// The equivalents and the parents of a satisfiable property, sorted.
    pub fn direct_superproperties(&self, property: P) -> Vec<P> {
        self.inclusions.nearest(property)
    }
}

impl Precompletion {
    pub fn classify_properties(&self) -> Result<PropertyTaxonomy> {
        let names = &self.abox.ontology.names;
        let samples =
            if names.data_properties.len() > BUILT_IN + 1 { self.samples_for_an_element()? } else { Vec::new() };
        Ok(PropertyTaxonomy {
            object: PropertyHierarchy::new(names.properties.len(), |sub, others| self.object_supers(sub, others))?,
            data: PropertyHierarchy::new(names.data_properties.len(), |sub, others| {
                self.data_supers(sub, others, &samples)
            })?,
        })
    }

    /// The candidates whose concept subsumes `premise`.
    fn implied<P: Copy>(&self, premise: Concept, candidates: &[P], concept: impl Fn(P) -> Concept) -> Result<Vec<P>> {
        let (mut found, mut groups) = (Vec::new(), vec![candidates]);
        while let Some(group) = groups.pop() {
            let denials = group.iter().map(|&candidate| !concept(candidate));
            if group.is_empty() || self.is_satisfiable(self.schema.tbox.concepts().and(denials.chain([premise])))? {
                continue;
            }
            match *group {
                [only] => found.push(only),
                _ => groups.extend(group.chunks(group.len().div_ceil(2))),
            }
        }
        Ok(found)
    }

    /// `R ⊑ S` just if `∃R.M ⊑ ∃S.M` for a marker `M`.
    fn object_supers(&self, sub: Property, mut others: Vec<Property>) -> Result<Option<Vec<Property>>> {
        let (roles, concepts) = (self.schema.tbox.roles(), self.schema.tbox.concepts());
        let reaches = |property: Property| concepts.some(property.role(), concepts.marker(1));
        if !self.is_satisfiable(reaches(sub))? {
            return Ok(None);
        }
        let mut supers: Vec<_> = others.extract_if(.., |sup| roles.is_sub(sub.role(), sup.role())).collect();
        supers.extend(self.implied(reaches(sub), &others, reaches)?);
        Ok(Some(supers))
    }

    /// `p ⊑ q` just if `∃p.{v} ⊑ ∃q.{v}` for each sample `v`.
    fn data_supers(
        &self,
        sub: DataProperty,
        mut others: Vec<DataProperty>,
        samples: &[Value],
    ) -> Result<Option<Vec<DataProperty>>> {
        if !self.is_satisfiable(self.has_any_value(sub))? {
            return Ok(None);
        }
        let told: Vec<_> = others.extract_if(.., |&mut sup| self.schema.tbox.data_roles().is_sub(sub, sup)).collect();
        others = self.implied(self.has_any_value(sub), &others, |sup| self.has_any_value(sup))?;
        for value in samples {
            if !others.is_empty() && self.is_satisfiable(self.has_value(sub, value))? {
                others = self.implied(self.has_value(sub, value), &others, |sup| self.has_value(sup, value))?;
            }
        }
        Ok(Some([told, others].concat()))
    }
}

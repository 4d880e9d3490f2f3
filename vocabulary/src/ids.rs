//! The integer ids of named things.

/// A dense id: the ids of one kind are `0..n`. It belongs to the [`Ontology`](crate::Ontology) that gave it out, and to clones of
/// that. Given to any other, it names something else or causes a panic.
pub trait Id: Copy + Ord + std::hash::Hash + Send + Sync {
    /// The id at this position.
    #[doc(hidden)]
    fn from_index(index: usize) -> Self;
    /// The position of this id.
    fn index(self) -> usize;
}

/// Defines a newtype over `u32` that implements [`Id`].
#[doc(hidden)]
#[macro_export]
macro_rules! id {
    ($(#[$doc:meta])* $visibility:vis $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        $visibility struct $name(u32);

        impl $crate::Id for $name {
            #[inline]
            fn from_index(index: usize) -> Self {
                Self($crate::narrow(index, "ids of one kind"))
            }
            #[inline]
            fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}

id!(
    /// A named class.
    #[cfg_attr(feature = "unstable-serde", derive(serde::Serialize, serde::Deserialize))]
    pub Class
);
id!(
    /// A named object property.
    pub Property
);
id!(
    /// A data property.
    #[cfg_attr(feature = "unstable-serde", derive(serde::Serialize, serde::Deserialize))]
    pub DataProperty
);
id!(
    /// A named or anonymous individual.
    #[cfg_attr(feature = "unstable-serde", derive(serde::Serialize, serde::Deserialize))]
    pub Individual
);
id!(
    /// An object property or its inverse.
    #[cfg_attr(feature = "unstable-serde", derive(serde::Serialize, serde::Deserialize))]
    pub Role
);

impl Class {
    /// `owl:Thing`.
    pub const THING: Self = Self(0);
    /// `owl:Nothing`.
    pub const NOTHING: Self = Self(1);
}

impl Property {
    /// `owl:topObjectProperty`.
    pub const TOP: Self = Self(0);
    /// `owl:bottomObjectProperty`.
    pub const BOTTOM: Self = Self(1);

    /// The property, read from subject to object.
    #[inline]
    pub fn role(self) -> Role {
        Role(self.0 << 1)
    }
}

impl DataProperty {
    /// `owl:topDataProperty`.
    pub const TOP: Self = Self(0);
    /// `owl:bottomDataProperty`.
    pub const BOTTOM: Self = Self(1);
}

impl Role {
    /// The same property, read the other way.
    #[inline]
    #[must_use]
    pub fn inverse(self) -> Self {
        Self(self.0 ^ 1)
    }

    /// Whether the property is read from object to subject.
    #[inline]
    pub fn is_inverse(self) -> bool {
        self.0 & 1 == 1
    }

    /// Another property, read in the same direction.
    #[doc(hidden)]
    #[must_use]
    pub fn with_property(self, property: Property) -> Self {
        Self(property.role().0 | self.0 & 1)
    }

    /// The property, without its direction.
    #[inline]
    pub fn property(self) -> Property {
        Property(self.0 >> 1)
    }
}

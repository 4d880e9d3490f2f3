//! The value spaces of strings and octets, and their subsets.

use std::sync::{Arc, LazyLock};

use super::pattern::compile;
use super::regular::{Alphabet, Regular};
use super::{Connective, MANY};

/// The characters of XML 1.1.
const CHARACTERS: Alphabet = &[(1, 0xD800), (0xE000, 0xFFFE), (0x1_0000, 0x11_0000)];

/// The automaton of a pattern that is part of this program.
pub(crate) fn fixed(pattern: &str) -> Regular {
    compile(pattern).expect("the built-in patterns are well formed")
}

/// The language tags, in lower case.
pub(crate) static TAGS: LazyLock<Regular> = LazyLock::new(|| fixed("[a-z]+(-[a-z0-9]+)*"));
static ANY: LazyLock<Regular> = LazyLock::new(|| Regular::constant(true));

/// A space whose values are words.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Lexicon {
    String,
    /// A word is a string, `@` and a language tag.
    Tagged,
    Uri,
    /// A word has one character for each octet.
    Hex,
    /// As `Hex`.
    Base64,
    /// A word is a canonical form.
    Xml,
    /// A word is two or more tokens, with one space between them. A list of one is its item.
    List,
    /// No word is ever named: a literal depends on the namespace declarations around it.
    QName,
    /// As `QName`.
    Notation,
    /// Values of no built-in datatype.
    Other,
}

impl Lexicon {
    fn alphabet(&self) -> Alphabet {
        if matches!(self, Self::Hex | Self::Base64) { &[(0, 256)] } else { CHARACTERS }
    }
}

/// The texts that go with some language tags.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Row {
    tags: Regular,
    texts: Regular,
}

/// A subset of a lexicon: a regular language with finitely many exceptions, so an enumeration needs no automaton.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Words {
    /// Their tags partition the language tags, and their texts differ. Only [`Lexicon::Tagged`] has more than one.
    rows: Vec<Row>,
    /// The words on which the set differs from the rows, in order.
    exceptions: Vec<Arc<str>>,
    /// The size of the set, and of its complement.
    sizes: [u64; 2],
}

impl Words {
    fn new(lexicon: &Lexicon, mut rows: Vec<Row>, exceptions: Vec<Arc<str>>) -> Self {
        if let [only] = &mut rows[..] {
            only.tags = ANY.clone();
        }
        let mut words = Self { rows, exceptions, sizes: [0; 2] };
        for Row { texts, .. } in &words.rows {
            for (size, texts) in words.sizes.iter_mut().zip([texts, &texts.complement()]) {
                let count = texts.size(lexicon.alphabet());
                // Language ranges cannot tell a tag from its private extensions, so a row has infinitely many tags.
                *size = size.saturating_add(if count > 0 && *lexicon == Lexicon::Tagged { MANY } else { count });
            }
        }
        let removed = words.exceptions.iter().filter(|word| words.rows_contain(lexicon, word)).count() as u64;
        let added = words.exceptions.len() as u64 - removed;
        for (size, (more, fewer)) in words.sizes.iter_mut().zip([(added, removed), (removed, added)]) {
            if *size != MANY {
                *size = (*size - fewer).saturating_add(more);
            }
        }
        words
    }

    /// These texts, with any tag.
    pub fn of_texts(lexicon: &Lexicon, texts: Regular) -> Self {
        Self::new(lexicon, vec![Row { tags: ANY.clone(), texts }], Vec::new())
    }

    /// Any text, with these tags.
    pub fn of_tags(tags: &Regular) -> Self {
        let rows = [(tags.clone(), true), (tags.complement(), false)].into_iter().filter(|(tags, _)| has_tag(tags));
        let rows = rows.map(|(tags, member)| Row { tags, texts: Regular::constant(member) });
        Self::new(&Lexicon::Tagged, rows.collect(), Vec::new())
    }

    pub fn singleton(word: Arc<str>) -> Self {
        let rows = vec![Row { tags: ANY.clone(), texts: Regular::constant(false) }];
        Self { rows, exceptions: vec![word], sizes: [1, MANY] }
    }

    pub fn size(&self) -> u64 {
        self.sizes[0]
    }

    pub fn as_constant(&self) -> Option<bool> {
        self.sizes.contains(&0).then_some(self.size() > 0)
    }

    fn rows_contain(&self, lexicon: &Lexicon, word: &str) -> bool {
        let tagged = if *lexicon == Lexicon::Tagged { word.rsplit_once('@') } else { None };
        let (text, tag) = tagged.unwrap_or((word, ""));
        self.rows.iter().any(|row| row.tags.contains(tag) && row.texts.contains(text))
    }

    fn is_exception(&self, word: &str) -> bool {
        self.exceptions.binary_search_by(|exception| (**exception).cmp(word)).is_ok()
    }

    pub fn contains(&self, lexicon: &Lexicon, word: &str) -> bool {
        self.rows_contain(lexicon, word) != self.is_exception(word)
    }

    pub fn complement(&self) -> Self {
        let rows = self.rows.iter().map(|row| Row { tags: row.tags.clone(), texts: row.texts.complement() }).collect();
        Self { rows, exceptions: self.exceptions.clone(), sizes: [self.sizes[1], self.sizes[0]] }
    }

    pub fn combine(&self, other: &Self, lexicon: &Lexicon, connective: Connective) -> Self {
        let mut rows: Vec<Row> = Vec::new();
        for (left, right) in self.rows.iter().flat_map(|left| other.rows.iter().map(move |right| (left, right))) {
            let tags = left.tags.combine(&right.tags, |a, b| a && b);
            if self.rows.len() > 1 && other.rows.len() > 1 && !has_tag(&tags) {
                continue;
            }
            let texts = left.texts.combine(&right.texts, connective);
            match rows.iter_mut().find(|row| row.texts == texts) {
                Some(row) => row.tags = row.tags.combine(&tags, |a, b| a || b),
                None => rows.push(Row { tags, texts }),
            }
        }
        let mut exceptions: Vec<_> = self.exceptions.iter().chain(&other.exceptions).cloned().collect();
        exceptions.sort();
        exceptions.dedup();
        exceptions.retain(|word| {
            let (left, right) = (self.rows_contain(lexicon, word), other.rows_contain(lexicon, word));
            connective(left, right) != connective(left != self.is_exception(word), right != other.is_exception(word))
        });
        Self::new(lexicon, rows, exceptions)
    }

    /// At most `limit` members of any set.
    pub fn samples(&self, lexicon: &Lexicon, limit: usize) -> Vec<Arc<str>> {
        let added = self.exceptions.iter().filter(|word| !self.rows_contain(lexicon, word)).cloned();
        let wanted = limit + self.exceptions.len();
        let regular = self.rows.iter().flat_map(|row| match lexicon {
            Lexicon::Tagged => {
                let Some(text) = row.texts.samples(CHARACTERS, 1).pop() else { return Vec::new() };
                let tags = row.tags.combine(&TAGS, |a, b| a && b).samples(CHARACTERS, wanted);
                tags.iter().map(|tag| format!("{text}@{tag}")).collect()
            }
            _ => row.texts.samples(lexicon.alphabet(), wanted),
        });
        added.chain(regular.filter(|word| !self.is_exception(word)).map(Arc::from)).take(limit).collect()
    }

    /// At most `limit` members of a finite set, in order. They follow the first `skip`, or fewer if some words are removed.
    pub fn members(&self, lexicon: &Lexicon, mut skip: u64, limit: usize) -> Vec<Arc<str>> {
        let added = self.exceptions.iter().filter(|word| !self.rows_contain(lexicon, word));
        let added = added.skip_while(|_| skip.checked_sub(1).map(|rest| skip = rest).is_some());
        let mut members: Vec<_> = added.take(limit).cloned().collect();
        if members.len() < limit && (members.len() as u64) < self.size() {
            let wanted = limit.saturating_add(self.exceptions.len());
            let regular = self.rows.iter().flat_map(|row| row.texts.members(lexicon.alphabet(), skip, wanted));
            members.extend(regular.filter(|word| !self.is_exception(word)).map(Arc::from));
            members.truncate(limit);
        }
        members
    }
}

fn has_tag(tags: &Regular) -> bool {
    tags.combine(&TAGS, |a, b| a && b).size(CHARACTERS) > 0
}

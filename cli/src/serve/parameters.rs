//! The parameters of a URL or a form.

use super::refusal::Refusal;

#[derive(Default)]
pub struct Parameters(Vec<(String, String)>);

impl Parameters {
    /// Adds those of a query string or a form.
    pub fn read(&mut self, encoded: &[u8]) -> Result<(), Refusal> {
        for (name, value) in form_urlencoded::parse(encoded) {
            // The parser puts this character in the place of bytes that are no UTF-8.
            if value.contains('\u{fffd}') && percent_encoding::percent_decode(encoded).decode_utf8().is_err() {
                return Err(Refusal::request(format_args!("`{name}` is not in UTF-8")));
            }
            self.add(&name, value.into());
        }
        Ok(())
    }

    pub fn add(&mut self, name: &str, value: String) {
        self.0.push((name.into(), value));
    }

    /// A parameter that is misspelt, or given twice, would otherwise change the answer in silence.
    pub fn require_among(&self, known: &[&'static str]) -> Result<(), Refusal> {
        if let Some((name, _)) = self.0.iter().find(|(name, _)| !known.contains(&&**name)) {
            return Err(Refusal::request(format_args!("this route has no `{name}`; it takes {}", known.join(", "))));
        }
        known.iter().try_for_each(|name| self.require_at_most_one(name))
    }

    pub fn require_at_most_one(&self, name: &'static str) -> Result<(), Refusal> {
        match self.0.iter().filter(|entry| entry.0 == name).nth(1) {
            Some(_) => Err(Refusal::request(format_args!("`{name}` is given more than once")).about(name)),
            None => Ok(()),
        }
    }

    pub fn get(&self, name: &str) -> Option<&str> {
        self.0.iter().find(|entry| entry.0 == name).map(|entry| &*entry.1)
    }

    /// One that must be given.
    pub fn text(&self, name: &'static str) -> Result<&str, Refusal> {
        self.get(name).ok_or_else(|| Refusal::request(format_args!("`{name}` is missing")).about(name))
    }

    pub fn switch(&self, name: &'static str) -> Result<bool, Refusal> {
        let refusal = |_| Refusal::request(format_args!("`{name}` must be true or false")).about(name);
        self.get(name).map_or(Ok(false), |text| text.parse().map_err(refusal))
    }

    pub fn number(&self, name: &'static str) -> Result<Option<usize>, Refusal> {
        let refusal = |_| Refusal::request(format_args!("`{name}` must be a number from 0 on")).about(name);
        self.get(name).map(|text| text.parse().map_err(refusal)).transpose()
    }

    /// The part that `offset` and `limit` ask for.
    pub fn window<'a, T>(&self, all: &'a [T]) -> Result<&'a [T], Refusal> {
        let rest = all.get(self.number("offset")?.unwrap_or(0)..).unwrap_or_default();
        Ok(&rest[..self.number("limit")?.unwrap_or(usize::MAX).min(rest.len())])
    }
}

//! How large a query is, found before it is parsed.
//!
//! The parser and the evaluator recurse once for each bracket, and also once for each link of a flat chain such as `a || b || c`. So
//! the number of tokens bounds the stack that they need. The rows of `VALUES` and the triples
//! of `DATA` do not count, since they are read in a loop.

use crate::ParseError;

const DEEPEST: usize = 500;
const MOST_TOKENS: usize = 30_000;
/// Several times the largest frames of an optimised build. Only the part that is used takes memory.
const STACK_BYTES_A_TOKEN: usize = 32 << 10;
/// The parser reads what these apply to twice.
const READ_TWICE: [&str; 5] = ["!", "SUBSTR", "REGEX", "REPLACE", "GROUP_CONCAT"];
/// About a second's work.
const MOST_READINGS: u64 = 1 << 19;
const LEAST_STACK_BYTES: usize = 1 << 20;

#[derive(Clone, Copy, Debug)]
pub struct Extent {
    tokens: usize,
    depth: usize,
    /// How often the parser reads a token, over all of them.
    readings: u64,
}

/// What lies between two brackets.
#[derive(Clone, Copy, PartialEq)]
enum Scope {
    /// The clauses of a query or a subquery, in which each `(` opens an expression.
    Clauses,
    Expression,
    Pattern,
    Table,
}

impl Extent {
    /// Fails past a limit. Malformed text is left to the parser.
    pub fn of(text: &str) -> Result<Self, ParseError> {
        let (mut rest, mut tokens, mut depth, mut outer) = (text.as_bytes(), 0, 0, Vec::new());
        // A keyword may announce the scope that the next bracket opens.
        let (mut scope, mut announced, mut after_operand) = (Scope::Clauses, None, false);
        let (mut readings, mut times, mut next_times) = (0_u64, 1_u64, 1_u64);
        while let Some(&first) = rest.first() {
            let token;
            (token, rest) = rest.split_at(token_length(rest, scope == Scope::Expression && after_operand));
            if first == b'#' || first.is_ascii_whitespace() {
                continue;
            }
            tokens += usize::from(scope != Scope::Table);
            readings = readings.saturating_add(times * u64::from(scope != Scope::Table));
            if READ_TWICE.iter().any(|word| token.eq_ignore_ascii_case(word.as_bytes())) && !rest.starts_with(b"=") {
                next_times = next_times.saturating_mul(2);
            } else if b"?$&|,".contains(&first) {
                next_times = 1;
            }
            after_operand = token.len() > 1 || is_name_byte(first) || b":)}".contains(&first);
            match first {
                b'(' | b'[' | b'{' => {
                    outer.push((scope, times));
                    times = times.saturating_mul(std::mem::replace(&mut next_times, 1));
                    scope = match (first, scope, announced) {
                        (_, Scope::Table, _) | (b'{', _, Some(Scope::Table)) => Scope::Table,
                        (b'(', Scope::Clauses | Scope::Expression, _) | (b'(', _, Some(Scope::Expression)) => {
                            Scope::Expression
                        }
                        _ => Scope::Pattern,
                    };
                    announced = announced.filter(|&next| next == Scope::Table && first == b'(');
                }
                b')' | b']' | b'}' => (scope, times) = outer.pop().unwrap_or((scope, times)),
                _ if scope == Scope::Table => {}
                _ if is_keyword(token, "SELECT") => scope = Scope::Clauses,
                _ if is_keyword(token, "FILTER") || is_keyword(token, "BIND") => announced = Some(Scope::Expression),
                _ if is_keyword(token, "VALUES") => announced = Some(Scope::Table),
                _ if token.eq_ignore_ascii_case(b"DATA") => announced = Some(Scope::Table),
                b'?' | b'$' => {}
                _ => announced = announced.filter(|&next| next != Scope::Table),
            }
            depth = outer.len().max(depth);
            if depth > DEEPEST {
                return Err(ParseError::limit(format!("the query nests brackets more than {DEEPEST} deep")));
            }
            if tokens > MOST_TOKENS {
                let cause = format!("the query has more than {MOST_TOKENS} tokens; the rows of VALUES do not count");
                return Err(ParseError::limit(cause));
            }
        }
        Ok(Self { tokens, depth, readings })
    }

    /// Fails if parsing would take long, which nothing can interrupt.
    pub fn require_quick(self) -> Result<Self, ParseError> {
        let cause = "the query nests !, SUBSTR, REGEX or REPLACE too deeply; give the inner parts a name with BIND";
        if self.readings > MOST_READINGS { Err(ParseError::limit(cause.into())) } else { Ok(self) }
    }

    /// Runs `f` with enough stack to parse, evaluate and drop the query.
    pub fn with_stack<T>(self, f: impl FnOnce() -> T) -> T {
        let bytes = LEAST_STACK_BYTES + (self.tokens + self.depth) * STACK_BYTES_A_TOKEN;
        stacker::maybe_grow(bytes, bytes, f)
    }
}

fn is_name_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || !byte.is_ascii()
}

/// The parser needs no space after a keyword.
fn is_keyword(token: &[u8], keyword: &str) -> bool {
    token.get(..keyword.len()).is_some_and(|start| start.eq_ignore_ascii_case(keyword.as_bytes()))
        && !token.contains(&b':')
}

/// The length of the token that `text` starts with. Where a comparison may come, `<` is one and starts no IRI.
fn token_length(text: &[u8], may_compare: bool) -> usize {
    let run =
        |start: usize, goes_on: fn(u8) -> bool| start + text[start..].iter().take_while(|&&byte| goes_on(byte)).count();
    match text[0] {
        b'#' => run(1, |byte| !matches!(byte, b'\n' | b'\r')),
        b'"' | b'\'' => string_length(text),
        b'<' if !may_compare => {
            let end = run(1, |byte| !matches!(byte, 0..=b' ' | b'<' | b'>'));
            if text.get(end) == Some(&b'>') { end + 1 } else { 1 }
        }
        b'?' | b'$' => run(1, is_name_byte),
        b'0'..=b'9' => run(1, |byte| byte.is_ascii_digit()),
        _ => match run(0, is_name_byte) {
            mut end if text.get(end) == Some(&b':') => loop {
                end = run(end, |byte| is_name_byte(byte) || b":%".contains(&byte));
                match text[end..] {
                    [b'\\', _, ..] => end += 2,
                    [b'-', ..] if text[end - 1] != b':' => end += 1,
                    _ => break end,
                }
            },
            end => end.max(1),
        },
    }
}

fn string_length(text: &[u8]) -> usize {
    let quote = &text[..if text.starts_with(&[text[0]; 3]) { 3 } else { 1 }];
    let mut end = quote.len();
    while end < text.len() && !text[end..].starts_with(quote) {
        end += if text[end] == b'\\' { 2 } else { 1 };
    }
    text.len().min(end + quote.len())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_strings_comments_and_tables_hide_their_brackets() {
        for (text, tokens) in [
            ("ASK { <e:(#> e:a\\(b-c '(\\'' } # (((", 6),
            ("ASK { ?x ?p (<e:(> <e:(>), \"\"\"(\"(\n\"\"\" }", 11),
            ("ASK { FILTER(?a<(1)&&<e:(>>?b) }", 16),
            ("INSERT DATA { <e:a> <e:p> [ <e:q> (1 2) ] }", 3),
            ("ASK { VALUES (?a) { (1) (<e:)>) } ?values }", 9),
        ] {
            assert_eq!(Extent::of(text).unwrap().tokens, tokens, "{text}");
        }
    }

    #[test]
    fn nests_that_the_parser_reads_twice_are_slow() {
        let is_quick = |open: &str, depth| {
            let text = format!("ASK {{ FILTER({}1{}) }}", open.repeat(depth), ")".repeat(depth));
            Extent::of(&text).unwrap().require_quick().is_ok()
        };
        assert!(["!(", "!STR(", "replace (", "!<e:f>("].iter().all(|open| is_quick(open, 12) && !is_quick(open, 99)));
        assert!(["1 != (", "!?a && (", "STR("].iter().all(|open| is_quick(open, 99)));
    }

    #[test]
    fn any_text_is_measured() {
        let (mut random, parts) = (fastrand::Rng::with_seed(1), "( ) { } < > ' \" \\ # ? : - é 1 a VALUES FILTER \n");
        let parts: Vec<_> = parts.split(' ').collect();
        for _ in 0..20_000 {
            let text: String = (0..random.usize(..12)).map(|_| *random.choice(&parts).unwrap()).collect();
            assert!(Extent::of(&text).unwrap().tokens <= text.len(), "{text}");
        }
    }
}

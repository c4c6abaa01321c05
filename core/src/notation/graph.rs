//! The `graph` notation: terms in the names of the spec's rules, with definitions that may form
//! cycles. It is what `rules`, `convert` and `diff` print.
//!
//! ```text
//! ones = cons 49 ones         -- a definition is one cell, however often it is used
//! mul 6 (add 3 4) .cells 50   -- a term to run, and a setting
//! ```

use crate::{Error, ErrorKind, Result, Span, spec::Rule};

/// A term, or a part of one.
#[derive(Clone, Debug)]
pub(crate) enum Item<'a> {
    Rule(Rule),
    Number(u16),
    Name(&'a str),
    /// A string, or numbers in square brackets.
    List(Vec<u16>),
    /// Two earlier items, by their indices.
    Apply(usize, usize),
}

/// What follows a setting's name.
#[derive(Clone, Debug)]
pub(crate) enum Value<'a> {
    Word(&'a str),
    Bytes(Vec<u8>),
}

/// The names of the settings. Each takes one value.
pub(crate) const SETTINGS: [&str; 6] = [".style", ".cells", ".input", ".on", ".max", ".compare"];

/// A text that has been read.
#[derive(Debug, Default)]
pub(crate) struct Listing<'a> {
    pub items: Vec<(Item<'a>, Span)>,
    /// Each name, with its place and its item.
    pub definitions: Vec<(&'a str, Span, usize)>,
    /// The items that are run, in order.
    pub terms: Vec<usize>,
    pub settings: Vec<(&'a str, Value<'a>, Span)>,
}

/// Reads `text`. A line ends a statement, unless a bracket is open.
pub(crate) fn read(text: &str) -> Result<Listing<'_>> {
    let mut reader = Reader { text, at: 0, listing: Listing::default() };
    let mut has_equation = false;
    while reader.at < text.len() {
        if reader.skip_equation() {
            has_equation = true;
        } else {
            reader.statement()?;
        }
    }
    if reader.listing.items.is_empty() && !has_equation {
        return Err(Error::new(ErrorKind::Syntax, "the input is empty: it has no term"));
    }
    Ok(reader.listing)
}

struct Reader<'a> {
    text: &'a str,
    at: usize,
    listing: Listing<'a>,
}

fn is_mark(character: char) -> bool {
    "()[],\"\n".contains(character)
}

fn rule_named(name: &str) -> Option<Rule> {
    Rule::ALL.iter().copied().find(|rule| rule.name() == name)
}

fn unfinished(lack: &str, at: usize) -> Error {
    Error::new(ErrorKind::Unfinished, format!("the text is unfinished: {lack}")).at(at..at + 1)
}

impl<'a> Reader<'a> {
    /// Passes a line that is a rule's own equation, which says nothing new.
    fn skip_equation(&mut self) -> bool {
        let line = self.text[self.at..].split_inclusive('\n').next().unwrap_or_default();
        let words = || line.split_whitespace().take_while(|&word| word != "--");
        let rule = words().next().and_then(rule_named);
        let is_equation = rule.is_some_and(|rule| words().eq(rule.equation().split(' ')));
        self.at += if is_equation { line.len() } else { 0 };
        is_equation
    }

    /// The next mark or word, which is empty at the end of the text. `--` starts a comment.
    fn token(&mut self) -> (&'a str, Span) {
        loop {
            let rest =
                self.text[self.at..].trim_start_matches(|c: char| c.is_whitespace() && c != '\n');
            let start = self.text.len() - rest.len();
            let length = match rest.find(|c: char| c.is_whitespace() || is_mark(c)) {
                Some(0) => 1,
                end => end.unwrap_or(rest.len()),
            };
            let word = &rest[..length];
            // After `--`, another sign makes it part of an operator's name, such as `-->`.
            let after = word.strip_prefix("--").map(|rest| rest.trim_start_matches('-'));
            if after.is_some_and(|after| !after.starts_with(|c: char| c.is_ascii_punctuation())) {
                self.at = start + rest.find('\n').unwrap_or(rest.len());
                continue;
            }
            self.at = start + length;
            return (word, start..self.at);
        }
    }

    fn add(&mut self, item: Item<'a>, span: Span) -> usize {
        self.listing.items.push((item, span));
        self.listing.items.len() - 1
    }

    fn statement(&mut self) -> Result<()> {
        // The term so far, and for each open bracket its place and the term before it.
        let (mut term, mut open) = (None, Vec::<(usize, Option<usize>)>::new());
        let mut name = None;
        loop {
            let (word, span) = self.token();
            let item = match word {
                "\n" | "" if open.is_empty() => break,
                "\n" => continue,
                "" => {
                    return Err(unfinished("this bracket is never closed", open[open.len() - 1].0));
                }
                "(" => {
                    open.push((span.start, term.take()));
                    continue;
                }
                ")" => {
                    let stray = || Error::syntax("this bracket closes nothing", span.clone());
                    let (start, before) = open.pop().ok_or_else(stray)?;
                    let empty = || Error::syntax("these brackets hold no term", start..span.end);
                    let inner = std::mem::replace(&mut term, before).ok_or_else(empty)?;
                    self.listing.items[inner].1 = start..span.end;
                    inner
                }
                "=" if open.is_empty() && term.is_some() => {
                    let left = self.left_side(term.take(), span.clone());
                    if name.replace(left?).is_some() {
                        return Err(equals_again(span));
                    }
                    continue;
                }
                _ if SETTINGS.contains(&word) => {
                    self.setting(word, span)?;
                    continue;
                }
                _ => {
                    let item = self.leaf(word, &span)?;
                    self.add(item, span.start..self.at)
                }
            };
            term = Some(match term {
                Some(function) => {
                    let span = self.listing.items[function].1.start..self.at;
                    self.add(Item::Apply(function, item), span)
                }
                None => item,
            });
        }
        match (name, term) {
            (Some((name, span)), Some(term)) => self.listing.definitions.push((name, span, term)),
            (Some((name, span)), None) => {
                return Err(Error::syntax(format!("`{name}` has no term after its `=`"), span));
            }
            (None, term) => self.listing.terms.extend(term),
        }
        Ok(())
    }

    /// The name that `term`, which is the last item, gives to a definition.
    fn left_side(&mut self, term: Option<usize>, equals: Span) -> Result<(&'a str, Span)> {
        let mut head = term.expect("there is a term");
        if let (Item::Name(name), span) = self.listing.items[head].clone() {
            self.listing.items.pop();
            return Ok((name, span));
        }
        while let Item::Apply(function, _) = self.listing.items[head].0 {
            head = function;
        }
        Err(match &self.listing.items[head] {
            (Item::Rule(rule), span) => {
                let message = format!("`{}` is a rule, and its equation is fixed", rule.name());
                let help = format!("it is `{}`; to use the rule `=`, write `(=)`", rule.equation());
                Error::syntax(message, span.start..equals.end).with_help(help)
            }
            _ => equals_again(equals),
        })
    }

    fn leaf(&mut self, word: &'a str, span: &Span) -> Result<Item<'a>> {
        Ok(match word {
            "\"" => Item::List(self.string(span.start)?.into_iter().map(u16::from).collect()),
            "[" => Item::List(self.list(span.start)?),
            "]" | "," => return Err(Error::syntax(format!("stray `{word}`"), span.clone())),
            _ if word.contains(char::is_control) => {
                let message = format!("stray control character in `{}`", word.escape_debug());
                return Err(Error::syntax(message, span.clone()));
            }
            _ => match rule_named(word) {
                Some(rule) => Item::Rule(rule),
                None if is_number(word) => Item::Number(number(word, span)?),
                None => Item::Name(word),
            },
        })
    }

    fn setting(&mut self, name: &'a str, span: Span) -> Result<()> {
        let (word, place) = self.token();
        let value = match word {
            "\"" => Value::Bytes(self.string(place.start)?),
            _ if word.is_empty() || word.starts_with(is_mark) => {
                return Err(Error::syntax(format!("`{name}` needs a value after it"), span));
            }
            _ => Value::Word(word),
        };
        if self.listing.settings.iter().any(|setting| setting.0 == name) {
            return Err(Error::syntax(format!("`{name}` is set twice"), span));
        }
        self.listing.settings.push((name, value, place.start..self.at));
        Ok(())
    }

    /// The numbers up to the `]` that closes the `[` at `start`.
    fn list(&mut self, start: usize) -> Result<Vec<u16>> {
        let (mut numbers, mut wants_number) = (Vec::new(), true);
        loop {
            match self.token() {
                ("", _) => return Err(unfinished("this list is never closed", start)),
                ("\n", _) => continue,
                ("]", _) if !wants_number || numbers.is_empty() => return Ok(numbers),
                (",", _) if !wants_number => {}
                (word, span) if wants_number && is_number(word) => {
                    numbers.push(number(word, &span)?)
                }
                (_, span) => {
                    return Err(Error::syntax("a list is numbers with commas between", span));
                }
            }
            wants_number = !wants_number;
        }
    }

    /// The bytes up to the quote that closes the one at `start`.
    fn string(&mut self, start: usize) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        loop {
            let (byte, length) = match self.text.as_bytes()[self.at..] {
                [] | [b'\n', ..] => {
                    return Err(Error::syntax("this string is never closed", start..start + 1));
                }
                [b'"', ..] => {
                    self.at += 1;
                    return Ok(bytes);
                }
                [b'\\', b'n', ..] => (b'\n', 2),
                [b'\\', b'r', ..] => (b'\r', 2),
                [b'\\', b't', ..] => (b'\t', 2),
                [b'\\', quoted @ (b'\\' | b'"' | b'\''), ..] => (quoted, 2),
                [b'\\', b'x', high, low, ..]
                    if high.is_ascii_hexdigit() && low.is_ascii_hexdigit() =>
                {
                    let digits = &self.text[self.at + 2..self.at + 4];
                    (u8::from_str_radix(digits, 16).expect("they are two hexadecimal digits"), 4)
                }
                [b'\\', ..] => {
                    let help = r#"the escapes are \n, \r, \t, \\, \", \' and \x with two hexadecimal digits"#;
                    return Err(
                        Error::syntax("unknown escape", self.at..self.at + 1).with_help(help)
                    );
                }
                [byte, ..] => (byte, 1),
            };
            bytes.push(byte);
            self.at += length;
        }
    }
}

fn equals_again(span: Span) -> Error {
    Error::syntax("a definition is one name, `=` and a term", span)
        .with_help("it takes no parameters; to use the rule `=`, write `(=)`")
}

fn is_number(word: &str) -> bool {
    word.strip_prefix('-').unwrap_or(word).starts_with(|c: char| c.is_ascii_digit())
}

/// The 16 bits of a number, which may be written with a sign or without.
fn number(word: &str, span: &Span) -> Result<u16> {
    let bits = word.parse::<u16>().or_else(|_| word.parse::<i16>().map(i16::cast_unsigned));
    let message = "a number is in decimal, from -32768 to 65535";
    bits.map_err(|_| Error::syntax(message, span.clone()))
}

//! The JSON of quests, chapters, indexes and solution files.
//!
//! This file checks only the shape. Fields that it does not know are ignored, but those that look like
//! a slip are kept for the lint.

use std::{collections::BTreeMap, fmt, str::FromStr};

use serde::{Deserialize, de::DeserializeOwned};
use serde_json::Value;

use super::Text;
use crate::{Error, ErrorKind, Result};

/// The most bytes in a file. As a tree of JSON it may take a hundred times that.
const SIZE_LIMIT: usize = 8 << 20;
/// The fields, of any object in a quest, whose loss would quietly change a verdict.
const RULING_FIELDS: [&str; 8] =
    ["allow", "lambdas", "numbers", "unlock", "env", "max", "canonize", "caps"];

/// What a quest file holds. A lone quest, or a list of them, is read as a chapter with no name.
#[derive(Clone, Debug)]
pub enum Document {
    /// A list of chapter files.
    Index(Index),
    /// Quests.
    Chapter(Chapter),
}

/// The table of contents of a course.
#[derive(Clone, Debug, Deserialize)]
#[non_exhaustive]
pub struct Index {
    /// The terms that the player starts with, each a combinator's name or a definition.
    pub inventory: Option<Vec<String>>,
    /// The chapters' files, relative to the index.
    pub chapters: Vec<String>,
}

/// A group of quests.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Chapter {
    /// What tells it from other chapters and quests.
    pub id: Text,
    /// The title.
    pub name: Text,
    /// The opening words.
    pub intro: Text,
    /// The quests.
    #[serde(skip)]
    pub quests: Vec<Quest>,
    /// Whether the file is only quests, and so has no id or title to check.
    #[serde(skip)]
    pub(super) bare: bool,
}

/// An exercise.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Quest {
    /// What tells it from other quests and chapters.
    pub id: Text,
    /// The title.
    pub name: Text,
    /// The task.
    pub intro: Text,
    /// Help, to be shown on request.
    pub hint: Text,
    /// The name by which later quests may use the solution.
    pub unlock: Option<String>,
    /// Definitions and variables that both the solution and the cases may use.
    pub env: Vec<String>,
    /// The terms that it asks for.
    #[serde(skip)]
    pub inputs: Vec<Input>,
    /// The tests that they must pass.
    #[serde(skip)]
    pub cases: Vec<Case>,
    /// Each field that is one slip away from a ruling one, and that one.
    #[serde(skip)]
    pub(super) slips: Vec<(String, &'static str)>,
    pub(super) created_at: Option<String>,
    pub(super) allow: Option<String>,
    pub(super) numbers: Option<bool>,
    pub(super) lambdas: Option<bool>,
}

/// One of the terms that a quest asks for.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Input {
    /// The name that the cases, and later inputs, know it by.
    pub name: String,
    /// The name as the quest's prose writes it.
    pub fancy: Text,
    /// What it is for.
    pub note: Text,
    pub(super) allow: Option<String>,
    pub(super) numbers: Option<bool>,
    pub(super) lambdas: Option<bool>,
}

/// A test. `Display` says what it asks for.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Case {
    /// A remark to show when it fails.
    pub note: Text,
    pub(super) max: Option<u64>,
    pub(super) canonize: Option<Canonize>,
    pub(super) caps: Option<Caps>,
    /// Two terms that must come to the same, or one that must have the `caps`.
    #[serde(skip)]
    pub(super) terms: Vec<String>,
}

/// The limits for bringing two results to lambda form before comparing them.
#[derive(Clone, Copy, Debug, Default, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Canonize {
    pub max: Option<u64>,
    pub max_size: Option<usize>,
    pub max_args: Option<u32>,
}

/// Properties that a term must have, or must lack.
#[derive(Clone, Copy, Debug, Default, Deserialize, PartialEq)]
#[serde(deny_unknown_fields)]
pub(super) struct Caps {
    pub normal: Option<bool>,
    pub proper: Option<bool>,
    pub discard: Option<bool>,
    pub duplicate: Option<bool>,
    pub linear: Option<bool>,
    pub affine: Option<bool>,
    pub arity: Option<usize>,
}

impl Caps {
    /// Each property that is asked for, with its value as text.
    pub fn wanted(&self) -> impl Iterator<Item = (&'static str, String)> {
        let Caps { normal, proper, discard, duplicate, linear, affine, arity } = *self;
        let names = ["normal", "proper", "discard", "duplicate", "linear", "affine"];
        let flags = names.into_iter().zip([normal, proper, discard, duplicate, linear, affine]);
        let flags = flags.filter_map(|(name, flag)| Some((name, flag?.to_string())));
        flags.chain(arity.map(|arity| ("arity", arity.to_string())))
    }
}

impl fmt::Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let terms = self.terms.iter().map(|term| term.split_whitespace().collect::<Vec<_>>());
        f.write_str(&terms.map(|words| words.join(" ")).collect::<Vec<_>>().join("  =  "))?;
        let caps = self.caps.iter().flat_map(Caps::wanted);
        let notes = caps.chain(self.max.map(|max| ("max", max.to_string())));
        let notes: Vec<String> = notes.map(|(name, value)| format!("{name}: {value}")).collect();
        if notes.is_empty() { Ok(()) } else { write!(f, "  ({})", notes.join(", ")) }
    }
}

/// Solutions that one quest must accept, and others that it must reject.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Samples {
    /// Each is a term for every input.
    pub accepted: Vec<Vec<String>>,
    /// As `accepted`.
    pub rejected: Vec<Vec<String>>,
}

/// A solution file: samples by quest id, or one set of samples for every quest.
#[derive(Clone, Debug, Default)]
pub struct Solutions {
    by_id: BTreeMap<String, Samples>,
    for_all: Samples,
}

impl Solutions {
    /// The samples for `quest`.
    pub fn of(&self, quest: &Quest) -> &Samples {
        self.by_id.get(quest.id.html()).unwrap_or(&self.for_all)
    }

    /// The ids that it has samples for.
    pub fn ids(&self) -> impl Iterator<Item = &str> {
        self.by_id.keys().map(String::as_str)
    }
}

impl FromStr for Solutions {
    type Err = Error;

    fn from_str(text: &str) -> Result<Solutions> {
        let value = json(text)?;
        if value["accepted"].is_array() || value["rejected"].is_array() {
            return Ok(Solutions { for_all: read(&value)?, by_id: BTreeMap::new() });
        }
        let entries = value.as_object().ok_or_else(|| shape("expected an object of quest ids"))?;
        let entry = |(id, samples): (&String, &Value)| {
            let has_lists = ["accepted", "rejected"].iter().any(|list| samples.get(list).is_some());
            let samples = match samples.as_object() {
                Some(fields) if !has_lists && fields.values().any(Value::is_array) => {
                    Err(shape("expected `accepted` or `rejected`"))
                }
                _ => read(samples),
            };
            Ok((id.clone(), samples.map_err(|error| within(&format!("`{id}`"), &error))?))
        };
        let by_id = entries.iter().map(entry).collect::<Result<_>>()?;
        Ok(Solutions { by_id, for_all: Samples::default() })
    }
}

impl FromStr for Document {
    type Err = Error;

    fn from_str(text: &str) -> Result<Document> {
        let value = json(text)?;
        let bare = Chapter { bare: true, ..Chapter::default() };
        let (chapter, quests) = match (&value, &value["content"]) {
            (Value::Array(quests), _) => (bare, &quests[..]),
            (_, Value::Array(quests)) => (read(&value)?, &quests[..]),
            _ if value.get("chapters").is_some() => return read(&value).map(Document::Index),
            _ if value.get("cases").is_some() => (bare, std::slice::from_ref(&value)),
            _ => {
                let help =
                    "a quest has `cases`, a chapter a list in `content`, an index `chapters`";
                return Err(shape("this is not a quest file").with_help(help));
            }
        };
        Ok(Document::Chapter(Chapter { quests: each("quest", quests, quest)?, ..chapter }))
    }
}

fn quest(value: &Value) -> Result<Quest> {
    let quest = read(value)?;
    let inputs = match &value["input"] {
        Value::Array(inputs) => &inputs[..],
        Value::Null => &[],
        input => std::slice::from_ref(input),
    };
    if inputs.is_empty() {
        return Err(shape("`input` must name at least one term"));
    }
    let cases = value["cases"].as_array().filter(|cases| !cases.is_empty());
    let cases = cases.ok_or_else(|| shape("`cases` must be a list of at least one case"))?;
    let objects = [value].into_iter().chain(inputs).chain(cases.iter().map(|case| &case[0]));
    let slips = objects.filter_map(Value::as_object).flat_map(|it| it.keys()).filter_map(slip);
    let slips = slips.collect();
    let (inputs, cases) = (each("input", inputs, input)?, each("case", cases, case)?);
    Ok(Quest { inputs, cases, slips, ..quest })
}

fn slip(field: &String) -> Option<(String, &'static str)> {
    let is_near = |known: &&str| strsim::osa_distance(&field.to_lowercase(), known) <= 1;
    let meant = RULING_FIELDS.into_iter().find(is_near).filter(|known| known != field)?;
    Some((field.clone(), meant))
}

fn input(value: &Value) -> Result<Input> {
    let input = match value {
        Value::String(name) => Input { name: name.clone(), ..Input::default() },
        _ => read(value)?,
    };
    if input.name.is_empty() { Err(shape("it has no `name`")) } else { Ok(input) }
}

fn case(value: &Value) -> Result<Case> {
    let (case, terms) = match value.as_array().map(Vec::as_slice) {
        Some([options @ Value::Object(_), terms @ ..]) => (read(options)?, terms),
        Some(terms) => (Case::default(), terms),
        None => return Err(shape("expected a list, such as [\"phi x\", \"x\"]")),
    };
    let terms = each("term", terms, |term| {
        term.as_str().map(String::from).ok_or_else(|| shape("expected a string"))
    })?;
    match (case.caps, terms.len()) {
        (Some(caps), _) if caps == Caps::default() => Err(shape("`caps` asks for nothing")),
        (Some(_), 1) | (None, 2) => Ok(Case { terms, ..case }),
        _ => Err(shape("a case has two terms, or `caps` and one term")),
    }
}

fn each<T>(noun: &str, values: &[Value], read: impl Fn(&Value) -> Result<T>) -> Result<Vec<T>> {
    let one = |(n, value): (usize, &Value)| {
        let id = value["id"].as_str().map(|id| format!(" (`{id}`)")).unwrap_or_default();
        read(value).map_err(|error| within(&format!("{noun} {n}{id}"), &error))
    };
    (1..).zip(values).map(one).collect()
}

/// Reads an object. The error names the first field that is wrong on its own account.
fn read<T: DeserializeOwned>(value: &Value) -> Result<T> {
    let fields = value.as_object().ok_or_else(|| shape("expected an object"))?;
    T::deserialize(value).map_err(|error| {
        let message = error.to_string();
        let guilty = fields.iter().find(|&(key, field)| {
            let alone = Value::from_iter([(key.clone(), field.clone())]);
            T::deserialize(alone).is_err_and(|error| error.to_string() == message)
        });
        match guilty.filter(|_| !message.starts_with("missing field")) {
            Some((key, _)) => shape(&format!("`{key}`: {message}")),
            None => shape(&message),
        }
    })
}

fn json(text: &str) -> Result<Value> {
    if text.len() > SIZE_LIMIT {
        let message = format!("a file of quests is at most {} MB", SIZE_LIMIT >> 20);
        return Err(Error::new(ErrorKind::Limit, message));
    }
    serde_json::from_str(text).map_err(|error| {
        let lines = text.split_inclusive('\n').take(error.line().saturating_sub(1));
        let at = lines.map(str::len).sum::<usize>() + error.column().saturating_sub(1);
        let at = text.floor_char_boundary(at);
        let message = error.to_string();
        let cause = message.split(" at line ").next().unwrap_or_default();
        Error::syntax(format!("this is not JSON: {cause}"), at..text.ceil_char_boundary(at + 1))
    })
}

fn shape(message: &str) -> Error {
    Error::new(ErrorKind::Syntax, message)
}

/// An error in a part of a file, which has a name rather than a span.
pub(super) fn within(part: &str, error: &Error) -> Error {
    Error::new(error.kind(), format!("{part}: {error}"))
}

//! Links the `graph` notation into a program. Nothing is optimised: each application that is
//! written is one cell.

use rustc_hash::FxHashMap;

use super::{Graph, Node, Program, Settings, Style};
use crate::{
    Error, ErrorKind, Result, Span,
    notation::graph::{Item, Listing, SETTINGS, Value, read},
    spec::Rule,
};

/// The names that `.style` takes.
pub(super) const STYLES: [(&str, Style); 5] = [
    ("graph", Style::Graph),
    ("text", Style::Text),
    ("msk", Style::Msk),
    ("ski", Style::Ski),
    ("lc", Style::Lambda),
];

/// Compiles a whole file. With no term to run, it runs its first definition, as a listing does.
pub(super) fn compile(text: &str) -> Result<Program> {
    let listing = read(text)?;
    let is_listing = listing.terms.is_empty() && !listing.definitions.is_empty();
    let (style, settings) = settings(&listing)?;
    let mut linker =
        Linker::new(style.unwrap_or(if is_listing { Style::Text } else { Style::Graph }));
    let mut terms = linker.link(&listing)?;
    if is_listing {
        terms.push(linker.names[listing.definitions[0].0]);
    }
    Ok(linker.graph.finish(&terms, linker.style).with_settings(settings))
}

/// The `graph` definitions made so far, as a REPL keeps them. Those of one text see each other and
/// all earlier ones, and a name that is defined again keeps its old meaning in the texts before.
///
/// ```
/// use zxski_core::compile::GraphEnv;
///
/// let mut env = GraphEnv::default();
/// assert!(env.read("double = W add")?.is_none());
/// assert!(env.read("double 21")?.is_some());
/// # Ok::<(), zxski_core::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct GraphEnv {
    texts: Vec<String>,
}

impl GraphEnv {
    /// Keeps the definitions in `text`, or compiles the terms that it has, which may use
    /// definitions of their own. An error keeps nothing.
    pub fn read(&mut self, text: &str) -> Result<Option<Program>> {
        let listing = read(text)?;
        let (style, settings) = settings(&listing)?;
        if let Some((name, _, span)) = listing.settings.first().filter(|_| listing.terms.is_empty())
        {
            return Err(Error::syntax(format!("`{name}` needs a term beside it"), span.clone()));
        }
        let mut linker = Linker::new(style.unwrap_or(Style::Graph));
        for earlier in &self.texts {
            // Only the style can be at fault, and the place is not in this text.
            let misplaced = |error| Error::new(ErrorKind::Name, format!("in `{earlier}`: {error}"));
            linker.link(&read(earlier)?).map_err(misplaced)?;
        }
        let terms = linker.link(&listing)?;
        if terms.is_empty() {
            self.texts.push(text.into());
            return Ok(None);
        }
        Ok(Some(linker.graph.finish(&terms, linker.style).with_settings(settings)))
    }

    /// The name and the text of each definition that has been kept, oldest first.
    pub fn definitions(&self) -> impl Iterator<Item = (&str, &str)> {
        self.texts.iter().flat_map(|text| {
            let Listing { definitions, items, .. } = read(text).expect("it has been read before");
            definitions
                .into_iter()
                .map(move |(name, span, item)| (name, &text[span.start..items[item].1.end]))
        })
    }
}

fn settings(listing: &Listing) -> Result<(Option<Style>, Settings)> {
    let (mut style, mut settings) = (None, Settings::default());
    for (name, value, span) in &listing.settings {
        let wanted = |what: &str| Error::syntax(format!("`{name}` takes {what}"), span.clone());
        let word = match value {
            Value::Bytes(bytes) if *name == ".input" => {
                settings.input = Some(bytes.clone());
                continue;
            }
            Value::Bytes(_) => "",
            Value::Word(word) => word,
        };
        match *name {
            ".style" => {
                let known = STYLES.iter().find(|style| style.0 == word);
                style = Some(known.ok_or_else(|| wanted("graph, text, msk, ski or lc"))?.1);
            }
            ".cells" => settings.max_cells = Some(word.parse().map_err(|_| wanted("a number"))?),
            ".max" => settings.max_steps = Some(word.parse().map_err(|_| wanted("a number"))?),
            ".on" if !word.is_empty() => settings.machine = Some((word.into(), span.clone())),
            ".on" => return Err(wanted("the name of a machine")),
            ".compare" if word == "lockstep" => settings.lockstep = true,
            ".compare" => return Err(wanted("the word lockstep")),
            _ => return Err(wanted("a string in double quotes")),
        }
    }
    Ok((style, settings))
}

struct Linker {
    graph: Graph,
    style: Style,
    names: FxHashMap<String, Node>,
}

impl Linker {
    fn new(style: Style) -> Linker {
        Linker { graph: Graph::default(), style, names: FxHashMap::default() }
    }

    /// Adds the definitions of `listing`, and gives its terms.
    fn link(&mut self, listing: &Listing) -> Result<Vec<Node>> {
        let identity = Node::Rule(Rule::I);
        let mut cells = FxHashMap::default();
        for (name, span, _) in &listing.definitions {
            let node = self.graph.apply(identity, identity)?;
            if cells.insert(*name, node).is_some() {
                let message = format!("`{name}` is defined twice");
                return Err(Error::new(ErrorKind::Name, message).at(span.clone()));
            }
            self.names.insert(name.to_string(), node);
        }
        if matches!(self.style, Style::Ski | Style::Lambda) {
            check_ski(listing)?;
        }
        let mut nodes: Vec<Node> = Vec::with_capacity(listing.items.len());
        for (item, span) in &listing.items {
            nodes.push(match item {
                Item::Rule(rule) => Node::Rule(*rule),
                Item::Number(value) => Node::Number((*value).into()),
                Item::Name(name) => self.name(name, span)?,
                Item::List(values) => self.list(values)?,
                Item::Apply(function, argument) => {
                    self.graph.apply(nodes[*function], nodes[*argument])?
                }
            });
        }
        for &(name, _, item) in &listing.definitions {
            let Node::Apply(index) = cells[name] else { unreachable!("a cell is an application") };
            let cell = match listing.items[item].0 {
                Item::Apply(function, argument) => [nodes[function], nodes[argument]],
                _ => [identity, nodes[item]],
            };
            self.graph.set(index, cell);
            self.graph.define(name, index);
        }
        Ok(listing.terms.iter().map(|&item| nodes[item]).collect())
    }

    fn name(&mut self, name: &str, span: &Span) -> Result<Node> {
        if let Some(&node) = self.names.get(name) {
            return Ok(node);
        }
        let is_word = name.starts_with(|c: char| c.is_ascii_lowercase())
            && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"_'".contains(&byte));
        let help = match (self.style, name.as_bytes()) {
            (Style::Graph | Style::Ski | Style::Lambda, _) if is_word => {
                return Ok(self.graph.variable(name));
            }
            (Style::Msk, &[letter]) if is_word => return Ok(Node::Number(letter.into())),
            (_, [b'.', ..]) => format!("the settings are {}", SETTINGS.join(" ")),
            (Style::Text, _) if is_word => {
                "a program that writes text has no free variables".into()
            }
            _ => "a space goes between two names, and `zxski rules` lists the rules".into(),
        };
        let error = Error::new(ErrorKind::Name, format!("unknown name `{name}`"));
        Err(error.at(span.clone()).with_help(help))
    }

    fn list(&mut self, values: &[u16]) -> Result<Node> {
        values.iter().try_rfold(Node::Rule(Rule::K), |rest, &value| {
            let cons = self.graph.apply(Node::Rule(Rule::Cons), Node::Number(value.into()))?;
            self.graph.apply(cons, rest)
        })
    }
}

/// In the styles `ski` and `lc`, a free variable is kept as a number is. So the only numbers are those of
/// numerals, and no rule may look at another. Nor may there be a cycle, since the printer would count
/// the `+` of `n = succ n` for ever, and take no step.
fn check_ski(listing: &Listing) -> Result<()> {
    if let Some((_, span, _)) = listing.definitions.first() {
        return Err(Error::syntax("the styles ski and lc have no definitions", span.clone()));
    }
    let items = &listing.items;
    let mut in_numeral = vec![false; items.len()];
    for (item, _) in items {
        if let &Item::Apply(function, argument) = item
            && let (Item::Rule(Rule::Church), Item::Number(_)) =
                (&items[function].0, &items[argument].0)
        {
            (in_numeral[function], in_numeral[argument]) = (true, true);
        }
    }
    let misfit = items.iter().zip(in_numeral).find(|((item, _), in_numeral)| match item {
        Item::Rule(rule) if rule.body().is_some() || *rule == Rule::Y => false,
        Item::Rule(_) | Item::Number(_) | Item::List(_) => !in_numeral,
        Item::Name(_) | Item::Apply(..) => false,
    });
    let message =
        "the styles ski and lc have only the plain rules, `Y`, and numerals such as `# 3`";
    misfit.map_or(Ok(()), |((_, span), _)| Err(Error::syntax(message, span.clone())))
}

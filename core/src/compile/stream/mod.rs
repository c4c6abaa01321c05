//! The compiler of programs on streams.
//!
//! | part | does |
//! |---|---|
//! | [`simplify`] | walks the term, and drops the redexes that only move things about |
//! | [`abstraction`] | turns the lambdas that are left into rules |
//! | `io.ski` | reads the input into a list, and writes the output from one |

mod abstraction;
mod simplify;

use super::{Graph, Node, Program, Style};
use crate::{
    Error, ErrorKind, Result,
    ir::EXIT_PREFIX,
    notation::{
        Lang,
        ski::Env,
        stream::{self, Io, Parsed, tree::Tree},
    },
    spec::Rule,
    term::{Term, View},
};
use abstraction::{Builder, Code};

const NOT_BITS: &str = "the input is not bits";

/// Compiles a `blc`, `blc8` or `lazy` text to a program whose input and output are encoded as `io`.
///
/// ```
/// use zxski_core::{
///     compile::compile_stream,
///     machine::{self, Options, Transcript},
///     notation::{Lang, stream::Io},
/// };
///
/// let program = compile_stream("0010", Lang::Blc, Io::Bytes)?;
/// let mut transcript = Transcript::default();
/// transcript.input.extend(b"echo");
/// machine::run(&program, &Options::default(), &mut transcript).outcome?;
/// assert_eq!(transcript.output, b"echo");
/// # Ok::<(), zxski_core::Error>(())
/// ```
pub fn compile_stream(text: &str, lang: Lang, io: Io) -> Result<Program> {
    link(stream::read(text, lang, io)?, io)
}

/// Compiles the program that applies `term` to its input, and writes the result. `term` must be
/// closed.
pub fn compile_stream_term(term: &Term, io: Io) -> Result<Program> {
    let mut tree = Tree::default();
    let root = tree.import(term)?;
    tree.leaves().iter().try_for_each(|leaf| numeral(leaf).map(drop))?;
    link(Parsed { tree, root, input: Vec::new() }, io)
}

fn link(Parsed { tree, root, input: first }: Parsed, io: Io) -> Result<Program> {
    let mut builder = Builder::default();
    let church = |leaf: &Term, builder: &mut Builder| builder.rule(Rule::Church, &[numeral(leaf)?]);
    let main = simplify::compile(tree, root, &church, &mut builder)?;
    let mut runtime = Env::default();
    runtime.read(include_str!("io.ski"), Lang::Ski)?;
    let mut part = |name| {
        let mut tree = Tree::default();
        let root = tree.import(&runtime.parse(&format!("{io}_{name}"), Lang::Ski)?)?;
        simplify::compile(tree, root, &machine_leaf, &mut builder)
    };
    let (input, output) = (part("input")?, part("output")?);
    let mut graph = builder.graph;
    let input = prepend(&first, input, io, &mut graph)?;
    let list = graph.apply(main, input)?;
    let run = graph.apply(output, list)?;
    Ok(graph.finish(&[run], Style::Text).with_io(io))
}

fn number(value: u32) -> Code {
    Code::Closed(Node::Number(value))
}

/// The number of a leaf in a program, where nothing but a numeral has a meaning.
fn numeral(leaf: &Term) -> Result<Code> {
    let (kind, message) = match leaf.view() {
        View::Numeral(value) => match value.try_into() {
            Ok(value) => return Ok(number(value)),
            _ => (ErrorKind::Limit, format!("the numeral {value} is too big for a machine's word")),
        },
        View::Var(name) => {
            (ErrorKind::Name, format!("the program is not closed: `{name}` is free"))
        }
        _ => (ErrorKind::Name, format!("a machine cannot hold `{leaf}`")),
    };
    Err(Error::new(kind, message))
}

/// The code of a leaf in `io.ski`.
fn machine_leaf(leaf: &Term, builder: &mut Builder) -> Result<Code> {
    match leaf.view() {
        View::Var("not_bits") => writer(NOT_BITS, builder),
        View::Var("exit_status") => writer(EXIT_PREFIX, builder),
        View::Var(name) => {
            let is_named = |rule: &&Rule| format!("{rule:?}").eq_ignore_ascii_case(name);
            Ok((*Rule::ALL.iter().find(is_named).expect("`io.ski` names only rules")).into())
        }
        _ => numeral(leaf),
    }
}

/// The function that writes `text`, and then goes on with its argument.
fn writer(text: &str, builder: &mut Builder) -> Result<Code> {
    let put = |rest, byte: u8| builder.rule(Rule::Put, &[rest, number(byte.into())]);
    let body = text.bytes().rev().try_fold(Code::Variable(1), put)?;
    builder.lambda(1, body)
}

/// The list `rest` with `bytes` before it, at one cell for each.
fn prepend(bytes: &[u8], rest: Node, io: Io, graph: &mut Graph) -> Result<Node> {
    let mut items = bytes.iter().filter(|byte| io != Io::Bits || byte.is_ascii_digit());
    graph.reserve(items.clone().count())?;
    let mut starts = [None; 256];
    items.try_rfold(rest, |rest, &byte| {
        let start = match starts[usize::from(byte)] {
            Some(start) => start,
            None => {
                let item = match io {
                    Io::Bits => Node::Rule(if byte == b'0' { Rule::K } else { Rule::F }),
                    Io::Bytes => graph.apply(Node::Rule(Rule::Bits), Node::Number(byte.into()))?,
                    Io::Church => {
                        graph.apply(Node::Rule(Rule::Church), Node::Number(byte.into()))?
                    }
                };
                *starts[usize::from(byte)].insert(graph.apply(Node::Rule(Rule::Pair), item)?)
            }
        };
        graph.apply(start, rest)
    })
}

//! Writes a term as an outline, or as a graph for Graphviz.

use std::fmt;

use rustc_hash::FxHashMap;

use super::names::Names;
use crate::term::{Layer, Term, View};

/// Past this depth a line gives its depth as a number, so that the output stays linear.
const DEEPEST_INDENT: usize = 40;

/// A line for each head, with its body, if it is a lambda, and then its arguments beneath it.
pub(super) fn tree<'a>(
    term: &'a Term,
    names: &mut Names<'a>,
    out: &mut fmt::Formatter,
) -> fmt::Result {
    let mut pending = vec![(term, 0)];
    while let Some((term, depth)) = pending.pop() {
        if depth > 0 {
            write!(out, "\n{:1$}", "", 2 * depth.min(DEEPEST_INDENT))?;
        }
        if depth > DEEPEST_INDENT {
            write!(out, "[{depth}] ")?;
        }
        let (head, arguments) = term.spine();
        pending.extend(arguments.iter().rev().map(|&argument| (argument, depth + 1)));
        match head.view() {
            View::Lambda(..) if !arguments.is_empty() => {
                out.write_str("@")?;
                pending.push((head, depth + 1));
            }
            View::Lambda(_, body) => {
                write!(out, "{}->", names.visit(head))?;
                pending.push((body, depth + 1));
            }
            _ => out.write_str(&names.visit(head))?,
        }
    }
    Ok(())
}

/// A node for each distinct subterm. Bound variables are indices, since a node that is shared may
/// lie under several lambdas.
pub(super) fn dot(term: &Term, out: &mut fmt::Formatter) -> fmt::Result {
    out.write_str("digraph term {\n  ordering=out;\n  node [shape=plaintext];\n")?;
    let mut nodes: FxHashMap<(String, [Option<usize>; 2]), usize> = FxHashMap::default();
    term.try_fold(|term, layer| {
        let (label, parts) = match (layer, term.view()) {
            (Layer::App(function, argument), _) => {
                (String::new(), [Some(function), Some(argument)])
            }
            (Layer::Lambda(body), _) => ("λ".into(), [Some(body), None]),
            (_, View::Bound(index)) => (format!("↑{index}"), [None; 2]),
            (_, View::Numeral(value)) => (value.to_string(), [None; 2]),
            _ => (quote(term.name().unwrap_or_default()), [None; 2]),
        };
        let key = (label, parts);
        if let Some(&node) = nodes.get(&key) {
            return Ok(node);
        }
        let node = nodes.len();
        writeln!(out, "  n{node} [label=\"{}\"];", if key.0.is_empty() { "@" } else { &key.0 })?;
        for part in parts.into_iter().flatten() {
            writeln!(out, "  n{node} -> n{part};")?;
        }
        nodes.insert(key, node);
        Ok(node)
    })?;
    out.write_str("}")
}

/// Text as it must be between the quotation marks of a label.
fn quote(text: &str) -> String {
    let text = text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
    text.replace(char::is_control, " ")
}

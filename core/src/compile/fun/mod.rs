//! The optimising compiler of `fun`, which `lam` goes through as well.
//!
//! | pass | does |
//! |---|---|
//! | [`loops`] | binds a loop's static parameters outside it, and evaluates its accumulators |
//! | [`simplify`] | inlines, and joins tests |
//! | [`order`] | chooses the order of each function's parameters |
//! | [`lower`] | leaves only lambdas, applications and rules, as [`code`] |
//! | [`search`] | abstracts the lambdas away, with the cheapest [`tile`]s |
//! | [`emit`] | makes the graph |

mod code;
mod emit;
mod loops;
mod lower;
mod order;
mod search;
mod shape;
mod simplify;
mod tile;

use rustc_hash::FxHashMap;

pub(super) use emit::Compiled;

use crate::{
    Result,
    notation::fun::{Entry, Id, Reader, Tree, Var, deep},
};
use lower::Lowering;
use search::Search;
use shape::Shape;
use simplify::Globals;

/// A program that nests deeper is not optimised: the passes take much stack, and on a chain of
/// compositions, quadratic time.
const OPTIMISED_DEPTH: u32 = 5_000;
/// How many times the program is simplified.
const ROUNDS: usize = 4;
/// How many nodes inlining may copy, beyond the size of the program.
const SPARE_FUEL: u32 = 20_000;
/// How much work the last search may do before it hurries.
const PATIENCE: usize = 1_000_000;
/// How many steps it follows from each function until then.
const WIDTH: usize = 3;

/// Compiles the text of a `fun` program.
pub(super) fn compile(text: &str) -> Result<Compiled> {
    let mut reader = Reader::new();
    let entry = reader.program(text)?;
    compile_entry(reader, entry)
}

/// Compiles the program that prints `entry`.
pub(super) fn compile_entry(mut reader: Reader, entry: Entry) -> Result<Compiled> {
    let (Entry::Main(main) | Entry::Expression(main)) = entry;
    let text = match (shape::guess(&reader.tree, &FxHashMap::default(), main), entry) {
        (Shape::Function, _) => reader.call("withInput", &[main]),
        (Shape::Number, Entry::Expression(_)) => reader.call("show", &[main]),
        (Shape::Truth, Entry::Expression(_)) => reader.call("showBool", &[main]),
        _ => main,
    };
    compile_text(reader, text)
}

/// Compiles the program that prints the string `text`.
pub(super) fn compile_text(mut reader: Reader, text: Id) -> Result<Compiled> {
    let start = reader.call("print", &[text]);
    let mut tree = reader.tree;
    let root = tree.variable("start");
    tree.globals.insert(root, start);
    let (mut globals, mut candidates) = (survey(&tree, root).0, Default::default());
    if globals.iter().all(|var| tree.depth(tree.globals[var]) <= OPTIMISED_DEPTH) {
        globals = optimise(&mut tree, root, &globals);
        candidates = order::candidates(&tree, &globals);
    }
    let mut lowering = Lowering::new(&mut tree);
    order::choose(&mut lowering, &candidates)?;
    let mut search = Search::new(WIDTH, lowering.code.work + PATIENCE);
    let mut terms = FxHashMap::default();
    for global in globals {
        for (var, term) in lowering.global(global)? {
            search.cost(&mut lowering.code, term)?;
            terms.insert(var, term);
        }
    }
    let code = lowering.code;
    Ok(Compiled { tree, code, search, terms, root })
}

/// Rewrites `order`, the globals that `root` reaches, and gives those that are left, each after those
/// that it uses.
fn optimise(tree: &mut Tree, root: Var, order: &[Var]) -> Vec<Var> {
    let rewrite =
        |tree: &mut Tree, order: &[Var], pass: &mut dyn FnMut(&mut Tree, Var, Id) -> Id| {
            for &var in order {
                let value = pass(tree, var, tree.globals[&var]);
                tree.globals.insert(var, value);
            }
        };
    let mut fuel = order.iter().map(|var| tree.size(tree.globals[var])).sum::<u32>() + SPARE_FUEL;
    rewrite(tree, order, &mut loops::bind_static);
    for _ in 0..ROUNDS {
        let (order, mut globals) = survey(tree, root);
        globals.fuel = fuel;
        rewrite(tree, &order, &mut |tree, _, value| simplify::simplify(tree, &mut globals, value));
        fuel = globals.fuel;
    }
    let ((order, _), mut strictness) = (survey(tree, root), loops::Strictness::default());
    rewrite(tree, &order, &mut |tree, var, value| strictness.force(tree, var, value));
    order
}

/// The globals that `root` reaches, each after those that it uses, and how they are used. Each
/// cycle of them has one that is marked as recursive, and so is never inlined.
fn survey(tree: &Tree, root: Var) -> (Vec<Var>, Globals) {
    type Done = FxHashMap<Var, bool>;
    fn visit(tree: &Tree, var: Var, done: &mut Done, found: &mut (Vec<Var>, Globals)) {
        done.insert(var, false);
        for used in tree.mentions(tree.globals[&var]).filter(|var| tree.globals.contains_key(var)) {
            *found.1.uses.entry(used).or_default() += 1;
            match done.get(&used) {
                None => deep(|| visit(tree, used, done, found)),
                Some(false) => _ = found.1.recursive.insert(used),
                Some(true) => {}
            }
        }
        done.insert(var, true);
        found.0.push(var);
    }
    let mut found = Default::default();
    visit(tree, root, &mut Done::default(), &mut found);
    found
}

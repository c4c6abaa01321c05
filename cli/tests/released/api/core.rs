//! Each public item of `zxski-core` in commit 7d6dcd6, used as a program would use it.

use std::{fmt::{Debug, Display}, hash::Hash};

use zxski_core::{Error, ErrorKind, Result, Span, compile, machine, notation, quest, source, spec, term, workbench};

use super::Plain;

const _: () = {
    implements!(Error: Plain + Clone + Debug + PartialEq + Eq + Display + std::error::Error);
    fn new(kind: ErrorKind, message: impl Into<String>) -> Error { Error::new(kind, message) }
    fn at(this: Error, span: Span) -> Error { Error::at(this, span) }
    fn with_help(this: Error, help: impl Into<String>) -> Error { Error::with_help(this, help) }
    fn kind(this: &Error) -> ErrorKind { Error::kind(this) }
    fn span(this: &Error) -> Option<Span> { Error::span(this) }
    fn help(this: &Error) -> Option<&str> { Error::help(this) }
};
const _: () = {
    implements!(ErrorKind: Plain + Clone + Copy + Debug + PartialEq + Eq);
    numbered!(ErrorKind: Syntax, Unfinished, Name, Runtime, Limit, Interrupted);
};
const _: () = { fn alias<T>(it: Result<T>) -> std::result::Result<T, Error> { it } };
const _: () = { fn alias(it: Span) -> std::ops::Range<usize> { it } };
const _: () = {
    implements!(compile::FunEnv: Plain + Clone + Debug + Default);
    fn read(this: &mut compile::FunEnv, text: &str) -> Result<Option<compile::Program>> { compile::FunEnv::read(this, text) }
    fn texts(this: &compile::FunEnv) -> impl Iterator<Item = &str> { compile::FunEnv::texts(this) }
};
const _: () = {
    implements!(compile::Program: Plain + Clone + Debug);
    fn cells(this: &compile::Program) -> usize { compile::Program::cells(this) }
    fn uses(this: &compile::Program, rule: spec::Rule) -> bool { compile::Program::uses(this, rule) }
    fn style(this: &compile::Program) -> compile::Style { compile::Program::style(this) }
    fn names(this: &compile::Program) -> &[u8] { compile::Program::names(this) }
};
const _: () = {
    implements!(compile::Sample: Plain + Clone + Debug + Display);
    fn new(seed: u64) -> compile::Sample { compile::Sample::new(seed) }
    fn of_rule(rule: spec::Rule, arguments: &[u16]) -> compile::Sample { compile::Sample::of_rule(rule, arguments) }
    fn program(this: &compile::Sample) -> Result<compile::Program> { compile::Sample::program(this) }
    fn smaller(this: &compile::Sample) -> impl Iterator<Item = compile::Sample> { compile::Sample::smaller(this) }
};
const _: () = {
    implements!(compile::Style: Plain + Clone + Copy + Debug + PartialEq + Eq);
    numbered!(compile::Style: Msk, Ski, Text);
};
const _: () = { fn compile(text: &str, lang: notation::Lang) -> Result<compile::Program> { compile::compile(text, lang) } };
const _: () = { fn compile_term(term: &term::Term) -> Result<compile::Program> { compile::compile_term(term) } };
const _: () = { fn listing(text: &str, lang: notation::Lang) -> Result<String> { compile::listing(text, lang) } };
const _: () = { fn msk_term(text: &str) -> Result<term::Term> { compile::msk_term(text) } };
const _: () = {
    implements!(machine::Channel: Plain + Clone + Copy + Debug + PartialEq + Eq);
    numbered!(machine::Channel: Output, Result);
};
const _: () = {
    struct Own;
    impl machine::Host for Own {
        fn write(&mut self, _: machine::Channel, _: u8) -> Result<()> { unreachable!() }
        fn read(&mut self) -> Result<Option<u8>> { unreachable!() }
        fn watch(&mut self, _: machine::Moment, _: &machine::State<'_>) -> Result<()> { unreachable!() }
    }
};
const _: () = {
    implements!(machine::Layout: Plain + Clone + Debug + PartialEq + Eq);
    fn from_symbols(symbol: impl Fn(&str) -> Option<u16>) -> Option<machine::Layout> { machine::Layout::from_symbols(symbol) }
    fn start(this: &machine::Layout) -> u16 { machine::Layout::start(this) }
    fn cells(this: &machine::Layout) -> usize { machine::Layout::cells(this) }
    fn load(this: &machine::Layout, program: &compile::Program) -> Result<Vec<u8>> { machine::Layout::load(this, program) }
    fn run(this: &machine::Layout, program: &compile::Program, options: &machine::Options, host: &mut dyn machine::Host) -> machine::Report { machine::Layout::run(this, program, options, host) }
    fn state<'a>(this: &'a machine::Layout, program: &'a compile::Program, memory: &'a [u8; 65536], registers: [u16; 3], reductions: u64) -> machine::State<'a> { machine::Layout::state(this, program, memory, registers, reductions) }
};
const _: () = {
    implements!(machine::Message: Plain + Clone + Debug + Default);
    fn start(this: &mut machine::Message) { machine::Message::start(this) }
    fn takes(this: &mut machine::Message, byte: u8) -> bool { machine::Message::takes(this, byte) }
    fn outcome(this: &machine::Message) -> Result<()> { machine::Message::outcome(this) }
};
const _: () = {
    implements!(machine::Moment: Plain + Clone + Copy + Debug + PartialEq + Eq);
    numbered!(machine::Moment: Step, Collected, Finished);
};
const _: () = {
    implements!(machine::Options: Plain + Clone + Copy + Debug + Default);
    fn fields(it: machine::Options) {
        let _: Option<u64> = it.max_steps;
        let _: Option<usize> = it.max_cells;
        let _: bool = it.every_step;
    }
    fn out_of_steps(this: &machine::Options) -> Error { machine::Options::out_of_steps(this) }
};
const _: () = {
    implements!(machine::Report: Plain + Clone + Debug + PartialEq + Eq);
    fn fields(it: machine::Report) {
        let machine::Report { outcome: _, stats: _ } = it;
        let _: Result<()> = it.outcome;
        let _: machine::Stats = it.stats;
    }
};
const _: () = {
    implements!(machine::State<'static>: Unpin);
    fn reductions<'t>(this: &machine::State<'t>) -> u64 { machine::State::reductions(this) }
    fn registers<'t>(this: &machine::State<'t>) -> [usize; 3] { machine::State::registers(this) }
    fn cells<'s, 't>(this: &'s machine::State<'t>) -> &'s [u8] { machine::State::cells(this) }
    fn term<'t>(this: &machine::State<'t>, width: usize) -> String { machine::State::term(this, width) }
};
const _: () = {
    implements!(machine::Stats: Plain + Clone + Copy + Debug + Default + PartialEq + Eq + serde::Serialize);
    fn fields(it: machine::Stats) {
        let _: u64 = it.reductions;
        let _: u64 = it.collections;
        let _: usize = it.peak_cells;
        let _: usize = it.heap_cells;
    }
};
const _: () = {
    implements!(machine::Transcript: Plain + Clone + Debug + Default + PartialEq + Eq + machine::Host);
    fn fields(it: machine::Transcript) {
        let _: std::collections::VecDeque<u8> = it.input;
        let _: Vec<u8> = it.output;
        let _: Vec<u8> = it.results;
    }
};
const _: () = { fn printed_name(rule: spec::Rule, style: compile::Style) -> &'static str { machine::printed_name(rule, style) } };
const _: () = { fn run(program: &compile::Program, options: &machine::Options, host: &mut dyn machine::Host) -> machine::Report { machine::run(program, options, host) } };
const _: () = {
    implements!(notation::Lang: Plain + Clone + Copy + Debug + PartialEq + Eq + Hash + std::str::FromStr + Display);
    numbered!(notation::Lang: Ski, Cl, Msk, Lam, Fun);
    const _: &[notation::Lang] = notation::Lang::ALL;
    fn name(this: notation::Lang) -> &'static str { notation::Lang::name(this) }
    fn of_path(path: &std::path::Path) -> Option<notation::Lang> { notation::Lang::of_path(path) }
};
const _: () = {
    implements!(notation::lam::Interpreter<'static>: Unpin);
    const _: u64 = notation::lam::Interpreter::DEFAULT_STEPS;
    fn new<'a>(program: &'a notation::lam::Program) -> notation::lam::Interpreter<'a> { notation::lam::Interpreter::new(program) }
    fn max_steps<'a>(this: notation::lam::Interpreter<'a>, max_steps: u64) -> notation::lam::Interpreter<'a> { notation::lam::Interpreter::max_steps(this, max_steps) }
    fn max_bytes<'a>(this: notation::lam::Interpreter<'a>, bytes: usize) -> notation::lam::Interpreter<'a> { notation::lam::Interpreter::max_bytes(this, bytes) }
    fn stop_on<'a>(this: notation::lam::Interpreter<'a>, stop: &'a std::sync::atomic::AtomicBool) -> notation::lam::Interpreter<'a> { notation::lam::Interpreter::stop_on(this, stop) }
    fn watched_by<'a>(this: notation::lam::Interpreter<'a>, watcher: &'a dyn Fn(notation::lam::Stats)) -> notation::lam::Interpreter<'a> { notation::lam::Interpreter::watched_by(this, watcher) }
    fn stats<'a>(this: &notation::lam::Interpreter<'a>) -> notation::lam::Stats { notation::lam::Interpreter::stats(this) }
    fn run<'a>(this: &mut notation::lam::Interpreter<'a>) -> Result<notation::lam::Value> { notation::lam::Interpreter::run(this) }
    fn trace<'a, E: From<Error>>(this: &mut notation::lam::Interpreter<'a>, observer: impl FnMut(notation::lam::Step) -> std::result::Result<(), E>) -> std::result::Result<notation::lam::Value, E> { notation::lam::Interpreter::trace(this, observer) }
};
const _: () = { implements!(notation::lam::Program: Plain + Display + Clone + Debug); };
const _: () = {
    implements!(notation::lam::Stats: Plain + Clone + Copy + Debug + Default + PartialEq + Eq + serde::Serialize);
    fn fields(it: notation::lam::Stats) {
        let _: u64 = it.reductions;
        let _: u64 = it.collections;
        let _: usize = it.peak_depth;
    }
};
const _: () = {
    implements!(notation::lam::Step: Plain + Clone + Debug + PartialEq + Eq + Display);
    fn fields(it: notation::lam::Step) {
        let _: Span = it.span;
        let _: notation::lam::Value = it.function;
        let _: Vec<notation::lam::Value> = it.arguments;
        let _: Option<notation::lam::Value> = it.result;
    }
};
const _: () = {
    implements!(notation::lam::Value: Plain + Clone + Debug + PartialEq + Eq + Display);
    fn variants(it: notation::lam::Value) {
        match it {
            notation::lam::Value::Integer(a) => { let _: u64 = a.bits(); }
            notation::lam::Value::Boolean(a) => { let _: bool = a; }
            notation::lam::Value::Lambda(a) => { let _: String = a; }
            notation::lam::Value::Builtin(a) => { let _: &'static str = a; }
            _ => {}
        }
    }
};
const _: () = { fn parse(text: &str) -> Result<notation::lam::Program> { notation::lam::parse(text) } };
const _: () = {
    implements!(notation::ski::Env: Send + Sync + Unpin + Clone + Default);
    fn parse(this: &mut notation::ski::Env, text: &str, lang: notation::Lang) -> Result<term::Term> { notation::ski::Env::parse(this, text, lang) }
    fn read(this: &mut notation::ski::Env, text: &str, lang: notation::Lang) -> Result<Option<notation::ski::Statement>> { notation::ski::Env::read(this, text, lang) }
    fn define(this: &mut notation::ski::Env, name: &str, term: term::Term) { notation::ski::Env::define(this, name, term) }
    fn definitions(this: &notation::ski::Env) -> impl Iterator<Item = (&str, term::Term)> { notation::ski::Env::definitions(this) }
    fn refresh(this: &notation::ski::Env, term: &term::Term) -> term::Term { notation::ski::Env::refresh(this, term) }
};
const _: () = {
    implements!(notation::ski::Format: Plain + Clone + Copy + Debug + Default + PartialEq + Eq);
    numbered!(notation::ski::Format: Terse, Full, Calls, Lambda, DeBruijn, Html, Tree, Dot);
};
const _: () = {
    implements!(notation::ski::Printer<'static>: Send + Sync + Unpin + Clone + Copy + Display);
    fn for_lang<'a>(this: notation::ski::Printer<'a>, lang: notation::Lang) -> notation::ski::Printer<'a> { notation::ski::Printer::for_lang(this, lang) }
    fn marking<'a>(this: notation::ski::Printer<'a>, part: &'a term::Term, marks: [&'a str; 2]) -> notation::ski::Printer<'a> { notation::ski::Printer::marking(this, part, marks) }
};
const _: () = {
    implements!(notation::ski::Statement: Send + Sync + Unpin + Clone + Debug);
    fn variants(it: notation::ski::Statement) {
        match it {
            notation::ski::Statement::Term(a) => { let _: term::Term = a; }
            notation::ski::Statement::Definition(a) => { let _: term::Term = a; }
            _ => {}
        }
    }
};
const _: () = {
    implements!(quest::Attempt<'static>: Send + Sync + Unpin);
    fn allowed<'t>(this: &quest::Attempt<'t>) -> Result<Vec<String>> { quest::Attempt::allowed(this) }
    fn give<'t>(this: &mut quest::Attempt<'t>, text: &str) -> Result<()> { quest::Attempt::give(this, text) }
    fn judge<'t>(this: quest::Attempt<'t>) -> Result<quest::Verdict> { quest::Attempt::judge(this) }
};
const _: () = {
    implements!(quest::Case: Plain + Clone + Debug + Default + serde::de::DeserializeOwned + Display);
    fn fields(it: quest::Case) {
        let _: quest::Text = it.note;
    }
};
const _: () = {
    implements!(quest::Chapter: Plain + Clone + Debug + Default + serde::de::DeserializeOwned);
    fn fields(it: quest::Chapter) {
        let _: quest::Text = it.id;
        let _: quest::Text = it.name;
        let _: quest::Text = it.intro;
        let _: Vec<quest::Quest> = it.quests;
    }
    fn problems(this: &quest::Chapter, ids: &mut std::collections::BTreeSet<String>) -> Vec<String> { quest::Chapter::problems(this, ids) }
};
const _: () = {
    implements!(quest::Course: Send + Sync + Unpin + Clone + Default);
    fn fields(it: quest::Course) {
        let _: quest::Inventory = it.inventory;
        let _: Vec<quest::Chapter> = it.chapters;
    }
    fn first() -> quest::Course { quest::Course::first() }
    fn quests(this: &quest::Course) -> impl Iterator<Item = (String, &quest::Quest)> { quest::Course::quests(this) }
};
const _: () = {
    implements!(quest::Document: Plain + Clone + Debug + std::str::FromStr);
    fn variants(it: quest::Document) {
        match it {
            quest::Document::Index(a) => { let _: quest::Index = a; }
            quest::Document::Chapter(a) => { let _: quest::Chapter = a; }
        }
    }
};
const _: () = {
    implements!(quest::Index: Plain + Clone + Debug + serde::de::DeserializeOwned);
    fn fields(it: quest::Index) {
        let _: Option<Vec<String>> = it.inventory;
        let _: Vec<String> = it.chapters;
    }
};
const _: () = {
    implements!(quest::Input: Plain + Clone + Debug + Default + serde::de::DeserializeOwned);
    fn fields(it: quest::Input) {
        let _: String = it.name;
        let _: quest::Text = it.fancy;
        let _: quest::Text = it.note;
    }
};
const _: () = {
    implements!(quest::Inventory: Send + Sync + Unpin + Clone + Default);
    fn new(items: &[String]) -> Result<quest::Inventory> { quest::Inventory::new(items) }
    fn before<'a>(quests: impl IntoIterator<Item = &'a quest::Quest>) -> quest::Inventory { quest::Inventory::before(quests) }
    fn unlock(this: &mut quest::Inventory, quest: &quest::Quest, verdict: Option<&quest::Verdict>) { quest::Inventory::unlock(this, quest, verdict) }
};
const _: () = {
    implements!(quest::Outcome: Send + Sync + Unpin + Clone + Debug);
    fn fields(it: quest::Outcome) {
        let _: Option<String> = it.failure;
        let _: term::Term = it.found;
        let _: Option<term::Term> = it.expected;
        let _: u64 = it.steps;
    }
};
const _: () = {
    implements!(quest::Quest: Plain + Clone + Debug + Default + serde::de::DeserializeOwned);
    fn fields(it: quest::Quest) {
        let _: quest::Text = it.id;
        let _: quest::Text = it.name;
        let _: quest::Text = it.intro;
        let _: quest::Text = it.hint;
        let _: Option<String> = it.unlock;
        let _: Vec<String> = it.env;
        let _: Vec<quest::Input> = it.inputs;
        let _: Vec<quest::Case> = it.cases;
    }
    fn check(this: &quest::Quest, terms: &[impl AsRef<str>], inventory: &quest::Inventory) -> Result<quest::Verdict> { quest::Quest::check(this, terms, inventory) }
    fn attempt<'a>(this: &'a quest::Quest, inventory: &'a quest::Inventory) -> Result<quest::Attempt<'a>> { quest::Quest::attempt(this, inventory) }
};
const _: () = {
    implements!(quest::Samples: Plain + Clone + Debug + Default + serde::de::DeserializeOwned);
    fn fields(it: quest::Samples) {
        let _: Vec<Vec<String>> = it.accepted;
        let _: Vec<Vec<String>> = it.rejected;
    }
};
const _: () = {
    implements!(quest::Solutions: Plain + Clone + Debug + Default + std::str::FromStr);
    fn of<'s>(this: &'s quest::Solutions, quest: &quest::Quest) -> &'s quest::Samples { quest::Solutions::of(this, quest) }
    fn ids(this: &quest::Solutions) -> impl Iterator<Item = &str> { quest::Solutions::ids(this) }
};
const _: () = {
    implements!(quest::Text: Plain + Clone + Debug + Default + serde::de::DeserializeOwned + PartialEq + Eq + TryFrom<serde_json::Value> + Display);
    fn html(this: &quest::Text) -> &str { quest::Text::html(this) }
    fn is_empty(this: &quest::Text) -> bool { quest::Text::is_empty(this) }
};
const _: () = {
    implements!(quest::Verdict: Send + Sync + Unpin + Clone + Debug);
    fn fields(it: quest::Verdict) {
        let _: Vec<quest::Outcome> = it.outcomes;
    }
    fn passed(this: &quest::Verdict) -> bool { quest::Verdict::passed(this) }
};
const _: () = { fn decode(bytes: &[u8]) -> Result<String> { source::decode(bytes) } };
const _: () = {
    implements!(spec::Body: Plain + Clone + Copy + Debug);
    const fn head(this: &spec::Body) -> usize { spec::Body::head(this) }
    const fn size(this: &spec::Body) -> usize { spec::Body::size(this) }
    const fn cells(this: &spec::Body) -> &[[spec::Part; 2]] { spec::Body::cells(this) }
    const fn spine(this: &spec::Body) -> &[spec::Part] { spec::Body::spine(this) }
};
const _: u16 = spec::END_OF_TEXT;
const _: () = {
    implements!(spec::Fault: Plain + Clone + Copy + Debug + PartialEq + Eq);
    numbered!(spec::Fault: Break, OutOfCells, DivisionByZero, NotANumber, NumberApplied,
        SelfReference, NotText);
    const _: &[spec::Fault] = spec::Fault::ALL;
    fn message(this: spec::Fault) -> &'static str { spec::Fault::message(this) }
    fn error(this: spec::Fault) -> Error { spec::Fault::error(this) }
};
const _: u16 = spec::MSK_MAX;
const _: u16 = spec::OWN_CELLS;
const _: () = {
    implements!(spec::Part: Plain + Clone + Copy + Debug + PartialEq + Eq);
    fn variants(it: spec::Part) {
        match it {
            spec::Part::Argument(a) => { let _: usize = a; }
            spec::Part::Cell(a) => { let _: usize = a; }
        }
    }
};
const _: u16 = spec::ROOTS;
const _: u16 = spec::RULE_CELLS;
const _: () = {
    implements!(spec::Rule: Plain + Clone + Copy + Debug + PartialEq + Eq + Hash);
    numbered!(spec::Rule: S, K, I, B, C, F, J, W, R, Y, Get, Put, Plus, Minus, Times, Divide, Equal,
        Less, Church, Succ, SPrime, BStar, CPrime, KPrime, IfOne, IfTwo, IfFlip, IfSplit, Cons,
        Knot, Seq, Fail, Add, Sub, Mul, Div, Mod, Eq, Ne, Lt, Le, Gt, Ge);
    fn name(this: spec::Rule) -> &'static str { spec::Rule::name(this) }
    fn is_in_msk(this: spec::Rule) -> bool { spec::Rule::is_in_msk(this) }
    const fn arity(this: spec::Rule) -> usize { spec::Rule::arity(this) }
    const fn body(this: spec::Rule) -> Option<spec::Body> { spec::Rule::body(this) }
    const _: &[spec::Rule] = spec::Rule::ALL;
    const fn equation(this: spec::Rule) -> &'static str { spec::Rule::equation(this) }
};
const _: u16 = spec::SAVED;
const _: u16 = spec::SPARE_CELLS;
const _: u16 = spec::TOP;
const _: () = {
    implements!(spec::Tag: Plain + Clone + Copy + Debug + PartialEq + Eq);
    numbered!(spec::Tag: Number, Indirection, Done, End);
    const _: &[spec::Tag] = spec::Tag::ALL;
};
const _: () = {
    implements!(term::Combinator: Plain + Clone + Copy + Debug + PartialEq + Eq + Hash);
    numbered!(term::Combinator: S, K, I, B, C, W, T, R, Succ, F, Y);
    fn name(this: term::Combinator) -> &'static str { term::Combinator::name(this) }
    fn to_lambda(this: term::Combinator) -> term::Term { term::Combinator::to_lambda(this) }
};
const _: () = {
    implements!(term::Goal: Plain + Clone + Copy + Debug + Default + PartialEq + Eq);
    numbered!(term::Goal: WeakHead, Normal, UnderLambdas);
};
const _: () = {
    implements!(term::Layer<u8>: Plain + Clone + Copy + Debug);
    fn variants<T>(it: term::Layer<T>) {
        match it {
            term::Layer::Leaf => {}
            term::Layer::App(a, b) => { let _: T = a; let _: T = b; }
            term::Layer::Lambda(a) => { let _: T = a; }
        }
    }
};
const _: () = {
    implements!(term::Limits: Plain + Clone + Copy + Debug + PartialEq + Eq + Default);
    fn fields(it: term::Limits) {
        let _: u64 = it.steps;
        let _: usize = it.size;
    }
    const _: u64 = term::Limits::STEPS;
    const _: usize = term::Limits::SIZE;
    fn with_steps(this: term::Limits, steps: u64) -> term::Limits { term::Limits::with_steps(this, steps) }
    fn with_size(this: term::Limits, size: usize) -> term::Limits { term::Limits::with_size(this, size) }
};
const _: () = {
    implements!(term::Rewriter: Send + Sync + Unpin);
    fn new(term: &term::Term, goal: term::Goal, limits: term::Limits) -> term::Rewriter { term::Rewriter::new(term, goal, limits) }
    fn run(this: &mut term::Rewriter, stop: &std::sync::atomic::AtomicBool) -> Result<()> { term::Rewriter::run(this, stop) }
    fn advance(this: &mut term::Rewriter, steps: u64, stop: &std::sync::atomic::AtomicBool) -> Result<bool> { term::Rewriter::advance(this, steps, stop) }
    fn peek(this: &mut term::Rewriter) -> Result<term::Step> { term::Rewriter::peek(this) }
    fn step(this: &mut term::Rewriter) -> Result<bool> { term::Rewriter::step(this) }
    fn steps(this: &term::Rewriter) -> u64 { term::Rewriter::steps(this) }
    fn term(this: &term::Rewriter) -> term::Term { term::Rewriter::term(this) }
};
const _: () = {
    implements!(term::Step: Send + Sync + Unpin + Clone + Debug);
    fn fields(it: term::Step) {
        let _: term::Term = it.term;
        let _: Option<term::Term> = it.redex;
    }
};
const _: () = {
    implements!(term::Term: Send + Sync + Unpin + Display + std::str::FromStr + PartialEq + Eq + Clone + From<term::Combinator> + Debug + std::str::FromStr<Err = Error>);
    fn display(this: &term::Term, format: notation::ski::Format) -> notation::ski::Printer<'_> { term::Term::display(this, format) }
    fn normalize(this: &term::Term) -> Result<term::Term> { term::Term::normalize(this) }
    fn subterms(this: &term::Term) -> impl Iterator<Item = &term::Term> { term::Term::subterms(this) }
    fn fold<T: Clone>(this: &term::Term, combine: impl FnMut(&term::Term, term::Layer<T>) -> T) -> T { term::Term::fold(this, combine) }
    fn try_fold<T: Clone, E>(this: &term::Term, combine: impl FnMut(&term::Term, term::Layer<T>) -> std::result::Result<T, E>) -> std::result::Result<T, E> { term::Term::try_fold(this, combine) }
    fn replace(this: &term::Term, change: impl FnMut(&term::Term) -> Option<term::Term>) -> term::Term { term::Term::replace(this, change) }
    fn unfold(this: &term::Term) -> term::Term { term::Term::unfold(this) }
    fn var(name: &str) -> term::Term { term::Term::var(name) }
    fn numeral(value: u64) -> term::Term { term::Term::numeral(value) }
    fn apply(this: term::Term, argument: term::Term) -> term::Term { term::Term::apply(this, argument) }
    fn lambda(name: &str, body: &term::Term) -> term::Term { term::Term::lambda(name, body) }
    fn native(name: &str, arity: u32, rule: impl Fn(&[term::Term]) -> term::Term + Send + Sync + 'static) -> term::Term { term::Term::native(name, arity, rule) }
    fn view(this: &term::Term) -> term::View<'_> { term::Term::view(this) }
    fn size(this: &term::Term) -> usize { term::Term::size(this) }
    fn id(this: &term::Term) -> usize { term::Term::id(this) }
};
const _: () = {
    implements!(term::View<'static>: Send + Sync + Unpin + Clone + Copy + Debug);
    fn variants<'a>(it: term::View<'a>) {
        match it {
            term::View::App(a, b) => { let _: &'a term::Term = a; let _: &'a term::Term = b; }
            term::View::Lambda(a, b) => { let _: &'a str = a; let _: &'a term::Term = b; }
            term::View::Bound(a) => { let _: u32 = a; }
            term::View::Var(a) => { let _: &'a str = a; }
            term::View::Numeral(a) => { let _: u64 = a; }
            term::View::Combinator(a) => { let _: term::Combinator = a; }
            term::View::Name(a, b) => { let _: &'a str = a; let _: &'a term::Term = b; }
            term::View::Native(a) => { let _: &'a str = a; }
            _ => {}
        }
    }
};
const _: () = { fn compiled(name: &str) -> Result<term::Term> { term::prelude::compiled(name) } };
const _: () = { fn get(name: &str) -> Result<term::Term> { term::prelude::get(name) } };
const _: () = { fn names() -> impl Iterator<Item = &'static str> { term::prelude::names() } };
const _: () = { fn to_combinators(term: &term::Term) -> Result<term::Term> { term::to_combinators(term) } };
const _: () = {
    implements!(workbench::Algorithm: Plain + Clone + Copy + Debug + Default + PartialEq + Eq);
    numbered!(workbench::Algorithm: Rosenbloom, K, Turner, Kiselyov);
};
const _: () = {
    implements!(workbench::Comparison: Send + Sync + Unpin + Clone + Debug);
    fn variants(it: workbench::Comparison) {
        match it {
            workbench::Comparison::Same => {}
            workbench::Comparison::Equivalent(a) => { let _: term::Term = a; }
            workbench::Comparison::Different(a, b) => { let _: term::Term = a; let _: term::Term = b; }
            workbench::Comparison::Undecided(a) => { let _: Error = a; }
        }
    }
};
const _: () = {
    implements!(workbench::Conversion: Plain + Clone + Debug + Default);
    fn fields(it: workbench::Conversion) {
        let _: workbench::Target = it.target;
        let _: workbench::Algorithm = it.algorithm;
        let _: Option<String> = it.variable;
        let _: term::Limits = it.limits;
    }
    fn to(target: workbench::Target) -> workbench::Conversion { workbench::Conversion::to(target) }
    fn apply(this: &workbench::Conversion, term: &term::Term) -> Result<term::Term> { workbench::Conversion::apply(this, term) }
    fn working<E: From<Error>>(this: &workbench::Conversion, term: &term::Term, show: impl FnMut(&term::Term) -> std::result::Result<(), E>) -> std::result::Result<term::Term, E> { workbench::Conversion::working(this, term, show) }
};
const _: () = {
    implements!(workbench::Progress: Plain + Clone + Copy + Debug + Default);
    fn fields(it: workbench::Progress) {
        let _: usize = it.parts;
        let _: u64 = it.tried;
        let _: usize = it.distinct;
    }
};
const _: () = {
    implements!(workbench::Properties: Send + Sync + Unpin + Clone + Debug);
    fn fields(it: workbench::Properties) {
        let _: term::Term = it.lambda;
        let _: usize = it.arity;
        let _: bool = it.proper;
        let _: bool = it.discards;
        let _: bool = it.duplicates;
        let _: Vec<u32> = it.uses;
        let _: u64 = it.steps;
    }
};
const _: () = {
    implements!(workbench::Search: Plain + Clone + Copy + Debug + Default);
    fn fields(it: workbench::Search) {
        let _: usize = it.most_parts;
        let _: u64 = it.most_tries;
        let _: term::Limits = it.limits;
    }
    fn run(this: &workbench::Search, target: &term::Term, parts: &[term::Term], report: impl FnMut(workbench::Progress)) -> Result<Option<term::Term>> { workbench::Search::run(this, target, parts, report) }
};
const _: () = {
    implements!(workbench::Target: Plain + Clone + Copy + Debug + Default + PartialEq + Eq);
    numbered!(workbench::Target: Ski, Sk, Skibc, Bckw, Lambda, DeBruijn, Msk, Iota, Jot);
    fn encode(this: workbench::Target, term: &term::Term) -> Result<Option<String>> { workbench::Target::encode(this, term) }
};
const _: () = { fn compare(left: &term::Term, right: &term::Term, limits: term::Limits) -> workbench::Comparison { workbench::compare(left, right, limits) } };
const _: () = { fn extract(term: &term::Term, known: &[term::Term], limits: term::Limits) -> Result<term::Term> { workbench::extract(term, known, limits) } };
const _: () = { fn infer(term: &term::Term, limits: term::Limits) -> Result<workbench::Properties> { workbench::infer(term, limits) } };

//! The code that ends a run. It is made when it is first wanted.
//!
//! A machine knows only that a message has started, and that the run has ended. Whether that was a
//! limit, or an exit with a status, is told by how the message starts.

use crate::{
    ir::{
        data::Constructor,
        origin::{EXIT_PREFIX, LIMIT_PREFIX},
        primitive::Primitive::{self, *},
        tree::{Core, Id, Var},
    },
    spec::{END_OF_TEXT, Fault},
};

/// The name of the fallback of a division.
const UNDIVIDED: &str = "undivided";

/// What a division does with a divisor of zero. Each is a global, and takes the place first.
#[derive(Clone, Copy)]
pub(crate) struct Division {
    /// The fallback that each division has been given.
    pub fallback: Var,
    /// A failure that a back end may use in its stead, once it has tested the divisor.
    pub by_zero: Var,
}

/// The globals that have been made, by their names.
#[derive(Default)]
pub(super) struct Runtime(Vec<(&'static str, Var)>);

/// The answer that ends the run.
pub(super) fn halt(core: &mut Core) -> Id {
    let (nothing, end) = (core.bytes(""), core.number(END_OF_TEXT.cast_signed()));
    core.operate(PutOnce, &[nothing, end])
}

impl Runtime {
    pub(super) fn division(&mut self, core: &mut Core) -> Option<Division> {
        let fallback = self.made(UNDIVIDED)?;
        self.function(core, "byZero", |runtime, core, _, [label]| runtime.by_zero(core, label));
        Some(Division { fallback, by_zero: self.made("byZero")? })
    }

    fn by_zero(&mut self, core: &mut Core, label: Id) -> Id {
        let (words, stop) =
            (core.bytes(Fault::DivisionByZero.message()), self.stop(core, Fail, label));
        core.apply(stop, &[words])
    }

    fn made(&self, name: &str) -> Option<Var> {
        self.0.iter().find(|known| known.0 == name).map(|known| known.1)
    }

    /// The global `name`. If it is new, `body` makes it from its `N` parameters.
    fn function<const N: usize>(
        &mut self,
        core: &mut Core,
        name: &'static str,
        body: impl FnOnce(&mut Runtime, &mut Core, Id, [Id; N]) -> Id,
    ) -> Id {
        if let Some(var) = self.made(name) {
            return core.mention(var);
        }
        let (var, parameters) = (core.variable(name), [(); N].map(|()| core.variable("x")));
        self.0.push((name, var));
        let (itself, mentions) = (core.mention(var), parameters.map(|var| core.mention(var)));
        let body = body(self, core, itself, mentions);
        let function = core.lambda(&parameters, body);
        core.define(var, function);
        itself
    }

    /// Writes `texts` as a message, and ends the run.
    fn message(&mut self, core: &mut Core, texts: &[Id]) -> Id {
        // write k text = case text of [] -> k | c : rest -> putOnce (write k rest) c
        let write = self.function(core, "write", |_, core, write, [k, text]| {
            let fields = ["c", "rest"].map(|name| core.variable(name));
            let [c, rest] = fields.map(|field| core.mention(field));
            let more = core.apply(write, &[k, rest]);
            let put = core.operate(PutOnce, &[more, c]);
            core.list_case(text, k, fields, put)
        });
        let end = halt(core);
        let all = texts.iter().rfold(end, |then, &text| core.apply(write, &[then, text]));
        core.operate(Announce, &[all])
    }

    /// What `fail` or `limit` is, at the place `label`.
    pub(super) fn stop(&mut self, core: &mut Core, primitive: Primitive, label: Id) -> Id {
        let name = if primitive == Limit { "stopAtLimit" } else { "stop" };
        let stop = self.function(core, name, |runtime, core, _, [label, message]| {
            let prefix = (primitive == Limit).then(|| core.bytes(LIMIT_PREFIX));
            runtime.message(core, &[prefix.as_slice(), &[label, message]].concat())
        });
        core.apply(stop, &[label])
    }

    /// What `quot` or `rem` is, at the place `label`.
    pub(super) fn divide(&mut self, core: &mut Core, primitive: Primitive, label: Id) -> Id {
        // What is not a zero divisor is -32768 divided by -1, which wraps, or is no number at all.
        let fallback = self.function(core, UNDIVIDED, |runtime, core, _, [label, a, b]| {
            let zero = core.number(0);
            let (is_zero, failure) = (core.operate(Eq, &[b, zero]), runtime.by_zero(core, label));
            let number = core.operate(Add, &[a, zero]);
            core.conditional(is_zero, failure, number)
        });
        let fallback = core.apply(fallback, &[label]);
        core.operate(if primitive == Quot { QuotOr } else { RemOr }, &[fallback])
    }

    /// What `exit` is.
    pub(super) fn exit(&mut self, core: &mut Core) -> Id {
        let digits = self.function(core, "digits", |_, core, digits, [n, after]| {
            let [ten, naught] = [10, b'0'.into()].map(|number| core.number(number));
            let (low, high) = (core.operate(Rem, &[n, ten]), core.operate(Quot, &[n, ten]));
            let digit = core.operate(Add, &[naught, low]);
            let text = core.construct(Constructor::CONS, &[digit, after]);
            let (is_last, more) = (core.operate(Lt, &[n, ten]), core.apply(digits, &[high, text]));
            core.conditional(is_last, text, more)
        });
        self.function(core, "exit", |runtime, core, _, [status]| {
            let (zero, nothing, prefix) = (core.number(0), core.bytes(""), core.bytes(EXIT_PREFIX));
            let (is_zero, text) =
                (core.operate(Eq, &[status, zero]), core.apply(digits, &[status, nothing]));
            let (quietly, aloud) = (halt(core), runtime.message(core, &[prefix, text]));
            core.conditional(is_zero, quietly, aloud)
        })
    }
}

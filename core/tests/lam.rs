//! The `lam` parser, interpreter and printer.

use std::{rc::Rc, sync::atomic::AtomicBool};

use num_bigint::BigInt;
use zxski_core::{
    Error, ErrorKind,
    notation::lam::{Interpreter, parse},
};

const FIX: &str = "lam f app lam x app f lam y app app x x y lam x app f lam y app app x x y";
const OMEGA: &str = "app lam x app x x lam x app x x";
const MILLION: usize = 1_000_000;

fn run(text: &str) -> Result<String, Error> {
    Ok(Interpreter::new(&parse(text)?).run()?.to_string())
}

/// `go start 0`, where `go n a` is `again` while `n` is over 0, and then `a`.
fn countdown(start: usize, again: &str) -> String {
    let body = format!("app app app app if app app gt n 0 lam u {again} lam u a 0");
    format!("app app app {FIX} lam go lam n lam a {body} {start} 0")
}

#[test]
fn programs_give_their_values() {
    for (text, value) in [
        ("-007", "-7"),
        ("-0", "0"),
        ("((true))", "true"),
        ("lam x y", "<lam x>"),
        ("app add 1", "<function add>"),
        ("app app if false 1", "<function if>"),
        ("app (app (add)(1))(2)", "3"),
        ("app lam lam 1 2", "1"),
        ("app lam if if 2", "2"),
        ("app lam x app app add app lam x x 1 x 10", "11"),
        ("app app add app lam add add 1 app app add 2 3", "6"),
        ("app app add 9223372036854775807 1", "9223372036854775808"),
        ("app app add -9223372036854775808 -1", "-9223372036854775809"),
        ("app app gt 9223372036854775808 9223372036854775807", "true"),
        ("app app gt -9223372036854775809 0", "false"),
        ("app app gt app app add 99999999999999999999 -99999999999999999998 1", "false"),
    ] {
        assert_eq!(run(text).as_deref(), Ok(value), "{text}");
    }
}

#[test]
fn errors_have_their_kind_words_and_place() {
    use ErrorKind::{Name, Runtime, Syntax, Unfinished};
    for (text, kind, words, place) in [
        ("", Unfinished, "expected an expression", ""),
        ("app add", Unfinished, "the argument of an `app`", ""),
        ("lam", Unfinished, "a name after `lam`", ""),
        ("(1", Unfinished, "expected `)`", ""),
        ("lam true 1", Syntax, "a name after `lam`", "true"),
        ("(lam x)", Syntax, "the body of a `lam`", ")"),
        ("app add 1 2", Syntax, "expected the end", "2"),
        ("1)", Syntax, "expected the end", ")"),
        ("app f 12x4", Syntax, "bad number", "12x"),
        ("app f - 1", Syntax, "bad number", "-"),
        ("lam a_b 1", Syntax, "bad name", "a_"),
        ("app(f) 1", Syntax, "bad name", "app("),
        ("λx.x", Syntax, "unexpected character", "λ"),
        ("app first second", Name, "unknown name `first`", "first"),
        ("app 1 second", Name, "unknown name `second`", "second"),
        ("app (12) 2", Runtime, "app: not a function: 12", "12"),
        ("app add true", Runtime, "add: not a number: true", "true"),
        ("app app gt 1 lam x (x)", Runtime, "gt: not a number: <lam x>", "lam x (x)"),
        ("app app app if 0 unseen 2", Runtime, "if: not a boolean: 0", "0"),
    ] {
        let error = run(text).unwrap_err();
        assert_eq!((error.kind(), &text[error.span().unwrap()]), (kind, place), "{text}");
        assert!(error.to_string().contains(words), "{text}: {error}");
    }
}

#[test]
fn an_unknown_name_suggests_one_in_scope() {
    let help = |text| run(text).unwrap_err().help().map(str::to_owned);
    assert_eq!(help("app lam count conut 1").unwrap(), "did you mean `count`?");
    assert_eq!(help("True").unwrap(), "did you mean `true`?");
    assert_eq!(help("app conut lam count 1"), None);
}

#[test]
fn tail_calls_take_no_room() {
    let program =
        parse(&countdown(MILLION, "app app go app app add n -1 app app add a n")).unwrap();
    let mut interpreter = Interpreter::new(&program).max_bytes(10_000);
    assert_eq!(interpreter.run().unwrap().to_string(), "500000500000");
    assert!(interpreter.stats().peak_depth < 10 && interpreter.stats().collections > 100);
}

#[test]
fn recursion_goes_a_million_deep() {
    let sum = countdown(MILLION, "app app add app app go app app add n -1 a n");
    assert_eq!(run(&sum).unwrap(), "500000500000");
}

#[test]
fn big_integers_and_closures_survive_collections() {
    let big = BigInt::from(10).pow(30);
    let deep = format!("app app add app app add n {big} app app go app app add n -1 a");
    assert_eq!(
        run(&countdown(20_000, &deep)),
        Ok((&big * 20_000_u32 + 200_010_000_u32).to_string())
    );

    let doubling = format!("app app go app app add n -1 app app add a app app add a {big}");
    let expected = &big * ((BigInt::from(1) << 5000_u32) - 1_u8);
    assert_eq!(run(&countdown(5000, &doubling)), Ok(expected.to_string()));
}

#[test]
fn text_nests_a_million_deep_in_every_direction() {
    let many = |part: &str| part.repeat(MILLION);
    for (text, value) in [
        (format!("{}7{}", many("("), many(")")), "7"),
        (format!("app lam s {}0 app add 1", many("app s ")), "1000000"),
        (format!("app lam i {}i {}7 lam x x", many("app "), "i ".repeat(MILLION - 1)), "7"),
        (format!("app lam far {}x{} 7", many("app lam x "), many(" far")), "7"),
    ] {
        let program = parse(&text).unwrap();
        assert_eq!(Interpreter::new(&program).run().unwrap().to_string(), value);
        assert!(program.to_string().len() < text.len() + 100_000);
    }
}

#[test]
fn every_distance_to_a_binder_finds_it() {
    let lams: String = (0..150).map(|n| format!("lam v{n} ")).collect();
    let arguments: String = (0..150).map(|n| format!(" {n}")).collect();
    for n in 0..150 {
        assert_eq!(run(&format!("{}{lams}v{n}{arguments}", "app ".repeat(150))), Ok(n.to_string()));
    }
}

#[test]
fn long_numbers_are_read_exactly_up_to_the_limit() {
    let digits: String = (1..12_000).map(|n| (n * 1000).to_string()).collect();
    assert_eq!(run(&format!("-{digits}")), Ok(format!("-{digits}")));
    assert_eq!(parse(&"9".repeat(2_000_001)).unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!(parse(&"(".repeat(10_000_001)).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn runs_stop_at_their_limits() {
    let sum = parse("app app add 1 2").unwrap();
    assert!(Interpreter::new(&sum).max_steps(2).run().is_ok());
    assert_eq!(Interpreter::new(&sum).max_steps(1).run().unwrap_err().kind(), ErrorKind::Limit);

    let (omega, stop) = (parse(OMEGA).unwrap(), AtomicBool::new(true));
    let error = Interpreter::new(&omega).stop_on(&stop).run().unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Interrupted);

    let grows_in_stack = "app lam x app x x lam x app add app x x".to_owned();
    let grows_in_heap = countdown(1, "app app go n lam z a");
    let grows_in_digits = countdown(1, "app app go app app add n n lam z a");
    for text in [grows_in_stack, grows_in_heap, grows_in_digits] {
        let error = Interpreter::new(&parse(&text).unwrap()).max_bytes(4 << 20).run().unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Limit);
        assert!(error.to_string().contains("memory limit of 4 MB"), "{error}");
    }
}

#[test]
fn a_trace_shows_each_step_in_order() {
    let program = parse("app lam x app app app if x 1 add app app gt 2 1").unwrap();
    let mut steps = Vec::new();
    let traced = Interpreter::new(&program).trace(|step| {
        steps.push(format!("{} {step}", step.span.start));
        Ok::<(), Error>(())
    });
    assert_eq!(traced.unwrap().to_string(), "1");
    let expected = "37 gt 2|33 gt 2 1 = true|0 <lam x> true|18 if true|14 if true 1|\
                    10 if true 1 <function add> = 1";
    assert_eq!(steps.join("|"), expected);
}

#[test]
fn the_printer_indents_all_but_atoms() {
    let printed = parse("app (lam x app (lam y y) (app x 01)) true").unwrap().to_string();
    let expected =
        "app\n    lam x \n        app\n            lam y y\n            app x 1\n    true";
    assert_eq!(printed, expected);
}

/// The language by its definition: recursive, on the words of a program, with names looked up.
#[derive(Clone)]
enum Model<'a> {
    Integer(BigInt),
    Boolean(bool),
    Closure(&'a [&'a str], Scope<'a>),
    Builtin(&'a str, Vec<Model<'a>>),
}

#[derive(Clone)]
struct Scope<'a>(Option<Rc<(&'a str, Model<'a>, Scope<'a>)>>);

impl<'a> Model<'a> {
    /// What follows the first expression.
    fn after(words: &'a [&'a str]) -> &'a [&'a str] {
        match words[0] {
            "app" => Self::after(Self::after(&words[1..])),
            "lam" => Self::after(&words[2..]),
            _ => &words[1..],
        }
    }

    fn evaluate(
        words: &'a [&'a str],
        scope: &Scope<'a>,
        fuel: &mut u64,
    ) -> Result<Self, ErrorKind> {
        match (words[0], &scope.0) {
            ("app", _) => {
                let function = Self::evaluate(&words[1..], scope, fuel)?;
                let argument = Self::evaluate(Self::after(&words[1..]), scope, fuel)?;
                *fuel = fuel.checked_sub(1).ok_or(ErrorKind::Limit)?;
                function.apply(argument, fuel)
            }
            ("lam", _) => Ok(Model::Closure(&words[1..], scope.clone())),
            (name, Some(binding)) if binding.0 == name => Ok(binding.1.clone()),
            (_, Some(binding)) => Self::evaluate(words, &binding.2, fuel),
            (name @ ("add" | "gt" | "if"), None) => Ok(Model::Builtin(name, Vec::new())),
            (word @ ("true" | "false"), None) => Ok(Model::Boolean(word == "true")),
            (word, None) => word.parse().map(Model::Integer).map_err(|_| ErrorKind::Name),
        }
    }

    fn apply(self, argument: Self, fuel: &mut u64) -> Result<Self, ErrorKind> {
        use Model::{Boolean, Builtin, Closure, Integer};
        let (name, arguments) = match self {
            Closure(words, scope) => {
                let scope = Scope(Some(Rc::new((words[0], argument, scope))));
                return Self::evaluate(&words[1..], &scope, fuel);
            }
            Builtin(name, earlier) => (name, [earlier, vec![argument]].concat()),
            _ => return Err(ErrorKind::Runtime),
        };
        match (name, &arguments[..]) {
            ("add", [Integer(a), Integer(b)]) => Ok(Integer(a + b)),
            ("gt", [Integer(a), Integer(b)]) => Ok(Boolean(a > b)),
            ("if", [Boolean(test), yes, no]) => Ok(if *test { yes } else { no }.clone()),
            ("add" | "gt", [Integer(_)]) | ("if", [Boolean(_), ..]) => Ok(Builtin(name, arguments)),
            _ => Err(ErrorKind::Runtime),
        }
    }

    fn show(self) -> String {
        match self {
            Model::Integer(integer) => integer.to_string(),
            Model::Boolean(value) => value.to_string(),
            Model::Closure(words, _) => format!("<lam {}>", words[0]),
            Model::Builtin(name, _) => format!("<function {name}>"),
        }
    }
}

/// A mutant is refused at a place in its text, or else prints as its own words and runs as the
/// model does, step for step.
#[test]
fn mutated_programs_are_refused_or_agree_with_the_model() {
    const STEPS: u64 = 300;
    let times: u64 = std::env::var("ZXSKI_FUZZ").map_or(1, |n| n.parse().expect("a multiplier"));
    let seeds = [
        countdown(3, "app app add 9223372036854775807 (app app go app app add n -1 a)"),
        "app app (lam f lam x app f (app f x)) (app add -9223372036854775808) 5".into(),
        "app lam x app app app if (app app gt x 2) (lam add x) gt 3".into(),
        OMEGA.into(),
    ];
    let pieces: Vec<_> = "app,lam,(,),x,n,f,a,if,gt,add,true,false,0,-1,-,é,\n,\x1b,,app x,lam x"
        .split(',')
        .collect();
    let mut rng = fastrand::Rng::with_seed(4);
    let mut values = 0;
    for _ in 0..30_000 * times {
        let mut words: Vec<&str> = rng.choice(&seeds).unwrap().split(' ').collect();
        for _ in 0..rng.usize(1..4) {
            let at = rng.usize(..words.len());
            words.splice(at..at + rng.usize(..2), rng.choice(&pieces).copied());
        }
        let mut text = words.join(" ");
        if rng.u8(..4) == 0 {
            text.remove(text.floor_char_boundary(rng.usize(..text.len())));
        }
        let program = match parse(&text) {
            Ok(program) => program,
            Err(error) => {
                assert!(text.get(error.span().unwrap()).is_some(), "{text}");
                continue;
            }
        };
        let bare = text.replace(['(', ')'], " ");
        let words: Vec<_> = bare.split_whitespace().collect();
        let plain = |word: &str| word.parse().map_or(word.to_owned(), |n: BigInt| n.to_string());
        let printed = program.to_string();
        assert!(printed.split_whitespace().eq(words.iter().map(|word| plain(word))), "{text}");

        let mut fuel = STEPS;
        let expected = Model::evaluate(&words, &Scope(None), &mut fuel).map(Model::show);
        let mut interpreter = Interpreter::new(&program).max_steps(STEPS);
        let value = interpreter.run().map(|value| value.to_string()).map_err(|error| error.kind());
        assert_eq!((&value, interpreter.stats().reductions), (&expected, STEPS - fuel), "{text}");
        values += u64::from(value.is_ok());
    }
    assert!(values > 500, "only {values} mutants gave a value");
}

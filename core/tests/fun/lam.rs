//! Compiled `lam`, held to its interpreter: values, errors and their order.

use fastrand::Rng;
use zxski_core::{
    ErrorKind,
    notation::{
        Lang,
        lam::{Interpreter, parse},
    },
};

use crate::{rounds, run_with};

const FIX: &str = "lam f app lam x app f lam y app app x x y lam x app f lam y app app x x y";

/// Checks `text`, and says whether it has a value.
fn agrees(text: &str) -> bool {
    let expected = match Interpreter::new(&parse(text).unwrap()).max_steps(2_000).run() {
        Ok(value) => Ok(format!("{value}\n")),
        Err(error) if error.kind() == ErrorKind::Limit => return false,
        Err(error) => Err(error.to_string()),
    };
    let run = run_with(text, Lang::Lam, "", 10_000_000, None);
    assert_eq!(
        run.outcome.map(|()| run.output).map_err(|error| error.to_string()),
        expected,
        "{text}"
    );
    expected.is_ok()
}

/// Mostly nines and zeros, which carry and borrow.
fn integer(rng: &mut Rng) -> String {
    let digits = rng.choice(["9", "0", "09", "0123456789"]).unwrap();
    let length = rng.choice([0, 3, 3, 4, 4, 7, 8, 20]).unwrap();
    let rest: String =
        (0..length).map(|_| rng.choice(digits.as_bytes()).map_or('0', |&d| d.into())).collect();
    format!("{}{}{rest}", if rng.bool() { "-" } else { "" }, rng.choice([0, 1, 5, 9]).unwrap())
}

/// An expression that is usually an integer, and now and then anything.
fn expression(rng: &mut Rng, scope: &mut Vec<char>, depth: u32) -> String {
    let mut text = String::new();
    let roll = if depth == 0 { 0 } else { rng.u8(..40) };
    let (name, bound) = (rng.char('a'..='d'), scope.len());
    let template = match roll {
        0..4 if !scope.is_empty() && rng.bool() => return scope[rng.usize(..scope.len())].into(),
        0..4 => return integer(rng),
        4..14 => "app app add ? ?",
        14..19 => "app app app if app app gt ? ? ? ?",
        19..24 => "app lam # ? . ?",
        24..27 => "app lam g app g app g ? lam # ?",
        27..29 => "app lam g app g ? app add ?",
        29 => "app lam g app app app if app g ? ? ? app gt ?",
        30 => "app lam g app app g ? ? app if false",
        31..34 => "app app app app if app app gt ? ? lam u ? lam u ? true",
        34 => "lam # ?",
        35 => "app ? ?",
        _ => rng
            .choice(["true", "false", "add", "gt", "if", "nosuch", "app gt ?", "app if ?"])
            .unwrap(),
    };
    for part in template.chars() {
        match part {
            '?' => text += &expression(rng, scope, depth - 1),
            '#' => {
                text.push(name);
                scope.push(name);
            }
            '.' => scope.truncate(bound),
            _ => text.push(part),
        }
    }
    scope.truncate(bound);
    text
}

#[test]
fn compiled_programs_do_what_the_interpreter_does() {
    let total = rounds(80);
    let program = |seed| expression(&mut Rng::with_seed(seed), &mut Vec::new(), 3);
    let valued = (0..total).filter(|&seed| agrees(&program(seed))).count() as u64;
    assert!((total / 4..total).contains(&valued), "{valued} of {total} programs have a value");
}

#[test]
fn integers_carry_borrow_and_change_size() {
    let rng = &mut Rng::with_seed(1);
    for _ in 0..rounds(20) {
        let [a, b, c] = [(); 3].map(|()| integer(rng));
        assert!(agrees(&format!("app app add app app add {a} {b} {c}")));
        assert!(agrees(&format!("app app gt app app add {a} {b} {a}")));
    }
    assert!(agrees("app app gt app app add 100000000 -99999999 app app add -100000000 100000001"));
}

#[test]
fn a_loop_runs_in_constant_space_and_a_recursion_goes_deep() {
    for (again, cells) in [
        ("app app go app app add n -1 app app add a n", Some(2_000)),
        ("app app add n app app go app app add n -1 a", None),
    ] {
        let body = format!("app app app app if app app gt n 0 lam u {again} lam u a 0");
        let text = format!("app app app {FIX} lam go lam n lam a {body} 20000 0");
        let run = run_with(&text, Lang::Lam, "", 100_000_000, cells);
        assert_eq!((run.outcome, &*run.output), (Ok(()), "200010000\n"));
    }
}

#[test]
fn an_unused_argument_that_never_ends_is_evaluated() {
    let run = run_with("app lam x 1 app lam x app x x lam x app x x", Lang::Lam, "", 10_000, None);
    assert_eq!(run.outcome.unwrap_err().kind(), ErrorKind::Limit);
}

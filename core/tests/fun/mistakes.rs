//! The types of `fun`, what `main` is, and where an error at run time is said to be.

use zxski_core::{
    compile::{FunEnv, compile},
    machine::{self, Options, Transcript},
    notation::Lang,
};

use crate::run_with;

/// The words of each warning, and the text that it points at.
fn warnings(text: &str) -> Vec<(String, &str)> {
    let program = compile(text, Lang::Fun).unwrap();
    program.warnings().iter().map(|it| (it.to_string(), &text[it.span().unwrap()])).collect()
}

#[test]
fn a_program_that_has_no_type_gets_a_warning_with_its_place() {
    for (text, words, place) in [
        ("showBool (all odd)", "`[number] -> truth`, but `truth` is expected", "all odd"),
        ("if null then \"a\" else \"b\"", "`[a] -> truth`, but `truth` is expected", "null"),
        ("f x = if x then 1 else \"a\"\nmain = \"\"", "`[number]`, but `number`", "\"a\""),
        ("show (length [1] 2)", "`number`, but it is given an argument", "length [1]"),
        ("f x = x x\nmain = \"\"", "cannot also be", "x"),
        ("f a b = a ++ b == b\nmain = \"\"", "compares only numbers and truths", "a ++ b"),
        ("main = words \"a b\"", "`[[number]]`, but `[number]`", "main"),
        ("main input = length input", "-> number`, but `[number] -> [number]`", "main"),
        ("[1, true]", "`truth`, but `number`", "true"),
        ("(\\f -> [f 1, f true]) (const 'a')", "`truth`, but `number`", "true"),
    ] {
        let [(said, at)] = &warnings(text)[..] else { panic!("{text}: {:?}", warnings(text)) };
        assert!(said.contains(words) && *at == place, "{text}: {said}, at `{at}`");
    }
    assert_eq!(warnings("a = 1 + \"x\"\nb = not 1\nmain = show a ++ showBool b").len(), 2);
}

#[test]
fn a_program_that_has_a_type_gets_none() {
    for text in [
        "let f = const 'a' in [f 1, f true]",
        "twice f = f . f\nmain = twice reverse (twice twice (map (+ 1)) \"ab\")",
        "a n = n == 0 || b (n - 1)\nb n = n != 0 && a (n - 1)\nmain = showBool (a 4 == b 3)",
        "unwords (zip \"abc\" \"de\" ++ splitAt 1 \"fg\")",
        "concatMap (\\p -> show (fst p) ++ snd p) (zip (from 1) [\"a\", \"b\"])",
        "f xs = xs == [] || xs != \"no\"\nmain = showBool (f \"\")",
    ] {
        assert_eq!(warnings(text), [], "{text}");
    }
}

#[test]
fn what_main_is_follows_from_its_type_or_from_its_value() {
    const UNTYPED: &str = "self f = f f\nsame = self id\n";
    for (text, output) in [
        ("main = head [reverse]", "ba"),
        ("main = foldl1 (.) [map toUpper, reverse]", "BA"),
        ("main = fst (pair reverse 1)", "ba"),
        ("main = head [\"x\"]", "x"),
        ("head [1, 2]", "1"),
        ("last [true]", "true"),
        ("head [[]]", ""),
        (&format!("{UNTYPED}main = same reverse"), "ba"),
        (&format!("{UNTYPED}main = same \"x\""), "x"),
        (&format!("{UNTYPED}main = same (tail \"x\")"), ""),
        ("(\\f -> f f) id 7", "7"),
        ("odd ((\\f -> f f) id 7)", "true"),
        ("(\\f -> f f) id reverse", "ba"),
    ] {
        let run = run_with(text, Lang::Fun, "ab", 100_000, None);
        assert_eq!((run.outcome, &*run.output), (Ok(()), output), "{text}");
    }
}

#[test]
fn a_type_too_large_to_work_out_does_not_stop_a_program() {
    let lets: String = (0..12).map(|n| format!("f{} x = f{n} (f{n} x)\n", n + 1)).collect();
    let text = format!("f0 x k = k x x\n{lets}main = const reverse f12");
    let run = run_with(&text, Lang::Fun, "ab", 100_000, None);
    assert_eq!((run.outcome, &*run.output), (Ok(()), "ba"));
}

/// Each `^` in these marks the place of the error for one input: the first for "0", and so on.
#[test]
fn an_error_in_the_library_points_at_the_call_that_failed() {
    for marked in [
        "[^head [], ^head (tail \"a\"), ^nth 3 \"a\", ^nth 5 \"bc\", ^undefined, ^undefined]",
        "[^last (drop n \"\"), ^last (take 0 input), ^maximum [], ^foldr1 (+) [], ^foldr1 (-) []]",
        "[1 ^/ (n - n), 2 ^% (n - n), ^mod 1 (n - n), ^div 2 (n - n), ^div 3 (n - n), ^error \"x\"]",
        "[sum (map ^head [[]]), sum (map ^head [[1], []]), ^snd [1], head (^cycle [])]",
    ] {
        let marked = format!("main input = let n = read input in [nth n {marked}]");
        let text = marked.replace('^', "");
        for (index, (at, _)) in marked.match_indices('^').enumerate() {
            let error = run_with(&text, Lang::Fun, &index.to_string(), 100_000, None).outcome;
            let error = error.unwrap_err();
            assert_eq!(error.span().map(|span| span.start), Some(at - index), "{text}: {index}");
            assert!(!error.to_string().starts_with(char::is_numeric), "{error}");
        }
    }
}

#[test]
fn an_environment_keeps_meanings_and_types_and_points_into_the_last_text() {
    let mut env = FunEnv::default();
    for text in ["first xs = head xs", "n = 1", "old = n", "n = \"two\""] {
        assert!(env.read(text).unwrap().is_none() && env.warnings().is_empty());
    }
    assert!(env.read("n = 3\nbroken = (").is_err());
    assert!(env.check("n = old").is_ok() && env.check("broken").is_err());
    let mut run = |text| {
        let (program, mut transcript) = (env.read(text).unwrap().unwrap(), Transcript::default());
        let outcome = machine::run(&program, &Options::default(), &mut transcript).outcome;
        outcome.map(|()| transcript.output).map_err(|error| error.span())
    };
    assert_eq!(run("old"), Ok(b"1".into()));
    assert_eq!(run("n"), Ok(b"two".into()));
    assert_eq!(run("1 + first []"), Err(Some(4..9)));
    assert!(env.read("odd = 1 + n").unwrap().is_none());
    assert_eq!(env.warnings()[0].span(), Some(10..11));
}

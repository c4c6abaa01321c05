//! The syntax of `fun`, its errors and its library.

use fastrand::Rng;
use zxski_core::{
    ErrorKind,
    compile::{compile, listing},
    machine::{self, Channel, Host, Options},
    notation::Lang,
    spec::Rule,
};

use crate::{rounds, run, run_with};

/// Checks lines of the form `expression ==> output`.
fn check(table: &str) {
    for line in table.lines().filter(|line| !line.trim().is_empty()) {
        let (text, output) = line.split_once(" ==>").unwrap();
        assert_eq!(run(text).as_deref(), Ok(output.trim_start()), "{text}");
    }
}

#[test]
fn expressions_have_their_values() {
    check(
        r#"
        1 + 2 * 3 - 4 - 5 ==> -2
        showList [7 / 2, -7 / 2, 7 % -2, -7 % 2, 2 * -3, - - 4] ==> [3,-3,1,-1,-6,4]
        showList [32767 + 1, -32768, -32768 / -1, 300 * 300, 0] ==> [-32768,-32768,-32768,24464,0]
        1 < 2 && 2 >= 3 || 1 != 2 ==> true
        false && undefined ==> false
        showList (1 : [2] ++ 3 : []) ==> [1,2,3]
        (show . (* 2) . (10 -)) 3 ==> 14
        showList [(-) 5 3, (- 5), (/ 2) 9, (9 /) 2, (+ 1 * 2) 3, (1 + 2 +) 3] ==> [2,-5,4,4,5,6]
        showBool ((&&) true ((||) false true)) ++ (.) show negate 1 ++ (++) "a" ((:) 'b' []) ==> true-1ab
        showList "a\n\t\r\\\"\'\0\65\x7f-- é" ==> [97,10,9,13,92,34,39,0,65,127,45,45,32,195,169]
        showList ['\'', '"', ' ', '\255'] -- a comment ==> [39,34,32,255]
        let f n = if n == 0 then 1 else n * f (n - 1) in f 5 ==> 120
        let xs = 1 : map (* 2) xs in showList (take 4 xs) ==> [1,2,4,8]
        case "ab" of | (c : _) -> [c] | [] -> "none" ==> a
        case "" of [] -> case "x" of [] -> "1" | _ : _ -> "2" | _ : _ -> "3" ==> 2
        1 + if false then 1 else 2 * 5 ==> 11
        (λx x' -> x - x') 5 1 ==> 4
        showList (map (\s -> if s == "no" then 1 else if [] != s then 2 else 3) ["no", "n", ""]) ==> [1,2,3]
        (1 < 2) == false ==> false
        concatMap showBool [odd 1 == odd 3, odd 1 == odd 2, odd 2 != odd 1, odd 2 != odd 4] ==> truefalsetruefalse
        const 1 (1 / 0) + length [undefined] ==> 2
        "#,
    );
}

#[test]
fn the_library_does_what_its_names_say() {
    check(
        r#"
        showList [id 1, flip (-) 1 5, until (> 99) (* 2) 1, seq 1 2, abs (-3), signum (-9)] ==> [1,4,128,2,3,-1]
        showList [min 1 2, max 1 2, gcd 12 (-18), lcm 4 6, pow 3 5, pow 2 0] ==> [1,2,6,12,243,1]
        showList [div 7 2, div (-7) 2, div 7 (-2), mod (-7) 2, mod 7 (-2), mod (-4) 2] ==> [3,-4,-4,1,-1,0]
        [head "abc", last "abc", nth 1 "abc"] ++ tail "abc" ++ init "abc" ==> acbbcab
        unwords [take 2 "abc", take 9 "abc", drop 1 "abc", drop 9 "abc", take (-1) "abc"] ++ "." ==> ab abc bc  .
        takeWhile isUpper "ABcD" ++ dropWhile isLower "abC1" ++ filter isAlpha "x1Y" ==> ABC1xY
        unwords (chunks 2 "abcde" ++ transpose ["ab", "c", "de"]) ==> ab cd e acd be
        showList (take 2 (from 5) ++ range 32766 32767 ++ range 2 1 ++ take 3 (iterate (* 3) 1)) ==> [5,6,32766,32767,1,3,9]
        take 2 (repeat 'x') ++ replicate 3 'y' ++ take 5 (cycle "ab") ==> xxyyyababa
        reverse "abc" ++ concat ["d", "", "ef"] ++ intersperse '-' "gh" ++ intercalate ", " ["i", "j"] ==> cbadefg-hi, j
        showList (scanl (+) 0 [1, 2, 3] ++ zipWith (*) [1, 2] (from 3)) ==> [0,1,3,6,3,8]
        unwords [nub "banana", sort "banana", sortBy (\a b -> toLower a >= toLower b) "aBAb"] ==> ban aaabnn BbaA
        showList [foldr (-) 0 [1, 2, 3], foldl (-) 0 [1, 2, 3], foldr1 (-) [5, 2], foldl1 (-) [5, 2, 1]] ==> [2,-6,3,2]
        showList [length "abc", sum [1, 2], product [2, 3], maximum [1, 9, 2], minimum [4, -1]] ==> [3,3,6,9,-1]
        unwords (map showBool [any even (from 1), all odd [1, 2], or [], and [], null "", not true]) ==> true false false true true false
        unwords (map showBool [elem 1 [1], notElem 1 [1], equal "a" "ab", isPrefixOf "a" "ab"]) ==> true false false true
        unwords (zip "abc" "de" ++ splitAt 1 "fg" ++ span isDigit "1h2" ++ partition isDigit "3i4") ==> ad be f g 1 h2 34 i
        [fst (pair 'a' 'b'), snd (pair 'a' 'b')] ++ map toUpper "z{" ++ map toLower "Z[" ==> abZ{z[
        intercalate "|" (lines "a\n\nb" ++ lines "c\n" ++ lines "" ++ words " d\te\n ") ==> a||b|c|d|e
        showList (unlines ["a", ""]) ++ padLeft 3 "b" ++ padRight 2 "c" ++ padLeft 1 "de" ==> [97,10,10]  bc de
        showList (map read ["42", " -7x", "", "-32768", "x"]) ==> [42,-7,0,-32768,0]
        "#,
    );
}

#[test]
fn definitions_come_in_any_order_and_shadow_the_library() {
    let text = "#!/usr/bin/env zxski\n\
        main = unwords [showBool (even 10), -- the program's own\n\n\
        -- a comment at the margin\n\
        \tshow (length \"ab\"), append ++ print]\n\
        even n = n == 0 || odd (n - 1)\n\
        odd n = n != 0 && even (n - 1)\n\
        foldl' = 0\nappend = \"x\"\nprint = \"y\"";
    assert_eq!(run(text).as_deref(), Ok("true 2 xy"));
    assert_eq!(run("  a = \"b\"\n  main =\n    a").as_deref(), Ok("b"));
}

#[test]
fn errors_have_their_kind_words_and_place() {
    use ErrorKind::{Name, Runtime, Syntax, Unfinished};
    for (text, kind, words, place) in [
        ("-- nothing", Name, "no `main`", None),
        ("f x = x", Name, "no `main`", None),
        ("main = lenght []", Name, "did you mean `length`?", Some("lenght")),
        ("unused = nosuch\nmain = \"\"", Name, "unknown name", Some("nosuch")),
        ("main = putOnce", Name, "unknown name", Some("putOnce")),
        ("f total = totl\nmain = f", Name, "did you mean `total`?", Some("totl")),
        ("main = (\\x -> x) x", Name, "unknown name", Some("x")),
        ("main = True", Name, "did you mean `true`?", Some("True")),
        ("main = x where x = 1", Name, "no `where`", Some("x")),
        ("main = let a = 1\n  b c = 2 in a", Name, "a `let` of its own", Some("b")),
        ("f = 1\nf = 2", Name, "defined twice", Some("f")),
        ("f x x = 1", Name, "bound twice", Some("x")),
        ("f _ = _", Name, "has no value", Some("_")),
        ("f 0 = 1\nmain = f", Syntax, "a parameter is a name", Some("0")),
        ("main = (1\nf = 2", Syntax, "`(` is not closed", Some("(")),
        ("main = [1, 2", Unfinished, "`[` is not closed", Some("[")),
        ("main = 1 +", Unfinished, "expected an expression", Some("")),
        ("main = if true\nthen 1 else 2", Syntax, "indented", Some("")),
        ("main = 1)", Syntax, "unexpected", Some(")")),
        ("main = 1 < 2 == 3", Syntax, "do not chain", Some("==")),
        ("main = case [] of [] -> 1", Unfinished, "two alternatives", Some("")),
        ("main = 32768", Syntax, "32767", Some("32768")),
        ("main = 1.5", Syntax, "whole", Some("1.5")),
        ("main = 12ab", Syntax, "only digits", Some("12ab")),
        ("main = 'ab'", Syntax, "one byte", Some("'ab'")),
        ("main = \"a\nf = \"", Syntax, "not closed", Some("\"")),
        ("main = \"\\é\"", Syntax, "unknown escape", Some("\\é")),
        ("main = 1 /= 2", Syntax, "write `!=`", Some("/=")),
        ("main = 1 ? 2", Syntax, "unexpected character", Some("?")),
        ("main = head []", Runtime, "head of []", Some("head")),
        ("main = show (1 % 0)", Runtime, "division by zero", Some("%")),
        ("main = show (1 2)", Runtime, "not a function", Some("1")),
        ("main = 5", Runtime, "not a function", Some("main")),
        ("main = show (1 + \"a\")", Runtime, "not a number", Some("\"a\"")),
        ("main = error (\"bad \" ++ show 7)", Runtime, "bad 7", Some("error")),
        ("x = x + 1\nmain = show x", Runtime, "depends on itself", Some("x")),
        ("x = x 1\nmain = x", Runtime, "depends on itself", Some("x")),
        ("x = x\nmain = x", Runtime, "depends on itself", Some("x")),
    ] {
        let error = run(text).unwrap_err();
        let said = format!("{error} {}", error.help().unwrap_or_default());
        assert!(said.contains(words), "{text}: {said}");
        assert_eq!((error.kind(), error.span().map(|span| &text[span])), (kind, place), "{text}");
    }
}

#[test]
fn output_comes_before_an_error_and_an_endless_loop_meets_the_limit() {
    let run = run_with("main = \"ab\" ++ tail []", Lang::Fun, "", 1_000, None);
    assert_eq!((&*run.output, run.outcome.unwrap_err().kind()), ("ab", ErrorKind::Runtime));
    for text in
        ["f x = f x\nmain = f 1", "f x = g x\ng x = f x\nmain = f 1", "(\\x -> x x) (\\x -> x x)"]
    {
        let run = run_with(text, Lang::Fun, "", 10_000, Some(200));
        assert_eq!((run.outcome.is_err(), run.stats.reductions), (true, 10_000), "{text}");
    }
}

/// Keeps what is read, in brackets, among what is written.
struct Dialogue(std::str::Bytes<'static>, String);

impl Host for Dialogue {
    fn write(&mut self, _: Channel, byte: u8) -> zxski_core::Result<()> {
        self.1.push(byte.into());
        Ok(())
    }

    fn read(&mut self) -> zxski_core::Result<Option<u8>> {
        let byte = self.0.next();
        self.1 += &format!("[{}]", byte.map_or('$', char::from));
        Ok(byte)
    }
}

#[test]
fn input_is_read_once_and_only_when_it_is_needed() {
    for (text, said) in [
        ("main input = \"?\" ++ take 1 input ++ \"!\"", "?[a]a!"),
        ("main input = input ++ input", "[a]a[\n]\n[b]b[$]a\nb"),
        ("main = concatMap (\\line -> reverse line ++ \">\") . lines", "[a][\n]a>[b][$]b>"),
        ("main = map toUpper", "[a]A[\n]\n[b]B[$]"),
        ("main _ = \"x\"", "x"),
    ] {
        let mut dialogue = Dialogue("a\nb".bytes(), String::new());
        let program = compile(text, Lang::Fun).unwrap();
        machine::run(&program, &Options::default(), &mut dialogue).outcome.unwrap();
        assert_eq!(dialogue.1, said, "{text}");
    }
}

#[test]
fn what_is_not_used_is_left_out_and_no_loop_is_run() {
    let program = compile("unused = show (1 * 2)\nmain = \"a\"", Lang::Fun).unwrap();
    assert!(program.cells() < 20 && !program.uses(Rule::Mul) && !program.uses(Rule::Get));
    let text = listing("f n = if n == 0 then 1 else 2 * f (n - 1)\nmain = [f (2 + 3)]", Lang::Fun);
    assert!(text.unwrap().contains("f 5"));
}

#[test]
fn damaged_programs_compile_or_are_refused_with_a_place() {
    let seeds = [include_str!("../../src/notation/fun/system.fun"), SAMPLE];
    let pieces: Vec<_> =
        "( ) [ ] , = | \\ -> - : . ++ == \" ' \n \n\t _ x f 0 32768 é λ -- let in case of if"
            .split(' ')
            .collect();
    let (rng, mut compiled) = (&mut Rng::with_seed(7), 0);
    for _ in 0..rounds(1_500) {
        let mut words: Vec<_> = seeds[rng.usize(..8).min(1)].split(' ').collect();
        for _ in 0..rng.usize(1..3) {
            let (at, other) = (rng.usize(..words.len()), words[rng.usize(..words.len())]);
            match rng.u8(..5) {
                0 => words.insert(at, pieces[rng.usize(..pieces.len())]),
                1 => words[at] = other,
                2 => words.insert(at, other),
                3 => {
                    words[at] = &words[at]
                        [..rng.usize(..=words[at].len()) * usize::from(words[at].is_ascii())]
                }
                _ => words.truncate(at + 1),
            }
        }
        let text = words.join(" ");
        let run = run_with(&text, Lang::Fun, "ab", 5_000, Some(5_000));
        let span = run.outcome.err().and_then(|error| error.span());
        assert!(span.is_none_or(|span| text.get(span).is_some()), "{text}");
        compiled += usize::from(run.stats.reductions > 0);
    }
    assert!(compiled > 20, "only {compiled} compiled");
}

const SAMPLE: &str = r#"main x = f ( - 1 ) [ 'a' , 2 ] ++ "b\n" ++ ( g . ( + 1 ) ) 2 x
f n x = case x of [] -> x
  | n : x -> if n < 2 && true then f n x else n : f ( n / 2 ) x -- on
g n x = let f x n = ( \ x -> n : x ) ( f x ( n - 1 ) ) in take n ( f x n )"#;

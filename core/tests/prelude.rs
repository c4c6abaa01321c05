//! The prelude: its names, its size, and what its two forms compute.

use zxski_core::term::{Combinator, Term, View, prelude};

/// The term with each `$name` replaced by its compiled form.
fn compile(term: &Term) -> Term {
    term.replace(|part| match part.view() {
        View::Name(name, _) => Some(compile(&prelude::compiled(name).unwrap())),
        _ => None,
    })
}

/// Checks the lambda terms and the compiled forms alike.
#[track_caller]
fn check(source: &str, expected: &str) {
    let term: Term = source.parse().unwrap();
    for term in [compile(&term), term] {
        assert_eq!(term.normalize().unwrap(), expected.parse().unwrap(), "{source}");
    }
}

#[track_caller]
fn check_number(source: &str, expected: u64) {
    check(&format!("{source} + 0"), &expected.to_string());
}

#[track_caller]
fn check_list(source: &str, expected: &[u64]) {
    let items = expected.iter().rev().fold("end".into(), |rest, n| format!("item {n} ({rest})"));
    check(&format!("$foldr (n->item (n + 0)) end ({source})"), &items);
}

fn list(items: &str) -> String {
    items.split_whitespace().rev().fold("$nil".into(), |rest, x| format!("($cons {x} {rest})"))
}

#[test]
fn there_are_68_names_of_at_most_3148_applications() {
    assert_eq!(prelude::names().count(), 68);
    let mut applications = 0;
    for name in prelude::names() {
        for part in compile(&prelude::get(name).unwrap()).subterms() {
            use Combinator::*;
            match part.view() {
                View::App(..) => applications += 1,
                View::Combinator(S | K | I | B | C | F | T | Y) => {}
                other => panic!("${name} holds {other:?}"),
            }
        }
    }
    assert!(applications <= 3148, "{applications}");
}

#[test]
fn an_unknown_name_gets_the_nearest() {
    for (typed, meant) in [("quiksort", "$quicksort"), ("lenght", "$length"), ("head", "$hd")] {
        let error = format!("K ${typed}").parse::<Term>().unwrap_err();
        assert!(error.to_string().contains(meant), "{error}");
        assert_eq!(error.span(), Some(2..3 + typed.len()));
    }
}

#[test]
fn arithmetic_agrees_with_rust() {
    let truth = |holds: bool| if holds { "yes" } else { "no" };
    for m in 0..8_u64 {
        check_number(&format!("$succ {m}"), m + 1);
        check_number(&format!("$pred {m}"), m.saturating_sub(1));
        check_number(&format!("$neval {m}"), m);
        check_number(&format!("$div2 {m}"), m / 2);
        check_number(&format!("$fst ($divrem2 {m})"), m / 2);
        check_number(&format!("$fact {m}"), (1..=m).product());
        check_number(&format!("$fib {m}"), (0..m).fold((0, 1), |(a, b), _| (b, a + b)).0);
        check(&format!("$snd ($divrem2 {m}) yes no"), truth(m % 2 == 1));
        check(&format!("$iszero {m} yes no"), truth(m == 0));
        for n in 0..6 {
            check_number(&format!("$plus {m} {n}"), m + n);
            check_number(&format!("$sub {m} {n}"), m.saturating_sub(n));
            check_number(&format!("$times {m} {n}"), m * n);
            check_number(&format!("$fdiv {m} {}", n + 1), m / (n + 1));
            check_number(&format!("$cdiv {m} {}", n + 1), m.div_ceil(n + 1));
            let order = [m == n, m < n, m <= n, m > n, m >= n];
            for (name, holds) in ["eq", "less", "lesseq", "greater", "greatereq"].iter().zip(order)
            {
                check(&format!("${name} {m} {n} yes no"), truth(holds));
            }
        }
    }
    check_number("$tnpo 1", 0);
    check_number("$tnpo 5", 5);
    check_list("$map (bit->bit 1 0) ($tobinle 12)", &[0, 0, 1, 1]);
    check_list("$map (bit->bit 1 0) ($tobinbe 12)", &[1, 1, 0, 0]);
    check_list("$map (bit->bit 1 0) ($tobinbe 0)", &[0]);
    check("f ($and $t $f a b) ($or $f $t a b) ($not $t a b)", "f b a b");
}

#[test]
fn lists() {
    let xs = list("3 1 4 2");
    check_list("$exlist2", &[2, 0, 7, 5, 1, 3, 6]);
    check_list(&format!("$append $exlist1 ($tl {xs})"), &[0, 1, 2, 1, 4, 2]);
    check_list(&format!("$rev ($leval {xs})"), &[2, 4, 1, 3]);
    check_list(&format!("$take 9 {xs}"), &[3, 1, 4, 2]);
    check_list(&format!("$drop 3 {xs}"), &[2]);
    check_list(&format!("$drop 9 {xs}"), &[]);
    check_list(&format!("$partition ($less 2) {xs} $append"), &[3, 4, 1, 2]);
    check_list(&format!("$quicksort $less {xs}"), &[1, 2, 3, 4]);
    check_list(&format!("$zipwith $plus {xs} $exlist1"), &[3, 2, 6]);
    check_list(&format!("$map $snd ($zip $exlist1 {xs})"), &[3, 1, 4]);
    check_list("$take 6 ($diagapp ($natsfrom 1))", &[1, 2, 1, 3, 4, 1]);
    for (name, value) in [("length", 4), ("sum", 10), ("last", 2), ("hd", 3), ("nth 2", 4)] {
        check_number(&format!("${name} {xs}"), value);
    }
    let xs = list("a b c");
    check(&format!("$foldl f z {xs}"), "f (f (f z a) b) c");
    check(&format!("$foldl1 f {xs}"), "f (f a b) c");
    check(&format!("$foldr1 f {xs}"), "f a (f b c)");
}

#[test]
fn interpreters_and_enumerations() {
    check(&format!("$jot {} a b c", list("$t $t $t $f $f")), "a c");
    check(&format!("$rjot {} a b c", list("$f $f $t $t $t")), "a c");
    check(&format!("$runblc {} I a b", list("$t $t $t $t $t $f $f $t $f $f $t")), "b a");
    check("$nth 5 $allsk a b c d", "c");
    check("$nth 7 $allski a b c d", "b d");
    check("$nth 9 $allskibc a b c d", "b d");
}

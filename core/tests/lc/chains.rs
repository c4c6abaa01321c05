use fastrand::Rng;
use zxski_core::{
    ErrorKind, Result,
    term::{Limits, Term},
};

use crate::{read, show, terms};

const DEFINITIONS: &str =
    "let id = \\x -> x\nlet pick = \\a b -> b\nlet loop = (\\w -> w w) (\\w -> w w)\n";

fn check(chain: &str) -> Result<()> {
    read(&format!("{DEFINITIONS}{chain}"))?.chains[0].check()
}

#[test]
fn each_kind_of_step_is_accepted() {
    for steps in [
        "\\x -> x =a> \\y -> y",
        "pick u =d> (\\a b -> b) u =b> \\b -> b",
        "(\\x -> x) ((\\y -> y) a) =b> (\\x -> x) a",
        "\\x y -> f x y =e> \\x -> f x =e> f",
        "pick (id a) =n> \\b -> b",
        "pick (id a) =p> pick a",
        "pick loop a =~> a",
        "pick (id a) (id b) =*> pick a (id b) =*> pick a b =*> pick a b",
        "f loop (id (id a)) =*> f loop a",
        "(\\x -> x x) (id a) =*> a (id a)",
        "pick (id a) (id b) =n*> id b",
        "pick (id a) (id b) =p*> (\\b -> b) b",
        "id (\\y -> id y) =n:w> \\y -> id y",
        "id (f loop) =n:h> f loop",
        "id a =n*:s> a",
        "a <b= (\\x -> x) a <*= id id a",
        "S K K a =*> a",
        "2 f =n> \\x -> f (f x)",
    ] {
        assert_eq!(check(&format!("conf c : {steps}")), Ok(()), "{steps}");
    }
}

#[test]
fn a_wrong_step_is_named_and_placed_and_shows_what_it_could_give() {
    for (start, step, help) in [
        ("(\\a b -> b) u v", "=b> v", "`(λb.b) v`"),
        ("(\\x -> x) ((\\y -> f) a)", "=b> f", "`(λy.f) a`, or `(λx.x) f`"),
        ("id a", "=b> a", "`=d>` first"),
        ("(\\x y -> x) y", "=b> \\y -> y", "`λy1.y`"),
        ("(\\x y -> x) a", "=b> \\z -> a", "`=a>`"),
        ("\\x y -> x", "=a> \\x y -> y", "differ"),
        ("id", "=d> pick", "`λx.x`"),
        ("\\x -> x x", "=e> x", "no such"),
        ("pick (id a)", "=n> pick a", "`λb.b`"),
        ("pick (id a)", "=p> \\b -> b", "`(λa.λb.b) a`"),
        ("id id a", "=~> id a", "`a`"),
        ("a", "=*> id a", "`a`"),
        ("loop", "=*> a", "gives"),
        ("pick loop a", "=p*> a", "gives"),
        ("id (f (id a))", "=n:w> f (id a)", ""),
        ("id (\\y -> id y)", "=n:h> \\y -> id y", ""),
    ] {
        let text = format!("{DEFINITIONS}conf mine : {start}\n  {step}\n");
        let error = read(&text).unwrap().chains[0].check().unwrap_err();
        assert_eq!((error.kind(), &text[error.span().unwrap()]), (ErrorKind::Runtime, step));
        assert!(error.to_string().contains("`mine`"), "{error}");
        assert!(error.help().unwrap_or_default().contains(help), "{step}: {:?}", error.help());
    }
}

#[test]
fn eval_must_finish_and_nothing_is_named_twice() {
    assert!(check("eval e : id id =d> (\\x -> x) id").unwrap_err().to_string().contains("further"));
    assert_eq!(check("eval e : loop =~> loop").unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!(check("eval e : a\neval e : b").unwrap_err().kind(), ErrorKind::Name);
    assert_eq!(check("let id = a\neval e : a").unwrap_err().kind(), ErrorKind::Name);
}

#[test]
fn any_series_of_reductions_is_found() {
    let mut rng = Rng::with_seed(13);
    for _ in 0..terms::rounds(300) {
        let text = terms::random(&mut rng, 5, &["a", "b"], &[]).replace(['T', 'R', '+', '7'], "I");
        let start: Term = text.parse().unwrap();
        let mut end = start.clone();
        for _ in 0..rng.usize(..5) {
            let Some(place) = rng.choice(end.redexes()) else { break };
            end = end.contract(place, Limits::default()).unwrap();
        }
        let chain = format!("conf c : {} =*> {}", show(&start), show(&end));
        assert_eq!(check(&chain), Ok(()), "{chain}");
    }
}

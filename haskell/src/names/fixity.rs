//! Groups a row of operators by their fixities.

use super::resolver::Resolver;
use crate::{
    depth::deep,
    error::{Problem, Result, Span},
    syntax::tree::{Associativity, Expr, ExprKind, Fixity, Name, Piece},
};

pub enum Grouped<'a> {
    Operand(&'a Expr),
    /// The operand that a section lacks.
    Gap(Span),
    Negate(Span, Box<Grouped<'a>>),
    Binary(&'a Name, Box<[Grouped<'a>; 2]>, Span),
}

impl Grouped<'_> {
    pub fn span(&self) -> Span {
        match self {
            Grouped::Operand(operand) => operand.span,
            Grouped::Gap(span) | Grouped::Negate(span, _) | Grouped::Binary(_, _, span) => *span,
        }
    }
}

const NEGATION: Fixity = Fixity { associativity: Associativity::Left, precedence: 6 };

/// An operator that waits for its right operand.
type Waiting<'a> = Option<(&'a str, Fixity)>;

fn describe(name: &str, fixity: Fixity) -> String {
    let keyword = match fixity.associativity {
        Associativity::Left => "infixl",
        Associativity::Right => "infixr",
        Associativity::None => "infix",
    };
    format!("`{name}` ({keyword} {})", fixity.precedence)
}

fn clash(left: (&str, Fixity), right: (&str, Fixity), span: Span) -> Box<Problem> {
    let (left, right) = (describe(left.0, left.1), describe(right.0, right.1));
    Problem::syntax(format!("{right} cannot follow {left} without parentheses"), span)
        .help("add parentheses to say which comes first")
}

impl Resolver<'_> {
    pub(super) fn group<'a>(&self, mut pieces: &'a [Piece]) -> Result<Grouped<'a>> {
        let end = pieces.last().map(Piece::span).unwrap_or_default();
        self.right_operand(None, &mut pieces, end)
    }

    /// Refuses a left side such as `x : xs ++ ys`, in which the operator that is being defined
    /// would not be the outermost.
    pub(super) fn check_infix_left_side(&self, defined: &Name, patterns: &[Expr]) -> Result<()> {
        for (pattern, side) in patterns.iter().zip([Associativity::Left, Associativity::Right]) {
            let (ExprKind::Operators(pieces), Ok(outer)) = (&pattern.kind, self.fixity(defined))
            else {
                continue;
            };
            for piece in pieces {
                let Piece::Operator(name) = piece else { continue };
                let inner = self.fixity(name)?;
                let is_chained = inner == outer && inner.associativity == side;
                if inner.precedence <= outer.precedence && !is_chained {
                    let message = format!("`{name}` does not bind more tightly than `{defined}`");
                    return Err(Problem::syntax(message, pattern.span)
                        .help("put parentheses round this pattern"));
                }
            }
        }
        Ok(())
    }

    /// Takes from `rest` all that binds more tightly than `waiting`.
    fn right_operand<'a>(
        &self,
        waiting: Waiting,
        rest: &mut &'a [Piece],
        end: Span,
    ) -> Result<Grouped<'a>> {
        let mut left = match rest.split_first() {
            Some((Piece::Operand(operand), after)) => {
                *rest = after;
                Grouped::Operand(operand)
            }
            Some((&Piece::Negation(span), after)) => {
                if let Some(waiting) = waiting.filter(|(_, fixity)| fixity.precedence >= 6) {
                    return Err(clash(waiting, ("-", NEGATION), span)
                        .help("put parentheses round a negative number, as in `2 * (-3)`"));
                }
                *rest = after;
                let operand = deep(|| self.right_operand(Some(("-", NEGATION)), rest, end))?;
                Grouped::Negate(span.to(operand.span()), Box::new(operand))
            }
            Some((Piece::Operator(name), _)) => Grouped::Gap(name.span),
            None => Grouped::Gap(end),
        };
        while let Some((Piece::Operator(name), after)) = rest.split_first() {
            let fixity = self.fixity(name)?;
            if let Some((before, other)) = waiting {
                let is_level = other.precedence == fixity.precedence;
                let way = fixity.associativity;
                if is_level && (other.associativity != way || way == Associativity::None) {
                    return Err(clash((before, other), (&name.text, fixity), name.span));
                }
                if other.precedence > fixity.precedence || (is_level && way == Associativity::Left)
                {
                    break;
                }
            }
            *rest = after;
            let right = deep(|| self.right_operand(Some((&name.text, fixity)), rest, end))?;
            let span = left.span().to(right.span());
            left = Grouped::Binary(name, Box::new([left, right]), span);
        }
        Ok(left)
    }
}

//! Number literals, also in feet and inches.

use super::TokenKind;
use crate::report::Report;
use crate::{Code, Span};

const FOOT: (&[char], f64) = (&['\'', '’'], 0.3048);
const INCH: (&[char], f64) = (&['"', '”'], 0.0254);

/// The literal at the start of `text`, and its length in bytes.
pub(super) fn scan(text: &str) -> (TokenKind, usize) {
    let taken = |rest: &str| text.len() - rest.len();
    let (value, rest) = decimal(text).expect("the lexer saw a digit");
    // Exported meshes are mostly numbers, so spare them the search for a unit.
    if !rest.starts_with([',', '\r', '\n', ')', ']']) {
        if let Some((feet, rest)) = measure(text, FOOT) {
            // A hyphen with no space round it is part of the literal.
            let after = rest.strip_prefix('-').unwrap_or_else(|| rest.trim_start_matches([' ', '\t']));
            let (inches, rest) = measure(after, INCH).unwrap_or((0.0, rest));
            return (TokenKind::Real(feet + inches), taken(rest));
        }
        if let Some((inches, rest)) = measure(text, INCH) {
            return (TokenKind::Real(inches), taken(rest));
        }
    }
    let is_integer = text[..taken(rest)].bytes().all(|byte| byte.is_ascii_digit());
    (if is_integer { TokenKind::Integer(value) } else { TokenKind::Real(value) }, taken(rest))
}

/// Reports a literal that does not fit its type.
pub(super) fn check(kind: TokenKind, span: Span, report: &mut Report) -> TokenKind {
    match kind {
        TokenKind::Integer(value) | TokenKind::Real(value) if !value.is_finite() => {
            report.error(span, "this is not a finite number");
            TokenKind::Invalid
        }
        TokenKind::Integer(value) if value > f64::from(i32::MAX) => {
            report.add(Code::LargeInteger, span, "this integer does not fit in 32 bits, and is taken as a real");
            TokenKind::Real(value)
        }
        _ => kind,
    }
}

/// `2`, `2.5`, `3/4` or `2 3/4` and a unit sign, in metres.
fn measure<'a>(text: &'a str, (signs, metres): (&[char], f64)) -> Option<(f64, &'a str)> {
    let (first, rest) = decimal(text)?;
    let (amount, rest) = fraction(text)
        .or_else(|| fraction(rest.trim_start_matches([' ', '\t'])).map(|(part, rest)| (first + part, rest)))
        .unwrap_or((first, rest));
    Some((amount * metres, rest.strip_prefix(signs)?))
}

fn fraction(text: &str) -> Option<(f64, &str)> {
    let (numerator, rest) = decimal(text)?;
    let (denominator, rest) = decimal(rest.strip_prefix('/')?)?;
    Some((numerator / denominator, rest))
}

fn decimal(text: &str) -> Option<(f64, &str)> {
    fn digits(text: &str) -> &str {
        text.trim_start_matches(|c: char| c.is_ascii_digit())
    }
    let mut rest = digits(text);
    rest = rest.strip_prefix('.').map_or(rest, digits);
    if let Some(exponent) = rest.strip_prefix(['e', 'E']) {
        let exponent = exponent.strip_prefix(['+', '-']).unwrap_or(exponent);
        if digits(exponent).len() < exponent.len() {
            rest = digits(exponent);
        }
    }
    Some((text[..text.len() - rest.len()].parse().ok()?, rest))
}

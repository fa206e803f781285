//! Trigonometry in degrees, exact where the true value is a round number and the same on every machine.

use std::f64::consts::{FRAC_1_SQRT_2, PI};

use crate::{Affine, Affine2, Matrix, Vector, Vector2};

/// The sine. NaN for an angle that is not finite.
#[inline]
pub fn sin(degrees: f64) -> f64 {
    let (quarters, rest) = reduce(degrees);
    sin_of(quarters, rest)
}

/// The cosine. NaN for an angle that is not finite.
#[inline]
pub fn cos(degrees: f64) -> f64 {
    let (quarters, rest) = reduce(degrees);
    sin_of(quarters.wrapping_add(1), rest)
}

/// The same bits as [`sin`] and [`cos`].
#[inline]
pub fn sin_cos(degrees: f64) -> (f64, f64) {
    let (quarters, rest) = reduce(degrees);
    (sin_of(quarters, rest), sin_of(quarters.wrapping_add(1), rest))
}

/// The unit vector at an angle from the x axis.
pub fn heading(degrees: f64) -> Vector2 {
    let (sin, cos) = sin_cos(degrees);
    Vector2::new(cos, sin)
}

/// Counter-clockwise, in the plane.
pub fn turn(degrees: f64) -> Affine2 {
    Affine2::from_cols(heading(degrees), heading(degrees).perp(), Vector2::ZERO)
}

/// The tangent. Infinite at odd multiples of 90.
#[inline]
pub fn tan(degrees: f64) -> f64 {
    let (sin, cos) = sin_cos(degrees);
    sin / cos + 0.0
}

/// The direction of `(x, y)`, from -180 to 180.
pub fn atan2(y: f64, x: f64) -> f64 {
    libm::atan2(y, x) / PI * 180.0
}

/// A turn about an axis through the origin, counter-clockwise seen from the axis's tip. A zero axis turns nothing.
#[inline]
pub fn rotation(axis: Vector, degrees: f64) -> Affine {
    let Some(axis) = (axis / axis.abs().max_element()).try_normalize() else { return Affine::IDENTITY };
    let (sin, cos) = sin_cos(degrees);
    // Splitting off the part along the axis keeps a coordinate axis exactly where it is.
    let turn = |v: Vector| {
        let along = axis * axis.dot(v);
        along + (v - along) * cos + axis.cross(v) * sin
    };
    Affine::from_mat3(Matrix::from_cols(turn(Vector::X), turn(Vector::Y), turn(Vector::Z)))
}

/// Whole quarter turns, and exactly what remains: about 45 degrees at most, either way.
#[inline]
fn reduce(degrees: f64) -> (u64, f64) {
    // Adding this rounds to a whole number and leaves it in the low bits.
    const ROUNDER: f64 = (3u64 << 51) as f64;
    let degrees = if degrees.abs() < 1e14 { degrees } else { within_a_turn(degrees) };
    let rounded = degrees * (1.0 / 90.0) + ROUNDER;
    (rounded.to_bits(), degrees - (rounded - ROUNDER) * 90.0)
}

#[cold]
fn within_a_turn(degrees: f64) -> f64 {
    libm::fmod(degrees, 360.0)
}

#[inline]
fn sin_of(quarters: u64, rest: f64) -> f64 {
    let x = rest * (PI / 180.0);
    let square = x * x;
    let value = if rest.abs() == 45.0 {
        if quarters & 1 == 0 { FRAC_1_SQRT_2.copysign(rest) } else { FRAC_1_SQRT_2 }
    } else if quarters & 1 == 1 {
        1.0 + square * polynomial(square, &const { taylor(2) })
    } else if rest.abs() == 30.0 {
        0.5f64.copysign(rest)
    } else {
        x + x * square * polynomial(square, &const { taylor(3) })
    };
    // Adding zero turns a negative zero into a positive one.
    f64::from_bits(value.to_bits() ^ ((quarters & 2) << 62)) + 0.0
}

/// -1/n!, 1/(n+2)!, and so on. Within 45 degrees, what eight terms leave out is below rounding.
const fn taylor(first: usize) -> [f64; 8] {
    let mut terms = [0.0; 8];
    let (mut n, mut factorial) = (1, -1.0);
    while n < first + 15 {
        factorial *= n as f64;
        if n >= first && (n - first).is_multiple_of(2) {
            terms[(n - first) / 2] = 1.0 / factorial;
            factorial = -factorial;
        }
        n += 1;
    }
    terms
}

/// Estrin's scheme, whose products do not wait for each other.
#[inline]
fn polynomial(x: f64, c: &[f64; 8]) -> f64 {
    let x2 = x * x;
    (c[0] + c[1] * x) + x2 * (c[2] + c[3] * x) + x2 * x2 * ((c[4] + c[5] * x) + x2 * (c[6] + c[7] * x))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn round_values_are_exact_in_every_turn() {
        for turn in [-720.0, 0.0, 360.0, 3.6e12, 3.6e15] {
            assert_eq!([0.0, 30.0, 90.0, 150.0, 210.0].map(|a| sin(turn + a)), [0.0, 0.5, 1.0, 0.5, -0.5]);
            assert_eq!([60.0, 120.0, 180.0, 270.0].map(|a| cos(turn + a)), [0.5, -0.5, -1.0, 0.0]);
            assert_eq!([45.0, 135.0, 225.0].map(|a| tan(turn + a)), [1.0, -1.0, 1.0]);
        }
        assert!([sin(180.0), cos(90.0), tan(180.0)].iter().all(|zero| zero.to_bits() == 0));
        assert!(tan(90.0).is_infinite());
        assert!(sin(f64::INFINITY).is_nan() && cos(f64::NAN).is_nan());
    }

    #[test]
    fn other_values_agree_with_radians() {
        for step in -18_000..18_000 {
            let degrees = f64::from(step) * 0.01;
            let (want_sin, want_cos) = libm::sincos(degrees.to_radians());
            let (sin, cos) = sin_cos(degrees);
            assert!((sin - want_sin).abs() < 5e-16 && (cos - want_cos).abs() < 5e-16, "{degrees}");
        }
    }

    #[test]
    fn rotations_are_right_handed() {
        assert_eq!(rotation(Vector::Z * 1e300, 90.0).transform_point3(Vector::X), Vector::Y);
        assert_eq!(rotation(Vector::X, 17.0).transform_point3(Vector::X), Vector::X);
        assert!(rotation(Vector::ONE, 120.0).transform_point3(Vector::X).distance(Vector::Y) < 1e-15);
        assert_eq!(rotation(Vector::ZERO, 10.0), Affine::IDENTITY);
    }
}

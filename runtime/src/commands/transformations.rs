//! Moving, scaling and turning the local frame, and taking that back.

use transom_frontend::builtins::Keyword;
use transom_geometry::{Affine, Vector, Vector2, angle};

use super::Arguments;
use crate::Runtime;
use crate::fault::Outcome;

#[inline]
fn push(runtime: &mut Runtime, transform: Affine) -> Outcome {
    runtime.scene.stack.push(transform, runtime.meter)
}

macro_rules! along_axes {
    ($($axis:ident: $add:ident $mul:ident $rot:ident;)*) => {$(
        pub fn $add(runtime: &mut Runtime, arguments: &Arguments) -> Outcome {
            runtime.scene.stack.translate(Vector::$axis * arguments.number(0)?, runtime.meter)
        }

        pub fn $mul(runtime: &mut Runtime, arguments: &Arguments) -> Outcome {
            push(runtime, Affine::from_scale(Vector::ONE - Vector::$axis + Vector::$axis * arguments.number(0)?))
        }

        pub fn $rot(runtime: &mut Runtime, arguments: &Arguments) -> Outcome {
            push(runtime, angle::rotation(Vector::$axis, arguments.number(0)?))
        }
    )*};
}

along_axes! {
    X: add_x mul_x rot_x;
    Y: add_y mul_y rot_y;
    Z: add_z mul_z rot_z;
}

pub fn add(runtime: &mut Runtime, arguments: &Arguments) -> Outcome {
    runtime.scene.stack.translate(arguments.numbers(0)?.into(), runtime.meter)
}

pub fn mul(runtime: &mut Runtime, arguments: &Arguments) -> Outcome {
    push(runtime, Affine::from_scale(arguments.numbers(0)?.into()))
}

pub fn add_2d(runtime: &mut Runtime, arguments: &Arguments) -> Outcome {
    runtime.scene.stack.translate(Vector2::from(arguments.numbers(0)?).extend(0.0), runtime.meter)
}

pub fn mul_2d(runtime: &mut Runtime, arguments: &Arguments) -> Outcome {
    push(runtime, Affine::from_scale(Vector2::from(arguments.numbers(0)?).extend(1.0)))
}

pub fn rot(runtime: &mut Runtime, arguments: &Arguments) -> Outcome {
    let (axis, degrees) = (Vector::from(arguments.numbers(0)?), arguments.number(3)?);
    if axis == Vector::ZERO {
        runtime.warn(|| "ROT has no axis, and turns nothing".into());
    }
    push(runtime, angle::rotation(axis, degrees))
}

/// Twelve numbers, row by row.
pub(super) fn matrix(arguments: &Arguments, first: usize) -> Outcome<Affine> {
    let rows: [f64; 12] = arguments.numbers(first)?;
    Ok(Affine::from_cols_array(&std::array::from_fn(|index| rows[index % 3 * 4 + index / 3])))
}

pub fn xform(runtime: &mut Runtime, arguments: &Arguments) -> Outcome {
    push(runtime, matrix(arguments, 0)?)
}

/// What lies beyond the script's own entries is left alone.
pub fn delete(runtime: &mut Runtime, arguments: &Arguments) -> Outcome {
    let length = runtime.scene.stack.len() as i64;
    let count = if arguments.keyword(0) == Some(Keyword::Top) { length } else { arguments.integer(runtime, 0)? };
    let (start, end) = match arguments.len() {
        1 => (length.saturating_sub(count.max(0)), length),
        // Backward, the entry that is named stays, as in the reference's example.
        _ => {
            let first = arguments.integer(runtime, 1)?.saturating_sub(1);
            (first.saturating_add(count.min(0)), first.saturating_add(count.max(0)))
        }
    };
    runtime.scene.stack.remove(start.clamp(0, length) as usize..end.clamp(0, length) as usize);
    Ok(())
}

pub fn count(runtime: &mut Runtime, _: &Arguments) -> Outcome<usize> {
    Ok(runtime.scene.stack.len())
}

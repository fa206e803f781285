//! Holds the JIT to the interpreter's results, and checks what kind of code it makes.

mod agreement;
mod code;
mod engines;

//! Field 2 of a data rib, which tells its type on every host. `lib/r4rs/types.scm` has the same numbers.

pub const PAIR: u8 = 0;
pub const PROCEDURE: u8 = 1;
pub const SYMBOL: u8 = 2;
pub const STRING: u8 = 3;
pub const VECTOR: u8 = 4;
pub const SINGLETON: u8 = 5;
pub const CHARACTER: u8 = 6;
/// An object of the host's, which Scheme only passes on.
pub const OPAQUE: u8 = 7;
pub const BIGNUM: u8 = 10;
pub const BYTEVECTOR: u8 = 11;
/// What a keyword means to `eval`: see `lib/r4rs/scopes.scm`.
pub const KEYWORD: u8 = 28;
pub const FLONUM: u8 = 31;
pub const RATNUM: u8 = 32;
pub const COMPNUM: u8 = 33;

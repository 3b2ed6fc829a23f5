//! From primitives to one surface that is sound as a file will hold it. The steps, in order:

pub mod batches;

mod offset;

pub mod boolean;
pub mod shells;

pub mod round;
pub mod verify;

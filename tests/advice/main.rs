//! Advice works when it is followed: each test provokes a complaint, applies every fix that is
//! offered, and finds that the job then succeeds without that complaint.

#![cfg(feature = "cli")]

mod drawing;
mod job;
mod mesh;
mod script;
mod solid;

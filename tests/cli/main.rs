//! Tests of the program, as its users run it.

mod characteristic_two;
mod classpoly;
mod conventions;
mod curves;
mod derived;
mod docs;
mod extension_fields;
mod factors;
mod invariants;
mod left_out;
mod messages;
mod orders;
mod pastes;
mod process;
mod proof;
mod rational;
mod support;
mod theta;
mod twists;

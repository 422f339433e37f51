//! Tests of the program, as its users run it.

mod characteristic_two;
mod classpoly;
mod conventions;
mod curves;
mod docs;
mod extension_fields;
mod factors;
mod files;
mod invariants;
mod launchers;
mod left_out;
mod machines;
mod messages;
mod orders;
mod outputs;
mod pastes;
mod proof;
mod rational;
mod resume;
mod support;
mod theta;
mod twists;

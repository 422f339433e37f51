//! Whether this processor has the instructions that FLINT was compiled for.
//!
//! The crate's own kernels choose their instructions at run time. FLINT fixes its own when it is built, and
//! `build.rs` lists them.

use crate::error::{Result, ensure};

/// Checks that this processor can run the FLINT that is linked in.
///
/// FLINT is compiled for one kind of processor, and dies of an illegal instruction on an older one. A program that is
/// built on one machine and run on another should call this before anything else of the crate.
///
/// ```
/// g2cm::check_processor()?;
/// # Ok::<(), g2cm::Error>(())
/// ```
pub fn check_processor() -> Result<()> {
    let needed: &[(&str, bool)] = &include!(concat!(env!("OUT_DIR"), "/flint_extensions.rs"));
    let missing: Vec<&str> = needed.iter().filter(|(_, is_present)| !is_present).map(|(name, _)| *name).collect();
    ensure!(
        missing.is_empty(),
        OutOfReach,
        "this processor lacks instructions that FLINT was built for: {}. Build again in a fresh target folder, on \
         this machine, or anywhere with enable_assembly=no CFLAGS=\"-O3 -march={}\" in the environment",
        missing.join(", "),
        level()
    );
    Ok(())
}

/// Returns the level of the x86-64 psABI to build for: v3, with AVX2, if this processor reaches it.
fn level() -> &'static str {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma") && is_x86_feature_detected!("bmi2") {
        return "x86-64-v3";
    }
    "x86-64"
}

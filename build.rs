//! Finds out which FLINT is linked, and which instructions it was built for. The C code is in the crate `shim/`.

use std::path::{Path, PathBuf};
use std::{env, fs};

/// The extensions of x86-64 that a C compiler or FLINT uses unasked, by Rust's names.
const EXTENSIONS: &str = "sse3 ssse3 sse4.1 sse4.2 sse4a popcnt lzcnt movbe bmi1 bmi2 tbm adx avx avx2 fma f16c gfni \
    avxvnni avx512f avx512vl avx512bw avx512dq avx512cd avx512ifma avx512vbmi avx512vbmi2 avx512vnni avx512bitalg \
    avx512vpopcntdq";

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let include = PathBuf::from(env::var("DEP_FLINT_INCLUDE_DIR").expect("flint3-sys names its headers"));
    let header = |name: &str| fs::read_to_string(include.join("flint").join(name)).unwrap_or_default();
    let config = header("flint-config.h");

    let has_vector_fft = defines(&config, "FLINT_HAVE_FFT_SMALL");
    println!("cargo::rustc-env=G2CM_FLINT_FFT_SMALL={has_vector_fft}");
    if !has_vector_fft {
        println!(
            "cargo::warning=this FLINT lacks its vectorised FFT (the module fft_small), so large jobs will be slower; \
             see docs/install.md"
        );
    }

    let flint_h = header("flint.h");
    let flint = flint_h.lines().find_map(|line| line.strip_prefix("#define FLINT_VERSION ")).unwrap_or("unknown");
    let others = env::var("DEP_G2CM_SHIM_VERSIONS").expect("the shim names the versions of its libraries");
    println!("cargo::rustc-env=G2CM_LIBRARIES=FLINT {}, {others}", flint.trim_matches('"'));

    let extensions = needed_extensions(&include, &config);
    println!("cargo::rustc-env=G2CM_FLINT_EXTENSIONS={}", extensions.join(" "));
    let tests = extensions.iter().map(|name| format!("({name:?}, is_x86_feature_detected!({name:?}))"));
    write("flint_extensions.rs", &format!("[{}]", tests.collect::<Vec<_>>().join(", ")));
}

fn write(name: &str, text: &str) -> PathBuf {
    let path = PathBuf::from(env::var("OUT_DIR").expect("cargo sets OUT_DIR")).join(name);
    fs::write(&path, text).expect("OUT_DIR is writable");
    path
}

fn defines(header: &str, name: &str) -> bool {
    header.contains(&format!("#define {name} 1"))
}

/// The macros that the C compiler defines under these flags.
fn predefined_macros<'a>(flags: impl Iterator<Item = &'a str>) -> String {
    let mut compiler = std::process::Command::new(cc::Build::new().get_compiler().path());
    let output = compiler.args(flags).args(["-dM", "-E"]).arg(write("empty.c", "")).output();
    String::from_utf8_lossy(&output.expect("the C compiler runs").stdout).into_owned()
}

/// The extensions that FLINT and the shim may use: by the flags of their compiler, and by FLINT's configuration.
fn needed_extensions(include: &Path, config: &str) -> Vec<&'static str> {
    if env::var("CARGO_CFG_TARGET_ARCH").as_deref() != Ok("x86_64") {
        return Vec::new();
    }
    // flint3-sys builds FLINT beside the headers that it installs. Of a system's FLINT, only `config` is known.
    let makefile = fs::read_to_string(include.join("../flint/Makefile")).unwrap_or_default();
    let flint_flags = makefile.lines().find_map(|line| line.strip_prefix("_CFLAGS:=")).unwrap_or_default();
    let shim_compiler = cc::Build::new().get_compiler();
    let macros = predefined_macros(flint_flags.split_whitespace())
        + &predefined_macros(shim_compiler.args().iter().filter_map(|flag| flag.to_str()));

    let is_needed = |name: &&str| {
        let is_configured = match *name {
            "adx" | "bmi2" => defines(config, "FLINT_HAVE_ASSEMBLY_x86_64_adx"),
            "avx2" | "fma" => defines(config, "FLINT_HAVE_FFT_SMALL"),
            _ => false,
        };
        let in_c = if *name == "bmi1" { "BMI".into() } else { name.replace('.', "_").to_uppercase() };
        is_configured || defines(&macros, &format!("__{in_c}__"))
    };
    EXTENSIONS.split_whitespace().filter(is_needed).collect()
}

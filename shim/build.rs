//! Checks the tools and libraries that a build needs, compiles `shim.c`, and links PARI.

use std::path::PathBuf;
use std::process::{Command, Stdio, exit};
use std::{env, fs};

/// A version as its major, minor and patch numbers.
type Version = [u32; 3];

/// A C library that the system must have.
struct Library {
    name: &'static str,
    header: &'static str,
    /// The macros of the header that give the version. PARI has one, with a byte for each number.
    version_macros: &'static str,
    oldest: Version,
    /// The name for the linker, and a function of the library.
    link: (&'static str, &'static str),
}

/// The oldest GMP and MPFR are those that FLINT's configure.ac accepts.
const LIBRARIES: [Library; 3] = [
    Library {
        name: "PARI",
        header: "pari/pari.h",
        version_macros: "PARI_VERSION_CODE",
        oldest: [2, 13, 0],
        link: ("pari", "pari_init"),
    },
    Library {
        name: "GMP",
        header: "gmp.h",
        version_macros: "__GNU_MP_VERSION __GNU_MP_VERSION_MINOR __GNU_MP_VERSION_PATCHLEVEL",
        oldest: [6, 2, 1],
        link: ("gmp", "mpz_init"),
    },
    Library {
        name: "MPFR",
        header: "mpfr.h",
        version_macros: "MPFR_VERSION_MAJOR MPFR_VERSION_MINOR MPFR_VERSION_PATCHLEVEL",
        oldest: [4, 1, 0],
        link: ("mpfr", "mpfr_init"),
    },
];

/// The programs that build FLINT, each with the names that it may have.
const FLINT_TOOLS: [(&str, &[&str]); 5] = [
    ("make", &["make"]),
    ("autoconf", &["autoreconf"]),
    ("automake", &["aclocal"]),
    ("libtool", &["libtoolize", "glibtoolize"]),
    ("m4", &["m4"]),
];

const PACKAGES: &str = "\
These packages hold all that a build needs:
  Debian, Ubuntu   build-essential autoconf automake libtool m4 libgmp-dev libmpfr-dev libpari-dev
  Fedora           gcc make autoconf automake libtool m4 gmp-devel mpfr-devel pari-devel
  conda-forge      c-compiler make autoconf automake libtool m4 gmp mpfr pari
  Homebrew         autoconf automake libtool gmp mpfr pari
If a library lies where the compiler does not look, name its folders in CPATH and LIBRARY_PATH.";

fn main() {
    println!("cargo::rerun-if-changed=shim.c");
    println!("cargo::rerun-if-env-changed=CPATH");

    if let Err(faults) = check_machine() {
        eprintln!("g2cm cannot be built here:\n  - {}\n{PACKAGES}", faults.join("\n  - "));
        exit(1);
    }
    compiler().file("shim.c").compile("g2cm_shim");
    // GNU's linker looks for the symbols of a static PARI only in the libraries that follow it.
    for library in ["pari", "gmp", "m"] {
        println!("cargo::rustc-link-lib={library}");
    }
}

/// Finds all that is missing at once. If nothing is, it tells the crate `g2cm` the versions of the libraries.
fn check_machine() -> Result<(), Vec<String>> {
    check_target().and_then(|()| check_compiler()).map_err(|fault| vec![fault])?;

    let mut faults = Vec::new();
    if env::var_os("CARGO_CFG_G2CM_SYSTEM_FLINT").is_none() {
        let missing = FLINT_TOOLS.iter().filter(|(_, programs)| !programs.iter().any(|program| runs(program)));
        faults.extend(missing.map(|(name, _)| format!("{name} was not found, and FLINT's build needs it")));
    }
    let mut versions = Vec::new();
    for library in &LIBRARIES {
        match library.check() {
            Ok(version) => versions.push(format!("{} {}", library.name, dotted(version))),
            Err(fault) => faults.push(fault),
        }
    }
    println!("cargo::metadata=VERSIONS={}", versions.join(", "));
    if faults.is_empty() { Ok(()) } else { Err(faults) }
}

fn check_target() -> Result<(), String> {
    let setting = |name: &str| env::var(format!("CARGO_CFG_TARGET_{name}")).unwrap_or_default();
    let is_served = setting("FAMILY") == "unix" && setting("POINTER_WIDTH") == "64" && setting("ENDIAN") == "little";
    is_served.then_some(()).ok_or("the target must be a Unix on a little-endian processor of 64 bits".into())
}

fn check_compiler() -> Result<(), String> {
    let fault = |message| format!("the C compiler, which CC names, cannot build a program with CFLAGS: {message}");
    link("_Atomic int status;\nint main(void) { return status; }\n", &[]).map_err(fault)
}

impl Library {
    /// The version of the library, or what is wrong with it.
    fn check(&self) -> Result<Version, String> {
        let Self { name, header, oldest, link: (file, function), .. } = self;
        let version = self.version().ok_or(format!("{name} was not found: there is no header {header}"))?;
        if version < *oldest {
            return Err(format!("{name} is {}, but {} or later is needed", dotted(version), dotted(*oldest)));
        }
        let program =
            format!("#include <{header}>\nvoid *volatile f = &{function};\nint main(void) {{ return !f; }}\n");
        link(&program, &[&format!("-l{file}"), "-lgmp", "-lm", "-ldl", "-lpthread"])
            .map_err(|message| format!("{name} has its header, but its library cannot be linked: {message}"))?;
        Ok(version)
    }

    /// The version by the header. The preprocessor gives it, since a program for another processor could not run.
    fn version(&self) -> Option<Version> {
        let probe = write_probe(&format!("#include <{}>\nG2CM_VERSION {}\n", self.header, self.version_macros));
        let text =
            String::from_utf8_lossy(&compiler().file(probe).cargo_warnings(false).try_expand().ok()?).into_owned();
        // The preprocessor may put lines of its own between the numbers.
        let lines = text.rsplit_once("G2CM_VERSION")?.1.lines().filter(|line| !line.starts_with('#'));
        let numbers: Vec<u32> = lines.flat_map(str::split_whitespace).flat_map(str::parse).collect();
        match numbers[..] {
            [code] => Some([code >> 16, code >> 8 & 255, code & 255]),
            _ => numbers.try_into().ok(),
        }
    }
}

fn dotted([major, minor, patch]: Version) -> String {
    format!("{major}.{minor}.{patch}")
}

fn runs(program: &str) -> bool {
    Command::new(program).arg("--version").stdout(Stdio::null()).stderr(Stdio::null()).status().is_ok()
}

/// The C compiler of the target. It also sees the GMP and MPFR of the crate gmp-mpfr-sys, if the build uses those.
fn compiler() -> cc::Build {
    let mut build = cc::Build::new();
    build.includes(env::var_os("DEP_GMP_INCLUDE_DIR"));
    build
}

fn write_probe(source: &str) -> PathBuf {
    let path = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR")).join("probe.c");
    fs::write(&path, source).expect("OUT_DIR is writable");
    path
}

/// Compiles and links a program. A failure gives the compiler's message.
fn link(source: &str, libraries: &[&str]) -> Result<(), String> {
    let probe = write_probe(source);
    let mut command = compiler().warnings(false).try_get_compiler().map_err(|error| error.to_string())?.to_command();
    command.arg(&probe).arg("-o").arg(probe.with_extension("out"));
    command.args(env::var("DEP_GMP_LIB_DIR").map(|folder| format!("-L{folder}")));
    command.args(env::var("LDFLAGS").unwrap_or_default().split_whitespace()).args(libraries);
    let output = command.output().map_err(|error| format!("{}: {error}", command.get_program().display()))?;
    output.status.success().then_some(()).ok_or_else(|| String::from_utf8_lossy(&output.stderr).trim().into())
}

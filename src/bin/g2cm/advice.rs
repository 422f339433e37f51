//! The library gives its advice in words, since it also serves Python and Rust. The program names its own options.

/// The phrases of the library that speak of an option, each with the words for it on the command line.
const PHRASES: &[(&str, &str)] = &[
    ("use the analytic method", "use --method analytic"),
    ("or the lll method", "or --method lll"),
    ("ask for a proof to check it", "use --prove"),
    ("as JSON or in the binary format", "with --format json or --format binary"),
    ("a single root belongs to the lll method", "--single-root belongs to --method lll"),
    ("no field is given, and the list of curves is empty", "give a FIELD such as 5,46,449, or --curve with --modulus"),
    (
        "give a field such as 5,46,449, or class polynomials, or a least degree",
        "give a FIELD such as 5,46,449, or --from FILE, or --min-degree M",
    ),
    ("an exact index cannot be used with a greatest index", "--index cannot be used with --max-index"),
    ("can be named only for a given prime", "can be named only for a given prime: --order needs --prime"),
    ("a size in bits cannot be used with a given prime", "--bits cannot be used with --prime"),
    (
        "a size in bits needs a count, and cannot be used with all curves",
        "--bits cannot be used with --all; use --count",
    ),
    (
        "a least degree stands in place of a field, and cannot be used with one or with class polynomials",
        "--min-degree stands in place of a field, and cannot be used with a FIELD or with --from",
    ),
    (
        "a modulus needs a given prime or a Weil polynomial, and cannot be used with a size in bits or a base field",
        "--modulus needs --prime or --weil, and cannot be used with --bits",
    ),
    ("a work folder and a memory budget need a proof", "--work-dir and --memory need --prove"),
    ("primes belong to", "--prime belongs to"),
    ("a work folder belongs to", "--work-dir belongs to"),
    ("a memory budget belongs to", "--memory belongs to"),
];

/// The start of the sentence in which the library names a finite field that would serve.
const LEAST_FIELD: &str = "the least field that has them is ";

/// Returns a message of the library with the options of the program in place of the words for them.
pub fn with_options(message: &str) -> String {
    if let Some((cause, field)) = message.split_once(LEAST_FIELD)
        && let Some(size) = field.strip_prefix("GF(").and_then(|rest| rest.strip_suffix(')'))
    {
        return format!("{cause}{LEAST_FIELD}--prime {size}");
    }
    PHRASES.iter().fold(message.into(), |message, (words, option)| message.replace(words, option))
}

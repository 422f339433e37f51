//! The library gives its advice in words, since it also serves Python and Rust. The program names its own options.

/// Each phrase of the library, with what a user of the program types for it.
const PHRASES: [(&str, &str); 5] = [
    ("use the analytic method", "use --method analytic"),
    ("or the lll method", "or --method lll"),
    ("use Streng's invariants", "use --invariants streng"),
    ("ask for a proof to check it", "use --prove"),
    ("as JSON or in the binary format", "with --format json or --format binary"),
];

/// The sentence that ends with a finite field which would serve.
const LEAST_FIELD: &str = "the least field that has them is ";

/// A message of the library, with the options of the program in its advice.
pub fn with_options(message: &str) -> String {
    if let Some((cause, field)) = message.split_once(LEAST_FIELD)
        && let Some(size) = field.strip_prefix("GF(").and_then(|rest| rest.strip_suffix(')'))
    {
        return format!("{cause}{LEAST_FIELD}--prime {size}");
    }
    PHRASES.iter().fold(message.into(), |message, (words, option)| message.replace(words, option))
}

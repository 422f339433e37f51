use proptest::prelude::*;

use crate::testing::{cases, field};
use crate::{BaseField, CmField, Context, ErrorKind, Format, Int, Stored, read_fields};

const FIELDS: [&str; 27] = [
    "5,46,449",
    "[5, 46, 449]",
    "5 46 449",
    "46,449",
    "(46; 449)",
    "x^4+46*x^2+449",
    "X**4 + 46*X**2 + 449",
    "x^{4} + 46 x^{2} + 449",
    "$x^{4}+46\\cdot x^{2}+449$",
    "t⁴ + 46t² + 449",
    "$.1^4 + 46*$.1^2 + 449",
    "(x^2+23)^2 − 80",
    "x^4 + 4*x^3 + 15*x^2 + 32*x + 64",
    "x^4/449 + 46/449*x^2 + 1",
    "x^4+0x2e*x^2+0x1c1 = 0;",
    "[449, 0, 46, 0, 1]",
    "Number Field in a with defining polynomial x^4 + 46*x^2 + 449",
    "Number Field with defining polynomial $.1^4 + 46*$.1^2 + 449 over the Rational Field",
    "bnfinit(y^4+46*y^2+449)",
    "i*sqrt(23+4*sqrt(5))",
    "I*Sqrt(23+4*Sqrt(5))",
    "i√(23+4√5)",
    "sqrt(-23-4*sqrt(5))",
    "\\mathbb{Q}(i\\sqrt{23+4\\sqrt{5}})",
    "Q(sqrt(-(23+sqrt(80))))",
    "(-23+4*5^(1/2))^(1/2)",
    "1+sqrt(5)+i*sqrt(23+4*sqrt(5))",
];

const CURVES: [&str; 6] = [
    "y^2+(x^2+x)*y=x^5+t^6*x^3+t^5*x^2+t^3*x",
    "Y^2 + (X^2 + X)Y = X^5 + a^6 X^3 + a^5 X^2 + a^3 X",
    "y² + x²y + xy + x⁵ + t⁶x³ + t⁵x² + t³x",
    "Hyperelliptic Curve defined by y^2 + (x^2 + x)*y = x^5 + $.1^6*x^3 + $.1^5*x^2 + $.1^3*x over GF(2^3)",
    "[x^5+t^6*x^3+t^5*x^2+t^3*x, x^2+x]",
    "[[0,t^3,t^5,t^6,0,1],[0,1,1]]",
];

const SAMPLES: [&[u8]; 6] = [
    include_bytes!("../../tests/data/version-1/polynomials.json"),
    include_bytes!("../../tests/data/version-1/polynomials.g2cm"),
    include_bytes!("../../tests/data/version-1/curve.json"),
    include_bytes!("../../tests/data/version-3/polynomials.json"),
    include_bytes!("../../tests/data/version-3/polynomials.g2cm"),
    include_bytes!("../../tests/data/version-4/polynomials.json"),
];

#[test]
fn one_field_is_read_from_every_spelling() {
    for text in FIELDS {
        assert_eq!(
            text.parse::<CmField>().unwrap_or_else(|error| panic!("{text}: {error}")),
            field("5,46,449"),
            "{text}"
        );
    }
    assert_eq!(
        [field("zeta5"), field("\\mathbb{Q}(\\zeta_{5})"), field("x^4+x^3+x^2+x+1")],
        [(); 3].map(|()| field("5,5,5"))
    );
}

#[test]
fn one_curve_is_read_from_every_spelling() {
    let base = BaseField::new(None, Some("t^3+t+1")).unwrap();
    let reports = CURVES.map(|text| base.curve(text).unwrap().describe(&Context::new()).unwrap().report().to_string());
    assert!(reports.iter().all(|report| *report == reports[0] && report.contains("x^4 + 4*x^3 + 15*x^2 + 32*x + 64")));
}

#[test]
fn the_name_of_a_generator_is_no_part_of_its_field() {
    let [a, b] =
        ["F.<a> = GF(49)", "F.<b> = GF(49)"].map(|text| BaseField::named(Some(text), None).unwrap().describe());
    assert_ne!(format!("{a:?}"), format!("{b:?}"));
    assert_eq!(a, b);
}

#[test]
fn numbers_are_read_exactly() {
    for text in ["2^127-1", "2**127 − 1", "0x7fffffff_ffffffff_ffffffff_ffffffff", "2^{127}-1", "2¹²⁷-1", "-(1-2^127)"]
    {
        assert_eq!(text.parse::<Int>().unwrap(), Int::power_of_two(127) - 1, "{text}");
    }
    assert_eq!(["-2^2", "2^3^2"].map(|text| text.parse::<Int>().unwrap()), [-4, 512]);
}

#[test]
fn an_error_names_its_cause() {
    let (deep, long) = (format!("{}x", "(".repeat(100)), "1+".repeat(20_000));
    for (text, cause) in [
        ("x^3+2", "not a quartic"),
        ("x^4+3*x^2+2", "reducible"),
        ("x^4-2", "not a CM field"),
        ("x^4+x+1", "not a CM field"),
        ("x^4-10*x^2+1", "not a CM field"),
        ("x^4+1", "biquadratic"),
        ("3,1", "biquadratic"),
        ("13,46,449", "does not fit"),
        ("x^4+46*y^2+449", "one variable"),
        ("x^4+46*x^2+", "character 12"),
        ("x^4+46.5*x^2+449", "must be exact"),
        ("4.0.11225.1", "LMFDB"),
        ("x^4+1/0", "division by zero"),
        ("x^(10^9)", "limit"),
        ("9^9^9^9,1", "limit"),
        ("10^40,10^60+1", "limit"),
        ("", "expected"),
        (&deep, "nested deeper"),
        (&long, "longer than"),
    ] {
        let error = text.parse::<CmField>().unwrap_err();
        assert!(error.kind() == ErrorKind::Input && error.to_string().contains(cause), "{text:.40}: {error}");
    }
}

#[test]
fn a_list_reads_the_same_however_it_was_saved() {
    let plain = "D,A,B\n5,46,449\n17,150,3177\n";
    let utf16 = |text: &str| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>();
    for bytes in [
        utf16(&plain.replace(',', "\t").replace('\n', "\r\n")),
        format!("\u{feff}{}", plain.replace(',', ";")).into_bytes(),
        format!("My fields, 2026\n\n# a comment\n{plain},,\n").into_bytes(),
        b"sep=;\r\nname;B;A\r\nk\xf6rper;449;46.0\r\n\"a;b\";\"3177\";150".to_vec(),
        b"[5,46,449] # small\rx^4+150*x^2+3177".to_vec(),
        b"id,field\n1,\"[5,46,449]\"\n2,i*sqrt(75+12*sqrt(17))\n".to_vec(),
        // An ignored column may hold anything.
        b"D,A,B,note\n5,46,449,small; cheap\n17,150,3177,a\ttab | and a bar\n".to_vec(),
        b"note,A,B\n\"two\nlines, 1,2\",46,449\n\"say \"\"#1\"\" # or\r\n\r\nnot\",150,3177\n".to_vec(),
        b"note;A;B\nopen (1,5;46;449\ncurve #2;150;3177\n".to_vec(),
        b"\"long\nname\",A,B,kind\n5\" disk,46,449,field\nx,150,3177,\"open\n".to_vec(),
        b"field,note;more\n\"[5,46,449]\",a;b\n[17,150,3177],c\n".to_vec(),
    ] {
        let fields: Vec<_> = read_fields(bytes.as_slice()).unwrap().iter().map(|row| row.field().unwrap()).collect();
        assert_eq!(fields, [field("5,46,449"), field("17,150,3177")]);
    }
}

#[test]
fn the_error_value_of_a_spreadsheet_is_no_comment() {
    let rows = read_fields("#REF!,46,449\n# 5,46,449\n13\t41\t#N/A\n####;13;41\n".as_bytes()).unwrap();
    assert_eq!(
        rows.iter().map(|row| (row.line(), row.field().is_err())).collect::<Vec<_>>(),
        [(1, true), (3, true), (4, true)]
    );
}

#[test]
fn edited_json_opens_unchanged() {
    let text = std::str::from_utf8(SAMPLES[0]).unwrap();
    let unquoted: String = text
        .split('"')
        .enumerate()
        .map(|(i, part)| if i % 2 == 0 || part.parse::<Int>().is_ok() { part.into() } else { format!("\"{part}\"") })
        .collect();
    for edited in [
        unquoted,
        format!("\u{feff}// saved\r\n{}", text.replace('\n', "\r\n")),
        text.replace("\n}", ",\n\"note\": 1,\n}"),
    ] {
        assert_eq!(Stored::read(edited.as_bytes()).unwrap(), Stored::read(SAMPLES[0]).unwrap());
    }
}

/// Returns `original` after the given edits. Each is a place, a place in `pool` and a kind, and overwrites, inserts or
/// deletes a few bytes; new bytes come from `pool`.
fn mutated(original: &[u8], pool: &[u8], edits: &[(u16, u16, u8)]) -> Vec<u8> {
    edits.iter().fold(original.to_vec(), |mut bytes, &(at, from, kind)| {
        let (at, from) = (at as usize % (bytes.len() + 1), from as usize % pool.len());
        let (removed, added) = (kind as usize % 4, kind as usize / 4 % 6);
        bytes.splice(at..bytes.len().min(at + removed), pool[from..].iter().take(added).copied());
        bytes
    })
}

fn edits() -> impl Strategy<Value = Vec<(u16, u16, u8)>> {
    prop::collection::vec(any::<(u16, u16, u8)>(), 1..4)
}

proptest! {
    #![proptest_config(cases(1500))]

    #[test]
    fn mutated_text_is_read_or_refused_as_input(pick: prop::sample::Index, edits in edits()) {
        let all = [&FIELDS[..], &CURVES].concat();
        let bytes = mutated(pick.get(&all).as_bytes(), all.concat().as_bytes(), &edits);
        let (text, base) = (String::from_utf8_lossy(&bytes), BaseField::new(None, Some("t^3+t+1")).unwrap());
        let errors = [
            text.parse::<CmField>().err(),
            text.parse::<Int>().err(),
            base.curve(&text).err(),
            BaseField::new(None, None).unwrap().curve(&text).err(),
            BaseField::new(Some(&7.into()), Some(&text)).err(),
            read_fields(bytes.as_slice()).and_then(|rows| rows[0].field()).err(),
        ];
        prop_assert!(errors.iter().flatten().all(|error| error.kind() == ErrorKind::Input), "{text}: {errors:?}");
    }

    #[test]
    fn a_mutated_result_is_refused_or_fails_its_check_or_means_the_same(pick: prop::sample::Index, edits in edits()) {
        let (sample, context) = (*pick.get(&SAMPLES), Context::new());
        let original = Stored::read(sample).unwrap().remove(0);
        let outcome = Stored::read(mutated(sample, sample, &edits).as_slice()).and_then(|mut read| match (read.remove(0), &original) {
            (own, _) if own == original => Ok(true),
            (Stored::ClassPolynomials(own), Stored::ClassPolynomials(original)) => {
                own.write(Format::Text, std::io::sink())?;
                own.verification(&[], &context).map(|_| own.components == original.components)
            }
            (Stored::Curve(own), Stored::Curve(original)) => own.verification(&context).map(|_| own.frobenius == original.frobenius),
            _ => Ok(false),
        });
        prop_assert!(outcome.as_ref().map_or_else(|error| matches!(error.kind(), ErrorKind::Input | ErrorKind::Check), |same| *same), "{outcome:?}");
    }
}

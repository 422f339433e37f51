//! Every reader of typed text must give a value, or refuse the text as bad input.
#![no_main]

use g2cm::{BaseField, CmField, Context, Coordinates, Curve, Error, ErrorKind, Int, read_fields};

fn assert_is_about_input(error: Option<Error>) {
    assert!(error.as_ref().is_none_or(|error| error.kind() == ErrorKind::Input), "{error:?}");
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text = String::from_utf8_lossy(bytes);
    assert_is_about_input(text.parse::<Int>().err());
    assert_is_about_input(text.parse::<CmField>().err());
    assert_is_about_input(BaseField::new(None, Some(&text)).err());
    assert_is_about_input(BaseField::of_input("1", Some(&text), None).err());
    for (size, modulus) in [(None, None), (None, Some("t^3+t+1")), (Some("7^2"), None)] {
        assert_is_about_input(BaseField::of_input(&text, size, modulus).and_then(|base| base.curve(&text)).err());
    }
    let binary = BaseField::new(None, Some("t^3+t+1")).unwrap();
    assert_is_about_input(binary.reconstruction_from_text(Coordinates::Moduli, &text, &Context::new()).err());

    // No curve has the order 1, so this ends soon after the polynomial is read.
    let weil = Curve::with_weil_polynomial(&text).order(1.into()).construct(&Context::new());
    assert!(weil.is_err_and(|error| matches!(error.kind(), ErrorKind::Input | ErrorKind::OutOfReach)));

    match read_fields(bytes) {
        Ok(rows) => rows.iter().take(3).for_each(|row| assert_is_about_input(row.field().err())),
        Err(error) => assert_is_about_input(Some(error)),
    }
});

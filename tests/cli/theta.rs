//! Theta class invariants in every command and format.

use std::fs;
use std::process::Command;

use crate::support::{assert_fails, assert_in_gp, data, feed, g2cm, json, succeed, text};

/// Fields, each with the value at 3 of the norm to Q of its H1, modulo 2^61 − 1, and with whether the 2-adic engine
/// serves it.
const VALUES: [(&str, u64, bool); 9] = [
    ("5,13,41", 40, true),
    ("5,46,449", 585640, true),
    ("17,86,1577", 443390715404585412, true),
    ("317,97,2273", 1187309476893289947, true),
    ("17,150,3177", 1853436580411827561, true),
    ("37,493,58089", 294079893953576233, false),
    ("41,166,6233", 1751215027734367068, true),
    ("248,386,37001", 2024301578776228731, true),
    ("89,326,25145", 1175386069365421299, true),
];

fn binary(arguments: &str) -> Vec<u8> {
    succeed(&mut g2cm(&format!("{arguments} --format binary")), b"")
}

#[test]
fn both_engines_give_the_known_values() {
    for (field, value, is_two_adic) in VALUES {
        let job = format!("classpoly {field} --invariants theta");
        let condition = format!("subst(classpols[1][1]*Mod(1, 2^61-1), x, 3) == {value}");
        assert_in_gp(&format!("{job} --over rational"), &condition);
        if is_two_adic {
            assert!(binary(&format!("{job} --method 2adic")) == binary(&format!("{job} --method analytic")), "{field}");
        }
    }
}

#[test]
fn the_script_holds_whole_polynomials_with_their_symmetry() {
    let identities = "my([H, H2, H3] = classpols[1], n = poldegree(H), bar = f -> Pol(apply(c -> subst(lift(c), 'z, -z), Vec(f))));\
        w^2 == 353 && n == 50 && polcoef(H, 0)*bar(H) == x^n*subst(H, x, 4/x) && polcoef(H, 0)*bar(H3) == -2*x^(n-1)*subst(H3, x, 4/x)\
        && polcoef(H, 0)*x*bar(H2) == x^n*(pollead(H2)*subst(H, x, 4/x) - 4/x*subst(H2, x, 4/x))";
    assert_in_gp("classpoly 17,150,3177 --invariants theta", &format!("(() -> {identities})()"));
    assert_in_gp(
        "classpoly 17,150,3177 --invariants theta --factor",
        "#classpols == 2 && Set([#nffactor(z.mod, c[1])[, 1] | c <- classpols]) == [1]",
    );
}

#[test]
fn every_stored_form_converts_to_every_other_and_verifies() {
    for options in
        ["", "--factor", "--one-component", "--integral", "--over rational", "--over rational --integral --factor"]
    {
        let job = format!("classpoly 17,150,3177 --invariants theta {options}");
        let forms =
            ["binary", "json", "text"].map(|format| succeed(&mut g2cm(&format!("{job} --format {format}")), b""));
        for stored in &forms[..2] {
            for (format, expected) in ["binary", "json", "text"].iter().zip(&forms) {
                assert!(succeed(&mut g2cm(&format!("convert - --format {format}")), stored) == *expected, "{options}");
            }
        }
        succeed(&mut g2cm("verify - --prime 47653"), &forms[0]);
        succeed(&mut g2cm("curve --from - --bits 64"), &forms[0]);
    }
}

#[test]
fn a_change_in_either_half_of_a_json_file_is_found() {
    let file = json("classpoly 17,150,3177 --invariants theta");
    for place in ["H1/u/3", "H1/t/47", "H2hat/s/0", "H2hat/v/24", "H3hat/u/30"] {
        let mut changed = file.clone();
        *changed.pointer_mut(&format!("/components/0/{place}")).unwrap() = "12345".into();
        assert_fails(&mut g2cm("verify -"), changed.to_string().as_bytes(), 1, "error");
    }
}

#[test]
fn the_samples_of_version_2_open_whole() {
    for name in ["polynomials.json", "polynomials.g2cm"] {
        let converted = succeed(g2cm(&format!("convert {name} --format gp")).current_dir(data("version-2")), b"");
        assert_eq!(converted, text("classpoly 13,45,425 --invariants theta --factor --format gp").as_bytes());
    }
}

#[test]
fn what_theta_class_invariants_do_not_serve_is_refused() {
    let curve = crate::support::SMALL;
    for (arguments, status, cause) in [
        (format!("classpoly {curve} --invariants theta --method lll"), 2, "does not give theta"),
        (format!("lift {curve} --precision 10 --invariants theta"), 2, "absolute invariants"),
        ("curve --min-degree 100 --prime 101".into(), 2, "needs a size in bits"),
        ("curve --min-degree 0 --bits 64".into(), 2, "between 1 and"),
        ("curve 5,46,449 --min-degree 100 --bits 64".into(), 2, "cannot be used with"),
    ] {
        assert_fails(&mut g2cm(&arguments), b"", status, cause);
    }
}

#[test]
fn a_seed_gives_one_curve_whether_or_not_it_goes_through_theta_invariants() {
    let stored = binary("classpoly 89,326,25145 --one-component");
    let wishes = "--bits 64 --count 2 --seed 3 --format json";
    let output = feed(&mut g2cm(&format!("curve 89,326,25145 {wishes}")), b"");
    assert!(String::from_utf8_lossy(&output.stderr).contains("theta"));
    assert!(output.stdout == succeed(&mut g2cm(&format!("curve --from - {wishes}")), &stored));
}

#[test]
fn each_curve_is_listed_once_though_it_has_two_level_structures() {
    let count = |invariants: &str| {
        text(&format!("curve 5,46,449 --prime 47653 --all --invariants {invariants} --format jsonl")).lines().count()
    };
    assert_eq!([count("theta"), count("streng")], [3, 3]);
}

#[test]
fn a_least_degree_finds_a_field_that_meets_the_other_wishes() {
    for (least, wishes) in
        [(1, ""), (60, "--twist-secure"), (200, ""), (40, "--model rosenhain"), (30, "--max-cofactor 4")]
    {
        let curve = json(&format!("curve --min-degree {least} --bits 64 {wishes}"));
        let field = json(&format!("field {}", crate::support::vector(&curve["field"])));
        let degree = field["degree"].as_u64().unwrap();
        assert!(least <= degree && degree < 2 * least + 10, "{degree}");
        let cofactor: u64 = curve["cofactor"].as_str().unwrap().parse().unwrap();
        assert!(
            cofactor
                <= [("rosenhain", 16), ("cofactor", 4), ("", 1)]
                    .iter()
                    .find(|(word, _)| wishes.contains(word))
                    .unwrap()
                    .1
        );
        assert_eq!(curve["twist_subgroup_order"] == curve["twist_order"], wishes.contains("twist"));
    }
}

#[test]
fn a_result_larger_than_the_budget_is_written_checked_and_used_from_the_disk() {
    let folder = tempfile::tempdir().unwrap();
    let in_folder = |arguments: &str| succeed(g2cm(arguments).current_dir(&folder), b"");
    for invariants in ["theta", "streng"] {
        let field = if invariants == "theta" { "129,694,101833" } else { "89,326,25145" };
        let job = format!("classpoly {field} --invariants {invariants}");
        in_folder(&format!("{job} --memory 64M --threads 1 -o h.g2cm"));
        let file = fs::read(folder.path().join("h.g2cm")).unwrap();
        assert!(file.len() > 4 << 20 && file == binary(&job), "{invariants}");

        // From a named file the coefficients are read one at a time, and from a pipe all at once.
        for command in ["verify FILE", "curve --from FILE --bits 64", "convert FILE --format binary"] {
            assert!(
                in_folder(&command.replace("FILE", "h.g2cm"))
                    == succeed(&mut g2cm(&command.replace("FILE", "-")), &file)
            );
        }
    }
}

#[test]
fn the_manual_gives_the_way_back_to_the_roots_of_strengs_polynomials() {
    let manual = include_str!("../../docs/conventions.md");
    let function = manual.split("```gp\n").nth(1).unwrap().split("```").next().unwrap();
    let script = format!(
        "{}\nstreng = classpols[1];\n{}\n{function}
        at(f, t) = subst(f, x, t);
        values(H, t) = [t, at(H[2], t)/at(H[1]', t), at(H[3], t)/at(H[1]', t)];
        [I2, I4, I6, I10] = call(igusa_clebsch, values(classpols[1], Mod(x, classpols[1][1])));
        absolute = [I4*(I2*I4 - 3*I6)/2/I10, I2*I4^2/I10, I4^5/I10^2];
        print(at(streng[1], absolute[1]) == 0 && values(streng, absolute[1]) == absolute)\n",
        text("classpoly 5,46,449 --over rational --format gp"),
        text("classpoly 5,46,449 --invariants theta --format gp"),
    );
    let output = feed(Command::new("gp").arg("-qf"), script.as_bytes());
    assert_eq!([output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap()), ["1\n", ""]);
}

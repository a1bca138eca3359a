//! The benchmark's CSV.

use num_bigint::BigInt;
use wgccd::io::ErrorKind;
use wgccd::testkit::queries::queries_from_bytes;

use crate::assert_says;

fn rational(numerator: impl std::fmt::Display, denominator: impl std::fmt::Display) -> (f64, f64) {
    let queries =
        queries_from_bytes(format!("{numerator},{denominator},0,1,0,1\n").repeat(8).as_bytes()).unwrap();
    (queries[0].end[3][0], queries[0].rounding_error)
}

fn two_to(power: u32) -> BigInt {
    BigInt::from(1) << power
}

#[test]
fn rows_become_start_and_end() {
    for (tail, expected) in [("", None), (",1", Some(true)), (";\"0\";", Some(false))] {
        let rows: String = (0..16).map(|row| format!("{row},1, -1,2,3,-4{tail}\r\n")).collect();
        let queries = queries_from_bytes(format!("\u{feff}{rows}\r\n").as_bytes()).unwrap();
        assert_eq!(queries.len(), 2);
        assert_eq!(queries[1].start, [8.0, 9.0, 10.0, 11.0].map(|x| [x, -0.5, -0.75]));
        assert_eq!(queries[1].end[0][0], 12.0);
        assert_eq!((queries[1].expected, queries[1].rounding_error), (expected, 0.0));
    }
}

#[test]
fn exact_values_have_no_error_however_long() {
    assert_eq!(rational(two_to(5000) * 21, two_to(5002) * 7), (0.75, 0.0));
    assert_eq!(rational(1, two_to(1074)), (f64::from_bits(1), 0.0));
    assert_eq!(rational((two_to(53) - 1) * two_to(971), 1), (f64::MAX, 0.0));
}

#[test]
fn inexact_values_round_to_nearest_within_their_bound() {
    for numerator in 1..60 {
        for denominator in [3, 7, 10, 1_000_003] {
            let (value, error) = rational(numerator, denominator);
            assert_eq!(value, f64::from(numerator) / f64::from(denominator));
            let residual = value.mul_add(f64::from(denominator), -f64::from(numerator)).abs();
            assert!(residual <= error * f64::from(denominator) && error <= value * f64::EPSILON);
            assert_eq!(error == 0.0, residual == 0.0);
        }
    }
    assert_eq!(rational(two_to(200) + two_to(147) + 1, two_to(200)).0, 1.0 + f64::EPSILON);
    assert!(rational(two_to(200) + 1, two_to(200)).1 > 0.0);
    assert!(rational(3, two_to(1075)).1 > 0.0);
    assert!(rational(1, two_to(9000)).1 > 0.0);
}

#[test]
fn bad_rows_are_named() {
    let refusal = |text: &str| queries_from_bytes(text.as_bytes()).unwrap_err();
    assert_eq!(refusal(&"0,1,0,1,0,1\n".repeat(9)).kind(), ErrorKind::CutOff);
    assert_says(&refusal("0,1,0,1,0,1\n1,0,0,1,0,1\n"), "line 2: a denominator is zero");
    assert_says(&refusal("6.0E+15,1,0,1,0,1\n"), "`6.0E+15`");
    assert_says(&refusal("0,1,0,1\n"), "found 4");
    assert_says(&refusal("#N/A,1,0,1,0,1\n"), "`#N/A`");
    assert_says(&refusal(""), "no queries");
    assert_says(&refusal(&format!("{},1,0,1,0,1\n", two_to(1024))), "too large");
}

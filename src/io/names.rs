//! What the names of files say: their numbers, their order, and whether they are bodies or ranks.

use std::cmp::Ordering;
use std::collections::{HashMap, HashSet};
use std::path::Path;

pub(crate) const RANK_WORDS: &str = "rank proc process processor cpu mpi partition piece domain subdomain";
pub(crate) const BODY_WORDS: &str = "body obj object rigid";

/// Whether the word is in a list of words.
pub(crate) fn is_among(word: &str, list: &str) -> bool {
    list.split(' ').any(|known| known == word)
}

/// In lower case, and without an extension that is not a number.
pub(crate) fn stem(path: &Path) -> String {
    let is_number = path.extension().is_some_and(|end| end.as_encoded_bytes().iter().all(u8::is_ascii_digit));
    let stem = if is_number { path.to_owned() } else { path.with_extension("") };
    stem.to_string_lossy().to_lowercase()
}

#[derive(Clone, Debug)]
pub(crate) struct Number {
    value: f64,
    /// The digits of a whole number without leading zeros, since a time stamp can have more than an f64.
    digits: String,
    /// The digits after the point.
    fraction: String,
}

impl Ord for Number {
    fn cmp(&self, other: &Self) -> Ordering {
        let digits = |number: &Self| if number.value < 1e15 { String::new() } else { number.digits.clone() };
        self.value.total_cmp(&other.value).then_with(|| digits(self).cmp(&digits(other)))
    }
}

impl PartialOrd for Number {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Number {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Number {}

/// A name as text and numbers in turn. Names of one series have the same texts, and sort by their numbers.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Name {
    /// One more than the numbers.
    pub texts: Vec<String>,
    pub numbers: Vec<Number>,
}

impl Name {
    /// The word before a number.
    pub fn label(&self, number: usize) -> &str {
        let text = self.texts[number].trim_end_matches(|c: char| !c.is_alphabetic());
        text.rsplit(|c: char| !c.is_alphabetic()).next().unwrap_or_default()
    }

    /// Compares text and numbers in turn, as a person would.
    pub fn natural_key(&self) -> Vec<(String, Option<Number>)> {
        let numbers = self.numbers.iter().cloned().map(Some).chain([None]);
        self.texts.iter().cloned().zip(numbers).collect()
    }

    /// With `any_sign`, a dash is a sign after a letter too.
    fn parse(stem: &str, any_sign: bool, has_decimals: bool) -> Self {
        let digits = |text: &str| text.bytes().take_while(u8::is_ascii_digit).count();
        let (mut name, mut rest) = (Self { texts: Vec::new(), numbers: Vec::new() }, stem);
        while let Some(start) = rest.find(|c: char| c.is_ascii_digit()) {
            let is_sign = |before: &&str| match before.chars().last() {
                Some(letter) => any_sign || !letter.is_alphabetic(),
                None => name.texts.is_empty(),
            };
            let text = rest[..start].strip_suffix(['-', '+']).filter(is_sign).unwrap_or(&rest[..start]);
            let whole = start + digits(&rest[start..]);
            let places = rest[whole..].strip_prefix('.').filter(|_| has_decimals).map_or(0, digits);
            let mut end = if places > 0 { whole + 1 + places } else { whole };
            let fraction = rest[end - places..end].to_owned();
            let exponent = rest[end..].strip_prefix("e-").or_else(|| rest[end..].strip_prefix("e+"));
            end += exponent.map(digits).filter(|count| (1..=3).contains(count)).map_or(0, |count| count + 2);
            let value = rest[text.len()..end].parse().unwrap_or(0.0) + 0.0;
            name.numbers.push(Number {
                value,
                digits: rest[start..whole].trim_start_matches('0').into(),
                fraction,
            });
            name.texts.push(text.to_owned());
            rest = &rest[end..];
        }
        name.texts.push(rest.to_owned());
        name
    }
}

/// Reads names together, since only the others show what a dash or a point in one means. May add a warning.
pub(crate) fn parse_all(stems: &[String], warnings: &mut Vec<String>) -> Vec<Name> {
    let parse = |has_decimals: bool| {
        let readings = [false, true].map(|any_sign| {
            stems.iter().map(|stem| Name::parse(stem, any_sign, has_decimals)).collect::<Vec<_>>()
        });
        let series = |names: &Vec<Name>| names.iter().map(|name| &name.texts).collect::<HashSet<_>>().len();
        readings.into_iter().min_by_key(series).unwrap_or_default()
    };
    let names = parse(true);
    let mut columns: HashMap<_, Vec<&Number>> = HashMap::new();
    for name in &names {
        for (k, number) in name.numbers.iter().enumerate().filter(|(_, number)| !number.fraction.is_empty()) {
            columns.entry((&name.texts, k)).or_default().push(number);
        }
    }
    if columns.values().any(|numbers| passes_nine(numbers)) {
        warnings.push(
            "the names are ambiguous: digits after a point are taken as whole numbers, so 1.9 comes before 1.10; \
             if they are fractions, pad them to one length or use a .pvd"
                .into(),
        );
        return parse(false);
    }
    if columns.values().any(|numbers| counts_ranks(numbers)) { parse(false) } else { names }
}

/// Fractions of several lengths never end in 0, but a count that has gone from 9 to 10 does.
fn passes_nine(numbers: &[&Number]) -> bool {
    numbers.iter().any(|number| number.fraction.len() != numbers[0].fraction.len())
        && numbers.iter().any(|number| number.fraction.len() > 1 && number.fraction.ends_with('0'))
}

/// As in `run-0012.0003`: the digits after the point count up from 0, and stop short of the next whole number.
fn counts_ranks(numbers: &[&Number]) -> bool {
    let fractions: HashSet<&str> = numbers.iter().map(|number| &*number.fraction).collect();
    let length = numbers[0].fraction.len();
    fractions.len() > 1
        && (0..fractions.len()).all(|rank| fractions.contains(&*format!("{rank:0length$}")))
        && !fractions.contains(&*"9".repeat(length))
        && numbers.iter().any(|number| number.digits != numbers[0].digits)
}

/// Shells sort by bytes, or in most locales with punctuation ignored.
pub(crate) fn is_alphabetical(paths: &[impl AsRef<Path>]) -> bool {
    let names: Vec<_> = paths.iter().map(|path| path.as_ref().to_string_lossy().to_lowercase()).collect();
    names.array_windows().all(|[a, b]| a != b)
        && (names.is_sorted()
            || names.is_sorted_by_key(|name| name.replace(|c: char| !c.is_alphanumeric(), "")))
}

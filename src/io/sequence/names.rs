//! What the names of files say about their order.

use std::path::{Path, PathBuf};

fn lower_case(path: &Path) -> Vec<u8> {
    path.as_os_str().as_encoded_bytes().to_ascii_lowercase()
}

/// What is left of a name without its digits.
pub(super) fn series(path: &Path) -> Vec<u8> {
    lower_case(path).into_iter().filter(|byte| !byte.is_ascii_digit()).collect()
}

/// Shells sort by bytes, or in most locales with punctuation ignored.
pub(super) fn is_alphabetical_series(paths: &[PathBuf]) -> bool {
    let unpunctuated =
        |path: &PathBuf| lower_case(path).into_iter().filter(u8::is_ascii_alphanumeric).collect::<Vec<_>>();
    paths.array_windows().all(|[a, b]| a != b && series(a) == series(b))
        && (paths.is_sorted_by_key(|path| lower_case(path)) || paths.is_sorted_by_key(unpunctuated))
}

/// Runs of digits compare as numbers: by length without leading zeros, then digit by digit.
/// With `fractions`, digits that follow a number and a point compare as decimals instead.
pub(super) fn natural_key(path: &Path, fractions: bool) -> Vec<(usize, Vec<u8>)> {
    let name = lower_case(&path.with_extension(""));
    let runs: Vec<_> = name.chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()).collect();
    let key = |(k, &run): (usize, &&[u8])| {
        if !run[0].is_ascii_digit() || fractions && k >= 2 && runs[k - 1] == b"." {
            return (usize::MAX, run.to_vec());
        }
        let digits: Vec<u8> = run.iter().copied().skip_while(|&digit| digit == b'0').collect();
        (digits.len(), digits)
    };
    runs.iter().enumerate().map(key).collect()
}

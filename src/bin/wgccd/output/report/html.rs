//! What the parts of the page share.

use std::fmt::{self, Write as _};
use std::io::{self, Write};

use crate::output::words::grouped;

/// Shows as itself, between tags or in a quoted attribute. A control character shows as its symbol, and
/// one that would turn the writing around as its number, so that a name cannot pass for another.
pub struct Text<'a>(pub &'a str);

impl fmt::Display for Text<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const SYMBOLS: u32 = 0x2400;
        self.0.chars().try_for_each(|letter| match letter {
            '&' | '<' | '>' | '"' | '\'' => write!(f, "&#{};", u32::from(letter)),
            '\0'..' ' => write!(f, "&#{};", SYMBOLS + u32::from(letter)),
            '\u{7f}'..='\u{9f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => {
                write!(f, "{}", letter.escape_unicode())
            }
            _ => f.write_char(letter),
        })
    }
}

pub fn count(number: usize) -> String {
    grouped(number as u64)
}

/// Opens a table. The headings of numbers start with `#`.
pub fn open_table(out: &mut dyn Write, headings: &[&str]) -> io::Result<()> {
    write!(out, r#"<div class="wide"><table><thead><tr>"#)?;
    for heading in headings {
        match heading.strip_prefix('#') {
            Some(heading) => write!(out, r#"<th class="n">{heading}"#)?,
            None => write!(out, "<th>{heading}")?,
        }
    }
    writeln!(out, "<tbody>")
}

pub const CLOSE_TABLE: &str = "</table></div>";

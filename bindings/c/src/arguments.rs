//! Checks the pointers, counts and numbers that C passes.

use std::ptr::NonNull;

use crate::status::{guarded, Failure, Outcome, WgccdStatus};

pub fn checked<T>(name: &str, pointer: *const T) -> Outcome<NonNull<T>> {
    match NonNull::new(pointer.cast_mut()) {
        None => Err(Failure::argument(format!("`{name}` is NULL"))),
        Some(_) if !pointer.is_aligned() => Err(Failure::argument(format!("`{name}` is not aligned"))),
        Some(pointer) => Ok(pointer),
    }
}

pub unsafe fn borrowed<'a, T>(name: &str, pointer: *const T) -> Outcome<&'a T> {
    Ok(checked(name, pointer)?.as_ref())
}

/// Refuses a count that cannot be right, before anything is read on its word.
pub fn check_count(name: &str, count: usize, most: usize) -> Outcome<()> {
    if count <= most {
        return Ok(());
    }
    let message = format!("the count of `{name}` is {count}, which is past the limit of {most}");
    Err(Failure::new(WgccdStatus::WGCCD_PAST_LIMIT, message))
}

pub unsafe fn list<'a, T>(name: &str, first: *const T, count: usize, most: usize) -> Outcome<&'a [T]> {
    if count == 0 {
        return Ok(&[]);
    }
    check_count(name, count, most.min(isize::MAX as usize / size_of::<T>()))?;
    Ok(std::slice::from_raw_parts(checked(name, first)?.as_ptr(), count))
}

/// What a number stands for, given each value of the enum `kind` with its meaning.
pub fn meaning<T, const N: usize>(
    name: &str,
    number: u32,
    kind: &str,
    meanings: [(u32, T); N],
) -> Outcome<T> {
    let found = meanings.into_iter().find(|(known, _)| *known == number).map(|(_, meaning)| meaning);
    found.ok_or_else(|| Failure::argument(format!("`{name}` is {number}, which is no {kind}")))
}

/// Runs `work` and writes its value. With nowhere to write it, the work is not done.
pub unsafe fn returning<T>(name: &str, out: *mut T, work: impl FnOnce() -> Outcome<T>) -> WgccdStatus {
    guarded(|| {
        checked(name, out)?.write(work()?);
        Ok(())
    })
}

/// As `returning`, for a value that the caller may do without.
pub unsafe fn offering<T>(name: &str, out: *mut T, work: impl FnOnce() -> Outcome<T>) -> WgccdStatus {
    if out.is_null() {
        guarded(|| work().map(drop))
    } else {
        returning(name, out, work)
    }
}

/// A matrix in the caller's memory, with any layout in which its numbers do not overlap.
pub struct Matrix {
    pub data: *const u8,
    /// The bytes of one number.
    pub size: usize,
    /// Rows, then columns.
    pub counts: [usize; 2],
    /// In bytes, from row to row and from column to column.
    pub strides: [usize; 2],
}

impl Matrix {
    /// Fills in the strides that are 0, and checks the layout.
    pub fn checked(self, name: &str) -> Outcome<Self> {
        let Self { data, size, counts: [rows, columns], strides: [down, across] } = self;
        let across = if across == 0 { size } else { across };
        let down = if down == 0 { across.saturating_mul(columns) } else { down };
        if rows > 0 {
            checked(name, data)?;
            let span = |count: usize, stride: usize| stride.saturating_mul(count - 1).saturating_add(size);
            let (row, column) = (span(columns, across), span(rows, down));
            let apart = |count, stride, span| count == 1 || stride >= span;
            let by_rows = apart(columns, across, size) && apart(rows, down, row);
            let by_columns = apart(rows, down, size) && apart(columns, across, column);
            if row.saturating_add(column) > isize::MAX as usize {
                return Err(Failure::argument(format!("a stride of `{name}` is negative or too large")));
            } else if !by_rows && !by_columns {
                return Err(Failure::argument(format!(
                    "the strides of `{name}` are {down} and {across}, so its numbers of {size} bytes overlap; \
                     strides are in bytes"
                )));
            }
        }
        Ok(Self { strides: [down, across], ..self })
    }

    pub fn is_packed(&self) -> bool {
        self.strides == [self.size * self.counts[1], self.size]
    }

    pub unsafe fn at<T>(&self, row: usize, column: usize) -> T {
        self.data.add(row * self.strides[0] + column * self.strides[1]).cast::<T>().read_unaligned()
    }
}

//! The structs that begin with their size, so that a program built with an older header keeps working.

use crate::arguments::checked;
use crate::status::{Failure, Outcome};

/// A `repr(C)` struct whose first field is `size: usize`. New fields go at the end, with defaults that
/// change nothing. It must not end in padding, where a later version would look for a field.
pub trait Growing: Default {
    /// The function that makes one in C.
    const MAKER: &'static str;
}

/// Implements `Growing`, given the last field.
macro_rules! growing {
    ($type:ty, $maker:literal, $last:ident: $last_type:ty) => {
        impl crate::growing::Growing for $type {
            const MAKER: &'static str = $maker;
        }

        const _: () =
            assert!(std::mem::offset_of!($type, $last) + size_of::<$last_type>() == size_of::<$type>());
    };
}
pub(crate) use growing;

unsafe fn size_at<T: Growing>(name: &str, given: *const T) -> Outcome<usize> {
    let (size, known) = (checked(name, given)?.cast::<usize>().read(), size_of::<T>());
    if size == 0 || size > known || !size.is_multiple_of(align_of::<T>()) {
        return Err(Failure::argument(format!(
            "the `size` of `{name}` is {size}, and this library's is {known}: get it from {}(), with a header \
             that is no newer than the library",
            T::MAKER
        )));
    }
    Ok(size)
}

/// The fields that the caller's struct has, and defaults for the rest.
pub unsafe fn read<T: Growing>(name: &str, given: *const T) -> Outcome<T> {
    let (size, mut whole) = (size_at(name, given)?, T::default());
    std::ptr::from_mut(&mut whole).cast::<u8>().copy_from(given.cast(), size);
    Ok(whole)
}

pub unsafe fn read_or_default<T: Growing>(name: &str, given: *const T) -> Outcome<T> {
    if given.is_null() {
        Ok(T::default())
    } else {
        read(name, given)
    }
}

/// Fills the fields that the caller's struct has.
pub unsafe fn write<T: Growing>(name: &str, out: *mut T, value: &T) -> Outcome<()> {
    fill(out, size_at(name, out)?, value);
    Ok(())
}

pub unsafe fn init<T: Growing>(out: *mut T, size: usize) {
    if !out.is_null() && size >= size_of::<usize>() {
        fill(out, size, &T::default());
    }
}

unsafe fn fill<T>(out: *mut T, size: usize, value: &T) {
    out.cast::<u8>().write_bytes(0, size);
    out.cast::<u8>().copy_from(std::ptr::from_ref(value).cast(), size.min(size_of::<T>()));
    out.cast::<usize>().write_unaligned(size);
}

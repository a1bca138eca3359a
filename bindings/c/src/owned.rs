//! What C is given to keep. Each thing lies just after the function that frees it, so one call frees any.

use std::any::Any;
use std::ffi::{c_char, c_void};
use std::mem::offset_of;
use std::ptr::null;

use crate::arguments::checked;
use crate::status::{c_string, guarded, Outcome, WgccdStatus};

/// The memory that an answer points into.
#[derive(Default)]
pub struct Store(Vec<Box<dyn Any>>);

impl Store {
    /// Null for an empty list.
    pub fn list<T: 'static>(&mut self, items: impl IntoIterator<Item = T>) -> *const T {
        let items: Vec<T> = items.into_iter().collect();
        let first = if items.is_empty() { null() } else { items.as_ptr() };
        self.0.push(Box::new(items));
        first
    }

    pub fn text(&mut self, text: &str) -> *const c_char {
        self.list(c_string(text).into_bytes_with_nul()).cast()
    }
}

/// cbindgen:ignore
#[repr(C, align(16))]
struct Head(unsafe fn(*mut Head));

/// cbindgen:ignore
#[repr(C)]
struct Given<T> {
    head: Head,
    value: T,
    store: Store,
}

unsafe fn release<T>(head: *mut Head) {
    drop(Box::from_raw(head.cast::<Given<T>>()));
}

/// Hands C what `make` makes, or null if it fails.
pub unsafe fn giving<T>(
    name: &str,
    out: *mut *const T,
    make: impl FnOnce(&mut Store) -> Outcome<T>,
) -> WgccdStatus {
    guarded(|| {
        let (out, mut store) = (checked(name, out)?, Store::default());
        out.write(null());
        let value = make(&mut store)?;
        assert_eq!(offset_of!(Given<T>, value), size_of::<Head>());
        let given = Box::into_raw(Box::new(Given { head: Head(release::<T>), value, store }));
        out.write(given.cast::<Head>().add(1).cast());
        Ok(())
    })
}

/// Frees an answer, with all that it points to. NULL does nothing.
#[no_mangle]
pub unsafe extern "C" fn wgccd_free(answer: *const c_void) {
    guarded(|| {
        if !answer.is_null() {
            let head = answer.cast::<Head>().cast_mut().sub(1);
            ((*head).0)(head);
        }
        Ok(())
    });
}

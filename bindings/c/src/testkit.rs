//! What only the tests call. It is not in the header.

use crate::owned::giving;
use crate::questions::WgccdContacts;
use crate::scene::{query, WgccdScene};
use crate::status::WgccdStatus;

/// A query that panics, as a bug would.
#[no_mangle]
pub unsafe extern "C" fn wgccd_testkit_panic(
    scene: *mut WgccdScene,
    contacts: *mut *const WgccdContacts,
) -> WgccdStatus {
    giving("contacts", contacts, |_| query(scene, |_| panic!("the tests asked for a panic")))
}

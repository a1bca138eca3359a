//! Writes into the shared library the name that it is installed under.

fn main() {
    let major = env!("CARGO_PKG_VERSION_MAJOR");
    let has = |variable, value| std::env::var(variable).is_ok_and(|found| found == value);
    if has("CARGO_CFG_TARGET_VENDOR", "apple") {
        println!("cargo::rustc-link-arg-cdylib=-Wl,-install_name,@rpath/libwgccd.{major}.dylib");
    } else if has("CARGO_CFG_TARGET_OS", "linux") {
        println!("cargo::rustc-link-arg-cdylib=-Wl,-soname,libwgccd.so.{major}");
    }
    println!("cargo::rerun-if-changed=build.rs");
}

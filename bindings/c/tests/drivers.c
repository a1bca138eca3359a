// Linked into each program under AddressSanitizer, so that the leaks which it reports are ours.

// Once a driver is unloaded, what its globals held looks leaked, and cannot be traced to it.
int dlclose(void *library) {
    (void)library;
    return 0;
}

// Mesa's software driver leaks some of the code that it compiles. A leaked engine is still seen, by its Rust part.
const char *__lsan_default_suppressions(void) { return "leak:libvulkan_lvp.so\nleak:libLLVM"; }

//! The binary where there is no desktop.

use crate::Folder;

#[test]
fn a_run_that_succeeds_without_a_runtime_folder_prints_no_error() {
    let folder = Folder::with_darts();
    for value in [None, Some("")] {
        let mut command = folder.command("intersect a.obj");
        command.env_remove("XDG_RUNTIME_DIR").env_remove("NODEVICE_SELECT");
        let output = command.envs(value.map(|value| ("XDG_RUNTIME_DIR", value))).output().unwrap();
        let said = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.success() && !said.contains("error:"), "{said}");
    }
}

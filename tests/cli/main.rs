//! The binary, run as a user runs it.

mod bench;
mod check;
mod environment;
mod exact;
mod faults;
mod obstacles;
mod pose;
mod reading;
mod report;
mod sequences;
mod stage;

use std::process::{Command, Output};

use serde_json::Value;

/// A fixed triangle in the plane z = 0, and a second whose lowest vertex, 3, is at this height above it.
fn dart(height: f64) -> String {
    let top = height + 4.0;
    format!(
        "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0.25 0.25 {height}\nv 0.25 0.125 {top}\nv 0.125 0.25 {top}\nf 1 2 3\nf 4 5 6\n"
    )
}

/// A folder to run the binary in.
struct Folder(tempfile::TempDir);

impl Folder {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// With frames `a.obj` and `b.obj`, between which the dart's tip meets the triangle at time 0.5.
    fn with_darts() -> Self {
        let folder = Self::new();
        folder.write("a.obj", dart(1.0)).write("b.obj", dart(-1.0));
        folder
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> &Self {
        let path = self.0.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, contents).unwrap();
        self
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    /// The rows of a CSV file, without its heading.
    fn rows(&self, name: &str) -> Vec<Vec<String>> {
        self.read(name).lines().skip(1).map(|line| line.split(',').map(str::to_owned).collect()).collect()
    }

    fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_wgccd"));
        command.args(line.split_whitespace()).current_dir(self.0.path());
        command
    }

    /// Standard output and standard error of a command that must exit with this status.
    fn exits(&self, line: &str, code: i32) -> (String, String) {
        let Output { status, stdout, stderr } = self.command(line).output().unwrap();
        let [out, err] = [stdout, stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        assert_eq!(status.code(), Some(code), "{line}\n{out}\n{err}");
        (out, err)
    }

    fn json(&self, line: &str) -> Value {
        serde_json::from_str(&self.exits(&format!("{line} --json"), 0).0).unwrap()
    }
}

#[track_caller]
fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "`{part}` is not in:\n{text}");
}

/// A reported time is never late, and here not far early either.
#[track_caller]
fn assert_just_before(time: &Value, exact: f64) {
    assert!((exact - 1e-4..=exact).contains(&time.as_f64().unwrap()), "{time} for {exact}");
}

/// One field of every step.
fn each_step(result: &Value, field: &str) -> Value {
    result["steps"].as_array().unwrap().iter().map(|step| step[field].clone()).collect()
}

#[test]
fn selftest_passes() {
    let result = Folder::new().json("selftest");
    assert_eq!(result["passed"], true);
    assert!(
        result["parts"].as_array().unwrap().iter().all(|part| part["checked"].as_u64() > Some(0)),
        "{result}"
    );
}

#[test]
fn help_has_examples() {
    for command in ["", "demo", "check", "near", "intersect", "bench", "queries", "selftest"] {
        assert_has(&Folder::new().exits(&format!("{command} --help"), 0).0, &format!("\n  wgccd {command}"));
    }
}

#[test]
fn a_listed_adapter_can_be_chosen() {
    let folder = Folder::with_darts();
    let best = &folder.json("adapters")["adapters"][0];
    for choice in ["0", best["backend"].as_str().unwrap()] {
        assert_eq!(&folder.json(&format!("intersect a.obj --adapter {choice}"))["adapter"], best);
    }
}

#[test]
fn queries_allow_for_the_rounding_of_rationals() {
    // The second query's vertex passes exactly through the side x + y = 1, which rounding moves it off.
    let query = |x: &str, y: &str| {
        [1, -1].map(|z| format!("{x},{y},{z},1\n0,1,0,1,0,1\n1,1,0,1,0,1\n0,1,1,1,0,1\n")).concat()
    };
    let folder = Folder::new();
    folder.write("q.csv", query("2,1", "2,1") + &query("1,10", "9,10"));
    for flag in ["", "--precise"] {
        let out = folder.exits(&format!("queries q.csv --kind vf {flag}"), 0).0;
        let time = out.strip_prefix("index,hit,time\n0,0,\n1,1,").expect(&out);
        assert_just_before(&time.trim().parse().unwrap(), 0.5);
    }
}

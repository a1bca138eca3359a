// Runs the self-test and the benchmark, and gives a report to copy.

const [report, verdict, test, copy] = ["report", "verdict", "test", "copy"].map((id) => document.getElementById(id));

function say(line) {
  report.append(`${line}\n`);
  report.scrollIntoView({ block: "nearest" });
}

function judge(text, isBad = false) {
  verdict.textContent = text;
  verdict.classList.toggle("bad", isBad);
}

// wgpu passes on only the adapter's description, which most browsers leave empty.
async function adapterName() {
  const { info } = (await navigator.gpu.requestAdapter({ powerPreference: "high-performance" })) ?? {};
  return [info?.vendor, info?.architecture, info?.device, info?.description].filter(Boolean).join(" ") || "unnamed";
}

export async function writeReport(gpu) {
  [report.textContent, report.hidden, copy.hidden, test.disabled] = ["", false, true, true];
  try {
    judge("Testing…");
    say(`Adapter: ${await adapterName()}${gpu.isSoftware ? " (software)" : ""}`);
    say(`Browser: ${navigator.userAgent}\n`);
    const passed = await gpu.selfTest(say);
    say(passed ? "Every answer agrees with the exact oracle.\n" : "This adapter FAILED the self-test.\n");
    judge("Timing…");
    await gpu.benchmark(say);
    judge(passed ? "The self-test passed." : "The self-test failed.", !passed);
  } catch (error) {
    say(`FAILED  ${error.message}`);
    judge(`The run failed: ${error.message}`, true);
  }
  [copy.textContent, copy.hidden, test.disabled] = ["Copy report", false, false];
}

export async function copyReport() {
  try {
    await navigator.clipboard.writeText(report.textContent);
    copy.textContent = "Copied";
  } catch {
    getSelection().selectAllChildren(report);
    copy.textContent = "Selected: copy it yourself";
  }
}

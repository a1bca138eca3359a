"""Adapters, engines, the self-test, and what the package says about itself."""

import inspect
import subprocess
import sys

import pytest
import wgccd
from shapes import START


def test_scenes_share_the_default_engine():
    assert wgccd.Scene(START).engine is wgccd.Scene(START).engine is wgccd.default_engine()


def test_an_engine_opens_on_the_adapter_asked_for():
    adapter = wgccd.default_engine().adapter
    listed = wgccd.adapters()
    for wanted in (adapter, listed[listed.index(adapter)], adapter.name.upper()):
        engine = wgccd.Engine(wanted)
        assert engine.adapter == adapter and adapter.name in repr(engine)
        assert wgccd.Scene(START, engine=engine).engine is engine
    with pytest.raises(wgccd.NoAdapterError, match="there are"):
        wgccd.Engine("no such adapter")


def test_the_selftest_passes():
    report = wgccd.selftest(seed=2)
    assert report and all(part.checked > 0 for part in report.parts), report


def test_everything_public_has_a_docstring():
    for name in wgccd.__all__:
        value = getattr(wgccd, name)
        if callable(value):
            assert value.__doc__, name
            for member, inner in vars(value).items():
                if not member.startswith("_") and (inspect.isfunction(inner) or isinstance(inner, property)):
                    assert inner.__doc__, f"{name}.{member}"


def test_the_stub_matches_the_native_module(tmp_path):
    command = [sys.executable, "-m", "mypy.stubtest", "wgccd._core"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr

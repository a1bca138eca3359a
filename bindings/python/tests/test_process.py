"""Threads, signals, forks and exits. What could hang or crash runs in a process of its own."""

import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from textwrap import dedent

import pytest
from shapes import END, START, falling, is_just_before

PRELUDE = """
import atexit, multiprocessing, os, signal, sys, threading, time
after_closing = []
atexit.register(lambda: [call() for call in after_closing])
import numpy as np, wgccd
from shapes import END, START, falling

def crowd():
    '''A scene, and a query of it that takes hours: millions of pairs, in the smallest batches.'''
    x = np.random.default_rng(1).random((4000, 3))
    scene = wgccd.Scene(x)
    scene.add_body(points=range(len(x)))
    scene.set_tuning(capacity=1)
    return scene, x, lambda: scene.near(x, 2)

def wait_until_busy(scene):
    '''It can end only if the query lets this thread run.'''
    while True:
        try:
            scene._native.vertex_count()
        except RuntimeError:
            return
        time.sleep(0.01)

def when_busy(scene, act):
    threading.Thread(target=lambda: (wait_until_busy(scene), act())).start()
"""

needs_fork = pytest.mark.skipif(sys.platform != "linux", reason="only Linux forks safely")


def run(script, **variables):
    done = subprocess.run(
        [sys.executable, "-W", "ignore::DeprecationWarning", "-c", PRELUDE + dedent(script)],
        cwd=Path(__file__).parent,
        env={**os.environ, **variables},
        capture_output=True,
        text=True,
        timeout=300,
    )
    assert done.returncode == 0 and "Traceback" not in done.stderr and "panic" not in done.stderr, done.stderr
    return done.stdout


def test_threads_share_a_scene_and_an_engine():
    shared = falling()

    def ask(number):
        separation = number / 64
        scene = shared if number % 2 else falling()
        return is_just_before(scene.first_time(START, END, separation=separation), (1 - separation) / 2)

    with ThreadPoolExecutor(4) as pool:
        assert all(pool.map(ask, range(48)))


def test_ctrl_c_ends_a_long_query_and_leaves_the_scene_usable():
    script = """
        signal.signal(signal.SIGINT, signal.default_int_handler)
        scene, x, endless = crowd()
        when_busy(scene, lambda: signal.raise_signal(signal.SIGINT))
        try:
            endless()
        except KeyboardInterrupt:
            scene.set_tuning()
            x[1] = x[0]
            print(scene.near(x, 1e-6).vertices.tolist())
    """
    assert run(script) == "[[0, 1, 1, 1]]\n"


def test_a_signal_handler_that_calls_the_busy_scene_gets_an_error():
    script = """
        scene, x, endless = crowd()
        signal.signal(signal.SIGINT, lambda *_: print(len(falling().contacts(START, END))) or endless())
        when_busy(scene, lambda: signal.raise_signal(signal.SIGINT))
        try:
            endless()
        except RuntimeError:
            print(scene.vertex_count)
    """
    assert run(script) == "1\n4000\n"


def test_exit_with_live_scenes_an_open_edit_and_a_daemon_in_a_query():
    script = """
        after_closing.append(lambda: print(len(kept.contacts(START, END))))
        kept, edit = falling(), falling().edit().__enter__()
        scene, x, endless = crowd()
        threading.Thread(target=endless, daemon=True).start()
        wait_until_busy(scene)
    """
    assert run(script) == "1\n"


@needs_fork
def test_a_child_forked_before_or_during_a_query_is_told_to_spawn():
    script = """
        def fork():
            global idle
            if not os.fork():
                for call in (endless, falling, wgccd.Engine, wgccd.adapters, idle.edit().__enter__):
                    try:
                        call()
                    except RuntimeError as error:
                        print("spawn" in str(error))
                del idle, call
                sys.exit(7)
            print(os.waitstatus_to_exitcode(os.wait()[1]), flush=True)

        idle = falling()
        scene, x, endless = crowd()
        fork()
        assert idle.contacts(START, END)
        threading.Thread(target=endless, daemon=True).start()
        wait_until_busy(scene)
        fork()
    """
    assert run(script) == ("True\n" * 5 + "7\n") * 2


@pytest.mark.parametrize("method", [pytest.param("fork", marks=needs_fork), "spawn"])
def test_workers_open_engines_of_their_own(method):
    script = f"""
        from shapes import FACES, LIFTED, PIERCED
        kept = falling() if "{method}" == "spawn" else None
        with multiprocessing.get_context("{method}").Pool(2) as pool:
            print(pool.starmap(wgccd.is_self_intersecting, [(PIERCED, FACES), (LIFTED, FACES)]))
    """
    assert run(script) == "[True, False]\n"


def test_with_no_adapter_the_error_says_what_to_install():
    script = """
        try:
            falling()
        except wgccd.NoAdapterError as error:
            print(wgccd.adapters(), error)
    """
    output = run(script, WGPU_ADAPTER_NAME="no such adapter")
    assert output.startswith("[] ") and "mesa-vulkan-drivers" in output

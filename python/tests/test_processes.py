"""Progress, Ctrl-C, threads, `fork`, and the installed program."""

import logging
import os
import pty
import signal
import subprocess
import sys
import threading
from contextlib import suppress
from types import SimpleNamespace

import pytest

import g2cm
from g2cm._support import _jobs
from support import LARGE_FIELD, PROGRAM, TIMEOUT, python


def test_progress_and_remarks_reach_a_function_and_the_logger(caplog: pytest.LogCaptureFixture) -> None:
    steps = []
    with caplog.at_level(logging.INFO, "g2cm"):
        g2cm.curve("5,46,449", bits=64, progress=lambda *step: steps.append(step))
    assert steps[-1] == ("proving primality", 2, 2)
    assert "engine" in caplog.text


SHOWING_AT_ONCE = "import g2cm; g2cm._support._jobs.DELAY = 0; g2cm.curve('5,46,449', bits=64, progress={})"


def on_a_terminal(script: str) -> str:
    reader, writer = pty.openpty()
    subprocess.run([sys.executable, "-c", script], stdout=writer, stderr=writer, check=True, timeout=TIMEOUT)
    os.close(writer)
    shown = b""
    with suppress(OSError):
        while chunk := os.read(reader, 4096):
            shown += chunk
    os.close(reader)
    return shown.decode()


def test_progress_is_shown_on_a_terminal_and_erased() -> None:
    shown = on_a_terminal(SHOWING_AT_ONCE.format(None))
    assert "proving primality [####################] 100%" in shown
    assert shown.endswith(" \r")
    assert on_a_terminal(SHOWING_AT_ONCE.format(False)) == ""


def test_a_pipe_gets_progress_only_on_request() -> None:
    quiet = python(SHOWING_AT_ONCE.format(None))
    assert quiet.stdout + quiet.stderr == ""
    assert "100%" in python(SHOWING_AT_ONCE.format(True)).stderr


def test_progress_in_a_notebook_is_one_output_that_is_emptied(monkeypatch: pytest.MonkeyPatch) -> None:
    outputs: list[list[dict[str, str]]] = []

    def display(bundle: dict[str, str], **_: object) -> object:
        outputs.append(versions := [bundle])
        return SimpleNamespace(update=lambda bundle, raw: versions.append(bundle))

    monkeypatch.setitem(sys.modules, "IPython", SimpleNamespace(get_ipython=lambda: SimpleNamespace(kernel=None)))
    monkeypatch.setitem(sys.modules, "IPython.display", SimpleNamespace(display=display))
    monkeypatch.setattr(_jobs, "DELAY", 0)
    g2cm.curve("5,46,449", bits=64)
    [[*_, last, emptied]] = outputs
    assert '<progress value="2" max="2">' in last["text/html"]
    assert emptied["text/html"] == ""


def test_ctrl_c_stops_the_work_and_leaves_the_package_usable() -> None:
    python(f"""
        import os, signal, threading, time, g2cm
        signal.signal(signal.SIGINT, signal.default_int_handler)
        expected = g2cm.curve("5,46,449", bits=64)
        try:
            g2cm.class_polynomials("{LARGE_FIELD}", progress=lambda *_: os.kill(os.getpid(), signal.SIGINT))
            raise SystemExit("not interrupted")
        except KeyboardInterrupt:
            pass
        assert g2cm.curve("5,46,449", bits=64) == expected

        # Only the main thread and PARI's remain, and the job never finishes its orbit.
        while len(os.listdir("/proc/self/task")) > 2:
            time.sleep(0.05)
        assert int(open("/proc/self/status").read().split("VmHWM:")[1].split()[0]) < 10**6
    """)


def test_ctrl_c_stops_a_proof_of_primality() -> None:
    python("""
        import os, signal, time, g2cm
        signal.signal(signal.SIGINT, signal.default_int_handler)

        def interrupt(stage, done, total):
            if stage == "proving primality":
                os.kill(os.getpid(), signal.SIGINT)

        try:
            g2cm.curve("zeta5", bits=900, embedding_degree=5, progress=interrupt)
            raise SystemExit("not interrupted")
        except KeyboardInterrupt:
            while len(os.listdir("/proc/self/task")) > 2:
                time.sleep(0.05)
        assert g2cm.curve("5,46,449", bits=64).cofactor == 1
    """)


def test_a_job_that_is_stopped_in_its_tree_frees_its_folder() -> None:
    python(f"""
        import os, g2cm

        def stop(stage, done, total):
            if stage == "evaluating theta constants" and done > 0:
                raise KeyboardInterrupt

        # The second call is refused if the first still holds the folder.
        for _ in range(2):
            try:
                g2cm.class_polynomials("{LARGE_FIELD}", work_dir="work", progress=stop)
                raise SystemExit("not interrupted")
            except KeyboardInterrupt:
                pass
    """)


@pytest.mark.parametrize("pause", ["time.sleep(0.001)", "while True: time.sleep(0.001)", "while True: pass"])
def test_python_exits_while_a_daemon_thread_is_in_a_callback(pause: str) -> None:
    python(f"""
        import threading, time, g2cm

        is_inside = threading.Event()

        def watch(*_):
            is_inside.set()
            {pause}

        class SlowToGo:
            def __del__(self, sleep=time.sleep):
                sleep(0.3)

        # It keeps the interpreter in its exit for long enough that the thread wakes.
        slow = SlowToGo()
        threading.Thread(target=lambda: g2cm.class_polynomials("{LARGE_FIELD}", progress=watch), daemon=True).start()
        is_inside.wait()
    """)


def test_ctrl_c_stops_pari_in_a_class_group_that_takes_long() -> None:
    python("""
        import signal, g2cm
        signal.signal(signal.SIGALRM, signal.default_int_handler)
        field = g2cm.CMField("i*sqrt(900000000011 + 1234*sqrt(5))")
        for seconds in (0.1, 0.5):
            signal.setitimer(signal.ITIMER_REAL, seconds)
            try:
                field.describe()
                raise SystemExit("not interrupted")
            except KeyboardInterrupt:
                assert g2cm.CMField("5,46,449").class_number() == 3
    """)


def test_the_threads_of_g2cm_take_no_signals() -> None:
    python(f"""
        import os, signal, sys, g2cm

        def check(*_):
            others = set(os.listdir("/proc/self/task")) - {{str(os.getpid())}}
            assert len(others) == 3
            for task in others:
                mask = open(f"/proc/self/task/{{task}}/status").read().split("SigBlk:")[1].split()[0]
                assert int(mask, 16) >> (signal.SIGINT - 1) & 1
            assert not signal.pthread_sigmask(signal.SIG_BLOCK, [])
            sys.exit(0)

        g2cm.class_polynomials("{LARGE_FIELD}", threads=2, progress=check)
        sys.exit("no progress")
    """)


def test_a_call_releases_the_lock_of_the_interpreter() -> None:
    # Without preemption, the second thread runs only if the call lets it.
    python("""
        import sys, threading, g2cm
        field = g2cm.CMField("17,150,3177")
        sys.setswitchinterval(1000)
        gate, ran = threading.Lock(), []
        gate.acquire()
        threading.Thread(target=lambda: (gate.acquire(), ran.append(True))).start()
        gate.release()
        assert not ran
        g2cm.class_polynomials(field, progress=False)
        assert ran
    """)


def test_threads_share_a_field() -> None:
    field = g2cm.CMField("17,150,3177")
    results = []
    threads = [threading.Thread(target=lambda: results.append(g2cm.curve(field, bits=64))) for _ in range(4)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert results == [g2cm.curve("17,150,3177", bits=64)] * 4


@pytest.mark.parametrize("start_method", ["fork", "spawn"])
def test_multiprocessing(start_method: str) -> None:
    python(f"""
        import functools, multiprocessing, g2cm
        fields = [g2cm.CMField(text) for text in ["5,46,449", "5,13,41", "zeta5"]]
        work = functools.partial(g2cm.curve, bits=64)
        expected = list(map(work, fields))
        with multiprocessing.get_context("{start_method}").Pool(2) as pool:
            assert pool.map(work, fields) == expected
    """)


def test_objects_serve_in_children_that_are_forked_while_another_thread_uses_them() -> None:
    python("""
        import os, threading, g2cm
        field = g2cm.CMField("5,46,449")
        polynomials = g2cm.class_polynomials(field)
        expected = g2cm.curve(polynomials, bits=32)

        def compute():
            assert g2cm.class_polynomials(field, method="analytic", prove=True) == polynomials
            assert g2cm.class_polynomials(field, method="2adic") == polynomials
            assert g2cm.curve(polynomials, bits=32) == expected

        def keep_busy():
            while True:
                compute()

        threading.Thread(target=keep_busy, daemon=True).start()
        for _ in range(10):
            if (child := os.fork()) == 0:
                compute()
                os._exit(0)
            assert os.waitpid(child, 0)[1] == 0
    """)


def test_the_program_is_native_and_needs_none_of_the_libraries() -> None:
    needed = subprocess.run(["ldd", PROGRAM], capture_output=True, text=True, check=True).stdout
    assert "libc.so" in needed
    assert not [name for name in ["pari", "gmp", "mpfr", "flint", "python"] if f"lib{name}" in needed]
    version = subprocess.run([PROGRAM, "--version"], capture_output=True, text=True, check=True).stdout
    assert version.startswith(f"g2cm {g2cm.__version__} ")
    assert subprocess.run([PROGRAM, "field", "x^4-2"], capture_output=True, check=False).returncode == 2


@pytest.mark.skipif(signal.getsignal(signal.SIGINT) == signal.SIG_IGN, reason="Ctrl-C is ignored in a background job")
def test_ctrl_c_ends_the_program_with_its_status() -> None:
    with subprocess.Popen([PROGRAM, "classpoly", LARGE_FIELD], stderr=subprocess.PIPE) as process:
        assert process.stderr is not None
        assert b"engine" in process.stderr.readline()
        process.send_signal(signal.SIGINT)
        assert process.wait(TIMEOUT) == 130

"""A worker is a fork of the process that read the configurations. It runs each test in a fork of itself.

So a test finds the configuration as discovery left it, and the worker is free to watch the runner. It adopts the test's
orphans and kills them when the test ends. If the runner hangs up, for a time limit or since it died, it kills the test too.
"""

from __future__ import annotations

import json
import os
import select
import signal
import socket
import sys
import tempfile
import traceback
from contextlib import suppress
from typing import Any, Callable

PR_SET_CHILD_SUBREAPER = 36


class Connection:
    """One JSON message a line. The two ends take turns, so no fork inherits a message that is half read."""

    def __init__(self, peer: socket.socket) -> None:
        self.peer = peer
        self.lines = peer.makefile("rb")

    def send(self, **message: Any) -> None:
        self.peer.sendall(json.dumps(message, default=str).encode() + b"\n")

    def receive(self) -> Any:
        line = self.lines.readline()
        return json.loads(line) if line else None


def start(prepare: Callable[[Any], Callable[[Connection], None]], private: list[int]) -> tuple[int, str]:
    """Returns the worker's process and its socket. `prepare` turns a request into the work for the test's process."""
    # A socket's path must be short.
    folder = tempfile.mkdtemp(prefix="runline-", dir=None if len(tempfile.gettempdir()) < 70 else "/tmp")
    path = os.path.join(folder, "worker")
    with socket.socket(socket.AF_UNIX) as listener:
        listener.bind(path)
        listener.listen(1)
        flush()
        process = os.fork()
        if process:
            return process, path
        try:
            for descriptor in private:
                os.close(descriptor)
            os.setsid()
            try:
                listener.settimeout(30)
                peer = listener.accept()[0]
            finally:
                os.unlink(path)
                os.rmdir(folder)
            listener.close()
            peer.settimeout(None)
            serve(Connection(peer), prepare)
        except OSError:
            pass  # The runner is gone, or hears of it as a closed connection.
        except Exception:
            traceback.print_exc()
        finally:
            kill_descendants()
            os._exit(0)


def serve(runner: Connection, prepare: Callable[[Any], Callable[[Connection], None]]) -> None:
    with suppress(ImportError):
        import ctypes

        ctypes.CDLL(None).prctl(PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0)
    signals, wake = os.pipe2(os.O_NONBLOCK | os.O_CLOEXEC)
    signal.set_wakeup_fd(wake, warn_on_full_buffer=False)
    handlers = {
        signal.SIGCHLD: signal.signal(signal.SIGCHLD, lambda number, frame: None),
        signal.SIGTERM: signal.signal(signal.SIGTERM, lambda number, frame: sys.exit()),
    }
    events = select.poll()
    events.register(signals, select.POLLIN)
    events.register(runner.peer, select.POLLRDHUP)
    while True:
        request = runner.receive()
        if request is None:
            return
        work = prepare(request)
        test = os.fork()
        if not test:
            signal.set_wakeup_fd(-1)
            for number, handler in handlers.items():
                signal.signal(number, handler)
            run(work, runner)
        try:
            ended = 0
            while ended != test:
                ended, status = os.waitpid(-1, os.WNOHANG)
                if not ended:
                    if any(descriptor != signals for descriptor, _ in events.poll()):
                        return
                    os.read(signals, 4096)
        finally:
            # Where orphans cannot be adopted, this still reaches most of them.
            with suppress(OSError):
                os.killpg(test, signal.SIGKILL)
        kill_descendants()
        runner.send(ended=os.WEXITSTATUS(status), signal=os.WTERMSIG(status) if os.WIFSIGNALED(status) else 0)


def run(work: Callable[[Connection], None], runner: Connection) -> None:
    status = 1
    try:
        os.setsid()
        work(runner)
        status = 0
    except BaseException:
        traceback.print_exc()
    finally:
        flush()
        os._exit(status)


def flush() -> None:
    for stream in (sys.stdout, sys.stderr):
        with suppress(Exception):
            stream.flush()


def kill_descendants() -> None:
    """A generation at a time: the children of those that die become ours."""
    with suppress(ChildProcessError):
        while True:
            if not os.waitpid(-1, os.WNOHANG)[0]:
                for process in filter(str.isdigit, os.listdir("/proc")):
                    with suppress(OSError, IndexError), open(f"/proc/{process}/stat", "rb") as stat:
                        if int(stat.read().rpartition(b")")[2].split()[1]) == os.getpid():
                            os.kill(int(process), signal.SIGKILL)
                os.waitpid(-1, 0)

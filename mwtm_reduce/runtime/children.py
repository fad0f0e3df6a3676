"""Child processes that end with this one, however it ends.

The child need not do anything for that. It may be any program, and it may be paused, or busy in C
code that holds the interpreter's lock.
"""

from __future__ import annotations

import ctypes
import os
import signal
import subprocess
import sys
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from mwtm_reduce.runtime.forking import NO_FORK

if sys.platform == "win32":
    from ctypes import wintypes

    _kernel = ctypes.WinDLL("kernel32")
    _kernel.CreateJobObjectW.restype = _kernel.OpenProcess.restype = wintypes.HANDLE

    class _JobLimits(ctypes.Structure):
        """JOBOBJECT_EXTENDED_LIMIT_INFORMATION, on 64 bits. Only its flags are set."""

        _fields_ = (
            ("times", ctypes.c_int64 * 2),
            ("flags", wintypes.DWORD),
            ("others", ctypes.c_int64 * 15),
        )

    _EXTENDED_LIMITS, _KILL_ON_JOB_CLOSE = 9, 0x2000
    _SET_QUOTA_AND_TERMINATE = 0x0101

    class _Tether:
        """A job object. Windows ends its processes when the last handle to it closes."""

        def __init__(self) -> None:
            self._job = wintypes.HANDLE(_kernel.CreateJobObjectW(None, None))
            limits = _JobLimits(flags=_KILL_ON_JOB_CLOSE)
            _kernel.SetInformationJobObject(
                self._job, _EXTENDED_LIMITS, ctypes.byref(limits), ctypes.sizeof(limits)
            )

        def start(self, command: Sequence[str], **options: Any) -> subprocess.Popen[bytes]:
            # A group of its own keeps the console's Ctrl-C from it.
            flags = subprocess.CREATE_NEW_PROCESS_GROUP
            process = subprocess.Popen(command, creationflags=flags, **options)
            handle = wintypes.HANDLE(
                _kernel.OpenProcess(_SET_QUOTA_AND_TERMINATE, False, process.pid)
            )
            _kernel.AssignProcessToJobObject(self._job, handle)
            _kernel.CloseHandle(handle)
            return process

        def cut(self) -> None:
            _kernel.CloseHandle(self._job)

else:

    class _Tether:
        """A shell leads the child's process group, and kills the group when its input ends.

        Nothing is ever written to that pipe, and the system closes it when this process ends.
        """

        # A group with a paused member is sent SIGHUP when its parent ends.
        _SCRIPT = "trap '' HUP TERM; read line; kill -s KILL 0"

        def __init__(self) -> None:
            self._shell = subprocess.Popen(
                ["/bin/sh", "-c", self._SCRIPT],
                bufsize=0,
                stdin=subprocess.PIPE,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                process_group=0,
            )

        def start(self, command: Sequence[str], **options: Any) -> subprocess.Popen[bytes]:
            return subprocess.Popen(command, process_group=self._shell.pid, **options)

        def cut(self) -> None:
            with suppress(OSError):  # the group may have ended
                os.killpg(self._shell.pid, signal.SIGKILL)
            self.let_go()
            self._shell.wait()

        def let_go(self) -> None:
            assert self._shell.stdin
            self._shell.stdin.close()


_running: set[Child] = set()


class Child:
    """A program whose standard streams are pipes with no buffers, and so with no locks."""

    def __init__(self, command: Sequence[str], **options: Any) -> None:
        pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
        with NO_FORK:  # a fork must not copy pipes that are not yet on record
            _occupy_standard_streams()
            self._tether = _Tether()
            try:
                self.process = self._tether.start(command, bufsize=0, **pipes, **options)
            except BaseException:
                self._tether.cut()
                raise
            _running.add(self)

    def end(self) -> None:
        """Kill it, with the processes that it has started."""
        with NO_FORK:
            if self not in _running:
                return
            _running.remove(self)
            self._tether.cut()
        self.process.kill()  # in case it has left its group
        self.process.wait()


def _occupy_standard_streams() -> None:
    """A closed standard stream leaves its number free, and a pipe that got it would be misused."""
    while (number := os.open(os.devnull, os.O_RDWR)) <= 2:
        pass
    os.close(number)


if sys.platform != "win32":

    def _forget_after_fork() -> None:
        """They belong to the parent, and must not outlive it through our copies of its pipes."""
        for child in _running:
            child._tether.let_go()
            for pipe in (child.process.stdin, child.process.stdout, child.process.stderr):
                assert pipe
                pipe.close()
        _running.clear()

    os.register_at_fork(after_in_child=_forget_after_fork)

"""The script's own clock, which is never waited for, and its timers."""

from __future__ import annotations

import ast
import contextlib
import functools
import heapq
import itertools
import linecache
import sys
import threading
import time
import traceback
from collections.abc import Callable, Iterator
from unittest import mock

# In seconds: a frame, a look at the clock, the least step of a turtle, and the time of an endless script's picture.
FRAME, READING, STEP, PICTURE = 0.005, 0.0001, 0.0002, 10.0


class Stop(BaseException):
    """Ends the script, past its own `except Exception`."""


class Clock:
    def __init__(self) -> None:
        self.now = 0.0
        self.at: float | None = None
        self.timers: list[tuple[float, int, Callable[[], object]]] = []
        self.serials = itertools.count()
        self.is_running = self.is_in_timer = self.listens = False

    @contextlib.contextmanager
    def running(self, at: float | None) -> Iterator[None]:
        """Stands in for the `time` module's clocks."""
        self.at, self.is_running = at, True
        readings = {
            name: functools.partial(self.read, getattr(time, name)()) for name in ("time", "monotonic", "perf_counter")
        }
        try:
            with mock.patch.multiple(time, sleep=self.advance, **readings):  # type: ignore[call-overload]
                yield
        finally:
            self.is_running = False

    def read(self, start: float) -> float:
        self.advance(READING, ends_frame=False)
        return start + self.now

    def advance(self, seconds: float, ends_frame: bool = True, is_waiting: bool = False) -> None:
        """Stops the script if its time is over. A frame that is half drawn gets a second more."""
        if not self.is_running or threading.current_thread() is not threading.main_thread():
            return
        self.now += seconds
        end = (PICTURE if self.at is None else self.at) + (0 if ends_frame else 1)
        if self.now > end and (self.at is not None or is_waiting or self.is_in_endless_loop()):
            raise Stop

    def is_in_endless_loop(self) -> bool:
        return any(
            line in lines and (self.listens or not has_way_out)
            for frame, line in traceback.walk_stack(sys._getframe())
            if frame.f_globals.get("__name__") == "__main__"
            for lines, has_way_out in open_loops(frame.f_code.co_filename)
        )

    def set_timer(self, seconds: float, handler: Callable[[], object]) -> None:
        heapq.heappush(self.timers, (self.now + seconds, next(self.serials), handler))

    def run_due_timers(self) -> None:
        while self.is_running and not self.is_in_timer and self.timers and self.timers[0][0] <= self.now:
            self.advance(0, is_waiting=True)
            self.is_in_timer = True
            try:
                heapq.heappop(self.timers)[2]()
            finally:
                self.is_in_timer = False

    def end_frame(self) -> None:
        self.advance(FRAME)
        self.run_due_timers()

    def wait(self) -> None:
        """Runs timers until there are none."""
        while self.timers and not self.is_in_timer:
            self.advance(max(self.timers[0][0] - self.now, 0) + STEP, is_waiting=True)
            self.run_due_timers()


@functools.cache
def open_loops(file: str) -> list[tuple[range, bool]]:
    """The lines of each loop like `while True` or `while playing`, and whether anything in it can end it."""

    def has_way_out(loop: ast.While) -> bool:
        variable = getattr(loop.test, "id", None)
        return any(
            isinstance(node, (ast.Break, ast.Return, ast.Raise))
            or (isinstance(node, ast.Name) and node.id in ("exit", "quit"))
            or (isinstance(node, ast.Attribute) and node.attr == "exit")
            or (isinstance(node, ast.Name) and node.id == variable and isinstance(node.ctx, ast.Store))
            for node in ast.walk(loop)
        )

    return [
        (range(node.lineno, (node.end_lineno or node.lineno) + 1), has_way_out(node))
        for node in ast.walk(ast.parse("".join(linecache.getlines(file))))
        if isinstance(node, ast.While) and isinstance(node.test, (ast.Constant, ast.Name))
    ]


clock = Clock()

"""The server's side: starts the companion, feeds it, and starts another if it ends."""

import json
import logging
import os
import queue
import subprocess
import sys
import threading
import time
from contextlib import suppress
from typing import Any

from celery import Task

logger = logging.getLogger(__name__)

_MOST_WAITING = 10_000
_REST_SECONDS = 1


class Companion:
    def __init__(self) -> None:
        self._lines: queue.Queue[bytes] = queue.Queue(_MOST_WAITING)
        self._process = _start()
        threading.Thread(target=self._keep_fed, name="companion", daemon=True).start()

    def send(self, task: Task, *ids: Any) -> None:
        """Never waits: a sweep repeats what is dropped."""
        with suppress(queue.Full):
            self._lines.put_nowait(json.dumps([task.name, ids]).encode() + b"\n")

    def stop(self) -> None:
        """For the server's last moment, so that nothing writes once it has ended."""
        self._process.kill()
        self._process.wait()

    def _keep_fed(self) -> None:
        while True:
            with suppress(OSError):
                self._feed(self._process)
            status = self._process.wait()
            time.sleep(_REST_SECONDS)
            logger.error("The background process ended with status %s. Starting another.", status)
            with suppress(OSError):
                self._process = _start()

    def _feed(self, process: subprocess.Popen[bytes]) -> None:
        assert process.stdin
        with process.stdin as pipe:
            while process.poll() is None:
                with suppress(queue.Empty):
                    pipe.write(self._lines.get(timeout=_REST_SECONDS))
                    pipe.flush()


def _start() -> subprocess.Popen[bytes]:
    # It imports what this process does, and nothing from the working folder.
    env = os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))}
    command = [sys.executable, "-P", "-m", "config.companion"]
    return subprocess.Popen(command, stdin=subprocess.PIPE, env=env)

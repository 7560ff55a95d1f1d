"""A whole site in a folder of its own, run through the `resurs` command as real processes."""

import os
import re
import subprocess
import sys
import time

import pytest

from tests.make import PASSWORD, ROOT


def wait_for(condition, seconds=120):
    """The first true value of `condition()`."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {condition}"
        time.sleep(0.1)
    return value


class Site:
    def __init__(self, folder, **env):
        self.folder = folder
        inherited = {k: v for k, v in os.environ.items() if not k.startswith("RESURS_")}
        self.env = inherited | {"RESURS_DATA_DIR": str(folder), "RESURS_PASSWORD": PASSWORD} | env
        self.processes = []
        self.url = None

    def run(self, *arguments, check=True, **options):
        done = subprocess.run(
            self._command(arguments), env=self.env, capture_output=True, text=True, **options
        )
        assert not check or done.returncode == 0, done.stderr
        return done

    def start(self, *arguments):
        """A process that runs until the test ends. `process.log` is a file of what it printed."""
        self.folder.mkdir(parents=True, exist_ok=True)
        log = self.folder / f"{arguments[0]}-{len(self.processes)}.log"
        with log.open("w") as output:
            process = subprocess.Popen(
                self._command(arguments), env=self.env, stdout=output, stderr=subprocess.STDOUT
            )
        process.log = log
        self.processes.append(process)
        return process

    def serve(self, *arguments):
        server = self.start("serve", "--port", "0", *arguments)

        def address():
            assert server.poll() is None, server.log.read_text()
            return re.search(r"(http://\S+)/", server.log.read_text())

        self.url = wait_for(address)[1]
        return server

    def stop(self):
        for process in self.processes:
            process.kill()
            process.wait()

    def _command(self, arguments):
        return [sys.executable, str(ROOT / "manage.py"), *map(str, arguments)]


@pytest.fixture
def site(tmp_path):
    site = Site(tmp_path / "site")
    yield site
    site.stop()

"""A whole site in a folder of its own, run through the `resurs` command as real processes."""

import os
import re
import shutil
import socket
import subprocess
import sys
import time
import uuid
from urllib.parse import urlsplit

import httpx
import psycopg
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

    def api(self, role="planner"):
        """An HTTP client with a new user's token, for the running server."""
        self.run("adduser", role, "--role", role)
        headers = {"Authorization": f"Bearer {self.run('token', role).stdout.strip()}"}
        return httpx.Client(base_url=f"{self.url}/api/v1/", headers=headers, timeout=60)

    def stop(self):
        for process in self.processes:
            process.kill()
            process.wait()

    def _command(self, arguments):
        return [sys.executable, str(ROOT / "manage.py"), *map(str, arguments)]


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


class Redis:
    """A Redis server of the test's own, which it may stop and start again."""

    def __init__(self):
        self.port = free_port()
        self.url = f"redis://127.0.0.1:{self.port}/0"
        self.start()

    def start(self):
        command = ["redis-server", "--bind", "127.0.0.1", "--port", str(self.port), "--save", ""]
        self.process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
        wait_for(self._listens)

    def stop(self):
        self.process.kill()
        self.process.wait()

    def _listens(self):
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", self.port)) == 0


@pytest.fixture
def redis():
    if not shutil.which("redis-server"):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("redis-server is not installed")
    server = Redis()
    yield server
    server.stop()


@pytest.fixture
def postgres_url():
    """An empty database on the server that RESURS_TEST_DATABASE_URL names."""
    if not (server := os.environ.get("RESURS_TEST_DATABASE_URL")):
        pytest.skip("RESURS_TEST_DATABASE_URL is not set")
    name = f"resurs_site_{uuid.uuid4().hex}"
    with psycopg.connect(server, autocommit=True) as admin:
        admin.execute(f"CREATE DATABASE {name}")
        yield urlsplit(server)._replace(path=f"/{name}").geturl()
        admin.execute(f"DROP DATABASE {name} WITH (FORCE)")


@pytest.fixture
def site(tmp_path, request):
    """On the same kind of database as the other tests."""
    site = Site(tmp_path / "site")
    if os.environ.get("RESURS_TEST_DATABASE_URL"):
        site.env["RESURS_DATABASE_URL"] = request.getfixturevalue("postgres_url")
    yield site
    site.stop()

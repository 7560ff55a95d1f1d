"""A whole site in a folder of its own, run through the `resurs` command as real processes."""

import hashlib
import os
import re
import secrets
import shutil
import socket
import sqlite3
import subprocess
import sys
import time
import uuid
from contextlib import ExitStack, closing, contextmanager, suppress
from pathlib import Path
from urllib.parse import urlsplit

import httpx
import psycopg
import pytest
from django.contrib.auth.hashers import PBKDF2PasswordHasher

from config.accounts.models import Token, User
from tests.make import PASSWORD, ROOT

POSTGRES = os.environ.get("RESURS_TEST_DATABASE_URL")


def wait_for(condition, seconds=120):
    """The first true value of `condition()`."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {condition}"
        time.sleep(0.1)
    return value


def status_of(pid):
    """The fields of /proc/PID/stat after the name; none if it has ended. Needs Linux."""
    with suppress(OSError):
        fields = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
        return [] if fields[0] == "Z" else fields
    return []


def children_of(pid):
    others = (int(path.name) for path in Path("/proc").glob("[0-9]*"))
    return [other for other in others if status_of(other)[1:2] == [str(pid)]]


class Site:
    def __init__(self, folder, **env):
        self.folder = folder
        ours = ("RESURS_", "DJANGO_")
        inherited = {k: v for k, v in os.environ.items() if not k.startswith(ours)}
        self.env = inherited | {"RESURS_DATA_DIR": str(folder), "RESURS_PASSWORD": PASSWORD} | env
        self.processes = []
        self.url = None

    @property
    def postgres(self):
        """The database's address, unless it is SQLite."""
        return self.env.get("RESURS_DATABASE_URL")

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

    def connect(self):
        """To the site's database, in autocommit mode."""
        if self.postgres:
            return closing(psycopg.connect(self.postgres, autocommit=True))
        return closing(sqlite3.connect(self.folder / "resurs.sqlite3", 120, isolation_level=None))

    def sql(self, query, *values):
        """The rows of a query. Write each value's place as `?`."""
        with self.connect() as database:
            return database.execute(
                query.replace("?", "%s") if self.postgres else query, values
            ).fetchall()

    def user(self, role="planner", name=None):
        """The user's id. A new one is added, without the cost of a process."""
        name = name or role
        if found := self.sql("SELECT id FROM config_user WHERE username = ?", name):
            return found[0][0]
        password = PBKDF2PasswordHasher().encode(PASSWORD, "salt", iterations=1)
        return self._insert(User(username=name, role=role, password=password))

    def token(self, role="planner", name=None):
        digest = hashlib.sha256((secret := f"rs_{secrets.token_hex()}").encode()).hexdigest()
        self._insert(Token(user_id=self.user(role, name), hash=digest))
        return secret

    def api(self, role="planner", name=None):
        """An HTTP client with a token, for the running server."""
        headers = {"Authorization": f"Bearer {self.token(role, name)}"}
        return httpx.Client(base_url=f"{self.url}/api/v1/", headers=headers, timeout=60)

    def pages(self, role="planner"):
        """An HTTP client that has signed in, and may post forms."""
        self.user(role)
        client = httpx.Client(base_url=self.url, timeout=60)
        token = client.get("/accounts/login/").cookies["csrftoken"]
        form = {"username": role, "password": PASSWORD, "csrfmiddlewaretoken": token}
        client.headers["X-CSRFToken"] = client.post("/accounts/login/", data=form).cookies[
            "csrftoken"
        ]
        return client

    def stop(self):
        for process in self.processes:
            process.kill()
            process.wait()
            print(process.log.read_text())  # Shown if the test has failed.

    def _command(self, arguments):
        return [sys.executable, str(ROOT / "manage.py"), *map(str, arguments)]

    def _insert(self, record):
        row = {f.column: getattr(record, f.attname) for f in record._meta.fields if f.name != "id"}
        values = [f"{v:%Y-%m-%d %H:%M:%S}" if hasattr(v, "date") else v for v in row.values()]
        places = f"({', '.join(row)}) VALUES ({', '.join('?' * len(row))})"
        return self.sql(f"INSERT INTO {record._meta.db_table} {places} RETURNING id", *values)[0][0]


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


@contextmanager
def _postgres_database(like=None):
    name = f"resurs_site_{uuid.uuid4().hex}"
    template = f" TEMPLATE {Path(urlsplit(like).path).name}" if like else ""
    with psycopg.connect(POSTGRES, autocommit=True) as admin:
        admin.execute(f"CREATE DATABASE {name}{template}")
        try:
            yield urlsplit(POSTGRES)._replace(path=f"/{name}").geturl()
        finally:
            admin.execute(f"DROP DATABASE {name} WITH (FORCE)")


@contextmanager
def _new_site(folder, on_postgres, like=None):
    site = Site(folder)
    with ExitStack() as cleanup:
        if on_postgres:
            database = _postgres_database(like and like.postgres)
            site.env["RESURS_DATABASE_URL"] = cleanup.enter_context(database)
        if like:
            shutil.copytree(like.folder, folder)
        cleanup.callback(site.stop)
        yield site


@pytest.fixture(scope="session")
def open_site(tmp_path_factory):
    """`with open_site(folder) as site:` copies a database that is migrated once for all tests."""
    templates = {}
    with ExitStack() as cleanup:

        def opened(folder, on_postgres=bool(POSTGRES)):
            if on_postgres not in templates:
                home = tmp_path_factory.mktemp("template")
                template = cleanup.enter_context(_new_site(home, on_postgres))
                template.run("shell", "-c", "from config.database import upgrade; upgrade()")
                templates[on_postgres] = template
            return _new_site(folder, on_postgres, like=templates[on_postgres])

        yield opened


@pytest.fixture
def site(open_site, tmp_path):
    """With tables but no records, on the same kind of database as the other tests."""
    with open_site(tmp_path / "site") as site:
        yield site


@pytest.fixture
def sqlite_site(open_site, tmp_path):
    with open_site(tmp_path / "sqlite-site", on_postgres=False) as site:
        yield site


@pytest.fixture
def empty_site(tmp_path):
    """With no data folder and no tables yet."""
    with _new_site(tmp_path / "empty-site", bool(POSTGRES)) as site:
        yield site

"""Signs in through a provider that the test runs on loopback."""

import json
import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs, urlencode, urlsplit

import httpx
import jwt
import pytest
from cryptography.hazmat.primitives.asymmetric import rsa

KEY = rsa.generate_private_key(65537, 2048)
PERSON = {"sub": "1234", "preferred_username": "admin", "email": "someone@example.com"}


class Provider(BaseHTTPRequestHandler):
    def do_GET(self):
        url = urlsplit(self.path)
        if url.path == "/authorize":
            query = {name: value for name, [value] in parse_qs(url.query).items()}
            self.server.nonce = query["nonce"]
            back = urlencode({"code": "code", "state": query["state"]})
            self.answer(302, {}, Location=f"{query['redirect_uri']}?{back}")
        elif url.path == "/jwks":
            key = jwt.algorithms.RSAAlgorithm.to_jwk(KEY.public_key(), as_dict=True)
            self.answer(200, {"keys": [key | {"kid": "1", "alg": "RS256"}]})
        else:
            self.answer(200, PERSON)

    def do_POST(self):
        self.rfile.read(int(self.headers["Content-Length"]))
        claims = PERSON | {"nonce": self.server.nonce, "aud": "resurs", "exp": time.time() + 600}
        token = jwt.encode(claims, KEY, "RS256", headers={"kid": "1"})
        self.answer(200, {"id_token": token, "access_token": "access"})

    def answer(self, status, body, **headers):
        self.send_response(status)
        for name, value in (headers | {"Content-Type": "application/json"}).items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(json.dumps(body).encode())


@pytest.fixture
def provider():
    with ThreadingHTTPServer(("127.0.0.1", 0), Provider) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()


@pytest.mark.processes
def test_a_newcomer_is_a_viewer_and_never_takes_over_a_local_account(site, provider):
    site.run("adduser", "admin", "--role", "admin")
    urls = {"AUTHORIZATION": "authorize", "TOKEN": "token", "USERINFO": "me", "JWKS": "jwks"}
    site.env |= {f"RESURS_OIDC_{name}_URL": f"{provider}/{path}" for name, path in urls.items()}
    site.env |= {"RESURS_OIDC_CLIENT_ID": "resurs", "RESURS_OIDC_CLIENT_SECRET": "secret"}
    site.serve()
    for _visit in range(2):
        with httpx.Client(base_url=site.url, follow_redirects=True, timeout=60) as browser:
            assert "company account" in browser.get("/").text
            assert "admin-2 · Viewer" in browser.get("/accounts/oidc/").text

"""Runs the examples of docs/integrators.md."""

import json
import re

from config.accounts.models import issue_token
from tests import make

MANUAL = (make.ROOT / "docs" / "integrators.md").read_text(encoding="utf-8")
NAME = r"\{([a-z]+)\}"


def parts(block):
    head, _, body = block.strip().partition("\n\n")
    first, *headers = head.splitlines()
    return first, dict(header.split(": ") for header in headers), body


def check(actual, expected, known):
    """A list need only begin as shown. "{name}" learns the value in its place."""
    if isinstance(expected, dict):
        for key, inner in expected.items():
            check(actual[key], inner, known)
    elif isinstance(expected, list) and expected:
        for index, inner in enumerate(expected):
            check(actual[index], inner, known)
    elif isinstance(expected, str) and (name := re.fullmatch(NAME, expected)):
        known[name[1]] = actual
    else:
        assert actual == expected


def test_every_example_answers_as_shown(api, tasks_run):
    erp, known = api(), {"planner": issue_token(make.user("planner"))}
    blocks = re.findall(r"```http\n(.*?)```", MANUAL, re.DOTALL)
    assert len(blocks) > 30
    for request, response in zip(blocks[::2], blocks[1::2], strict=True):
        line, headers, body = parts(re.sub(NAME, lambda name: known[name[1]], request))
        with tasks_run():
            answer = erp.generic(*line.split(), body, "application/json", headers=headers)
        status, headers, body = parts(response)
        assert f"{answer.status_code} {answer.reason_phrase}" == status, (line, answer.text)
        check(answer.headers, headers, known)
        check(answer.json(), json.loads(body or "{}"), known)

"""The server of `bandpath label` answers its own page alone, and only about the recordings named."""

import http.client
import json
from pathlib import Path
from urllib.parse import urlsplit

import numpy as np
import pytest

from bandpath.page.views import Outline


def test_requests_with_no_token_another_host_or_a_path_outside_are_refused(serve):
    np.savetxt("a.csv", np.arange(100))
    Path("secret.csv").write_text("31337\n")
    address = urlsplit(serve("a.csv")[1])
    token = address.path

    def status(path, body=None, **headers):
        connection = http.client.HTTPConnection(address.netloc)
        headers["Content-Type"] = "application/json"
        connection.request("POST" if body else "GET", path, body and json.dumps(body), headers)
        response = connection.getresponse()
        assert b"31337" not in response.read()
        return response.status

    assert address.hostname == "127.0.0.1" and status(token) == status(token + "recordings") == 200
    for path in ("/", "/recordings", "/main.js", token[:-2] + "/recordings", "//recordings", "/%C3%A9/"):
        assert status(path) == 403
    assert status(token + "recordings", Host="example.org") == 403
    for outside in ("secret.csv", "../secret.csv", "..%2Fserver.py", "%2Fsecret.csv", "recordings/1/labels"):
        assert status(token + outside) == 404

    edit = {"start": 0, "end": 9, "before": [[0, 9, "?"]], "after": [[0, 9, "tap"]]}
    labels = token + "recordings/0/labels"
    assert status("/recordings/0/labels", edit) == status(labels, edit, Host="example.org") == 403
    for wrong in ({"end": 101}, {"after": [[0, 10, "tap"]]}, {"after": [[0, 9, "a\nb"]]}, {"after": 1}):
        assert status(labels, edit | wrong) == 400
    assert not Path("a.csv.labels").exists()
    assert status(labels, edit) == 200 and status(labels, edit) == 409


@pytest.mark.parametrize("stretch", [(0, 300_000), (1234, 250_001), (70_000, 70_500), (77_770, 77_790)])
def test_an_outline_keeps_a_single_spike_in_its_place(stretch):
    values, (start, end) = np.zeros((300_000, 1)), stretch
    spike = (2 * start + end) // 3
    values[spike], values[spike + 1] = 7, np.nan
    lows, highs = Outline(values).of(start, end, 100)[..., 0]
    assert np.nanmin(lows) == 0 and np.nanmax(highs) == 7
    assert np.nanargmax(highs) == pytest.approx(len(highs) / 3, abs=1.5)

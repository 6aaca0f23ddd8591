import gzip
import http.client
import re
import threading
import time

import pytest
from typer.testing import CliRunner
from werkzeug.test import Client

import app
from components import server
from components.serving import limits
from components.serving.access import SESSION_COOKIE, SESSION_S, Access, read_password
from components.serving.guessing import FREE_GUESSES, Guesses, TooSoonError
from components.serving.listening import listen
from components.shell import create_shell
from routing.errors import InputError

PASSWORD = "sjø og: vind"
PAGE = {"Accept": "text/html"}


@pytest.fixture(scope="module")
def access():
    return Access(password=PASSWORD)


@pytest.fixture
def locked(access):
    access.guesses = Guesses(lambda: 0.0)
    shell = create_shell(access).server
    shell.add_url_rule("/bridge/link/<token>", "link", lambda token: token, methods=["GET", "POST"])
    return shell.test_client()


@pytest.mark.parametrize("host", ["0.0.0.0", "::", "", "*", "192.0.2.7", "localhost.example.com"])
def test_no_open_address_is_served_without_a_password(host, monkeypatch):
    monkeypatch.delenv("SEAWARD_PASSWORD", raising=False)
    monkeypatch.setattr(server, "serve", lambda *_: pytest.fail("It would have listened"))
    found = CliRunner().invoke(app.commands(), ["serve", "--host", host])
    assert found.exit_code == 2
    assert "SEAWARD_PASSWORD" in found.output


def test_a_password_file_wins_over_the_environment_and_must_hold_one(tmp_path, monkeypatch):
    monkeypatch.setenv("SEAWARD_PASSWORD", "from outside")
    file = tmp_path / "password"
    with pytest.raises(InputError, match="Check the path"):
        read_password(file)
    file.write_bytes(f"{PASSWORD}\r\n".encode("utf-8-sig"))
    assert (read_password(file), read_password(None)) == (PASSWORD, "from outside")
    file.write_bytes(b"")
    with pytest.raises(InputError, match="too short"):
        Access(password=read_password(file))


def test_only_its_own_names_are_answered(client):
    private, public = Access(allowed_hosts=["Sea.example"]), Access("0.0.0.0", PASSWORD)
    assert all(map(private.answers_to, ["localhost:1", "127.0.0.1", "[::1]:80", "sea.EXAMPLE.:443"]))
    for foreign in ("", "other.example", "127.0.0.1.example", "a@localhost", "x.sea.example"):
        assert not private.answers_to(foreign)
        assert not public.answers_to(foreign)
    assert (private.answers_to("192.0.2.7"), public.answers_to("192.0.2.7")) == (False, True)
    assert client.get("/", headers={"Host": "other.example"}).status_code == 400


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({}, 200),
        ({"Origin": "http://localhost"}, 200),
        ({"Sec-Fetch-Site": "same-origin"}, 200),
        ({"Origin": "http://localhost:81"}, 403),
        ({"Origin": "null"}, 403),
        ({"Sec-Fetch-Site": "same-site"}, 403),
        ({"Sec-Fetch-Site": "cross-site"}, 403),
    ],
)
def test_writes_from_other_sites_are_refused(client, headers, status):
    assert client.post("/editor/lists", data={"draft": "{}"}, headers=headers).status_code == status
    assert client.get("/healthz", headers=headers).json == {"status": "ok"}


def test_only_health_and_reading_a_bridge_link_pass_without_the_password(locked):
    for path in ("/healthz", "/bridge/link/abc"):
        assert [locked.open(path, method=m).status_code for m in ("GET", "HEAD", "POST")] == [200, 200, 401]
    for path in ("/", "/bridge", "/bridge/link", "/bridge/link/%2e%2e/x", "/assets/page.js", "/_dash-layout"):
        assert locked.get(path).status_code == 401
    assert locked.get("/bridge/link/no/such/thing").status_code == 404
    assert locked.get("/api/forecasts", headers=PAGE).headers["WWW-Authenticate"].startswith("Basic")


def test_systems_give_the_password_by_basic_or_bearer(locked):
    bearer = f"Bearer {PASSWORD}".encode().decode("latin-1")
    assert locked.get("/", auth=("anyone", PASSWORD)).status_code == 200
    assert locked.get("/", headers={"Authorization": bearer}).status_code == 200
    for wrong in (bearer[:-1], "Basic å", "Basic", "Bearer", "Digest x"):
        assert locked.get("/", headers={"Authorization": wrong}).status_code == 401


def test_logging_in_leads_back_but_never_to_another_site(locked):
    login = locked.get("/forecasts?a=1", headers=PAGE).location
    assert locked.post(login, data={"password": "wrong"}).status_code == 403
    assert locked.get("/").status_code == 401
    assert locked.post(login, data={"password": PASSWORD}).location == "/forecasts?a=1"
    assert locked.get_cookie(SESSION_COOKIE).http_only
    assert locked.get("/").status_code == 200
    for away in ("//other.example", "/\\other.example", "/\t/other.example", "https://other.example"):
        assert locked.get("/login", query_string={"next": away}).location == "/"
    locked.post("/login", data={"leave": "1"})
    assert locked.get("/").status_code == 401


def test_a_session_outlives_a_restart_but_not_its_password_or_its_time(access, monkeypatch):
    cookie, later_s = access.new_session(), time.time() + SESSION_S + 5
    assert Access(password=PASSWORD).is_session(cookie)
    assert not Access(password="another password").is_session(cookie)
    assert not any(map(access.is_session, [f"0{cookie}", "å.å.å", ""]))
    monkeypatch.setattr(time, "time", lambda: later_s)
    assert not access.is_session(cookie)


def test_guessing_is_slowed_for_the_guesser_alone(locked):
    for _ in range(FREE_GUESSES):
        assert locked.get("/", auth=("", "wrong")).status_code == 401
    assert locked.get("/", auth=("", PASSWORD)).status_code == 429
    assert locked.post("/login", data={"password": PASSWORD}).status_code == 429
    assert locked.get("/", auth=("", PASSWORD), environ_base={"REMOTE_ADDR": "127.0.0.2"}).status_code == 200


def test_the_wait_doubles_up_to_a_minute():
    now_s, waits_s = 0, []
    guesses = Guesses(lambda: now_s)
    while len(waits_s) < 8:
        try:
            guesses.attempt("a", lambda: False)
        except TooSoonError as error:
            waits_s.append(error.wait_s)
            now_s += error.wait_s
    assert waits_s == [1, 2, 4, 8, 16, 32, 60, 60]


def test_the_early_shell_is_guarded_too(access):
    early = Client(server._EarlyStart(access))
    assert early.get("/").status_code == 401
    assert early.get("/", headers={"Host": "other.example"}).status_code == 400
    assert "default-src 'self'" in early.get("/login").headers["Content-Security-Policy"]


def test_scripts_are_compressed_for_those_who_ask(client):
    script = re.search(r'src="(/_dash-component-suites/[^"]+)', client.get("/").text)[1]
    packed = client.get(script, headers={"Accept-Encoding": "gzip"})
    assert gzip.decompress(packed.data) == client.get(script).data


def test_only_a_users_forecast_may_be_huge(access, client, monkeypatch):
    assert client.post("/api/plan", data=b" " * 4_000_001).status_code == 413
    monkeypatch.setattr(limits, "FILE_BYTES", 100)
    listener = listen(create_shell(access).server, access, "127.0.0.1", 0, None)
    threading.Thread(target=listener.run, daemon=True).start()

    def status(path, cookie):
        connection = http.client.HTTPConnection("127.0.0.1", listener.effective_port, timeout=30)
        connection.request("POST", path, b"x" * 500, {"Cookie": f"{SESSION_COOKIE}={cookie}"})
        with connection.getresponse() as response:
            connection.close()
            return response.status

    try:
        assert status("/editor/forecasts", access.new_session()) == 405  # it has reached the empty shell
        assert status("/editor/forecasts", "none") == 413
        assert status("/api/plan", access.new_session()) == 413
    finally:
        listener.trigger.pull_trigger(listener.close)

"""A hosted server: the documented recipe, one's own certificate, and forwarded headers."""

import re
import shutil
import ssl
import subprocess
import urllib.request
from datetime import UTC, datetime
from http.cookiejar import CookieJar
from pathlib import Path
from urllib.parse import urlencode

import pytest

from app.access.authority import Authority
from app.server import create_app
from tests.support.running import Server, eventually, free_port

RECIPE = Path(__file__).parents[2] / "docs" / "hosted"
FORWARDED = {"X-Forwarded-Proto": "https", "X-Forwarded-Host": "muster.example.org", "X-Forwarded-For": "203.0.113.9"}


@pytest.fixture
def authority(tmp_path):
    """It stands in for a public one."""
    authority = Authority(tmp_path / "public")
    authority.cover(["127.0.0.1"], [], datetime.now(UTC))
    return authority


def make_first_account(origin, link, authority):
    """As a browser would over HTTPS. Gives the cookie."""
    jar, trusting = CookieJar(), ssl.create_default_context(cafile=authority.certificate_file)
    handlers = (urllib.request.HTTPSHandler(context=trusting), urllib.request.HTTPCookieProcessor(jar))
    browser = urllib.request.build_opener(urllib.request.ProxyHandler({}), *handlers)
    address = origin + link[link.index("/setup/") :]
    token = re.search(r'name="csrf_token" type="hidden" value="(.*?)"', browser.open(address).read().decode())[1]
    typed = {"csrf_token": token, "name": "Morgan", "username": "morgan", "password": "a made-up password"}
    answer = browser.open(urllib.request.Request(address, urlencode(typed).encode(), {"Referer": address}))
    assert (answer.url, b"Welcome to Muster" in answer.read()) == (f"{origin}/incidents", True)
    [cookie] = jar
    return cookie


@pytest.mark.parametrize(("proxies", "secure"), [("", False), ("1", True)])
def test_forwarded_headers_are_believed_only_when_configured(tmp_path, monkeypatch, proxies, secure):
    monkeypatch.setenv("MUSTER_PROXIES", proxies)
    client = create_app(tmp_path).test_client()
    assert ("Secure" in client.get("/sign-in", headers=FORWARDED).headers["Set-Cookie"]) == secure
    assert ("muster.example.org" in client.get("/connect", headers=FORWARDED).text) == secure


def test_a_server_with_its_own_certificate(tmp_path, authority):
    server, port = Server(tmp_path), free_port()
    try:
        server.start("--lan", "127.0.0.1", "--https-port", str(port), "--cert", str(authority.server_file))
        cookie = make_first_account(f"https://127.0.0.1:{port}", server.setup_link, authority)
    finally:
        server.kill()
    assert (cookie.name, cookie.secure, cookie.has_nonstandard_attr("HttpOnly")) == ("__Host-muster", True, True)


@pytest.mark.skipif(not shutil.which("nginx"), reason="nginx is not installed")
def test_the_recipe_works_behind_nginx(tmp_path, authority):
    """The unit's own command and settings, with only the addresses and folders changed."""
    server, port = Server(tmp_path), free_port()
    origin, unit = f"https://127.0.0.1:{port}", (RECIPE / "muster.service").read_text()
    settings = dict(re.findall(r"Environment=(\w+)=(.*)", unit.replace("https://muster.example.org", origin)))
    server.env |= settings | {"MUSTER_DATA": str(server.data)}
    assert re.search(r"ExecStart=\S+/muster serve --port 8211\n", unit)
    site = (RECIPE / "muster.conf").read_text().replace("443", f"127.0.0.1:{port}").replace(":8211", f":{server.port}")
    site = re.sub(r"/etc/letsencrypt\S+pem", str(authority.server_file), site)
    folders = "".join(f"{name}_temp_path {tmp_path};" for name in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi"))
    whole = (
        f"daemon off; master_process off; pid {tmp_path}/pid; events {{}} http {{ access_log off; {folders} {site} }}"
    )
    (tmp_path / "nginx.conf").write_text(whole)
    with subprocess.Popen(["nginx", "-e", "stderr", "-c", tmp_path / "nginx.conf"]) as nginx:
        try:
            server.start()
            eventually((tmp_path / "pid").exists)
            assert server.setup_link.startswith(origin)
            assert make_first_account(origin, server.setup_link, authority).secure
        finally:
            nginx.terminate()
            server.kill()


@pytest.mark.skipif(not shutil.which("systemd-analyze"), reason="systemd is not installed")
def test_systemd_accepts_the_unit(tmp_path):
    unit = tmp_path / "muster.service"
    unit.write_text(
        (RECIPE / "muster.service").read_text().replace("/opt/muster/bin/muster", str(Server(tmp_path).command))
    )
    checked = subprocess.run(["systemd-analyze", "verify", unit], capture_output=True, text=True)
    assert (checked.returncode, "muster.service" in checked.stderr) == (0, False), checked.stderr

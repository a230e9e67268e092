"""Starts an installed `depot demo` and checks that its pages are whole: styles, charts and translations."""

import re
import subprocess
import sys
from http.cookiejar import CookieJar
from pathlib import Path
from urllib.parse import urlencode
from urllib.request import HTTPCookieProcessor, ProxyHandler, Request, build_opener

browser = build_opener(ProxyHandler({}), HTTPCookieProcessor(CookieJar()))


def read(url: str, form: dict[str, str] | None = None, language: str = "en") -> str:
    data = urlencode(form).encode() if form else None
    with browser.open(Request(url, data, {"Accept-Language": language}), timeout=60) as reply:
        return reply.read().decode()


def find(pattern: str, text: str) -> str:
    found = re.search(pattern, text)
    assert found, f"{pattern} is not in: {text[:2000]}"
    return found[1]


def check_pages(site: str, username: str, password: str) -> None:
    token = find(r'name="csrfmiddlewaretoken" value="([^"]+)"', read(f"{site}/login/"))
    read(f"{site}/login/", {"username": username, "password": password, "csrfmiddlewaretoken": token})
    pages = {path: read(site + path) for path in ("/", "/plan/", "/equipment/", "/import/", "/api/docs/")}
    find('(class="chart)', pages["/equipment/"])
    files = set(re.findall(r'"(/static/[^"]+)"', "".join(pages.values())))
    assert {"css", "js"} <= {path.partition("?")[0].rpartition(".")[2] for path in files}
    assert any("plotly" in path for path in files)
    for path in files:
        with browser.open(site + path, timeout=60) as reply:
            assert reply.read(), path
    find("(Оборудование)", read(f"{site}/equipment/", language="ru"))
    print(f"The wheel serves {len(pages)} pages, {len(files)} static files and Russian.")


def main(folder: Path) -> None:
    command = [folder / "venv/bin/depot", "demo", "--vehicles", "5", "--years", "1", "--port", "0"]
    # With no PATH, gettext's programs cannot be found.
    environment = {"DEPOT_HOME": str(folder / "home"), "PATH": ""}
    with subprocess.Popen(command, cwd=folder, env=environment, stdout=subprocess.PIPE, text=True) as demo:
        try:
            printed = ""
            for line in demo.stdout or ():
                printed += line
                if "http://" in printed and "Password" in printed:
                    break
            site = find(r"(http://[\d.:]+)", printed)
            check_pages(site, find(r"Login: (\S+)", printed), find(r"Password: (\S+)", printed))
        finally:
            demo.terminate()


main(Path(sys.argv[1]))

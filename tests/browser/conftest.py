"""The real dashboard in a real Chromium. Every test also checks the console and the hosts asked."""

import os
import shutil

import pytest
from dash.testing.browser import Browser
from selenium import webdriver

from benchmarks.browser import FLAGS
from components.dashboard import create_app
from tests.browser.page import Page


@pytest.fixture(scope="session")
def chromium(missing, tmp_path_factory):
    driver = shutil.which("chromedriver")
    if not driver:
        missing("chromedriver is not on the PATH; install Chromium and its driver")
    os.environ.setdefault("SE_CHROMEDRIVER", driver)
    options = webdriver.ChromeOptions()
    for flag in FLAGS:
        options.add_argument(flag)
    with Browser(
        browser="Chrome",
        headless=True,
        options=options,
        download_path=str(tmp_path_factory.mktemp("downloads")),
        percy_run=False,
        wait_timeout=40,
    ) as browser:
        yield browser


@pytest.fixture
def page(chromium, dash_thread_server, tmp_path, monkeypatch):
    monkeypatch.setenv("SEAWARD_DATA_DIR", str(tmp_path / "data"))
    dash_thread_server(create_app(), host="127.0.0.1")
    opened = Page(chromium, dash_thread_server.url, tmp_path)
    yield opened
    opened.close()

"""Headless Chromium and a JupyterLab server on the loopback address, for the browser tests."""

import json
import os
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

import psutil
import pytest

from tools.chromium import NOT_FOUND, find_chromium, launch

SETTINGS = {
    # Cells out of view are otherwise left out of the page, and their errors with them.
    "notebook-extension/tracker": {"windowingMode": "none"},
    "apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False},
}


def chromium():
    return launch(find_chromium() or pytest.skip(NOT_FOUND))


@contextmanager
def jupyterlab(folder: Path, home: Path, command=("-m", "jupyterlab", "--allow-root")):
    """Serve `folder` with fresh settings, and give the server's address and token."""
    for name, choices in SETTINGS.items():
        file = home / "settings" / "@jupyterlab" / f"{name}.jupyterlab-settings"
        file.parent.mkdir(parents=True)
        file.write_text(json.dumps(choices))
    places = {
        "JUPYTER_RUNTIME_DIR": home / "runtime",
        "JUPYTER_CONFIG_DIR": home / "config",
        "JUPYTER_DATA_DIR": home / "data",
        "JUPYTERLAB_SETTINGS_DIR": home / "settings",
        "JUPYTERLAB_WORKSPACES_DIR": home / "workspaces",
    }
    options = [
        "--no-browser",
        "--ip=127.0.0.1",
        "--port=0",
        "--expose-app-in-browser",
        "--LabApp.news_url=",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
        "--LabApp.extension_manager=readonly",
    ]
    with open(home / "server.log", "wb") as log:
        server = psutil.Popen(
            [sys.executable, *command, *options],
            cwd=folder,
            env=os.environ | {name: str(place) for name, place in places.items()},
            stdout=log,
            stderr=subprocess.STDOUT,
        )
    try:
        for _ in range(1200):
            found = [file for file in home.glob("runtime/jpserver-*.json") if file.stat().st_size]
            announced = b"is running at" in (home / "server.log").read_bytes()
            if (found and announced) or server.poll() is not None:
                break
            time.sleep(0.1)
        assert found, (home / "server.log").read_text(errors="replace")
        info = json.loads(found[0].read_text())
        yield info["url"], info["token"]
    finally:
        if server.poll() is None:
            for process in [*server.children(recursive=True), server]:
                process.kill()
        server.wait()

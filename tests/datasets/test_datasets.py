"""The example prices, and their download from a stand-in server on this machine."""

import gzip
import shutil
import socket
import subprocess
import sys
import threading
import urllib.request
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pandas as pd
import pytest

import lscbm
from lscbm import InputError, datasets
from lscbm.options.study import EXAMPLES

INVENTED = gzip.compress(b"Date,B,A\n2020-01-03,2,4\n2020-01-02,1,3\n")
FTSE_FILE = "ftse100_dataset.csv.gz"


class StandIn(BaseHTTPRequestHandler):
    def do_GET(self):
        server = self.server
        server.requests += 1
        if server.fault == "silence":
            server.finished.wait(30)
            return
        body = b"<html>Log in to the hotel's network</html>" if server.fault == "page" else INVENTED
        self.send_response(404 if server.fault == "missing" else 200)
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body[:20] if server.fault == "cut" else body)

    def log_message(self, *_):
        pass


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("SKFOLIO_DATA", str(tmp_path / "cache"))
    (tmp_path / "cache").mkdir()
    return tmp_path / "cache"


@pytest.fixture(autouse=True)
def server(cache, monkeypatch):
    """Every download of these tests goes here, whatever address skfolio asks for."""
    server = ThreadingHTTPServer(("127.0.0.1", 0), StandIn)
    server.fault, server.requests, server.finished = None, 0, threading.Event()
    threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
    retrieve, address = urllib.request.urlretrieve, f"http://127.0.0.1:{server.server_port}/"
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setattr(urllib.request, "urlretrieve", lambda _, file: retrieve(address, file))
    yield server
    server.finished.set()
    server.shutdown()
    server.server_close()


def test_us20_needs_no_network_and_is_what_read_prices_would_give(server, tmp_path):
    prices = datasets.load_prices("us20")
    prices.loc["2020"].to_csv(tmp_path / "prices.csv")
    read = lscbm.read_prices(tmp_path / "prices.csv")
    pd.testing.assert_frame_equal(prices.loc["2020"], read, check_index_type=False)
    assert prices.attrs.keys() <= read.attrs.keys()
    assert "survivors" in prices.attrs["notes"][0] and "commercial" in prices.attrs["notes"][0]
    assert (prices.index[0].year, prices.index[-1].year, server.requests) == (1990, 2022, 0)
    assert datasets.load_stocks("us20").index.tolist() == prices.columns.tolist()


def test_a_set_is_downloaded_once(server, cache):
    first, second = datasets.load_prices("nasdaq"), datasets.load_prices("nasdaq")
    assert first.to_numpy().tolist() == [[3, 1], [4, 2]] and first.equals(second)
    assert datasets.load_stocks("nasdaq").index.tolist() == ["A", "B"]
    assert server.requests == 1 and len(list(cache.iterdir())) == 1


@pytest.mark.parametrize("fault", ["silence", "page", "missing", "cut", "refusal"])
def test_a_failed_download_says_so_and_leaves_nothing(fault, server, cache, monkeypatch):
    monkeypatch.setattr(datasets, "SILENT_SECONDS", 0.3)
    server.fault = fault
    if fault == "refusal":
        server.shutdown()
        server.server_close()
    with pytest.raises(InputError, match="could not be downloaded.*us20"):
        datasets.load_prices("ftse100")
    assert list(cache.parent.rglob("*")) == [cache]
    assert socket.getdefaulttimeout() is None


@pytest.mark.parametrize("content", [b"", b"no archive", INVENTED[:20]], ids=len)
def test_a_damaged_copy_is_named_and_kept(content, server, cache):
    (cache / FTSE_FILE).write_bytes(content)
    with pytest.raises(InputError, match="damaged.*delete it"):
        datasets.load_prices("ftse100")
    assert (cache / FTSE_FILE).read_bytes() == content and server.requests == 0


def test_the_cached_ftse_has_its_house_builders(shared, server, cache):
    shutil.copy(shared / "data" / "skfolio" / FTSE_FILE, cache)
    prices, stocks = datasets.load_prices("ftse100"), datasets.load_stocks("ftse100")
    assert stocks.index.tolist() == prices.columns.tolist() and server.requests == 0
    module = lscbm.largest_module(lscbm.validated_network(lscbm.log_returns(prices.loc["2019"])))
    [industry] = set(stocks.loc[list(module.members), "industry"])
    assert "build" in industry.lower()


def test_unknown_names_are_refused():
    assert tuple(datasets.DATASETS) == EXAMPLES
    for load in (datasets.load_prices, datasets.load_stocks, datasets.load_index):
        with pytest.raises(InputError, match="us20, ftse100, nasdaq"):
            load("sp500")
    with pytest.raises(InputError, match="only 'us20'"):
        datasets.load_index("ftse100")


def test_skfolio_is_loaded_only_for_prices():
    script = "import sys; from lscbm import datasets; datasets.load_stocks('us20')"
    subprocess.run(
        [sys.executable, "-c", f"{script}; sys.exit('skfolio' in sys.modules)"], check=True
    )

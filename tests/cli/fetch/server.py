"""A loopback server that speaks baostock's protocol, as its client's source shows it.

The market that it serves is simulated.
"""

import json
import socketserver
import threading
import zlib
from contextlib import suppress

import pandas as pd

HISTORY, BASIC, INDUSTRY = "query_history_k_data_plus", "query_stock_basic", "query_stock_industry"
FIELDS = {
    BASIC: "code,code_name,ipoDate,outDate,type,status",
    INDUSTRY: "updateDate,code,code_name,industry,industryClassification",
}
SECURITIES = [
    ["sh.000001", "模拟指数", "1991-07-15", "", "2", "1"],
    ["sh.600001", "模拟甲", "1999-11-10", "", "1", "1"],
    ["sh.600002", "早退", "1998-01-22", "2009-12-29", "1", "0"],
    ["sh.600003", "*ST退", "2001-03-01", "2021-02-10", "1", "0"],
    ["sh.688001", "未上市", "2023-07-22", "", "1", "1"],
    ["sz.000001", "=1+1", "1991-04-03", "", "1", "1"],
    ["sz.300001", "模拟,乙", "2021-01-18", "", "1", "1"],
]
SUSPENDED = ("sz.000001", "2021-01-13")


def close(code, day, adjusted=False):
    """The simulated close, a function of the stock and the day alone."""
    if (code, day) == SUSPENDED:  # baostock carries the last price forward
        day = "2021-01-12"
    return (1000 + zlib.crc32(f"{code}{day}".encode()) % 50) * (3 if adjusted else 1) / 100


class Server(socketserver.ThreadingTCPServer):
    """`faults` maps (method, page or code) to what goes wrong on each successive request."""

    daemon_threads = True

    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        self.securities = list(SECURITIES)
        self.faults = {}
        self.log = []
        self.periods = []
        self.waits = []  # the seconds that the client would have slept before each query
        self.hanging = threading.Event()
        self.stopping = threading.Event()

    def asked(self, method):
        return [key for name, key in self.log if name == method]

    def rows(self, method, arguments):
        if method == BASIC:
            return self.securities
        if method == INDUSTRY:
            return [["", row[0], row[1], "J66金融", ""] for row in self.securities if not row[3]]
        code, fields, start, end, _, flag = arguments
        self.periods.append((code, start, end))
        _, _, listed, delisted, *_ = next(row for row in self.securities if row[0] == code)
        days = pd.bdate_range(max(start, listed), min(end, delisted or end)).strftime("%Y-%m-%d")
        records = (
            {
                "date": day,
                "code": code,
                "close": f"{close(code, day, flag == '1'):.4f}",
                "adjustflag": flag,
                "tradestatus": "0" if (code, day) == SUSPENDED else "1",
            }
            for day in days
        )
        return [[record[field] for field in fields.split(",")] for record in records]


class Handler(socketserver.StreamRequestHandler):
    def handle(self):
        with suppress(OSError):  # the client was killed
            for line in self.rfile:
                if not self.answer(line.decode()):
                    break

    def answer(self, line):
        """Answer one request, and say whether the connection stays open."""
        kind = f"{int(line.split(chr(1))[1]) + 1:02}"
        method, user, *rest = line[21:].split("\1")[:-1]
        paged = method.startswith("query")
        key = rest[2] if method == HISTORY else int(rest[0]) if paged else None
        self.server.log.append((method, key))
        faults = self.server.faults.get((method, key))
        fault = faults.pop(0) if faults else None

        body = ["0", "success", method, user]
        if paged:
            page, size, *arguments = rest
            if fault == "other stock":
                arguments[0] = "sh.600001"
            rows = [] if fault == "empty" else self.server.rows(method, arguments)
            rows = rows[(int(page) - 1) * int(size) :][: int(size)]
            records = json.dumps({"record": rows}, ensure_ascii=False)
            body += [page, size, records[:-9] if fault == "garbled" else records, *arguments]
            body += [FIELDS[method]] if method in FIELDS else []
        if fault and fault.isdigit():
            kind, body = "04", [fault, "错误"]
        payload = "\1".join(body).encode()
        if kind == "96":
            payload = zlib.compress(payload)
        message = f"00.9.40\1{kind}\1{len(payload):010}".encode() + payload
        message += f"\1{zlib.crc32(message)}<![CDATA[]]>\n".encode()

        if fault == "cut":
            self.wfile.write(message[: len(message) // 2])
        elif fault == "hang":
            self.server.hanging.set()
            self.server.stopping.wait(120)
        elif fault == "trickle":  # never silent for long, and never done
            for byte in message[:-1]:
                self.wfile.write(bytes([byte]))
                self.server.stopping.wait(0.2)
        else:
            self.wfile.write(message)
            return True
        return False

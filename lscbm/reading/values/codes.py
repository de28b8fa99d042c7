"""One spelling for each stock code."""

import re
from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from ..column_names import CHINESE, CRSP
from ..sources.paths import TABLE_NAME
from ..state import Level, Reading

EXCLUDED = "excluded by its prefix"
EXCHANGES = {
    **dict.fromkeys(["SH", "SS", "XSHG", "SHSE", "SSE", "CG"], "SH"),
    **dict.fromkeys(["SZ", "XSHE", "SZSE", "CS"], "SZ"),
    **dict.fromkeys(["BJ", "BJSE", "BSE"], "BJ"),
    "CH": "",  # Bloomberg's China as a whole
}
_EXCHANGE = "|".join(sorted(EXCHANGES, key=len, reverse=True))
LISTING = re.compile(
    rf"(?:({_EXCHANGE})[.#:_-]?)?(\d{{6}})(?:[. _-]?({_EXCHANGE})(?![a-z]))?(?: Equity)?", re.I
)
A_SHARE = re.compile(r"(00[0-3]|30[0-2]|60[0-5]|68[89]|200|900|920|43\d|8[37]\d)\d{3}")
LOOKS_LIKE_CODE = re.compile(r"[A-Z\d^][A-Z\d.:=^/-]{0,11}( \w\w Equity)?|\w\w\.?\d{6}")
GUARDS = re.compile(r"""^[=;`'"\s]+|["\s]+$|(?<=\d)\.0$""")
FILE_NAME_EXTRAS = re.compile(
    r" \(\d+\)$|( stock price)?[ _]histor[a-z]+( data)?|_us_d$"
    r"|^(daily_|adjusted_|prices_|historicaldata_)+"
    r"|,?[ _-](daily|1[dhm]|\d+min|returns|prices?|data|part\d+"
    r"|(19|20)\d\d(-?[01]\d)?(-?[0-3]\d)?)(?=$|[ _-])",
    re.I,
)
# Names that leave the code to the folder or workbook. In capitals they would be tickers.
GENERIC = re.compile(r"[Pp]rices?|[Dd]ata|[Dd]aily|[Hh]istory|([Ss]heet|工作表)\d*")


def code_in_name(name: str, reading: Reading) -> str:
    """The code that a sheet, file or folder is named after: the last in a path that has one.

    >>> [code_in_name(n, Reading()) for n in ("a/SH#600110.txt", "BRK.B Historical Data.csv")]
    ['SH#600110', 'BRK.B']
    """
    if partition := re.search(r"(?:^|/)(?:\w*code|ticker|symbol)=([^/]+)/", name, re.I):
        return partition[1]
    stems = [TABLE_NAME.sub("", part) for part in reversed(name.split("/")) if part]
    stem = next((stem for stem in stems if not GENERIC.fullmatch(stem)), stems[0])
    if reading.options.keep_codes:
        return stem
    short = FILE_NAME_EXTRAS.sub("", stem) or stem
    # Only between words, so that 005930.KS keeps its exchange and 20210104 is no code.
    listing = re.search(rf"(?<![a-z\d])(?:{LISTING.pattern})(?![a-z\d]|\.[a-z])", short, re.I)
    return listing[0] if listing else short


def code_in_path(name: str, sheet: str, reading: Reading) -> str:
    """The code of the table `name`: that of its sheet, if it has one, or else of its file."""
    file = name.removesuffix(f" [{sheet}]")
    return code_in_name(f"{file}/{sheet}" if sheet else file, reading)


def normalise(codes: Iterable[str], keys: set[str], reading: Reading) -> dict[str, str]:
    """Map codes as written to codes as reported. `keys` are the column names seen with them.

    >>> list(normalise(["sz.000002", "000001.SZ", "000001.SS"], set(), Reading()).values())
    ['000002', '000001.SZ', '000001.SH']
    """
    if reading.options.keep_codes:
        return {code: code for code in codes}
    plain = {code: _unguarded(code) for code in codes}
    if _lost_zeros(set(plain.values()), keys):
        short = {
            code: text.zfill(6) for code, text in plain.items() if re.fullmatch(r"\d{1,4}", text)
        }
        restored = sorted(set(short.values()))
        reading.guess(
            "keep_codes", "Restored the leading zeros of Chinese codes", restored, Level.REPAIR
        )
        plain |= short
    listings, exchanges = {}, defaultdict(set)
    for code, text in plain.items():
        if match := LISTING.fullmatch(text):
            digits, written = match[2], (match[1] or match[3] or "CH").upper()
            listings[code] = digits, EXCHANGES[written] or _home_exchange(digits)
            exchanges[digits].add(listings[code][1])
    for code, (digits, exchange) in listings.items():
        plain[code] = f"{digits}.{exchange}" if len(exchanges[digits]) > 1 else digits
    shared = {plain[code] for code, (digits, _) in listings.items() if plain[code] != digits}
    reading.note("Kept the exchange in codes that share their digits", sorted(shared))
    respelt = (
        f"{text} for {code}" for code, text in plain.items() if code.zfill(6) != text != code
    )
    reading.guess("keep_codes", "Wrote codes in their plain form", respelt)
    return plain


def choose_codes(
    written: Iterable[str], keys: set[str], exclude: tuple[str, ...], reading: Reading
) -> tuple[list[str], dict[str, int], list[str]]:
    """The codes to report, the place among them of each code as written, and those excluded."""
    names = normalise(written, keys, reading)
    excluded = {
        name for code, name in names.items() if name.startswith(exclude) or code.startswith(exclude)
    }
    codes = sorted(set(names.values()) - excluded)
    place = {code: j for j, code in enumerate(codes)}
    return codes, {code: place.get(name, -1) for code, name in names.items()}, sorted(excluded)


def note_excluded(excluded: list[str], exclude: tuple[str, ...], reading: Reading) -> None:
    """Record the codes that the prefixes `exclude` left out."""
    reading.note(f"Excluded codes that start with {' or '.join(exclude)}", excluded)
    reading.dropped |= dict.fromkeys(excluded, EXCLUDED)


def codes_meant(typed: Any, codes: Iterable[Any]) -> list[Any]:
    """The codes that a user may mean, who spells one as some file does or in another case.

    >>> codes_meant("sz.000001", ["000001", "600000"]), codes_meant("brk-b", ["BRK.B", "BRKR"])
    (['000001'], ['BRK.B'])
    """
    codes, text = list(codes), _unguarded(str(typed))
    if exact := [code for code in codes if str(code) == text]:
        return exact
    name, exchange = _name_and_exchange(text)
    spellings = zip(codes, (_name_and_exchange(str(code)) for code in codes), strict=True)
    return [
        code
        for code, (own_name, own_exchange) in spellings
        if own_name == name and (own_exchange == exchange or "" in (own_exchange, exchange))
    ]


def _name_and_exchange(code: str) -> tuple[str, str]:
    """A code without case, punctuation and leading zeros, and its Chinese exchange or ""."""
    if match := LISTING.fullmatch(code):
        return match[2].lstrip("0"), EXCHANGES[(match[1] or match[3] or "CH").upper()]
    return re.sub(r"[\W_]", "", code.casefold()).lstrip("0"), ""


def _unguarded(code: str) -> str:
    """A code without the marks that keep a spreadsheet from taking it as a number."""
    return code if code.isalnum() else GUARDS.sub("", code)


def _home_exchange(digits: str) -> str:
    if digits < "4":
        return "SZ"
    return "SH" if digits.startswith(("5", "6", "90")) else "BJ"


def _lost_zeros(codes: set[str], keys: set[str]) -> bool:
    """Whether short numbers can only be Shenzhen codes, 000001 to 003999, out of a spreadsheet."""
    numbers = [code for code in codes if code.isascii() and code.isdigit()]
    short = [code for code in numbers if len(code) < 6]
    if keys & CRSP or not all(code[0] != "0" and int(code) < 4000 for code in short):
        return False
    full = [code for code in numbers if len(code) >= 6]
    return bool(keys & CHINESE) or 2 * sum(bool(A_SHARE.fullmatch(c)) for c in full) > len(full)

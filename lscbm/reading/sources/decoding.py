"""Telling the encoding of a text file from its first bytes."""

import codecs
import re
from collections.abc import Iterable

from ...errors import InputError
from ..column_names import role
from ..state import option

UNKNOWN = "ascii"  # Dates, numbers and most codes survive it; `check_decoded` finds the rest.
EAST_ASIAN_WORD = re.compile("[一-鿿ぁ-ヿ가-힣]+")
WESTERN = re.compile(r"[À-ÿŒœŠšŽž€£‘’“”–—°®©\xa0]")


def guess_encoding(sample: bytes) -> str:
    """A Unicode encoding, an East Asian or the Western code page, or `UNKNOWN`."""
    if sample.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if sample.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    for encoding, half in ("utf-16-le", sample[1::2]), ("utf-16-be", sample[::2]):
        if 2 * half.count(0) > len(half) and 2 * half.count(0) > 1.8 * sample.count(0):
            return encoding
    text = codecs.getincrementaldecoder("utf-8")("replace").decode(sample)
    accented = len(text) - len(text.encode("ascii", "ignore"))
    if sample.startswith(codecs.BOM_UTF8) or 5 * text.count("\ufffd") <= accented:
        return "utf-8"  # perhaps with a stray byte
    for encoding in ("gb18030", "big5", "cp932", "cp949"):  # a known column name settles it
        if any(map(role, EAST_ASIAN_WORD.findall(sample[:2000].decode(encoding, "replace")))):
            return encoding
    if re.search(rb"[\x81-\xfe]{4}", sample):  # a whole word; Western accents come singly
        return "gb18030" if _is_chinese(sample.decode("gb18030", "replace")) else UNKNOWN
    accents = re.findall(r"[^\0-\x7f]", sample.decode("cp1252", "replace"))
    return "cp1252" if len(WESTERN.findall("".join(accents))) > 0.8 * len(accents) else UNKNOWN


def check_decoded(name: str, labels: Iterable[str]) -> None:
    """Refuse codes or names in which a character was lost."""
    if any("\ufffd" in label for label in labels):
        raise InputError(
            f"{name} has codes or names that cannot be decoded; save it as UTF-8, or give"
            f" {option('encoding')}, such as gb18030, big5, cp932, cp949 or cp1251"
        )


def _is_chinese(text: str) -> bool:
    """Whether the characters are common ones. Other scripts decode as GB18030 to rare ones."""
    pairs = [c.encode("gb2312", "replace") for c in re.findall(r"[^\0-\x7f]", text)]
    rows = [pair[0] for pair in pairs]
    common = sum(row in (0xA1, 0xA3) or 0xB0 <= row <= 0xD7 for row in rows)
    is_korean = len(set(pairs)) > 7 and max(rows) <= 0xC8
    return common >= 0.7 * len(rows) and not is_korean

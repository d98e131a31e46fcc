"""From bytes to text: byte-order marks, UTF-16, UTF-8 and legacy code pages."""

import codecs
import re
from itertools import islice

import charset_normalizer

from topsis_rad.errors import InvalidError
from topsis_rad.spreadsheets.findings import FindingCollector, bad_option
from topsis_rad.spreadsheets.formats.detection import check_is_delimited
from topsis_rad.text import quote, quote_all

# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_WESTERN = "cp1252"
_CODE_PAGES = [
    *(f"cp{page}" for page in (1250, 1251, 1252, 1253, 1254, 1255, 1256, 1257, 874, 850)),
    *("cp932", "cp949", "cp950", "gb18030", "mac_roman"),
]
# Python also has codecs that are no character sets, such as punycode and unicode_escape.
_CHARACTER_SET = re.compile(r"utf-(8|16|32)|cp\d|iso|mac-|koi8|gb|big5|euc|shift_jis|ascii|tis")
_NON_ASCII_LINE = re.compile(rb"[^\r\n\x80-\xff]{0,40}[\x80-\xff][^\r\n]{0,200}")
_NON_ASCII_WORD = re.compile(r"[A-Za-z]{0,20}[^\x00-\x7f]\w{0,20}")
# Other scripts, read as Western, give runs of accented letters or symbols inside words.
_NOT_WESTERN = re.compile(
    r"[^\x00-\x7f\xa0]{4}"
    r"|[^\W\d][£¥³¹¼½¾¿¡¯¦§¨±¶\xb8÷\xd7ƒ†‡\u02c6‰\u02dc¤¢¬„\u201a]"
    r"[^\W\d]|[a-z][ŒŸŠŽ]|[£¥][a-zó]"
)


def decode(content: bytes, encoding: str | None, findings: FindingCollector) -> tuple[str, str]:
    """Return the text and the name of its encoding. A byte-order mark overrules the option."""
    asked = None if encoding is None else _codec(encoding)
    marked = next(
        (name for mark, name in _BYTE_ORDER_MARKS.items() if content.startswith(mark)), None
    )
    known = marked or asked or _unmarked_utf16(content)
    if not known:
        check_is_delimited(content[:4096].decode("latin-1"))
    name = known or ("utf-8" if _is_mostly_utf8(content) else _guess_code_page(content))
    text = _decode_strictly(content, name).lstrip("\ufeff")
    check_is_delimited(text)
    if not known and name != "utf-8":
        words = dict.fromkeys(found[0] for found in islice(_NON_ASCII_WORD.finditer(text), 50))
        findings.warn(
            "encoding_guessed",
            f"The file does not say its encoding, and was read as {name}, which gives "
            f"{quote_all(list(words)[:5])}. If that is misspelled, name the code page, as in "
            "`encoding=cp1250`, or save the file as CSV UTF-8.",
            option="encoding",
        )
    return text, name


def _codec(encoding: str) -> str:
    try:
        name = codecs.lookup(encoding).name
    except (LookupError, ValueError):
        name = ""
    if not _CHARACTER_SET.match(name):
        raise bad_option(
            "encoding",
            f"{quote(encoding)} is no known encoding. Use one such as utf-8, utf-16, cp1252, "
            "cp1250 or shift_jis.",
        )
    return name


def _unmarked_utf16(content: bytes) -> str | None:
    sample = content[:2000]
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if max(even, odd) < len(sample) / 6 or min(even, odd) > max(even, odd) / 4:
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _is_mostly_utf8(content: bytes) -> bool:
    """Whether valid multi-byte UTF-8 characters are at least as many as invalid bytes.

    A few bad bytes among good sequences are damage, not a sign of another encoding.
    """
    if content.isascii():
        return True
    text = content.decode("utf-8", "ignore")
    bad_bytes = len(content) - len(text.encode())
    return bad_bytes <= len(text) - len(text.encode("ascii", "ignore"))


def _guess_code_page(content: bytes) -> str:
    start = max(0, len(content) - len(content.lstrip(bytes(range(128)))) - 40)
    lines = _NON_ASCII_LINE.findall(content[start : start + 200_000])
    sample = b"\n".join(lines[:200])
    western = sample.decode(_WESTERN, "replace")
    # On a few names, statistics mistake Western text for its neighbours more often than not.
    if "\ufffd" not in western and not _NOT_WESTERN.search(western):
        return _WESTERN
    words = re.sub(rb"[\d,;\t.\" ]+", b" ", sample)
    best = charset_normalizer.from_bytes(words, cp_isolation=_CODE_PAGES, threshold=0.5).best()
    return best.encoding if best else _WESTERN


def _decode_strictly(content: bytes, name: str) -> str:
    try:
        return content.decode(name)
    except UnicodeDecodeError as error:
        line = content[: error.start].decode(name, "replace").count("\n") + 1
        cause = f"Line {line} has the byte 0x{content[error.start]:02X}, which is not {name} text."
    except UnicodeError:
        cause = f"The file is not {name} text."
    raise InvalidError.at(
        "/encoding",
        f"{cause} Retype it and save the file as CSV UTF-8, or name the file's encoding, as in "
        "`encoding=cp1252`.",
        code="wrong_encoding",
    )

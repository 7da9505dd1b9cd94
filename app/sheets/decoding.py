"""Works out a text file's encoding."""

import codecs
import re

import chardet

from app.rules.core.errors import RefusedError

ENCODINGS = {
    "utf-8": "UTF-8",
    "utf-16-le": "UTF-16",
    "utf-16-be": "UTF-16, big-endian",
    "cp1252": "Windows-1252",
    "mac_roman": "Mac Roman",
    "cp850": "DOS",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp932": "Japanese",
    "gb18030": "Simplified Chinese",
    "big5hkscs": "Traditional Chinese",
    "cp949": "Korean",
}
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_LATIN = ("cp1252", "mac_roman", "cp850", "cp1250")
# What a wrong code page makes of accents: a run of them, a sign beside a letter, or a capital within a word.
_GARBLED = re.compile(
    r"[^\x00-\x7f]{4}|[a-z][À-ÞŠŽŒŸ]|[A-Za-z][^\w\x00-\x7f’‘´–—·…\xa0\xad][A-Za-z]|[a-z][‚ƒ„†‡ˆ‰‹¤¢¥¹³]|[A-Z]Õ[A-Z][a-z]"
)
# No word in a Latin alphabet has so many accents together.
_FOREIGN = re.compile(rb"[\x80-\xff]{4}")
_EASTERN = ("gb18030", "big5hkscs", "cp932", "cp949")
_EASTERN_WORD = re.compile(r"(?<![A-Za-z])[ぁ-ヿ々一-鿿가-힣](?: ?[ぁ-ヿ々一-鿿가-힣])+(?![A-Za-z])")
# In these encodings a character's second byte may be a Latin letter.
_WORD = re.compile(rb"[\x80-\xff][\x40-\xff]*")
_SAMPLE = 200_000


def encoding_of(content: bytes) -> tuple[str, bool]:
    """The encoding, and whether the file leaves no doubt of it."""
    if marked := next((name for mark, name in _MARKS.items() if content.startswith(mark)), None):
        return marked, True
    even, odd = content[:2000:2].count(0), content[1:2000:2].count(0)
    if max(even, odd) > len(content[:2000]) / 5 and min(even, odd) < max(even, odd) / 10:
        return ("utf-16-le" if odd > even else "utf-16-be"), True
    if _fits(content, "utf-8"):
        return "utf-8", True
    sample = b"\n".join(line for line in content.splitlines() if not line.isascii())[:_SAMPLE].rstrip()
    if _is_damaged_utf8(sample):
        return "utf-8", True
    faults = {name: len(_GARBLED.findall(sample.decode(name))) for name in _LATIN if _fits(content, name)}
    others = [name for name in _EASTERN if _fits(content, name) and _makes_words(sample.decode(name, "replace"))]
    if _FOREIGN.search(sample):
        others = [name for name in (*_EASTERN, "cp1251") if _fits(content, name)]
    if others:
        # Without the Latin words, which in a short list would outweigh the rest.
        return _likeliest(b",".join(_WORD.findall(sample)), others), False
    return min(faults, key=faults.__getitem__), False


def checked(content: bytes, encoding: str) -> str:
    try:
        content.decode(encoding)
    except LookupError:
        raise RefusedError(f"“{encoding[:40]}” is no encoding. Try one of: {', '.join(ENCODINGS)}.") from None
    except UnicodeError as error:
        line = content.count(b"\n", 0, getattr(error, "start", 0)) + 1
        words = ENCODINGS.get(encoding, encoding)
        raise RefusedError(f"Line {line} is not {words} text. Save the list again as “CSV UTF-8”.") from None
    return encoding


def _makes_words(text: str) -> bool:
    """A Latin word read as Chinese gives a lone character among its letters. Real ones stand together, and apart."""
    return sum(map(len, _EASTERN_WORD.findall(text))) * 4 > sum(not letter.isascii() for letter in text) * 3


def _likeliest(sample: bytes, encodings: list[str]) -> str:
    """By how often each language uses the sample's pairs of bytes."""
    guess = chardet.detect(sample, include_encodings=encodings, no_match_encoding=encodings[0], compat_names=False)
    named = codecs.lookup(guess["encoding"] or encodings[0]).name
    return named if named in encodings else encodings[0]


def _is_damaged_utf8(sample: bytes) -> bool:
    """Read as a code page, every one of its sound accents would be garbled."""
    text = sample.decode(errors="replace")
    broken = text.count("\ufffd")
    return sum(not letter.isascii() for letter in text) - broken > 2 * broken


def _fits(content: bytes, encoding: str) -> bool:
    try:
        content.decode(encoding)
    except UnicodeError:
        return False
    return True

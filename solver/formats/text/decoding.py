"""Bytes to text: Unicode by its marks, and an older code page by which one makes the most plausible words."""

import codecs
import math
import re
from collections.abc import Callable
from functools import partial
from itertools import islice

from solver.formats.limits import refusal
from solver.readable import quoted

CODE_PAGES = {
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp1257": "Baltic",
    "cp874": "Thai",
    "cp932": "Japanese",
    "gb18030": "Simplified Chinese",
    "cp950": "Traditional Chinese",
    "cp949": "Korean",
    "koi8-r": "Cyrillic, Unix",
    "cp866": "Cyrillic, DOS",
    "cp850": "Western European, DOS",
    "mac-roman": "Western European, Mac",
}

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WORD = re.compile(rb"(?<![@-\xff])[@-\x7f]*+[\x80-\xff][@-\xff]*+")
_DECLARED = re.compile(rb"""\s*<\?xml[^>]{0,80}encoding=["']([\w.-]+)""")

# General detectors need a page of prose. A table has a few names, so each language is judged by its own letters,
# which are listed from the most common down.
_ICELANDIC = "áðíóúéþæöý"  # its ð, ý and þ have the codes of the far more common Turkish ğ, ı and ş
_WESTERN = ("éèàêçôîâûëïùœ", "üäöß", "óíáéñúü", "ãçáéíóõêâúôà", "àèòùéì", "åäöé", "øåæé", _ICELANDIC)
_RUSSIAN = "оаеинрстлвкмдпуяыгзбьчйхжшюцщэфёъ"
_LATIN = {
    "cp1252": _WESTERN,
    "cp1250": ("łóęąśżćńź", "íáéěřýčžšůúňťďľô", "áéöőóüíúű", "ăşţîâ", "čšžćđ"),
    "cp1254": ("ıüşçğöİâ",),
    "cp1257": ("šėųžįūąčę", "āēīšūņļžķģč", "äõüöšž"),
    "cp850": _WESTERN,
    "mac-roman": _WESTERN,
}
_OTHER = {
    "cp1251": (_RUSSIAN, "оаниівретскулдмпязьгбчхцїжйюшєщфґ", "аоиенрстјвкудмлпгзбшчцћњжљђхфџ"),
    "cp1253": ("αοιετνρσκςπλμηυάίόέγήδωύθχφβώξζψϊΐ",),
    "cp1255": ("יוהלרמאתבנשעדקחםפסכגצןטזךףץ",),
    "cp1256": ("اليمونربةتدعسهقفكحجأشطصخزىإضغثذئءظؤآپچگکژ",),
    "cp874": ("านรอกเงม่ยล้วดีทัสิตะปบคหแพขจชุใไ็ืูโ์ำึถผศซธณษญภฐฉฟฝฮ",),
    "koi8-r": (_RUSSIAN,),
    "cp866": (_RUSSIAN,),
}
# Each double-byte code page keeps its everyday characters together: (first, last, how many are in common use).
_EVERYDAY = {
    "cp932": ((0x8140, 0x8396, 250), (0x889F, 0x9872, 2000)),
    "gb18030": ((0xA1A1, 0xA3FE, 2500), (0xA8A1, 0xA8BA, 2500), (0xB0A1, 0xD7F9, 2500)),
    "cp950": ((0xA140, 0xC67E, 3000),),
    "cp949": ((0xA1A1, 0xA3FE, 2500), (0xB0A1, 0xC8FE, 1000)),
}
_SIGNS = "€£¥°²³µ§№–—‘’“”„«»…×±·\xa0"
_RARITY = {"cp1252": 0.0, "koi8-r": 5.0, "cp866": 5.0, "cp850": 5.0, "mac-roman": 5.0}  # 2 for the others
_UNLIKELY = 14.0
_CLOSE = 2.0


def decode(data: bytes, origin: str, encoding: str | None = None, notices: list[str] | None = None) -> str:
    """A byte-order mark wins over `encoding`, and that over a guess, which is added to `notices`."""
    declared = _DECLARED.match(data)
    certain = _unicode_form(data) or encoding or (declared[1].decode() if declared else None)
    try:
        return data.decode(certain or "utf-8").lstrip("\ufeff")
    except UnicodeDecodeError as error:
        words = list(dict.fromkeys(match[0][:80] for match in islice(_WORD.finditer(data), 2000)))[:200]
        if certain or _partly_utf8(words):
            line = data.count(b"\n", 0, error.start) + 1
            mend = "Save the whole file as UTF-8, or choose its encoding (--encoding NAME)."
            raise refusal(f"{origin}, line {line}", f"this line is not {certain or 'utf-8'} text. {mend}") from None
    except (LookupError, ValueError):
        raise refusal(origin, f"{quoted(certain)} is not a known encoding. Write one like utf-8 or cp1251.") from None
    return _guessed(data, words, origin, [] if notices is None else notices)


def _unicode_form(data: bytes) -> str | None:
    if marked := next((name for mark, name in _MARKS if data.startswith(mark)), None):
        return marked
    even, odd = data[0:2000:2].count(0), data[1:2000:2].count(0)
    if max(even, odd) > min(len(data), 2000) / 8 and min(even, odd) < max(even, odd) / 4:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _partly_utf8(words: list[bytes]) -> bool:
    """A file pasted together from two encodings would spell one name in two ways."""
    sound = [text for word in words if "\ufffd" not in (text := word.decode("utf-8", "replace"))]
    return len(sound) > 2 * (len(words) - len(sound)) or any(re.search("[a-z][À-ž]|[À-ž][a-z]", w) for w in sound)


def _guessed(data: bytes, words: list[bytes], origin: str, notices: list[str]) -> str:
    readings: dict[tuple[str, ...], tuple[float, str]] = {}
    for surprise, name in sorted((_surprise(words, name), name) for name in CODE_PAGES):
        readings.setdefault(tuple(word.decode(name, "replace") for word in words), (surprise, name))
    (best, (least, name)), *others = readings.items()
    text = decode(data, origin, name)
    notice = f"{origin} is not UTF-8. It was read as {CODE_PAGES[name]} text ({name}), as in {quoted(best[0])}."
    if others and others[0][1][0] - least < _CLOSE:
        other, (_, rival) = others[0]
        ours, theirs = next(pair for pair in zip(best, other, strict=True) if pair[0] != pair[1])
        notice += f" Is {quoted(ours)} right, or is it {quoted(theirs)} ({rival})?"
    notices.append(f"{notice} If names look wrong, choose the encoding (--encoding NAME).")
    return text


def _surprise(words: list[bytes], name: str) -> float:
    """Roughly the negative logarithm of the chance that a file in this code page holds these words."""
    try:
        texts = [word.decode(name) for word in words if len(word) < 80]
    except UnicodeDecodeError:
        return math.inf
    judges: list[Callable[[str], float]]
    if name in _EVERYDAY:
        judges = [partial(_double_byte_surprise, name=name)]
    else:
        judges = [partial(_letter_surprise, letters=each, latin=name in _LATIN) for each in (_LATIN | _OTHER)[name]]
    return _RARITY.get(name, 2.0) + min(sum(map(judge, texts)) for judge in judges)


def _letter_surprise(word: str, letters: str, latin: bool) -> float:
    total = 1.5 * (letters == _ICELANDIC)
    for before, letter, after in zip(f" {word}", word, f"{word[1:]} ", strict=False):
        if letter.isascii():
            total += 3.0 * letter.isalpha()
            continue
        rank = max(letters.find(letter), letters.find(letter.lower()))
        if rank < 0:
            inside = before.isalpha() and after.isalpha()
            total += 5.0 if letter in _SIGNS and not inside else 8.0 if latin and letter.isalpha() else _UNLIKELY
        else:
            total += (1.5 + 3.0 * rank / len(letters)) if latin else (2.0 + 4.0 * rank / len(letters))
        if letter.isalpha():
            total += 6.0 * (letter.isupper() and before.isalpha() and (before.islower() or after.islower()))
            total += 1.5 * (letter.islower() and not before.isalpha()) + 8.0 * (letter in "ςםןךףץ" and after.isalpha())
            if latin:
                total += 3.0 * (before.isalpha() and not before.isascii())
            else:
                total += 6.0 * any(near.isascii() and near.isalpha() for near in (before, after))
                total += 0.8 * (letter.upper() == letter.lower())
    return total


def _double_byte_surprise(word: str, name: str) -> float:
    total = 6.0 * bool(re.search("[A-Za-z]", word))
    for letter in word:
        code = int.from_bytes(letter.encode(name, "replace"))
        common = [count for first, last, count in _EVERYDAY[name] if first <= code <= last]
        if name in ("gb18030", "cp949") and code & 0xFF < 0xA1:
            common = []
        total += 3.0 if letter.isascii() else math.log(common[0]) if common else _UNLIKELY
    return total

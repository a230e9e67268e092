"""Finds a text file's encoding, or says that it cannot be known."""

import codecs
import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from django.utils.translation import gettext as _

from fleet.errors import Refused
from fleet.importing.options import Unsettled

BLOCK_BYTES = 1 << 20
SAMPLE_WORDS = 5000
MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
CYRILLIC_PAGES = ("cp1251", "cp866", "koi8-r")
COMMON_CYRILLIC = frozenset("оеаинтсрвлкмдп")
# Russian words whose byte is a letter, but no word, in the Latin pages.
ONE_LETTER_WORDS = frozenset("вксояВКСОЯ")
# The accented letters of each language that a code page serves, without the rarest.
ALPHABETS = {
    "cp1252": ("àâçéèêëîïôùûüœ", "äöüßé", "áéíñóúü", "áàâãçéêíóôõú", "àèéìòù", "åæøé", "åäöé", "äöõüšž"),
    "cp1250": ("ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áäčďéíľňóôšťúýž", "áéíóöőúüű", "ăâîşţ", "čćđšž", "äöüßé"),
}
# Spellings that come only of reading one of these pages as the other.
MISSPELT = {
    "cp1252": re.compile(
        r"è[aeiouyáéíý]|[aeo]è|\bè\w|ì\w|[aeiouí]ø|ø[eiaáí]|ñ[^aeiouáéíóú]|ã\B[^eos]|[aeiou]º|[ºª](?![cf]\b)\w"
    ),
    "cp1250": re.compile(r"[^\Waeiouyáéíýr]č[^\Waeiouyáéíý]|ič[rmcg]e|ń[aeiouáéíóú]|ăo|\b[čę]\b|\bę"),
}


def find_encoding(path: Path, given: str = "") -> str:
    """A byte-order mark decides, then the user's word, then the bytes themselves."""
    with path.open("rb") as file:
        start = file.read(4096)
    marked = next((name for mark, name in MARKS if start.startswith(mark)), "")
    encoding = marked or (given and _known(given)) or _wide_encoding(start)
    line = _first_bad_line(path, encoding or "utf-8")
    if line is None:
        return encoding or "utf-8"
    if not encoding:
        encoding = _code_page(_accented_words(path), line)
        if (line := _first_bad_line(path, encoding)) is None:
            return encoding
    message = _("Line %(line)d is not %(encoding)s text.")
    raise Unsettled(message % {"line": line, "encoding": encoding}, "encoding")


def blocks(path: Path) -> Iterator[bytes]:
    with path.open("rb") as file:
        while block := file.read(BLOCK_BYTES):
            yield block


def _known(name: str) -> str:
    try:
        "a".encode(name)
    except (LookupError, ValueError):
        message = _("There is no encoding “%(name)s”. Try utf-8, cp1251, cp1252 or cp1250.")
        raise Refused(message % {"name": name}) from None
    return codecs.lookup(name).name


def _wide_encoding(start: bytes) -> str:
    """UTF-16 with no mark shows in the zero byte of each digit and separator."""
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 20 and min(even, odd) < max(even, odd) / 10:
        return "utf-16-be" if even > odd else "utf-16-le"
    return ""


def _first_bad_line(path: Path, encoding: str) -> int | None:
    decoder, line = codecs.getincrementaldecoder(encoding)(), 1
    try:
        for block in blocks(path):
            line += decoder.decode(block).count("\n")
        decoder.decode(b"", final=True)
    except UnicodeDecodeError as error:
        return line + error.object[: error.start].count(b"\n")
    except UnicodeError:
        return line
    return None


def _accented_words(path: Path) -> list[bytes]:
    words: Counter[bytes] = Counter()
    for block in blocks(path):
        if not block.isascii():
            words.update(word for word in re.findall(rb"[A-Za-z\x80-\xff]+", block) if not word.isascii())
        if len(words) > SAMPLE_WORDS:
            break
    return list(words)


def _code_page(words: list[bytes], line: int) -> str:
    # General detectors tell these pages apart only in long prose, and a log may have one accented word.
    if sum(_is_utf8(word) for word in words) > len(words) / 4:
        return "utf-8"
    bare = [word for word in words if len(word) > 1 and not re.search(rb"[A-Za-z]", word)]
    if sum(map(len, bare)) > sum(len(word) for word in words if word not in (b"\xb9",)) / 2:
        pages = _cyrillic_pages(b" ".join(bare))
    else:
        pages = [page for page in ALPHABETS if _reads_well(words, page)] or _symbol_pages(words)
        if any(word.decode("cp1251", "replace") in ONE_LETTER_WORDS for word in words) and all(
            len(word) == 1 for word in words
        ):
            pages.append("cp1251")
    if len({b" ".join(words).decode(page, "replace") for page in pages}) == 1:
        return pages[0]
    if not pages and words == [b"\xb9"]:
        return "cp1251"
    pages = pages or ["cp1251", "cp1252", "cp1250"]
    word = max(words, key=lambda word: (len({word.decode(page, "replace") for page in pages}), len(word)))
    readings = ", ".join(f"{page} “{word[:40].decode(page, 'replace')}”" for page in pages)
    message = _("The file is not UTF-8 (see line %(line)d), and its code page is not clear: %(readings)s.")
    raise Unsettled(message % {"line": line, "readings": readings}, "encoding")


def _is_utf8(word: bytes) -> bool:
    return "\ufffd" not in word.decode("utf-8", "replace")


def _cyrillic_pages(sample: bytes) -> list[str]:
    def likeness(page: str) -> float:
        text = sample.decode(page, "replace")
        common = sum(char in COMMON_CYRILLIC for char in text.lower())
        # KOI8-R and Windows-1251 swap the cases, so the wrong one turns “Отказ” into “оФЛБЪ”.
        return (common - 3 * len(re.findall("[а-я][А-Я]|[─-▟]", text))) / len(sample.replace(b" ", b""))

    if len(sample) < 40 and re.fullmatch(r"[А-яЁёІіЇїЄє№«»–—°\s]+", sample.decode("cp1251", "replace")):
        return ["cp1251"]
    # Few files come this far, and the import would slow the start of every load.
    import charset_normalizer

    best = max(CYRILLIC_PAGES, key=likeness)
    guess = charset_normalizer.from_bytes(sample).best() if len(sample) > 200 else None
    if guess and guess.coherence > 0.3 and not re.search("[а-яА-Я]", str(guess)):
        return [best, guess.encoding]
    return [best] if likeness(best) > 0.4 else []


def _reads_well(words: list[bytes], page: str) -> bool:
    text = b" ".join(words).decode(page, "replace").lower()
    letters = {char for char in text if char.isalpha() and not char.isascii()} - set("µºª")
    if "\ufffd" in text or re.search(r"[a-z][¹³¿¾£¥¯]|[¹³£¯][a-z]", text) or b"\xb9" in words:
        return False
    return any(letters <= set(alphabet) for alphabet in ALPHABETS[page]) and not MISSPELT[page].search(text)


def _symbol_pages(words: list[bytes]) -> list[str]:
    """Words of several languages fit no one alphabet, but may still read alike in both Latin pages."""
    sample = b" ".join(words)
    return ["cp1252"] if sample.decode("cp1252", "replace") == sample.decode("cp1250", "ignore") else []

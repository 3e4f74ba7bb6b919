"""Which code page a file that is not Unicode was saved in.

General detectors need running prose, and on a table with a few accented names they often take
Western text for something else. So each reading is first judged by whether its words could be
spelled in some language, and the detector settles only what that leaves open.
"""

import re
from itertools import islice

_WESTERN = (
    *("àâæçéèêëîïôœùûüÿ", "äöüßé", "áéíñóúü", "áàâãçéêíóôõú", "àèéìíòóùú", "àçèéíïòóúü"),
    *("åäöéšž", "æøåé", "áðéíóúýþæö", "äöõüšž"),
)
_CENTRAL = ("ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áäčďéíĺľňóôšťúýž", "áéíóöőúüű", "čćđšž", "ăâîşţ")
# In order of preference, with the letters beyond ASCII of each language that uses the page.
_LATIN = {
    "cp1252": _WESTERN,
    "cp1250": (*_CENTRAL, "äöüßé"),
    "cp1254": ("âçğıîöşûüİ",),
    "cp1257": ("ąčęėįšųūž", "āčēģīķļņšūž"),
    "mac-roman": _WESTERN,
    "cp850": _WESTERN,
}
_OTHER_SCRIPTS = ["cp1251", "cp1253", "cp1255", "cp1256", "cp874", "cp932", "gbk", "cp949", "cp950"]
_PUNCTUATION = re.compile(r"[\xa0–—’°ºª·]|(?<!\w)[‘“„«€£§¿¡©]|[”“»…€²®™](?!\w)")
_SAMPLE_WORDS = 2_000


def guess_code_page(content: bytes) -> tuple[str, str] | None:
    """The likeliest code page and a word as it reads there, or None if none fits."""
    lines = (line for line in content.splitlines() if not line.isascii())
    sample = b"\n".join(islice(dict.fromkeys(lines), _SAMPLE_WORDS))
    shares = {
        page: sum(_could_be_spelled(word, alphabets) for word in words) / len(words)
        for page, alphabets in _LATIN.items()
        if _decodes(content, page) and (words := _words(sample, page))
    }
    page = max(shares, key=shares.__getitem__, default=None)
    if page is None or shares[page] < 0.5:
        page = _other_script(content, sample) or page
    return (page, _words(sample, page)[0][:40]) if page else None


def _decodes(content: bytes, page: str) -> bool:
    try:
        content.decode(page)
    except UnicodeDecodeError:
        return False
    return True


def _words(sample: bytes, page: str) -> list[str]:
    words = re.findall("[A-Za-z\x80-\uffff]+", sample.decode(page))
    return [word for word in dict.fromkeys(words) if not word.isascii()]


def _could_be_spelled(word: str, alphabets: tuple[str, ...]) -> bool:
    return all(_is_word(part, alphabets) for part in _PUNCTUATION.split(word) if not part.isascii())


def _is_word(word: str, alphabets: tuple[str, ...]) -> bool:
    accented = [letter for letter in word if not letter.isascii()]
    if len(accented) == len(word) > 2:  # another script, read as Latin
        return False
    if not (word[1:] == word[1:].lower() or word.replace("ß", "").isupper()):
        return False
    return any(set(accented) <= set(alphabet + alphabet.upper()) for alphabet in alphabets)


def _other_script(content: bytes, sample: bytes) -> str | None:
    from charset_normalizer import from_bytes  # slow to import, and seldom needed

    pages = [page for page in _OTHER_SCRIPTS if _decodes(content, page)]
    words = b" ".join(word for word in re.split(rb"[,;\t\n\"]", sample) if not word.isascii())
    best = from_bytes(words, cp_isolation=pages).best() if pages else None
    return best.encoding if best else None

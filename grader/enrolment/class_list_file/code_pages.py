"""Guessing a file's old-style encoding (code page) from how much its words look like names.

Libraries for this need whole sentences, and guess wrong on a short list of names.
"""

import re
import unicodedata
from contextlib import suppress
from functools import cache

from grader.enrolment.class_list_file import columns

WESTERN = "cp1252"
# If two give the same text, the earlier one wins.
CODE_PAGES = {
    WESTERN: "Western (Windows-1252)",
    "cp1250": "Central European (Windows-1250)",
    "cp1254": "Turkish (Windows-1254)",
    "cp1251": "Cyrillic (Windows-1251)",
    "cp1253": "Greek (Windows-1253)",
    "cp1257": "Baltic (Windows-1257)",
    "cp1255": "Hebrew (Windows-1255)",
    "cp1256": "Arabic (Windows-1256)",
    "cp874": "Thai (Windows-874)",
    "gb18030": "Simplified Chinese (GBK)",
    "cp950": "Traditional Chinese (Big5)",
    "cp932": "Japanese (Shift JIS)",
    "cp949": "Korean (EUC-KR)",
    "mac-roman": "Western (Macintosh)",
    "cp850": "Western (DOS 850)",
    "iso8859-2": "Central European (ISO 8859-2)",
    "cp852": "Central European (DOS 852)",
    "koi8-u": "Cyrillic (KOI8)",
    "cp866": "Cyrillic (DOS 866)",
    "euc-jp": "Japanese (EUC-JP)",
}
_MAX_WORDS = 200
_PENALTY = 4.0
_CLEAR_LEAD = 1.5
_RARITY = dict.fromkeys(("cp1257", "cp852", "iso8859-2"), 0.2)

# The accented letters of a name come from one language. The rarer alphabets cost a little.
_ALPHABETS = {
    **dict.fromkeys(("àâçéèêëîïôùûüœÿ", "äöüßé", "áéíóúüñ", "áàâãçéêíóôõú", "àèéìòóùíúïç"), 0.0),
    **dict.fromkeys(("åäöæøéü", "áčďéěíňóřšťúůýž", "áäčďéíľňóôšťúýž", "ąćęłńóśźż"), 0.0),
    **dict.fromkeys(("áéíóöőúüű", "čćđšž", "çğıöşüâî", "ăâîşţșț"), 0.0),
    **dict.fromkeys(("ąčęėįšųūž", "āčēģīķļņšūž", "äöõüšž", "áðéíóúýþæö"), 0.4),
}
# Spellings that none of those languages has.
_UNLIKELY = re.compile(
    r"ì[^\W\d]|ò[kp]|ø[aáí]|[aeiou]ø[eiou]|[aeiou]æ$|[eo]è\w|è[aeouí]|^[ðğ]|ý[lnzþ]|"
    r"^ý\w{3}|õ$|(sz|cs|gy)õ|ñ[^aeiouáéíóú]|ß\w*ß|^ß|sř|řr|řn$|[^aeiou]ćr|[^aeiouyóąędrl]ź"
)
_COMMON = {
    "CYRILLIC": "аеиоуыяйнтсрлвкмдпбгзчхшжьюфцёії",
    "GREEK": "αάεέηήιίοόυύωώνςστρκλμπγδθχβφζξ",
    "HEBREW": "אבגדהוזחטיכלמםנןסעפצקרשת",
    "ARABIC": "اأإبتةجحخدرزسشصطعفقكلمنهوىي",
}
_MISSPELT = re.compile(r"ς\w|σ$|^[ыьъ]|[бвгджзйклмнпрстфхцчшщ]{4}|[ךםןףץ]\w|ة\w")
_FAMILY_NAMES = (
    "王李张刘陈杨黄赵吴周徐孙马朱胡郭何林高罗郑梁谢宋唐许韩冯邓曹張劉陳楊黃趙吳孫鄭謝許蔡"
    "佐鈴田伊渡山中小加吉松井木清김이박최정강조윤장임한오서신권황안송홍"
)
# For each character set, the range of its everyday characters.
_EVERYDAY = {
    "gb18030": (b"\xb0\xa1", b"\xd7\xf9"),
    "cp950": (b"\xa4\x40", b"\xc6\x7e"),
    "cp932": (b"\x88\x9f", b"\x98\x72"),
    "cp949": (b"\xb0\xa1", b"\xc8\xfe"),
    "euc-jp": (b"\xb0\xa1", b"\xcf\xd3"),
}
_PUNCTUATION = re.compile(r"[\s’‘´“”–—…·・]|(?<=\b[MNn])[°ºª]|(?<=\d)[°ºª]|[\0-@\[-`{-\x7f]")


@cache
def _script(letter: str) -> str:
    return unicodedata.name(letter, "?").split()[0]


def _latin_cost(word: str) -> float:
    lower = word.replace("İ", "ı").lower()
    accented = [letter for letter in lower if not letter.isascii()]
    fitting = (cost for letters, cost in _ALPHABETS.items() if set(accented) <= set(letters))
    cost = min(fitting, default=_PENALTY) + bool(_UNLIKELY.search(lower))
    return cost + _PENALTY if len(accented) > max(1, 0.7 * len(word)) else cost


def _ideograph_cost(word: str, encoding: str) -> float:
    if encoding not in _EVERYDAY:
        return _PENALTY
    low, high = _EVERYDAY[encoding]
    cost = -0.6 if word[0] in _FAMILY_NAMES else 1.0
    for letter in word:
        code = letter.encode(encoding)
        everyday = low <= code <= high and (code[-1] > 0xA0 or encoding in ("cp950", "cp932"))
        cost += not (everyday or _script(letter) in ("HIRAGANA", "KATAKANA"))
    if encoding == "cp949" and len(word) == 2:
        return cost + 0.2
    return cost + 1.5 if len(word) > 3 else cost


def _alphabet_cost(word: str, script: str) -> float:
    lower = word.lower()
    cost = float(sum(letter not in _COMMON.get(script, lower) for letter in lower))
    bad_accents = script == "GREEK" and len(re.findall("[άέήίόύώ]", lower)) != 1
    flaws = (bool(_MISSPELT.search(lower)), len(word) < 3, bad_accents and not word.isupper())
    cost += 2.0 * sum(flaws)
    # Names start with a capital, in the scripts that have them.
    return cost + (2.0 if word.islower() else 0.0 if word.istitle() else 1.2)


def _cost(word: str, encoding: str) -> float:
    """A word's cost: the higher it is, the less the word looks like a name or a heading."""
    if len(word) > 1 and columns.is_heading(word):
        return -_PENALTY
    if word in "£€¥°§©®™½«»•×±":
        return 0.0
    if not all(unicodedata.category(letter)[0] in "LM" for letter in word):
        return 2 * _PENALTY
    scripts = {_script(letter) for letter in word}
    if scripts <= {"CJK", "HANGUL", "HIRAGANA", "KATAKANA", "KATAKANA-HIRAGANA", "IDEOGRAPHIC"}:
        return _ideograph_cost(word, encoding)
    if len(scripts) > 1 or not scripts <= {"LATIN", "THAI", *_COMMON}:
        return 2 * _PENALTY
    stem = re.sub(r"^Ma?c(?=[A-Z])", "", word).replace("ß", "")
    odd_case = not (stem[1:] == stem[1:].lower() or stem == stem.upper())
    script = scripts.pop()
    if script == "LATIN":
        cost = _latin_cost(word) + (0.5 if word.islower() else 0.0)
    else:
        cost = _alphabet_cost(word, script)
    return cost + _PENALTY if odd_case else cost


def guess(data: bytes) -> tuple[str | None, bool]:
    """Return the most likely code page, and whether the guess is safe."""
    pieces = (each for each in re.findall(rb'[^\0- ",;]+', data[: 2**20]) if not each.isascii())
    sample = b" ".join([each for each in dict.fromkeys(pieces) if len(each) < 200][:_MAX_WORDS])
    readings: dict[str, tuple[float, str]] = {}
    for encoding in CODE_PAGES:
        with suppress(UnicodeError):
            text = sample.decode(encoding)
            words = [word for word in _PUNCTUATION.split(text) if not word.isascii()]
            cost = sum(_cost(word, encoding) + _RARITY.get(encoding, 0.0) for word in words)
            readings.setdefault(text, (cost, encoding))
    ranked = sorted(readings.values(), key=lambda reading: reading[0])
    if not ranked:
        return None, False
    least, best = ranked[0]
    western = next((cost for cost, encoding in ranked if encoding == WESTERN), float("inf"))
    if western - least < 0.5:
        return WESTERN, True
    rivals = [cost for cost, _ in ranked[1:]]
    # Latin code pages share most letters, so the first that gives likely names is accepted.
    latin = best in ("cp1250", "cp1254", "mac-roman", "cp850") and least < _CLEAR_LEAD
    return best, latin or min(rivals, default=float("inf")) - least >= _CLEAR_LEAD

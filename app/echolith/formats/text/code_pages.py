"""Chooses the legacy code page in which some bytes look most like words.

General detectors need more text than a log's header has, so this one knows only the code pages in
which logs come, and the letters and signs that they use.
"""

import re

from echolith.formats.text.east_asian import east_asian_encoding

_SIGNS = "°µ²³·±×–—‘’“”„«»№§½¼¾©®€…\xa0"
_CYRILLIC_BY_FREQUENCY = "оаеинтрслвкпмдугяызбьчйжхшюцщэфъёіїєґ"
# The first wins a tie. A text is in one language, so each is scored by itself.
_ALPHABETS = (
    ("cp1252", "æøåé"),
    ("cp1252", "äöüßéëï"),
    ("cp1252", "áéíóúñüãõçâêôàºª"),
    ("cp1252", "éèêëàâçîïôùûœìò"),
    ("cp1250", "ąćęłńóśźż"),
    ("cp1250", "áčďéěíňóřšťúůýžľôäđć"),
    ("cp1250", "áéíóöőúüűăâîşţ"),
    ("cp1251", _CYRILLIC_BY_FREQUENCY),
    ("cp866", _CYRILLIC_BY_FREQUENCY),
    ("koi8-r", _CYRILLIC_BY_FREQUENCY),
)
# Spellings that no Western language has, and that Polish ę and ś give; and ł where cm³ was meant.
_MISSPELT = re.compile("(?i)ê[bdgkwz]|œ(?![ui])|^(.?m|ft)ł$")
# Words in their true code page score about 1 for each byte beyond ASCII, and multi-byte text about 0.
_LEAST_SCORE_OF_WORDS = 0.6
_WORD = re.compile(rb"[A-Za-z\x80-\xff]+")


def likeliest_code_page(sample: bytes) -> str:
    words = [word[:40] for word in _WORD.findall(sample) if not word.isascii()][:1000]

    def score(candidate: tuple[str, str]) -> float:
        encoding, alphabet = candidate
        return sum(_word_score(word.decode(encoding, "replace"), alphabet) for word in words)

    best = max(_ALPHABETS, key=score)
    if score(best) >= _LEAST_SCORE_OF_WORDS * sum(byte > 127 for word in words for byte in word):
        return best[0]
    return east_asian_encoding(sample) or best[0]


def _word_score(word: str, alphabet: str) -> float:
    letters = "".join(letter for letter in word if letter not in _SIGNS)
    foreign = [letter for letter in letters.lower() if not letter.isascii()]
    has_ascii = len(foreign) < len(letters)
    # A sign belongs at the edge of a word: °C, µs, cm³.
    inner_signs = sum(letter in _SIGNS for letter in word[1:-1])
    score = 0.9 * (len(word) - len(letters)) - 2.0 * inner_signs
    if "³" in word and not re.search("(?i)(m|ft|c)³", word):
        score -= 1.5
    score -= 1.5 * len(_MISSPELT.findall(word))
    for letter in foreign:
        if letter not in alphabet:
            score -= 2.0
        elif alphabet is _CYRILLIC_BY_FREQUENCY:
            score += -1.0 if has_ascii else 1.3 - alphabet.index(letter) / 30
        else:
            score += 1.0 if has_ascii else 0.2
    if len(letters) > 1 and not (letters.islower() or letters.istitle()):
        score -= (0.1 if letters.isupper() else 0.7) * len(foreign)
    return score

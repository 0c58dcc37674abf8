"""Recognises Chinese, Japanese and Korean text, even in a few names.

Each standard keeps its everyday characters in one range of codes. Text in another encoding strays from it.
"""

import re

# The first wins a tie. The ranges are the punctuation, kana and first-level characters of each standard.
_EVERYDAY = {
    "gb18030": rb"[\xa1-\xa3\xb0-\xd7][\xa1-\xfe]",
    "cp932": rb"[\x81-\x83\x88-\x98][\x40-\xfc]",
    "euc_jp": rb"[\xa1\xa3-\xa5\xb0-\xcf][\xa1-\xfe]",
    "cp950": rb"[\xa1\xa4-\xc6][\x40-\xfe]",
    "cp949": rb"[\xa1-\xa3\xb0-\xc8][\xa1-\xfe]",
}
MULTI_BYTE = tuple(_EVERYDAY)
# Names of places have a rarer character now and then.
_LEAST_SHARE = 0.7
# Hangul lies within the Chinese range, but fills only its first half. So many Chinese characters seldom do.
_FEWEST_HANGUL = 6
_SAMPLE_BYTES = 20_000


def east_asian_encoding(sample: bytes) -> str | None:
    shares, counts = {}, {}
    for encoding, everyday in _EVERYDAY.items():
        text = sample[:_SAMPLE_BYTES].decode(encoding, "replace")
        wide = [letter for letter in text if not letter.isascii()]
        common = [letter for letter in wide if re.fullmatch(everyday, letter.encode(encoding, "replace"))]
        # An accent or a degree sign pairs up with the next letter too, but seldom twice running.
        if re.search(r"[^\x00-\x7f]{2}", text) and text.count("\ufffd") * 50 <= len(wide):
            shares[encoding], counts[encoding] = len(common) / len(wide), len(set(common))
    best = max(shares, key=shares.__getitem__, default=None)
    if best is None or shares[best] < _LEAST_SHARE:
        return None
    is_korean = shares.get("cp949") == shares[best] and counts["cp949"] >= _FEWEST_HANGUL
    return "cp949" if is_korean else best

"""Stored keys for searching, sorting and matching names. SQLite cannot fold Cyrillic, nor sort «2» before «10»."""

import re
import unicodedata

_SAME = str.maketrans("abcehkmoptxyё–—−", "авсенкмортхуе---")
_LOOK_ALIKES = [_SAME.get(code, code) for code in range(max(_SAME) + 1)]  # `translate` is slow where a key is missing


def tidy(text: str) -> str:
    """One space between words, and no invisible characters."""
    visible = " ".join(text.split())
    if not visible.isprintable():
        visible = "".join(char for char in visible if unicodedata.category(char) not in ("Cf", "Cc"))
    return unicodedata.normalize("NFC", visible).strip()


def fold(text: str) -> str:
    """Equal for texts that differ only in case, spacing, «ё» or Latin letters that look Cyrillic."""
    return tidy(text).casefold().translate(_LOOK_ALIKES)


def natural(text: str) -> str:
    """Sorts numbers inside a text by value."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(12), tidy(text).casefold().replace("ё", "е"))

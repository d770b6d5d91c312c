"""Stored keys for searching, sorting and matching names. SQLite cannot fold Cyrillic, nor sort «2» before «10»."""

import re
import unicodedata

_LOOK_ALIKES = str.maketrans("ABCEHKMOPTXYaceopxyёЁ–—−", "АВСЕНКМОРТХУасеорхуеЕ---")
# After case is folded, «B» and «b» must still be one letter.
_AFTER_FOLDING = str.maketrans("bhkmt", "внкмт")


def tidy(text: str) -> str:
    """One space between words, and no invisible characters."""
    visible = " ".join(text.split())
    if not visible.isprintable():
        visible = "".join(char for char in visible if unicodedata.category(char) not in ("Cf", "Cc"))
    return unicodedata.normalize("NFC", visible).strip()


def fold(text: str) -> str:
    """Equal for texts that differ only in case, spacing, «ё» or Latin letters that look Cyrillic."""
    return tidy(text).translate(_LOOK_ALIKES).casefold().translate(_AFTER_FOLDING)


def natural(text: str) -> str:
    """Sorts numbers inside a text by value."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(12), tidy(text).casefold().replace("ё", "е"))

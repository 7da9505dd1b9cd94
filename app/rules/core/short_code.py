"""Codes for people to read aloud and type, in Crockford's base 32."""

from uuid import UUID

ALPHABET = "0123456789ABCDEFGHJKMNPQRSTVWXYZ"
_MISREAD = str.maketrans("OIL", "011")


def short_code(subject: str) -> str:
    """Spells the last 30 bits of an id as six characters. The code finds a resource; it is no secret and no key."""
    number = UUID(subject).int
    code = "".join(ALPHABET[(number >> shift) & 31] for shift in range(25, -1, -5))
    return f"{code[:3]}-{code[3:]}"


def read_code(typed: str) -> str:
    """Returns a typed code in capitals with no punctuation, reading O as 0, and I and L as 1."""
    return "".join(filter(str.isalnum, typed.upper())).translate(_MISREAD)

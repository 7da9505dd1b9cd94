"""A short list that does not name its encoding is still read in its own script."""

import pytest

from app.sheets import delimited

NAMES = [
    ("gbk", "张伟", "李娜"),
    ("gbk", "王芳", "北京消防"),
    ("big5", "陳志明", "林美玲"),
    ("shift_jis", "山田 太郎", "佐藤 花子"),
    ("euc_kr", "김민준", "이서연"),
    ("cp1251", "Иван Петров", "Анна"),
    ("cp1252", "Þórður Ægisson", "Éóin Núñez"),
    ("cp1252", "João Conceição", "Päivi Määttä"),
]


@pytest.mark.parametrize(("encoding", "one", "other"), NAMES)
def test_two_names_are_enough(encoding, one, other):
    sheet = delimited.read(f"Name,Agency\n{one},BLM\n{other},BLM\n".encode(encoding))
    assert [cells[0] for _, cells in sheet.rows[1:]] == [one, other]
    assert "does not name its encoding" in sheet.remarks[0]

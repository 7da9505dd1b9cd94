"""One column of a list: its heading, its first values, and what it becomes."""

from collections.abc import Callable
from dataclasses import dataclass, field

from openpyxl.utils import get_column_letter

from app.importing.headings import EXTRA
from app.importing.words import is_blank


@dataclass
class Column:
    place: int
    heading: str
    # The name that it has as an extra field.
    name: str
    # Its first values that are not blank.
    samples: list[str]
    target: str = EXTRA
    # Its cell in each of the first rows, blank or not.
    cells: list[str] = field(default_factory=list)
    # A field that it fills besides, as a plate does where it is the only name.
    also: str = ""
    # It fills its field only in a row where no other column does.
    is_spare: bool = False
    # A person gave it its meaning.
    is_chosen: bool = False
    # Its heading says nothing of names, and it is taken for them for want of a better.
    is_guess: bool = False

    @property
    def letter(self) -> str:
        return get_column_letter(self.place + 1)

    @property
    def title(self) -> str:
        """Names it in a sentence."""
        return f"{self.letter}, “{self.heading}”," if self.heading else self.letter

    @property
    def is_varied(self) -> bool:
        """Whether most of its values differ from each other."""
        return len(set(self.samples)) * 2 > len(self.samples)

    def cell_in(self, cells: tuple[str, ...]) -> str:
        """Returns its cell in a row, or nothing if that is blank."""
        return cells[self.place] if self.place < len(cells) and not is_blank(cells[self.place]) else ""

    def mostly(self, test: Callable[[str], object]) -> bool:
        return sum(bool(test(cell)) for cell in self.samples) * 2 > len(self.samples)

    def shares_a_row(self, other: "Column") -> bool:
        return any(own and others for own, others in zip(self.cells, other.cells, strict=True))

"""A made-up day at a gate. Minute 0 is 08:00 on the incident's clock, and the papers are printed at 18:00.

Who                         On site                      Person-hours   At 18:00
Ana                         08-11                        3              off site
Bo                          08-13, recorded at 17:00     5              gone
Cy                          09-10, 12-now                1 + 6          on site
Engine 12 (4, with Dee)     10-now, on shift 11-13       3 x 8          on site
Dee, aboard it              10-now                       8              on site
Generator 1                 10-now                       0              on site
Eli, with no check-in       16-now                       2              on site
Fay                         never                        0              remote
Crew 7 (5)                  never                        0              expected
"""

from tests.support.cast import at, record
from tests.support.scene import arrival, arrived, expected, struck
from tests.support.shift import did, worked


def gate_day():
    cy = [arrival("Cy", 60, agency="county  SAR"), did("Cy", "went_off_site", 120), did("Cy", "seen", 240)]
    engine = arrival("Engine 12", 120, kind="Engine", agency="PVFD", personnel=4)
    return [
        record(arrival("Ana", agency="County SAR"), did("Ana", "went_off_site", 180)),
        record(arrival("Bo", agency="County SAR"), did("Bo", "checked_out", 540, happened_at=at(300))),
        record(*cy),
        record(engine, worked("Engine 12", 180, 300)),
        arrived("Dee", 120, aboard="Engine 12"),
        arrived("Generator 1", 120, kind="Generator", agency="PVFD"),
        record(did("Eli", "seen", 480, name="Eli")),
        arrived("Fay", remote=True),
        record(expected("Crew 7", kind="Crew", personnel=5)),
        struck("Slip"),
    ]

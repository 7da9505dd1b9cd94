"""The typing tables that a directory starts with."""

from app.rules.ordering.directory.typing_tables import PEOPLE, TYPE_UNIT, YES, Measure, Table


def _least(name: str, unit: str, *figures: int | str) -> Measure:
    """Declares a measure by its least figure for each type, from Type 1 on."""
    return Measure(name, unit, {type_: str(each) for type_, each in enumerate(figures, 1)})


_PUMPING_OUT = (
    _least("Owned by a fire department", "", YES),
    _least("Four-wheel drive", "", YES),
    _least("Portable pump", "gpm", 100),
    _least("Hard suction with a strainer", "ft", 20),
    _least("Discharge hose", "ft", 200),
    _least("Fittings and adapters for the pump", "", YES),
    _least("Portable generator", "", YES),
    _least("Adapters to power a house", "", YES),
    _least("Portable lights", "", YES),
    _least("Fuel and oil", "hours", 24),
)
_TABLES = (
    Table(
        "Engine",
        "A pumper. Its crew is qualified in SCBA.",
        (
            _least("Pump", "gpm", 1000, 500, 120, 70),
            _least("Tank", "gal", 400, 400, 500, 750),
            _least("2.5-inch hose", "ft", 1200, 1000),
            _least("1.5-inch hose", "ft", 400, 500, 1000, 300),
            _least("1-inch hose", "ft", 200, 300, 800, 300),
            _least(PEOPLE, "", 4, 3, 3, 2),
        ),
    ),
    Table(
        "Aerial",
        "Add L to the type for a ladder and P for a platform, as in 1L. Its crew is qualified in SCBA.",
        (
            _least("Aerial reach", "ft", 75, 50),
            _least("Elevated stream", "gpm", 500, 500),
            _least("Ground ladders", "ft", 115, 115),
            _least(PEOPLE, "", 4, 4),
        ),
    ),
    Table(
        "Tender",
        "A tanker. Its crew can fill it and drop its water.",
        (
            _least("Tank", "gal", 2000, 1000, 1000, 2000),
            _least("Pump", "gpm", 300, 120, 50, 300),
            _least(PEOPLE, "", 2, 2, 2, 2),
        ),
    ),
    Table(
        "Engine strike team",
        "Engines of one type that share a leader and communications. People counts the leader too.",
        (
            _least("Engines", "", 5, 5, 5, 5),
            _least("Type of its least capable engine", TYPE_UNIT, 1, 2, 3, 4),
            _least("Leaders", "", 1, 1, 1, 1),
            _least("Crew of each engine", "", 4, 3, 3, 3),
            _least(PEOPLE, "", 21, 16, 16, 16),
        ),
    ),
    Table("Portable pump", "Most come on a trailer.", (_least("Pump", "gpm", 500, 250, 50),)),
    Table(
        "Communications truck",
        "A mobile communications unit.",
        (
            _least("Consoles or workstations", "", 2, 2),
            _least("Radios for several bands", "", YES, YES),
            _least("Its own power", "", YES, YES),
            _least("Telephone trunks", "", 6),
            _least("Telephone extensions", "", 16),
            _least(PEOPLE, "", 2, 2),
        ),
    ),
    Table(
        "Storm emergency truck",
        "A storm emergency fire unit (SEFU). Its crew can work everything that it carries.",
        (
            *_PUMPING_OUT,
            _least("Chain saw", "", YES),
            _least("Shovels", "", 2),
            _least("CO2 detector", "", YES),
            _least(PEOPLE, "", 2),
        ),
    ),
    Table(
        "Dewatering truck",
        "A dewatering unit. It may be advised to bring a carbon monoxide detector.",
        (*_PUMPING_OUT, _least(PEOPLE, "", 2)),
    ),
)
USUAL_TABLES = {table.kind: table for table in _TABLES}

"""Finds the columns that say when each row came and left, however they are worded."""

import re

from app.importing import dates, shapes, shorthand, words
from app.importing.column import Column
from app.importing.headings import EXTRA, HAPPENED, exactly
from app.importing.shapes import heading_words, word_set

IN, OUT = "checked_in_at", "released_at"


# Each of these says by itself which way someone went.
_PLAIN = {
    IN: word_set("in arrive arrived arrival arr checkin signin clockin timein signon entrada llegada arrivee"),
    OUT: word_set("out left released demobilized checkout signout clockout timeout signoff salida"),
}
# These need a partner and a time of day, since a start may be that of a membership, and a release a signed form.
_PAIRED = {
    IN: word_set("start started begin began on from entry enter entered reported report came login"),
    OUT: word_set(
        "end ended finish finished stop stopped off to until till clear cleared went depart departed departure dep "
        "leave leaving exit exited release demob logout"
    ),
}
_WHEN = word_set("time times date day datetime timestamp stamp dt hora fecha when")
_FILLERS = _WHEN | word_set(
    "sign signed signing check checked clock clocked punch punched log logged book booked shift duty work worked at "
    "of the and actual local scene site am pm hh mm hr hrs h volunteer morning afternoon"
)
# With one of these, it is some other time.
_OTHER = word_set(
    "lunch break meal scheduled planned expected estimated est eta etd due available availability mob home birth dob "
    "born expiry expires expiration exp hire hired odometer miles mileage last"
)
_OF_THE_DAY = word_set("service event activity visit incident attended attendance mission operational")
_SPAN = re.compile(r"[012]\d[0-5]\d ?(-|–|to) ?[012]\d[0-5]\d")
_DURATIONS = word_set("hours hrs total duration elapsed")


def settle(columns: list[Column]) -> None:
    """Gives the columns of coming and leaving their meanings, and then the dates that go with them."""
    _take_plain(columns)
    _take_pairs(columns)
    _take_departures(columns)
    _take_events(columns)
    _take_dates(columns)


def pairs(columns: list[Column]) -> list[list[Column]]:
    """Divides the columns of coming and leaving by stay, for a sheet that has a second In and Out after lunch."""
    found: list[list[Column]] = [[]]
    for column in columns:
        if column.target not in (IN, OUT) or column.mostly(shapes.is_day):
            continue
        if column.target == IN and {IN, OUT} <= {each.target for each in found[-1]}:
            found.append([])
        found[-1].append(column)
    return found


def filled_in(groups: list[list[Column]], cells: tuple[str, ...]) -> list[list[Column]]:
    """Lists the groups that a row fills. A morning's time in and an afternoon's time out, alone, are one."""
    found: list[list[Column]] = []
    before: set[str] = set()
    for group in groups:
        ways = {column.target for column in group if column.cell_in(cells)}
        if before == {IN} and ways == {OUT}:
            found[-1] = [*found[-1], *group]
        elif ways:
            found.append(group)
        before = ways or before
    return found


def unused(columns: list[Column]) -> list[Column]:
    """Lists the columns that may say when someone came or left, and that nobody has given a meaning."""
    return [column for column in columns if column.target == EXTRA and not column.is_chosen and _may_be_times(column)]


def _may_be_times(column: Column) -> bool:
    said = set(heading_words(column.heading))
    if said & _DURATIONS and column.mostly(shorthand.bare_time):
        return False
    if column.mostly(shapes.has_clock) or column.mostly(_is_round_time) or column.mostly(_SPAN.fullmatch):
        return True
    has_way = bool(_way(column, _PLAIN) or _way(column, _PAIRED)) and said.isdisjoint(_OTHER)
    if has_way and not _rest(column) and column.mostly(shapes.is_day):
        return True
    return bool(has_way or said & _WHEN) and column.mostly(shapes.is_time)


def _is_round_time(cell: str) -> bool:
    """Whether it is a round time such as 0800 or 1630, which few other numbers all are."""
    return len(cell) == 4 and cell.endswith(("00", "15", "30", "45")) and shorthand.bare_time(cell) is not None


def _way(column: Column, vocabulary: dict[str, frozenset[str]]) -> str:
    """Returns the one way that a heading names, or nothing."""
    ways = [way for way, known in vocabulary.items() if known.intersection(heading_words(column.heading))]
    return ways[0] if len(ways) == 1 else ""


def _rest(column: Column) -> frozenset[str]:
    """Returns the words of a heading that say neither a way nor a time."""
    return frozenset(heading_words(column.heading)).difference(_FILLERS, *_PLAIN.values(), *_PAIRED.values())


def _is_free(column: Column) -> bool:
    """Whether its heading has no meaning yet, or only one that it resembles."""
    return column.target == EXTRA or (column.target.endswith("_at") and not exactly(column.heading))


def _holds_times(column: Column) -> bool:
    return not column.samples or any(map(shapes.is_time, column.samples))


def _take_plain(columns: list[Column]) -> None:
    is_dated = any(column.mostly(shapes.is_day) for column in columns)
    for column in filter(_is_free, columns):
        way = _way(column, _PLAIN)
        is_a_count = column.mostly(str.isdigit) and not _holds_times(column)
        if is_a_count and is_dated:
            # Beside a date, in at 8 and out at 12 are hours.
            is_a_count = not all(shapes.is_time(shorthand.as_clock(cell)) for cell in column.samples)
        if way and not _rest(column) and not is_a_count:
            column.target = way


def _take_pairs(columns: list[Column]) -> None:
    """Takes `Start` with `End`, or `Gate in` with `Gate out`, where the list has no plainer column for that way."""
    timed = [column for column in columns if _holds_times(column) and _OTHER.isdisjoint(heading_words(column.heading))]
    by_way: dict[str, list[Column]] = {IN: [], OUT: []}
    for column in timed:
        way = column.target if column.target in by_way else _way(column, _PLAIN) or _way(column, _PAIRED)
        if way and (column.target == way or _is_free(column)):
            by_way[way].append(column)
    for way, alike in by_way.items():
        taken = [column for column in alike if column.target == way and not _is_free(column)]
        by_way[way] = taken or [column for column in alike if not _rest(column)] or alike
    both = [*by_way[IN], *by_way[OUT]]
    if by_way[IN] and by_way[OUT] and len(set(map(_rest, both))) == 1 and any(column.samples for column in both):
        for way, alike in by_way.items():
            for column in alike:
                column.target = way


def _take_departures(columns: list[Column]) -> None:
    """Tells leaving the incident from setting out for it, which ICS 211 also calls a departure."""
    departures = [each for each in columns if each.target == "departed_at" and _way(each, _PAIRED) == OUT]
    arrivals = [each for each in columns if each.target == IN or (_is_free(each) and _way(each, _PAIRED) == IN)]
    targets = {column.target for column in columns}
    if not departures or not arrivals or OUT in targets:
        return
    follows = _follows(departures[0], arrivals[0])
    if follows is None:
        follows = "departure_point" not in targets and departures[0].place > arrivals[0].place
    if follows:
        for column in departures:
            column.target = OUT
        _take_pairs(columns)


def _follows(departure: Column, arrival: Column) -> bool | None:
    """Whether most departures are after their arrivals. None if the cells cannot tell, as of a night shift."""
    lead = 0
    for went, came in zip(departure.cells, arrival.cells, strict=True):
        if shapes.is_date(went) and shapes.is_date(came):
            left, arrived = (dates.read(cell, dates.EITHER_ORDER).replace(tzinfo=None) for cell in (went, came))
            lead += (left > arrived) - (left < arrived)
        elif (went_at := shorthand.bare_time(went)) and (came_at := shorthand.bare_time(came)):
            lead += went_at > came_at
    return lead > 0 if lead else None


def _take_events(columns: list[Column]) -> None:
    """Takes a log that has a row for each signing in and another for each signing out."""
    if any(column.target in (IN, OUT) for column in columns):
        return
    ways = [each for each in columns if each.target in (EXTRA, "stage", "type") and each.mostly(words.is_in_or_out)]
    whens = [each for each in columns if each.target == EXTRA and _is_only_when(each)]
    if len(ways) == 1 and any(column.mostly(shapes.is_time) for column in whens):
        for column in columns:
            if column.target == "stage":
                column.target = EXTRA
        ways[0].target = "stage"
        for column in whens:
            column.target = HAPPENED


def _is_only_when(column: Column) -> bool:
    said = set(heading_words(column.heading))
    return bool(said) and said <= _WHEN


def _take_dates(columns: list[Column]) -> None:
    """Gives a column of days to the times that lack one, and a column of times to the days that lack one."""
    for way in (IN, OUT):
        own = [column for column in columns if column.target == way]
        if not own:
            continue
        has_day = any(column.mostly(shapes.is_day) for column in own)
        has_both = any(column.samples and all(map(shapes.is_date, column.samples)) for column in own)
        spare = [each for each in columns if each.target == EXTRA and _OTHER.isdisjoint(heading_words(each.heading))]
        if all(column.mostly(shapes.is_day) for column in own):
            fitting = [each for each in spare if _is_only_when(each) and each.mostly(shapes.is_time)]
        elif not has_day and not has_both:
            fitting = _days_for(way, spare)
        else:
            fitting = []
        if way == OUT:
            fitting = [each for each in fitting if _way(each, _PAIRED) == OUT or abs(each.place - own[0].place) == 1]
        for column in fitting[:1]:
            column.target = way


def _days_for(way: str, spare: list[Column]) -> list[Column]:
    """Lists the columns that could date the times of one way."""
    fitting = []
    for column in spare:
        is_named = heading_words(column.heading) == ("date",) and bool(column.samples)
        if (is_named or column.mostly(shapes.is_day)) and _way(column, _PAIRED) in ("", way):
            fitting.append(column)
    return [column for column in fitting if _rest(column) <= _OF_THE_DAY]

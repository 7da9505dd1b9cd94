"""The parsers of tags, licences and parcels give an answer or a clear refusal, whatever they are given."""

import tracemalloc
from base64 import b32encode
from contextlib import suppress

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from app.access.tags import read_tag
from app.parcels import delivery, pieces, sections
from app.parcels.contents import short_id
from app.rules.core.errors import RefusedError
from app.rules.core.roles import ROLES
from app.rules.engine.kinds import KINDS
from app.store import clock
from tests.parcels.conftest import RefusedOnPhoneError
from tests.support.cast import ENGINE, at, sent, subject

# The same examples on every run, and fixtures that outlive each of them.
arbitrary = settings(
    max_examples=120, deadline=None, derandomize=True, database=None, suppress_health_check=list(HealthCheck)
)
TEXT = st.text(st.characters())
VALUES = st.recursive(
    st.none()
    | st.booleans()
    | st.integers(-9, 99)
    | st.floats(-1e9, 1e9)
    | TEXT
    | st.sampled_from([at(1), ENGINE, "supply"]),
    lambda inner: st.lists(inner, max_size=4) | st.dictionaries(TEXT, inner, max_size=3),
    max_leaves=6,
)


def coded(*prefixes, size=0):
    raw = st.binary(min_size=size, max_size=size + 200).map(lambda each: b32encode(each).decode().rstrip("="))
    return st.builds(str.__add__, st.sampled_from(prefixes), raw | TEXT)


@pytest.fixture
def anyone(phone):
    return phone(" ".join(ROLES))


@arbitrary
@given(text=coded("MU1:", "MUW:", "mu1:", "", size=87) | coded("MU1:", "MUW:"))
def test_no_text_is_a_good_signed_tag(store, anyone, text):
    here, there = read_tag(text), anyone.readTag(text)
    if not text.upper().startswith("MUW:"):
        assert not (here and here.verified)
        assert not (there and there["trust"] == "verified")
    if here and there:
        assert (here.subject, here.trust) == (there["subject"], there["trust"])


ELEMENTS = st.builds(str.__add__, st.sampled_from(["DAC", "DCS", "DAA", "DCT", "DAD", "DLDAQ", "DAG", ""]), TEXT)


@arbitrary
@given(head=st.sampled_from(["@\n\x1e\rANSI 636000090002DL", "AAMVA6360", ""]), elements=st.lists(ELEMENTS))
def test_a_licence_gives_one_line_of_text_or_nothing(anyone, head, elements):
    name = anyone.readLicence(head + "\n".join(elements))
    assert not name or (len(name) <= 200 and not any(letter < " " for letter in name))


@arbitrary
@given(
    text=coded("MUP:", "MUP:AE", "") | st.lists(st.lists(st.binary(max_size=99)).map(pieces.join)).map(pieces.as_text)
)
def test_no_bytes_are_a_parcel(store, incident, anyone, text):
    with pytest.raises(RefusedOnPhoneError):
        anyone.receive(text)
    with pytest.raises(RefusedError):
        delivery.deliver(incident.id, pieces.from_text(text)[0] + bytes(len(text) % 2 * 64), clock.now())


@arbitrary
@given(text=coded("MUF:") | st.binary(min_size=778, max_size=778).map(lambda raw: "MUF:" + pieces.to_base32(raw)))
def test_any_frame_is_one_part_at_most(anyone, text):
    with suppress(RefusedOnPhoneError):
        assert anyone.addFrame(text) <= 1


@st.composite
def rows(draw):
    kind = KINDS[draw(st.sampled_from(sorted(KINDS)))]
    data = draw(
        st.fixed_dictionaries({}, optional={field.name: VALUES for field in kind.fields[-8:] + kind.fields[:4]})
    )
    row = [short_id(subject(str(draw(st.integers())))), kind.name, short_id(ENGINE), at(1), "Forger", data]
    if draw(st.integers(0, 4)) == 0:
        row[draw(st.integers(0, 5))] = draw(VALUES)
    return row


@arbitrary
@given(
    entries=st.lists(rows(), max_size=3),
    more=st.dictionaries(st.sampled_from(["about", "asked", "to", "from"]), VALUES, max_size=1),
)
def test_whatever_a_certified_phone_packs_neither_the_server_nor_a_phone_breaks(phone, request, entries, more):
    if not hasattr(request.node, "pair"):
        request.node.pair = phone(" ".join(ROLES)), phone("demob")
    sender, demob = request.node.pair
    text = sender.packSections({"entries": entries, **more})
    with suppress(RefusedOnPhoneError):
        demob.receive(text)
    assert isinstance(demob.sees(ENGINE)["holds"], list)
    assert demob.deliver(text)[0][0] in ("recorded", "held")


def test_a_parcel_that_inflates_past_its_limit_is_refused_without_inflating_it(phone, logged):
    sender, demob = phone("recorder"), phone("demob")
    bomb = sender.packEntries([sent("checked_in", name="a" * 10 * sections.INFLATED_LIMIT) | {"by": ""}])
    assert len(bomb) < 100_000
    with pytest.raises(RefusedOnPhoneError, match="more than the limit of 4,000,000 bytes"):
        demob.receive(bomb)
    tracemalloc.start()
    answers, (_, peak) = demob.deliver(bomb), tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert answers == [("held", "The parcel unpacks to more than the limit of 4,000,000 bytes.")]
    assert peak < 4 * sections.INFLATED_LIMIT
    assert logged() == []

"""The name on a driver's licence, as the phone and the desk read it."""

from pathlib import Path

import pytest

from tests.support.twin import call_all

# Every licence here is made up, as are its holder and its numbers. Each is laid out in a way that issuers use.
START = "@\n\x1e\r"
SPECIMENS = [
    # Today's standard, with a second part that is the issuer's own.
    (
        START + "ANSI 636999090002DL00410070ZX01110012DLDAQX0000001\nDCSFIXTURE\nDDEN\nDACADA\nDDFN\nDADMAE\nDDGN\r"
        "ZXZXA01\r",
        ("FIXTURE", "ADA", "MAE"),
    ),
    # The family name is the first element, and follows the header with no line end.
    (START + "ANSI 636999080001DL00310040DLDCSMOCKLEY\nDACBEN\nDAD\nDAQX0000002\r", ("MOCKLEY", "BEN", "")),
    # An identity card, with two middle names and padding.
    (
        START + "ANSI 636999090001ID00310060IDDAQX0000003\nDCSO'EXAMPLE     \nDACPAT     \nDADLEE ROBIN  \r",
        ("O'EXAMPLE", "PAT", "LEE ROBIN"),
    ),
    # Space before the header, and a word in place of a middle name.
    ("  " + START + "ANSI 636999080001DL00310040DLDAQX0000004\nDCSSAMPLE\nDACJO\nDADunavl\r", ("SAMPLE", "JO", "")),
    # All the given names in one element, parted by a space or by a comma.
    (START + "ANSI 636999030001DL00310040DLDCSSPECIMEN\nDCTNOEL JAY\nDAQX0000005\r", ("SPECIMEN", "NOEL", "JAY")),
    (START + "ANSI 636999030001DL00310040DLDCSTESTER,\nDCTKIM,RAE\nDAQX0000006\r", ("TESTER", "KIM", "RAE")),
    # The first standard: the whole name in one element, in three spellings, or in three elements.
    (START + "ANSI 6369990101DL00290040DLDAQX0000007\nDAAPLACEHOLDER,SAM,T\r", ("PLACEHOLDER", "SAM", "T")),
    (START + "AAMVA6369990101DL00290040DAADUMMY$ALEX$\nDAQX0000008\r", ("DUMMY", "ALEX", "")),
    (START + "ANSI 6369990101DL00290040DLDAADANA R STANDIN\nDAQX0000009\r", ("STANDIN", "DANA", "R")),
    (START + "ANSI 6369990101DL00290040DLDABNOTREAL\nDACLOU\nDADB\nDAQX0000010\r", ("NOTREAL", "LOU", "B")),
]
# Made up. The surname holds the letters of the given name's id, and the street those of the family name's.
MEDACO = "@\n\x1e\rANSI 636000100001DL00310120DLDAQT64235789\n"
MEDACO += "DAG12 DCSTON WAY\nDCSMEDACO\nDACJUAN-LUIS\nDADNONE\nDBB19860606\r"


@pytest.mark.parametrize("typed", [False, True], ids=["camera", "a scanner that types"])
def test_every_specimen_reads_correctly(typed):
    texts = [text for text, _ in SPECIMENS]
    texts = [text.replace("\r", "\n").replace("\x1e", "").strip() if typed else text for text in texts]
    wanted = [{"family": family, "given": given, "middle": middle} for _, (family, given, middle) in SPECIMENS]
    assert call_all([["readLicence", text] for text in texts]) == wanted
    assert all(call_all([["isLicence", text] for text in texts]))


def test_a_scanner_may_type_a_bar_for_each_line_end():
    typed = (Path(__file__).parents[1] / "importing/samples/licence-piped.txt").read_text()
    name = {"family": "FIXTURE", "given": "ADA", "middle": "Q"}
    assert call_all([["isLicence", typed], ["readLicence", typed], ["shownName", name]]) == [True, name, "Ada Fixture"]


def test_an_id_counts_only_at_the_start_of_an_element():
    name = {"family": "MEDACO", "given": "JUAN-LUIS", "middle": ""}
    assert call_all([["readLicence", MEDACO], ["shownName", name], ["readLicence", MEDACO[:40]]]) == [
        *(name, "Juan-Luis Medaco", None)
    ]

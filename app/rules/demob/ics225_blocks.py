"""The blocks of ICS 225, the personnel performance rating."""

from dataclasses import replace

from app.rules.core.field import Field, tiles

# The form goes to the Planning Section Chief and is filed by Documentation. Nobody else reads it.
RATING_READERS = frozenset({"planning_chief", "command", "documentation"})

SCORES = {
    "1": "Unacceptable",
    "2": "Needs Improvement",
    "3": "Met Standards",
    "4": "Fully Successful",
    "5": "Exceeded Expectations",
    "N/A": "Not applicable",
}

# By block number.
FACTORS = {
    11: "Knowledge of the Job/Professional Competence",
    12: "Ability To Obtain Performance/Results",
    13: "Planning/Preparedness",
    14: "Using Resources",
    15: "Adaptability/Attitude",
    16: "Communication Skills",
    17: "Ability To Work on a Team",
    18: "Consideration for Personnel/Team Welfare",
    19: "Directing Others",
    20: "Judgment/Decisions Under Stress",
    21: "Initiative",
    22: "Physical Ability for the Job",
    23: "Adherence to Safety",
}

_WHO, _EVALUATION, _SIGNING = "Who is rated", "Evaluation (1 is worst, 5 best)", "Signatures"
_FIELDS = (
    Field("name", "Person rated", group=_WHO, required=True),
    Field("position", "Position held on the incident", group=_WHO),
    Field("home_unit", "Home unit and address", group=_WHO),
    Field("incident_agency", "Incident agency and address", group=_WHO),
    Field("from_day", "Assigned from", "date", _WHO),
    Field("to_day", "Assigned to", "date", _WHO),
    Field("complexity", "Incident complexity level", "choice", _WHO, choices=tiles("1", "2", "3", "4", "5")),
    Field("definition", "Incident definition", group=_WHO, hint="Such as wildfire or flood."),
    *(
        Field(f"factor_{block}", label, "choice", _EVALUATION, required=True, choices=tiles(*SCORES))
        for block, label in FACTORS.items()
    ),
    Field("remarks", "Remarks", "paragraph", _SIGNING),
    Field("rated_signature", "Signature of the person rated, once discussed", "signature", _SIGNING),
    Field("signed_by", "Rater's name", group=_SIGNING),
    Field("rater_position", "Rater's position", group=_SIGNING),
    Field("rater_home_unit", "Rater's home unit", group=_SIGNING),
    Field("signature", "Rater's signature", "signature", _SIGNING),
)
RATING_FIELDS = tuple(replace(field, readers=RATING_READERS) for field in _FIELDS)

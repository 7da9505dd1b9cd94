"""Reads an incident's ordering."""

from app.rules.engine import withholding
from app.rules.engine.privacy import COSTS, Detail
from app.rules.engine.validation import DIRECTORY, PRACTICE_DIRECTORY
from app.rules.ordering import orders
from app.rules.ordering.activation import Activation
from app.rules.ordering.directory.counties import Directory
from app.rules.ordering.mobilization import Mobilization
from app.store import incidents, records
from app.store.incidents import Incident


def activations(incident: str) -> list[Activation]:
    return [Activation(document) for document in records.documents(incident, "activation")]


def directory(practice: bool) -> Directory:
    """Reads the directory of counties.

    Practice incidents share one of their own, so that no made-up county meets a real one.
    """
    log = PRACTICE_DIRECTORY if practice else DIRECTORY
    return Directory(log, records.documents(log))


def of(incident: Incident, withheld: frozenset[Detail] = frozenset()) -> Mobilization:
    """Reads an incident's activations, requests, answers, claims and orders, without the details that are withheld."""
    types = ["request", "inquiry", "answer"]
    if COSTS not in withheld:
        types.append("claim")
    documents = records.documents(incident.id, *types)
    sent = orders.of_resources(withholding.from_resource(each, withheld) for each in records.ordered(incident.id))
    return Mobilization(directory(incident.practice), activations(incident.id), documents, sent)


def register(practice: bool) -> list[tuple[Incident, Activation]]:
    """Lists every activation of the real incidents, or of the practice ones, newest first. No entry removes one."""
    found: list[tuple[Incident, Activation]] = []
    for incident in incidents.newest_first():
        if incident.practice == practice:
            found += [(incident, activation) for activation in activations(incident.id)]
    return sorted(found, key=lambda pair: pair[1].fields["asked_at"], reverse=True)

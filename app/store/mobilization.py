"""Reads an incident's ordering."""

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


def of(incident: Incident) -> Mobilization:
    """Reads all of an incident's ordering: its activations, requests, answers, claims and orders."""
    documents = records.documents(incident.id, "request", "inquiry", "answer", "claim")
    sent = orders.of_resources(records.ordered(incident.id))
    return Mobilization(directory(incident.practice), activations(incident.id), documents, sent)


def register(practice: bool) -> list[tuple[Incident, Activation]]:
    """Lists every activation of the real incidents, or of the practice ones, newest first. No entry removes one."""
    found: list[tuple[Incident, Activation]] = []
    for incident in incidents.newest_first():
        if incident.practice == practice:
            found += [(incident, activation) for activation in activations(incident.id)]
    return sorted(found, key=lambda pair: pair[1].fields["asked_at"], reverse=True)

"""An incident's papers of ordering in one file, in the order of the work."""

from collections.abc import Callable, Iterator

from app.paper.kit.preparer import Preparer
from app.paper.ordering import crew_form, inquiry, notices, order, request, summary
from app.paper.ordering.layout import Letterhead, Paper, printed
from app.rules.ordering.mobilization import Mobilization
from app.rules.ordering.orders import Order
from app.store.incidents import Incident

TITLE = "Requests and Orders"


def orders(
    incident: Incident,
    ordering: Mobilization,
    preparer: Preparer,
    code: Callable[[Order], str],
    own_code: order.OwnCode = None,
) -> bytes:
    head = Letterhead(incident, ordering.directory.office, preparer)
    papers = [
        *(notices.activation_paper(head, ordering, each) for each in ordering.activations),
        *_requests(head, ordering),
        *_orders(head, ordering, code, own_code),
        *(notices.deactivation_paper(head, ordering, each) for each in ordering.activations if each.ending),
    ]
    return printed(TITLE, papers or [head.nothing(TITLE, "No resources were requested or ordered for this incident.")])


def _requests(head: Letterhead, ordering: Mobilization) -> Iterator[Paper]:
    for each in ordering.requests:
        yield request.paper(head, each, ordering.is_stranded(each))
        for asked in each.inquiries:
            for county in asked["fields"]["counties"]:
                yield from inquiry.papers(head, ordering, each, asked, county.get("id"))


def _orders(
    head: Letterhead, ordering: Mobilization, code: Callable[[Order], str], own_code: order.OwnCode
) -> Iterator[Paper]:
    for county in dict.fromkeys(each.terms["county"] for each in ordering.orders if each.terms.get("county")):
        yield summary.paper(head, ordering, county)
    for each in ordering.orders:
        yield order.paper(head, ordering, each, code, own_code=own_code)
        if each.crew or not (each.terms.get("staff") or each.cancelled):
            yield crew_form.paper(head, each)

"""Follows the desk's links."""

import re
from collections import defaultdict
from urllib.parse import urlsplit

from tests.support.desk_client import Page


def crawl(desk, starts, kind_of, each=1):
    """Opens `each` addresses of every kind, and gives (address, response, page). A kind of None is passed over."""
    waiting, opened = list(starts), defaultdict(set)
    for address in waiting:
        kind = kind_of(address) if address.startswith("/") else None
        if kind is not None and len(opened[kind]) < each and address not in opened[kind]:
            opened[kind].add(address)
            response = desk.get(address)
            page = Page(response) if response.mimetype == "text/html" else None
            waiting += page.links if page else []
            yield address, response, page


def shape(address):
    """Without what names one resource, invite, period or order of sorting."""
    return re.sub(r"[0-9a-f-]{36}|[0-9A-Z]{12}|(?<=[?&]).*sort=.*|(?<=action-plan/)[3-9]", "", address)


def route(app, address):
    """Its endpoint and that endpoint's arguments."""
    return app.url_map.bind("localhost").match(urlsplit(address).path)

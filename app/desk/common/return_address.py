"""Where a button or a form goes back to."""

import re

from flask import g, request


def on_this_server(wanted: str, otherwise: str) -> str:
    return wanted if re.fullmatch(r"/\w[^\s\\]*", wanted) else otherwise


def way_back(otherwise: str) -> str:
    """Returns the page that the request names as `back`, if that is a path on this server."""
    return on_this_server(request.values.get("back", ""), otherwise)


def this_page() -> str:
    """Returns the address to come back to from a button. A scan's answer is drawn apart from the page that shows it."""
    return str(g.get("scanned_on") or request.full_path.rstrip("?"))

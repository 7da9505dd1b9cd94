"""What each of a laptop's ports lets in."""

from collections.abc import Iterable
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from werkzeug.utils import redirect
from werkzeug.wrappers import Response

from app.access import posters, sheet_links
from app.access.authority import is_private

_BEFORE_TRUST = ("/connect", "/static/built/desk/", "/field/logo.svg", posters.PATH, sheet_links.PATH)


def guarded(application: WSGIApplication, connect_port: int) -> WSGIApplication:
    """Only the local network gets in.

    The port without TLS shows only posters, sheets to sign and how to trust the other.
    """

    def guard(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        answer = application
        if not is_private(environ["REMOTE_ADDR"]):
            answer = Response("This server answers only its local network.", 403, mimetype="text/plain")
        elif int(environ["SERVER_PORT"]) == connect_port and not _before_trust(environ["PATH_INFO"]):
            answer = redirect("/connect")
        return answer(environ, start_response)

    return guard


def _before_trust(path: str) -> bool:
    return path.startswith(_BEFORE_TRUST) and ".." not in path

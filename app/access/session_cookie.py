"""The cookie that holds a desk session."""

from typing import cast

from flask import Flask, Request, g
from flask.sessions import SecureCookieSession, SecureCookieSessionInterface
from itsdangerous import BadData, TimestampSigner


class SessionCookie(SecureCookieSessionInterface):
    """One server speaks both HTTP on loopback and HTTPS. Over HTTPS the cookie is secure and bound to its host."""

    def get_cookie_secure(self, app: Flask) -> bool:
        return g.get("over_https", False)  # type: ignore[no-any-return]

    def get_cookie_name(self, app: Flask) -> str:
        return "__Host-muster" if self.get_cookie_secure(app) else "muster"

    def open_session(self, app: Flask, request: Request) -> SecureCookieSession | None:
        """Reads the cookie as Flask does, but keeps one from the future: the clock has been set back."""
        g.over_https = request.is_secure
        cookie = request.cookies.get(self.get_cookie_name(app))
        if not cookie:
            return self.session_class()
        serializer = self.get_signing_serializer(app)
        if serializer is None:
            return None
        try:
            data, signed = serializer.loads(cookie, return_timestamp=True)
        except BadData:
            return self.session_class()
        age = cast(TimestampSigner, serializer.make_signer()).get_timestamp() - signed.timestamp()
        if age > app.permanent_session_lifetime.total_seconds():
            return self.session_class()
        session = self.session_class(data)
        # Signed again, it expires by the clock as it is now set.
        session.modified = age < 0
        return session

"""Sends a file under a name that is safe in a header and on any disk."""

import re
from io import BytesIO

from flask import Response, send_file


def download(data: bytes, name: str, ending: str) -> Response:
    safe = " ".join(re.sub(r"[^\w,() -]", " ", name).split())[:120]
    return send_file(BytesIO(data), download_name=f"{safe}.{ending}", as_attachment=ending != "pdf")

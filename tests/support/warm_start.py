"""What each forked server would otherwise do for itself. Only the process that they are forked from loads this."""

import gc
from importlib import import_module

from flask import Flask

from app import api, desk
from app.api.field_app import BUILT
from tests.support import quick_start  # noqa: F401

for _module in ("app.serving.gunicorn_server", "sqlalchemy.dialects.sqlite"):
    import_module(_module)
_app = Flask("app")
api.register(_app)
desk.register(_app)
for _file in BUILT.iterdir():
    _app.test_client().get(f"/field/{_file.name}", headers={"Accept-Encoding": "gzip"})
gc.freeze()

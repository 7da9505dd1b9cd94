"""What phones call, and the phone app's own files."""

from flask import Flask

from app.api import field_app, health, join, news, photos, reading, sync

BLUEPRINTS = (
    field_app.blueprint,
    health.blueprint,
    join.blueprint,
    news.blueprint,
    photos.blueprint,
    reading.blueprint,
    sync.blueprint,
)


def register(app: Flask) -> None:
    for blueprint in BLUEPRINTS:
        app.register_blueprint(blueprint)

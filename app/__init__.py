"""Muster: every person, crew and vehicle at an incident, accounted for."""

from app import released

released.install()

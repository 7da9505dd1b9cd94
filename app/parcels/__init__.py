"""Entries and records that travel from phone to phone. `docs/parcels.md` gives the format."""

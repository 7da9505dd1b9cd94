"""The first page, and what needs a person."""

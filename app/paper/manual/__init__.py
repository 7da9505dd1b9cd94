"""The role cards."""

"""The overview's alerts and counts."""

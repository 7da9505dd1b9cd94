"""The notice of claim."""

"""What each export is, whether an incident has used it, and the index of the package."""

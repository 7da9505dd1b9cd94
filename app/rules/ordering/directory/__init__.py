"""The county directory, and resource typing."""

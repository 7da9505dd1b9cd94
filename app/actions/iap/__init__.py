"""Writing and approving the forms of an operational period."""

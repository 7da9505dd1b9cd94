"""ICS 211, 214 and 219, tags, the sign-in sheet, the summary and the time tables."""

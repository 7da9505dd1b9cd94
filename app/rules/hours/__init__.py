"""Hours by day: the daily sheets and their signatures, the volunteers, and what is doubtful."""

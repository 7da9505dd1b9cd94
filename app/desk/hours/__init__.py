"""Hours at the desk: what to check, the daily sheets and the volunteers."""

"""The forms of the Incident Action Plan: what each holds, and what Muster fills in by itself."""

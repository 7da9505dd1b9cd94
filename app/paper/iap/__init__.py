"""The forms of an operational period as PDF, and the Incident Action Plan that binds them."""

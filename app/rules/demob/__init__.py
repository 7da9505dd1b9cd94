"""Leaving by ICS 221: holds, sign-offs, inspection, travel, the road, release lists and the plan."""

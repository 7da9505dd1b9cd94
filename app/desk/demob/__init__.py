"""Leaving by ICS 221: the plan, release lists, check-outs, inspection and the road."""

"""Blocks and phrases that several forms share."""

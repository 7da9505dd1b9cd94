"""Desk actions that check something and write its entries under one lock."""

"""Activations, requests, offers and orders."""

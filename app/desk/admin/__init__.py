"""Accounts, incidents, phones and backups."""

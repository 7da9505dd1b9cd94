"""Backups: their file, taking them regularly, and restoring one."""

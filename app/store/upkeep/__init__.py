"""Looking after the database as a whole: upgrading, rebuilding, checking, restoring and moving it."""

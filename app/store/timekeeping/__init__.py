"""Keeps a log in order when the server's clock jumps. `docs/store.md` describes how."""

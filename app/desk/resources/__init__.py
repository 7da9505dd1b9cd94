"""The gate, the list, the board, each resource, and the roster."""

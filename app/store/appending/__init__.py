"""The parts of the write path, which only `store/log.py` calls."""

"""Who is here: ICS 211, the timeline, the gate, head counts, the board, shifts and the roster."""

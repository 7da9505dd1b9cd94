"""The papers of ordering, from the notice of activation to the road logs."""

"""What joins the features: the registry of kinds, validation, the fold, flags, strikes, merging and visibility."""

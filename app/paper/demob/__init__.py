"""ICS 212, 221, 225 and 238, the demobilization plan, release lists and manifests."""

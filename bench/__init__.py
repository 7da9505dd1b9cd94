"""`make bench`: each figure beside its peer, in one run. All traffic is on loopback, and all data is made up."""

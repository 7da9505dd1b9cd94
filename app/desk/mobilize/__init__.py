"""From the request for help to the claim afterwards."""

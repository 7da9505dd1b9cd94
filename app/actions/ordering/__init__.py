"""What the office does to find and send resources. Each action checks and writes in one transaction."""

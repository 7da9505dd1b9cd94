"""What every feature is made of: entries, records, fields, kinds, times, money, roles and search."""

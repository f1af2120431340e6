"""The JSON of `dumps` and `loads`."""

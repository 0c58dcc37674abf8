"""The synthetic well."""

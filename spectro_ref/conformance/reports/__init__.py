"""The result of a check, and its forms for people and machines."""

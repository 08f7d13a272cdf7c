"""The properties that the engines' answers must have."""

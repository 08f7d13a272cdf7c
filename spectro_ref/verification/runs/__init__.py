"""Running the checks on one case or on many, and reporting what they found."""

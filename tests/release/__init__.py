"""The files in `files/` were written by version 0.1.0, or for it. Never regenerate them."""

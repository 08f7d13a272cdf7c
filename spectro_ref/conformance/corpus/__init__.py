"""The cases that are asked, with their right answers."""

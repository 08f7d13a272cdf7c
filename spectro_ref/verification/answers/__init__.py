"""What the engines and the oracles say about a case, each computed once."""

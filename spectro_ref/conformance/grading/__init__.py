"""From an implementation's answers to findings, small counterexamples and hints."""

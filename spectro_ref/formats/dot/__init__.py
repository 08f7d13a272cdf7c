"""Graphviz DOT. Reading needs a grammar, and is imported when it is used."""

from spectro_ref.formats.dot.writing import quote_dot, write_dot

__all__ = ["quote_dot", "write_dot"]

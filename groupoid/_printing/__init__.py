"""How values are shown, as text and as LaTeX."""

"""Values as text and files: names of bases, tables of numbers, and JSON."""

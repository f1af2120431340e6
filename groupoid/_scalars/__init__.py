"""Numbers: the rings that the algorithms compute in, and how numbers are read and written."""

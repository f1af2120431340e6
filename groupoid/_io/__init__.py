"""Files and text: the JSON of `dumps`, users' tables, and the names of bases."""

"""Named algorithms on plain numbers and arrays. They know nothing of bases."""

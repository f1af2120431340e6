"""What the vectors of a basis are. An arrow joins two bases just when their spaces are equal."""

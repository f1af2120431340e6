"""What a basis tells the methods: one of a few small typed values."""

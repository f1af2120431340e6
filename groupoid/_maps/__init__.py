"""Linear maps as rules, and the methods that compute with them."""

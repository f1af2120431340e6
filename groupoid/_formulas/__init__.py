"""Computing an arrow as a formula in n and k from its two ends."""

"""Users' tables of coefficients. `reading.py` names the steps by which one is read."""

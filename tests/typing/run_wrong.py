"""Run the wrong programs, and print the line number of each that raises a `GroupoidError`."""

import ast
from pathlib import Path

from groupoid import GroupoidError

UNSEEN_BY_TYPES = ["M_TM[:5] @ M_MP[:6]", "M_TM[1::2] @ M_MP[::2]", "M_TP[:3] @ in_p"]

if __name__ == "__main__":
    source = (Path(__file__).parent / "programs/wrong.py").read_text()
    names = {}
    for statement in ast.parse(source + "\n".join(UNSEEN_BY_TYPES)).body:
        try:
            exec(ast.unparse(statement), names)
        except GroupoidError:
            print(statement.lineno)

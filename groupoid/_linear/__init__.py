"""The engine: an algebra of linear operators, the planner, its rules, and compiling for floats.

It knows bases only as `Node`s, and spaces only as `Space`s.
"""

"""Today's code against a release: `python -m tests.releases COMMIT [SEEDS]`."""

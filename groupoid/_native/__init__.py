"""The engine's operators on the arrays of other libraries, such as JAX, PyTorch and Dask."""

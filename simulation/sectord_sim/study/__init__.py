"""Many simulated days, on Dask."""

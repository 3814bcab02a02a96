"""Element kernels, each working on a whole block of elements at once. Internal."""

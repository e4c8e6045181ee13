"""Update rules on a lift, and their compiled kernels."""

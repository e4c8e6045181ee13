"""Heat-bath dynamics of factor graphs."""

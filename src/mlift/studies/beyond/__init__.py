"""Beyond the paper: hidden solutions, where layers agree, and the landscape of a lift."""

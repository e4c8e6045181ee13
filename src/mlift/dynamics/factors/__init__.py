"""Heat baths, focused searches and exact moves on factor graphs."""

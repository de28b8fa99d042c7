"""Third stage: from a grid of text, in whatever layout, to dated records."""

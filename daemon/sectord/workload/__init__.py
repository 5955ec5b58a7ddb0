"""What traffic asks of an airspace, and how well some polygons share that out."""

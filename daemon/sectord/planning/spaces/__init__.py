"""What a sector may be made of: cells between straight walls, a route network, or the blocks of a centre."""

"""Routes: the network of beacons and crossings, and the block graph of its vertices."""

"""The paper's three cases beside our default method."""

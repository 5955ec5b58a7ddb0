"""The daemon: its centre, its clock and its jobs, whose work is done in the folders below."""

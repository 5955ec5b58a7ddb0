"""The daemon: its centre, its clock and its jobs. The work of those is in the three folders."""

"""Virtual benches, each with a few parts and the plan to inspect them by."""

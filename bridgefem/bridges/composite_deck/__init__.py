"""A slab on girders with a joint that slips. Internal."""
